"""A question answered with a place: typed, pasted or pinned, and confirmed when it was a guess."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

from pydantic import JsonValue, TypeAdapter

from bot.chat.forms.question import Again, Answer, Draft, Question, Reply
from bot.members import aliases, finding
from bot.typed.values import parse_yes_no
from bot.views import places as view
from bot.views.places import Finding, Trouble
from bot.views.wording import NONE, Wording
from geo.sphere import metres_between
from locales.voice import Voice
from storage.member import SavedPlace

# Nearer than this, two places are one: nobody drives across a car park.
SAME_PLACE_METRES = 100


@dataclass(frozen=True)
class _Notes:
    """The places on offer, and the words that were last looked up in vain."""

    offered: list[SavedPlace] = field(default_factory=list)
    unknown: str | None = None


_NOTES, _PLACE = TypeAdapter(_Notes), TypeAdapter(SavedPlace)


@dataclass(frozen=True)
class PlaceQuestion(Question[SavedPlace]):
    what: Callable[[Voice], str]
    text: Callable[[Voice], str]
    apart_from: Callable[[Draft], SavedPlace | None] = lambda _: None

    def words(self, draft: Draft) -> Wording:
        offered = _notes(draft).offered
        return view.suggestions(draft.say, offered) if offered else Wording(self.text(draft.say))

    def value(self, stored: JsonValue, draft: Draft) -> SavedPlace:
        return _PLACE.validate_python(stored)

    async def read(self, reply: Reply, draft: Draft) -> Answer | Again:
        notes, context = _notes(draft), draft.turn.context
        if reply.pin:
            return await self._found(draft, await finding.by_pin(context, reply.pin), notes.unknown)
        if not reply.text:
            return self._again(draft, Trouble.NOT_A_PLACE, notes.unknown)
        verdict = _verdict(reply.text, len(notes.offered))
        if verdict:
            return self._accept(draft, Finding([notes.offered[verdict - 1]], sure=True), None)
        if verdict is not None or reply.tapped:
            return Again(notes=_stored(_Notes(unknown=notes.unknown)) if notes.unknown else None)
        found = await finding.by_text(context, draft.turn.member, reply.text)
        if found is Trouble.NOT_FOUND or found is Trouble.NO_MAP:
            return self._again(draft, found, reply.text)
        return await self._found(
            draft, found, None if isinstance(found, Trouble) or found.sure else reply.text
        )

    async def _found(self, draft: Draft, found: Finding | Trouble, unknown: str | None) -> Answer | Again:
        if isinstance(found, Trouble):
            return self._again(draft, found, unknown)
        found = await finding.pictured(draft.turn.context, found, miles=draft.say.distance_unit == "mi")
        if found.sure:
            return self._accept(draft, found, unknown)
        return Again(
            None, _stored(_Notes(found.places, unknown)), view.suggestions(draft.say, found.places, found)
        )

    def _accept(self, draft: Draft, found: Finding, unknown: str | None) -> Answer | Again:
        turn, place, other = draft.turn, found.places[0], self.apart_from(draft)
        if other and metres_between(place.point, other.point) < SAME_PLACE_METRES:
            return self._again(draft, Trouble.SAME_PLACE, None)
        alias = aliases.suggest(turn.context, turn.member, unknown, place) if unknown else None
        turn.reply(view.understood(turn.say, self.what(turn.say), place, found.picture, alias))
        return Answer(_PLACE.dump_python(place, mode="json"))

    def _again(self, draft: Draft, trouble: Trouble, unknown: str | None) -> Again:
        problem = Wording(view.trouble(draft.say, self.what(draft.say), trouble))
        return Again(None, _stored(_Notes(unknown=unknown)) if unknown else None, problem)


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
