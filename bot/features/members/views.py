"""A community's members and today's cars, as its organiser sees them: with no home but its street or area."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from enum import StrEnum

from bot.core.messages.message import Button, Document, Message
from bot.features.communities.admin_views import back_to_panel
from bot.features.communities.views import name_of
from bot.features.members.directory import Listed, Standing
from bot.features.profile import commute_views
from bot.summaries.tables import Worksheet, xlsx_file
from bot.telegram.buttons import FormName, Verb, button, command, form, in_rows, keyboard
from bot.telegram.formatting import bold, fact, lines, paragraphs
from bot.telegram.forms.views import Prompt
from locales.localizer import Localizer
from matching.commuter import Direction, Role
from storage.models.member import Member
from storage.models.ride import Ride
from storage.people.communities import Community

PAGE = 20


class Action(StrEnum):
    """Buttons carry these."""

    ADDRESS = "address"
    REMOVE = "remove"
    SURELY_REMOVE = "surely"
    PROMOTE = "promote"
    DEMOTE = "demote"


def overview(say: Localizer, community: Community, listed: Sequence[Listed], unopened: int) -> Message:
    counts, names = Counter(it.standing for it in listed), _standing_names(say)
    text = paragraphs(
        bold(name_of(say, community)),
        lines(
            *(fact(say, names[it], str(counts[it])) for it in Standing),
            fact(say, say.label("Invited by roster, not joined"), str(unopened)) if unopened else None,
        ),
        say(
            "Active members have a ride within a week of today. Quiet ones have let an offer pass, or "
            "blocked me."
        ),
    )
    lists = (button(names[it], Verb.MEMBER_LIST, community.id, it, 0) for it in Standing if counts[it])
    tools = [
        form(say.label("Find a member"), FormName.FIND_MEMBER, community.id),
        button(say.label("Export the list"), Verb.EXPORT_MEMBERS, community.id),
    ]
    return Message(text, keyboard(*in_rows(lists, 2), tools, [back_to_panel(say, community.id)]))


def names(say: Localizer, community_id: str, listed: Sequence[Listed], more: Button | None = None) -> Message:
    choices = (button(it.member.name, Verb.MEMBER, community_id, it.member.id) for it in listed[:PAGE])
    text = say("Tap a member.") if listed else say("Nobody matches.")
    return Message(text, keyboard(*in_rows(choices, 2), [more, _back(say, community_id)]))


def next_page(say: Localizer, community_id: str, standing: Standing, page: int) -> Button:
    return button(say.label("More"), Verb.MEMBER_LIST, community_id, standing, page + 1)


def name_question(say: Localizer) -> Prompt:
    return Prompt(say("Type a name, or part of one."))


def member_page(say: Localizer, community_id: str, listed: Listed) -> Message:
    member = listed.member
    organises = community_id in member.organises

    def act(label: str, action: Action) -> Button:
        return button(label, Verb.MEMBER_ACTION, community_id, member.id, action)

    text = lines(
        bold(member.name), *(fact(say, name, value) for name, value in _facts(say, listed).items() if value)
    )
    return Message(
        text,
        keyboard(
            [act(say.label("Ask them to check an address"), Action.ADDRESS) if member.commute else None],
            [
                act(say.label("No longer an organiser"), Action.DEMOTE)
                if organises
                else act(say.label("Make an organiser"), Action.PROMOTE)
            ],
            [act(say.label("Remove from the community"), Action.REMOVE), _back(say, community_id)],
        ),
    )


def confirm_removal(say: Localizer, community_id: str, member: Member) -> Message:
    text = say(
        "Remove {name}? They are told, and leave their rides. An invitation link that they hold still lets "
        "them back in.",
        name=member.name,
    )
    yes = button(
        say.label("Yes, remove them"), Verb.MEMBER_ACTION, community_id, member.id, Action.SURELY_REMOVE
    )
    return Message(text, keyboard([yes, _back(say, community_id)]))


def exported(say: Localizer, listed: Sequence[Listed]) -> Message:
    facts = [{say.label("Name"): it.member.name} | _facts(say, it) for it in listed]
    rows = [list(facts[0]), *(list(it.values()) for it in facts)] if facts else [[say.label("Name")]]
    file = xlsx_file([Worksheet(say.label("Members"), rows, frozen="B2")])
    return Message(
        say("This holds names, areas and hours. Please keep it to yourself."),
        document=Document("members.xlsx", file),
    )


def cars_today(say: Localizer, today: date, cars: Sequence[tuple[Ride, Member]]) -> Message:
    if not cars:
        return Message(say("No shared car is confirmed for {date}.", date=say.date(today)))
    listing = (
        " · ".join(
            [
                say.time(ride.trips[0].ends) if ride.trip(Direction.TO_WORK) else say.label("Trip home only"),
                driver.car or say.label("no plate given"),
                driver.name,
                ride.trips[0].visits[0].destination.label
                if ride.trip(Direction.TO_WORK)
                else ride.trips[0].visits[0].origin.label,
                say.plural("{n} passenger", "{n} passengers", len(ride.agreed) - 1).unescape(),
            ]
        )
        for ride, driver in cars
    )
    return Message(paragraphs(bold(say("Shared cars on {date}", date=say.date(today))), lines(*listing)))


def you_were_removed(say: Localizer, community: Community) -> Message:
    text = say(
        "The organiser has taken you out of <b>{name}</b>, so I no longer match you there. /delete erases "
        "your data.",
        name=name_of(say, community),
    )
    return Message(text)


def please_check_address(say: Localizer) -> Message:
    choices = [
        form(say.label("Change my home"), FormName.HOME),
        form(say.label("Change my workplace"), FormName.WORK),
    ]
    return Message(
        say("Your organiser asks you to check your home and workplace in /profile. A pin is the surest way."),
        keyboard(choices),
    )


def you_organise(say: Localizer, community: Community) -> Message:
    text = say("You are now an organiser of <b>{name}</b>.", name=name_of(say, community))
    return Message(text, keyboard([command(say.label("The organiser’s panel"), "admin")]))


def _facts(say: Localizer, listed: Listed) -> dict[str, str]:
    commute = listed.member.commute
    return {
        say.label("Status"): _standing_names(say)[listed.standing],
        say.label("Role"): commute_views.role_name(say, Role(commute.role)) if commute else "",
        say.label("Home"): commute.home.area if commute else "",
        say.label("Work"): commute.work.label if commute else "",
        say.label("Days"): commute_views.days_name(say, commute.days) if commute else "",
        say.label("Hours"): commute_views.hours_name(say, commute.hours) if commute else "",
    }


def _standing_names(say: Localizer) -> dict[Standing, str]:
    return {
        Standing.ACTIVE: say.label("Active"),
        Standing.WITHOUT_RIDE: say.label("Without a ride"),
        Standing.QUIET: say.label("Quiet"),
        Standing.PAUSED: say.label("Paused or suspended"),
        Standing.REGISTERING: say.label("Still registering"),
    }


def _back(say: Localizer, community_id: str) -> Button:
    return button(say.label("Back"), Verb.MEMBERS, community_id)
