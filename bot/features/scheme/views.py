"""A community's workplaces, shifts and closed days."""

from collections.abc import Sequence
from datetime import date

from bot.core.messages.message import Message
from bot.core.public_holidays import holidays_in
from bot.features.communities.admin_views import back_to_panel
from bot.features.profile.commute_views import hours_name
from bot.features.scheme.editing import Item, key_of
from bot.telegram.buttons import FormName, Verb, button, command, form, in_rows, keyboard
from bot.telegram.formatting import bold, fact, lines, paragraphs
from bot.telegram.forms.views import NONE, Choice, Prompt
from locales.localizer import Localizer
from storage.models.member import Hours, SavedPlace
from storage.people.communities import Community

HOLIDAYS_SHOWN = 3


def scheme(say: Localizer, community: Community, today: date) -> Message:
    listed, key = community.scheme, community.id
    lists: dict[str, Sequence[Item]] = {
        say.label("Workplaces"): listed.workplaces,
        say.label("Shifts"): listed.shifts,
        say.label("Closed"): [it for it in listed.closures if it[1] >= today],
    }
    text = paragraphs(
        bold(say.label("Sites, shifts, closures")),
        lines(
            *(
                fact(say, name, "; ".join(_name(say, it) for it in items) or "–")
                for name, items in lists.items()
            ),
            fact(say, say.label("Public holidays"), _holidays(say, listed.holidays, today)),
        ),
        say(
            "Newcomers tap a workplace and a shift, and skip the question if there is one workplace. Nobody "
            "is matched on a closed day unless they ask to be."
        ),
    )
    adding = [
        form(say.label("Add a workplace"), FormName.ADD_WORKPLACE, key),
        form(say.label("Add a shift"), FormName.ADD_SHIFT, key),
        form(say.label("Add closed days"), FormName.ADD_CLOSURE, key),
        form(say.label("Public holidays"), FormName.HOLIDAYS, key),
    ]
    removing = (
        [button(say.label("Remove {name}", name=_name(say, it)), Verb.UNLIST, key, key_of(it))]
        for items in lists.values()
        for it in items
    )
    return Message(text, keyboard(*in_rows(adding, 2), *removing, [back_to_panel(say, key)]))


def shift_question(say: Localizer) -> Prompt:
    return Prompt(say("When does the shift start and end?"), hint=say("Please type it like 06:00-14:00."))


def first_closed_question(say: Localizer) -> Prompt:
    return Prompt(say("What is the first closed day?"), hint=say("Please give a date within a year."))


def last_closed_question(say: Localizer, first: date) -> Prompt:
    hint = say("Please give a date within a year.")
    return Prompt(say("And the last?"), [[Choice(say.date(first), str(first))]], hint)


def holidays_question(say: Localizer) -> Prompt:
    text = say("Whose public holidays? Type a country’s code, perhaps with its part’s: ES, GB-WLS or US-MD.")
    return Prompt(text, [[Choice(say.label("Nothing"), NONE)]], say("I know no holidays for that code."))


def closed_on(say: Localizer, dates: Sequence[date]) -> Message:
    text = say(
        "Your organiser has closed {dates}, so your ride is off. If you work then, tell me that you need a "
        "ride.",
        dates=say.all_of(map(say.date, dates)),
    )
    return Message(text, keyboard([command(say.label("Change my week"), "week")]))


def _name(say: Localizer, item: Item) -> str:
    if isinstance(item, SavedPlace):
        return item.label
    return (
        hours_name(say, item) if isinstance(item, Hours) else " – ".join(map(say.date, dict.fromkeys(item)))
    )


def _holidays(say: Localizer, region: str, today: date) -> str:
    if not region:
        return "–"
    coming = sorted(
        it for year in (today.year, today.year + 1) for it in holidays_in(region, year) if it >= today
    )
    return f"{region} ({'; '.join(map(say.date, coming[:HOLIDAYS_SHOWN]))}…)"
