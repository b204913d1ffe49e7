"""A meeting point's name in the reader's language, the choice of a walk, and the organiser's list."""

from collections.abc import Mapping

from markupsafe import Markup

from bot.core.messages.message import Button, Message
from bot.features.communities.admin_views import back_to_panel
from bot.features.communities.views import walk_name
from bot.telegram.buttons import FormName, Verb, button, command, form, keyboard
from bot.telegram.formatting import bold, lines, paragraphs
from bot.telegram.forms.views import Prompt, name_hint, walk_choices, walk_hint
from geo.walking import MeetingKind
from locales.localizer import Localizer
from storage.models.member import SavedPlace
from storage.models.ride import Meeting

OFFERED_WALK_METRES = 400


def name_of(say: Localizer, meeting: Meeting) -> str:
    """Plain text."""
    place = say.listing(meeting.names)
    match meeting.kind:
        case MeetingKind.CORNER:
            return say.label("Corner of {one} and {other}", one=meeting.names[0], other=meeting.names[1])
        case MeetingKind.TURNING:
            return _turning(say, *meeting.names)
        case MeetingKind.BUS_STOP:
            return say.label("Bus stop, {place}", place=place)
        case MeetingKind.CAR_PARK:
            return say.label("Car park, {place}", place=place)
        case MeetingKind.LAY_BY:
            return say.label("Lay-by, {place}", place=place)
        case MeetingKind.PARK_AND_RIDE:
            return say.label("Park and ride, {place}", place=place)
        case MeetingKind.CARPOOL:
            return say.label("Carpool point, {place}", place=place)
    return place


def _turning(say: Localizer, street: str, other: str, side: str, metres: str) -> str:
    values = {"street": street, "other": other, "distance": say.short_distance(int(metres))}
    return {
        "north": say.label("Turning on {street}, {distance} north of {other}", **values),
        "east": say.label("Turning on {street}, {distance} east of {other}", **values),
        "south": say.label("Turning on {street}, {distance} south of {other}", **values),
        "west": say.label("Turning on {street}, {distance} west of {other}", **values),
    }[side]


def walk_buttons(say: Localizer, metres: int) -> list[Button | None]:
    """For somebody who has not chosen yet, and meanwhile walks so far."""
    if metres:
        return [button(say.label("At my door only"), Verb.WALK, 0)]
    distance = say.short_distance(OFFERED_WALK_METRES)
    return [button(say.label("I’d walk up to {distance}", distance=distance), Verb.WALK, OFFERED_WALK_METRES)]


def walk_question(say: Localizer, metres: int, most: int) -> Prompt:
    text = lines(
        say(
            "How far would you walk to a meeting point? A short walk fits more cars, and your driver then "
            "doesn’t learn where you live."
        ),
        _now(say, metres),
    )
    return Prompt(text, walk_choices(say), walk_hint(say, most))


def walk_saved(say: Localizer, metres: int) -> Message:
    if metres:
        text = say(
            "Saved: you walk up to {distance}, and only where it helps. I’ll tell you if a ride changes.",
            distance=say.short_distance(metres),
        )
    else:
        text = say("Saved: cars come to your door. I’ll tell you if a ride changes.")
    return Message(
        text, keyboard([form(say.label("Walking"), FormName.WALK), command(say.label("My rides"), "rides")])
    )


def _now(say: Localizer, metres: int) -> Markup:
    return say("Now: {value}.", value=walk_name(say, metres))


def listed_points(say: Localizer, community_id: str, points: Mapping[str, SavedPlace]) -> Message:
    """`points` go by the key that names each in a button."""
    text = paragraphs(
        bold(say("Meeting points")),
        lines(*(Markup("{} ({})").format(it.label, it.area) for it in points.values())),
        say("Members who walk can meet at these, and at the bus stops, car parks and corners on the map."),
    )
    removing = (
        [button(say.label("Remove {name}", name=it.label), Verb.REMOVE_POINT, community_id, key)]
        for key, it in points.items()
    )
    adding = form(say.label("Add a meeting point"), FormName.ADD_POINT, community_id)
    return Message(text, keyboard(*removing, [adding, back_to_panel(say, community_id)]))


def point_name_question(say: Localizer, longest: int) -> Prompt:
    return Prompt(
        say("What is the meeting point called? Use words that a stranger could find it by."),
        hint=name_hint(say, longest),
    )
