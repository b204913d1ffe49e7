"""The results of looking up a place, and the pages for aliases."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from enum import Enum, auto

from markupsafe import Markup

from bot.core.messages.message import Button, Keyboard, Message
from bot.features.communities.admin_views import back_to_panel
from bot.features.places.kerbs import walk_seconds
from bot.telegram.buttons import FormName, Verb, button, command, form, keyboard
from bot.telegram.formatting import bold, fact, lines, paragraphs
from bot.telegram.forms.views import NONE, Choice, Prompt, name_hint
from geo.addresses import Precision
from locales.localizer import Localizer
from storage.models.member import SavedPlace
from storage.models.ride import Kerb
from storage.people.aliases import Alias, AliasState


class LookupFailure(Enum):
    """Why what a member sent cannot be used as a place."""

    NOT_FOUND = auto()
    NO_MAP = auto()
    OFF_THE_MAP = auto()
    SHORT_LINK = auto()
    TOO_LONG = auto()
    SEARCH_DOWN = auto()
    SAME_PLACE = auto()
    NOT_A_PLACE = auto()


@dataclass(frozen=True)
class PlaceLookup:
    """The places found for what a member sent.

    Unless `sure`, the member must choose or confirm. `credit` is owed to an outside service.
    """

    places: list[SavedPlace]
    sure: bool
    precision: Precision = Precision.EXACT
    swapped: bool = False
    credit: str | None = None
    picture: bytes | None = None


def suggestions(say: Localizer, places: Sequence[SavedPlace], finding: PlaceLookup | None = None) -> Prompt:
    picture, credit = (finding.picture, finding.credit) if finding else (None, None)
    caveat = _caveat(say, finding) if finding else None
    if len(places) == 1:
        choices = [[Choice(say.label("Yes"), "1"), Choice(say.label("No, try again"), NONE)]]
        return Prompt(
            lines(say("Is it <b>{place}</b>?", place=places[0].label), caveat, credit),
            choices,
            picture=picture,
        )
    rows = [[Choice(f"{number}. {place.label}", str(number))] for number, place in enumerate(places, start=1)]
    return Prompt(
        lines(say("Which of these is it?"), caveat, credit),
        [*rows, [Choice(say.label("None of these"), NONE)]],
        picture=picture,
    )


def understood(
    say: Localizer, what: str, place: SavedPlace, picture: bytes | None, name: Alias | None, kerb: Kerb | None
) -> Message:
    keep = (
        button(say.label("Remember it as “{name}”", name=name.name), Verb.KEEP_PLACE, name.id)
        if name
        else None
    )
    walk = long_walk(say, kerb) if kerb and walk_seconds(kerb) else None
    return Message(lines(fact(say, what, bold(place.label)), walk), keyboard([keep]), picture)


def long_walk(say: Localizer, kerb: Kerb) -> Markup:
    """A line for below a place that a car cannot come close to."""
    walk = {
        "distance": say.short_distance(kerb.metres),
        "span": say.duration(timedelta(seconds=walk_seconds(kerb))),
    }
    if kerb.place:
        return say(
            "🚶 A car stops {distance} away ({span} on foot), near {place}.", place=kerb.place.label, **walk
        )
    return say("🚶 A car stops {distance} away ({span} on foot).", **walk)


def lookup_failed(say: Localizer, what: str, why: LookupFailure) -> Markup:
    problem = {
        LookupFailure.NOT_FOUND: say("I can’t find that place. Try the number and street, or send a pin."),
        LookupFailure.NO_MAP: say(
            "I have no map to look that up in. Please send a pin, or paste coordinates."
        ),
        LookupFailure.OFF_THE_MAP: say("That place is outside the area that I serve, or far from any road."),
        LookupFailure.SHORT_LINK: say(
            "That link holds no coordinates, and I don’t open links. Please send a pin."
        ),
        LookupFailure.TOO_LONG: say("That is too long for an address."),
        LookupFailure.SEARCH_DOWN: say("The address service isn’t answering. Try again soon, or send a pin."),
        LookupFailure.SAME_PLACE: say(
            "Home and work would be the same place, with nothing to share in between."
        ),
        LookupFailure.NOT_A_PLACE: say("I need an address, a pin or coordinates here."),
    }[why]
    return fact(say, bold(what), problem)


def own_places(say: Localizer, places: Sequence[Alias]) -> Message:
    listed = [fact(say, bold(it.name), it.place.label) for it in places]
    text = paragraphs(
        say("Your own names for places work whenever I ask for an address. Only you see them."),
        lines(*listed),
    )
    rows = (
        [
            button(say.label("Forget “{name}”", name=it.name), Verb.FORGET_PLACE, it.id),
            *_proposal(say, it),
        ]
        for it in places
    )
    add = form(say.label("Name a place"), FormName.OWN_PLACE)
    return Message(text, keyboard(*rows, [add, command(say.label("Back"), "profile")]))


def place_kept(say: Localizer, alias: Alias) -> Message:
    text = say(
        "I’ll remember “{name}”. Only you can use it, unless you propose it for everybody.", name=alias.name
    )
    return Message(text, keyboard(_proposal(say, alias)))


def proposed(say: Localizer) -> Message:
    return Message(say("I’ve passed it to the organiser, and will tell you the answer."))


def proposal_judged(say: Localizer, name: str, *, approved: bool) -> Message:
    if approved:
        return Message(say("“{name}” is now a place name for everybody. Thank you!", name=name))
    return Message(say("The organiser didn’t take up “{name}”. It stays yours alone.", name=name))


def proposal(say: Localizer, alias: Alias) -> Message:
    text = say("A member proposes the name “{name}” for {place}.", name=alias.name, place=alias.place.label)
    return Message(text, _verdicts(say, alias))


def name_question(say: Localizer, longest: int) -> Prompt:
    return Prompt(
        say("What is the place’s name?"),
        hint=name_hint(say, longest),
    )


def place_label(say: Localizer) -> str:
    return say.label("Place")


def where_question(say: Localizer) -> Markup:
    return say("Where is it? Type an address, or send a pin (📎 → Location).")


def _verdicts(say: Localizer, alias: Alias) -> Keyboard:
    return keyboard(
        [
            button(say.label("Approve"), Verb.JUDGE_ALIAS, alias.id, True),
            button(say.label("Turn down"), Verb.JUDGE_ALIAS, alias.id, False),
        ]
    )


def _proposal(say: Localizer, alias: Alias) -> list[Button]:
    private = alias.state is not AliasState.PROPOSED
    return [button(say.label("Propose for everybody"), Verb.PROPOSE_PLACE, alias.id)] if private else []


def _caveat(say: Localizer, finding: PlaceLookup) -> Markup | None:
    if finding.swapped:
        return say("I swapped the two numbers: latitude comes first.")
    if finding.precision is Precision.ESTIMATED:
        return say("That number isn’t on my map, so I placed it by its neighbours. A pin is more exact.")
    if finding.precision is Precision.STREET:
        return say(
            "I only have the street or area, so this spot is a guess. Better send a pin with 📎, or type the "
            "nearest corner: two streets with & between them."
        )
    return None


def shared_aliases(say: Localizer, labels: Mapping[str, str]) -> Message:
    listed = lines(*(fact(say, name, label) for name, label in labels.items()))
    heading = (
        say("Everybody can type these names for places:")
        if labels
        else say("No place has a shared name yet.")
    )
    actions = [
        form(say.label("Add a name"), FormName.ADD_ALIAS),
        form(say.label("Remove a name"), FormName.REMOVE_ALIAS) if labels else None,
    ]
    return Message(paragraphs(heading, listed), keyboard(actions, [back_to_panel(say)]))
