"""A question answered with a place: typed, pasted or pinned, and confirmed when it was a guess."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from pydantic import JsonValue, TypeAdapter

from bot.features.places import aliases, lookup, views
from bot.features.places.kerbs import kerbs_of, walk_seconds
from bot.features.places.views import LookupFailure, PlaceLookup
from bot.parsing.values import parse_yes_no
from bot.telegram.forms.question import Answer, AskAgain, Draft, Question, UserInput
from bot.telegram.forms.views import NONE, Choice, Prompt
from geo.sphere import metres_between
from locales.localizer import Localizer
from storage.models.member import SavedPlace

# Nearer than this, two places are one: nobody drives across a car park.
SAME_PLACE_METRES = 100
# With a number, the answer that chooses a listed place.
LISTED = "@"


@dataclass(frozen=True)
class _Notes:
    """The places on offer, and the words that were last looked up in vain."""

    offered: list[SavedPlace] = field(default_factory=list)
    unknown: str | None = None


_NOTES, _PLACE = TypeAdapter(_Notes), TypeAdapter(SavedPlace)


@dataclass(frozen=True)
class PlaceQuestion(Question[SavedPlace]):
    """A question whose answer is a place. `what` names it, and it must differ from `apart_from`."""

    what: Callable[[Localizer], str]
    text: Callable[[Localizer], str]
    apart_from: Callable[[Draft], SavedPlace | None] = lambda _: None
    # The organiser's own, which can be tapped.
    listed: Callable[[Draft], Sequence[SavedPlace]] = lambda _: ()

    def prompt(self, draft: Draft) -> Prompt:
        offered = _notes(draft).offered
        listed = [[Choice(it.label, f"{LISTED}{number}")] for number, it in enumerate(self.listed(draft))]
        return views.suggestions(draft.say, offered) if offered else Prompt(self.text(draft.say), listed)

    def value(self, stored: JsonValue, draft: Draft) -> SavedPlace:
        return _PLACE.validate_python(stored)

    async def read(self, reply: UserInput, draft: Draft) -> Answer | AskAgain:
        notes, unit = _notes(draft), draft.turn.unit
        if reply.pin:
            return await self._found(draft, await lookup.by_pin(unit, reply.pin), notes.unknown)
        if not reply.text:
            return self._again(draft, LookupFailure.NOT_A_PLACE, notes.unknown)
        listed = {f"{LISTED}{number}": it for number, it in enumerate(self.listed(draft))}
        if reply.text in listed:
            return await self._accept(draft, PlaceLookup([listed[reply.text]], sure=True), None)
        verdict = _verdict(reply.text, len(notes.offered))
        if verdict:
            return await self._accept(draft, PlaceLookup([notes.offered[verdict - 1]], sure=True), None)
        if verdict is not None or reply.tapped:
            return AskAgain(notes=_stored(_Notes(unknown=notes.unknown)) if notes.unknown else None)
        found = await lookup.by_text(unit, draft.turn.member, reply.text)
        if found is LookupFailure.NOT_FOUND or found is LookupFailure.NO_MAP:
            return self._again(draft, found, reply.text)
        return await self._found(
            draft, found, None if isinstance(found, LookupFailure) or found.sure else reply.text
        )

    async def _found(
        self, draft: Draft, found: PlaceLookup | LookupFailure, unknown: str | None
    ) -> Answer | AskAgain:
        if isinstance(found, LookupFailure):
            return self._again(draft, found, unknown)
        found = await lookup.with_picture(draft.turn.unit, found, miles=draft.say.distance_unit == "mi")
        if found.sure:
            return await self._accept(draft, found, unknown)
        return AskAgain(
            None, _stored(_Notes(found.places, unknown)), views.suggestions(draft.say, found.places, found)
        )

    async def _accept(self, draft: Draft, found: PlaceLookup, unknown: str | None) -> Answer | AskAgain:
        turn, place, other = draft.turn, found.places[0], self.apart_from(draft)
        if other and metres_between(place.point, other.point) < SAME_PLACE_METRES:
            return self._again(draft, LookupFailure.SAME_PLACE, None)
        alias = aliases.suggest(turn.unit, turn.member, unknown, place) if unknown else None
        (kerb,) = await asyncio.to_thread(kerbs_of, turn.unit.region, [place.point])
        turn.reply(views.understood(turn.say, self.what(turn.say), place, found.picture, alias, kerb))
        return Answer(_PLACE.dump_python(replace(place, walk_seconds=walk_seconds(kerb)), mode="json"))

    def _again(self, draft: Draft, trouble: LookupFailure, unknown: str | None) -> AskAgain:
        problem = Prompt(views.lookup_failed(draft.say, self.what(draft.say), trouble))
        return AskAgain(None, _stored(_Notes(unknown=unknown)) if unknown else None, problem)


def _notes(draft: Draft) -> _Notes:
    return _NOTES.validate_python(draft.notes) if isinstance(draft.notes, dict) else _Notes()


def _stored(notes: _Notes) -> JsonValue:
    stored: JsonValue = _NOTES.dump_python(notes, mode="json")
    return stored


def _verdict(text: str, offered: int) -> int | None:
    """The number of the place chosen, 0 for none of them, or None if the text is a new search."""
    if not offered:
        return None
    if text in [str(number) for number in range(1, offered + 1)]:
        return int(text)
    with suppress(ValueError):
        if text == NONE or not parse_yes_no(text):
            return 0
        return 1 if offered == 1 else None
    return None
