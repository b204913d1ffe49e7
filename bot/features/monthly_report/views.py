"""Words a month's daily counts as a summary."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from bot.core.messages.message import Document, Message
from bot.features.balances import tally
from bot.features.communities.admin_views import back_to_panel
from bot.features.communities.views import name_of
from bot.features.evening import run, shortages
from bot.features.punctuality import timing
from bot.planning.emissions import Emissions
from bot.summaries import files
from bot.summaries.summary import SMALLEST_GROUP, Chart, Figure, Summary, shown
from bot.telegram.buttons import Verb, button, in_rows, keyboard
from bot.telegram.formatting import bold, fact, lines, paragraphs
from locales.localizer import Localizer
from storage.people.communities import Community

MONTHS_CHARTED = 6
MOST_BARS = 10

Days = Mapping[date, Counter[str]]


@dataclass(frozen=True)
class Month:
    """`history` has the daily counts of this month and of all before it, by each month's first day."""

    community: Community
    first: date
    history: Mapping[date, Days]
    emissions: Emissions

    @property
    def days(self) -> Days:
        return self.history.get(self.first, {})

    def total(self, name: str, first: date | None = None) -> int:
        return sum(it[name] for it in self.history.get(first or self.first, {}).values())


def which_month(say: Localizer, community_id: str, months: Sequence[date]) -> Message:
    choices = in_rows((button(say.month(it), Verb.MONTH, community_id, it) for it in months), 2)
    return Message(say("Which month?"), keyboard(*choices, [back_to_panel(say, community_id)]))


def report(say: Localizer, month: Month) -> list[Message]:
    told, name = summary(say, month), f"carpool-{month.first:%Y-%m}"
    text = paragraphs(
        lines(bold(told.subject), told.headline),
        lines(*(fact(say, it.name, it.value) for it in told.figures)),
    )
    attached = (Document(f"{name}.html", files.page(told)), Document(f"{name}.xlsx", files.workbook(told)))
    return [Message(text), *(Message("", document=it) for it in attached if told.figures)]


def summary(say: Localizer, month: Month) -> Summary:
    subject, riders = f"{name_of(say, month.community)} · {say.month(month.first)}", month.total(tally.RIDERS)
    if riders < SMALLEST_GROUP:
        headline = say.label(
            "Fewer than {count} people shared a car, so no figures are given.", count=SMALLEST_GROUP
        )
        return Summary(subject, headline, [], [], [], say.language)
    notes = [
        say.label(
            "These figures come from the rides that were confirmed. Savings are against everybody going "
            "alone by car."
        ),
        say.label(
            "This names nobody, shows no home, and leaves out any group of fewer than {count}.",
            count=SMALLEST_GROUP,
        ),
    ]
    headline = say.label("People who shared a car: {count}", count=say.count(riders))
    return Summary(subject, headline, _figures(say, month), _charts(say, month), notes, say.language)


def _figures(say: Localizer, month: Month) -> list[Figure]:
    total, emissions, metres = month.total, month.emissions, month.total(tally.METRES_SAVED)
    members = next((it[run.MEMBERS] for it in reversed(list(month.days.values())) if it[run.MEMBERS]), 0)
    driven_days = sum(bool(it[tally.CARS]) for it in month.days.values())
    factor = say.label("at {grams} g a km", grams=say.number(emissions.grams_per_km))
    return [
        Figure(
            say.label("Members"),
            _people(say, members),
            say.label("riding for the first time: {count}", count=_people(say, total(tally.NEW_RIDERS))),
        ),
        Figure(
            say.label("Rides"),
            say.count(total(tally.PASSENGERS_CARRIED)),
            say.label("one for each passenger and day"),
        ),
        Figure(
            say.label("People a car"),
            say.number(round(total(tally.PEOPLE_ON_TRIPS) / max(total(tally.TRIPS), 1), 1)),
            say.label("on shared trips"),
        ),
        Figure(
            say.label("Parking spaces freed"),
            say.number(round(total(tally.CARS_LEFT) / max(driven_days, 1), 1)),
            say.label("a day; cars left at home in all: {count}", count=say.count(total(tally.CARS_LEFT))),
        ),
        Figure(
            say.label("Rides for people without a car"),
            say.count(total(tally.RIDES_GIVEN)),
            say.label("these free no parking space"),
        ),
        Figure(say.label("Driving saved"), say.distance(metres), say.label("after detours")),
        Figure(
            say.label("Money saved"),
            say.money(total(tally.CENTS_SAVED), month.community.currency),
            say.label("by the members together"),
        ),
        Figure(
            say.label("CO₂ saved"),
            say.weight(emissions.kilograms(metres)),
            factor + (emissions.source and f" ({emissions.source})"),
        ),
        _punctuality(say, month),
        _staying(say, month),
    ]


def _punctuality(say: Localizer, month: Month) -> Figure:
    cars = month.total(timing.TIMED_CARS)
    if cars < SMALLEST_GROUP:
        return Figure(say.label("On time"), "–", say.label("too few arrivals were tapped"))
    detail = say.label("of the cars whose arrival was tapped: {count}", count=say.count(cars))
    return Figure(say.label("On time"), say.percent(month.total(timing.CARS_ON_TIME) / cars), detail)


def _staying(say: Localizer, month: Month) -> Figure:
    earlier = month.total(tally.RIDERS, month_before(month.first))
    stayed = month.total(tally.RIDERS_WHO_STAYED)
    name, detail = say.label("Who stays"), say.label("of last month’s riders rode again")
    if earlier < SMALLEST_GROUP:
        return Figure(name, "–", say.label("too few rode last month"))
    if shown(stayed) is None or shown(earlier - stayed) is None:
        # The exact share would tell the size of the small group.
        few = say.label("All but a few") if stayed >= SMALLEST_GROUP else say.label("A few")
        return Figure(name, few, detail)
    return Figure(name, say.percent(stayed / earlier), detail)


def _charts(say: Localizer, month: Month) -> list[Chart]:
    people = say.label("People")
    daily = [
        (str(day.day), shown(it[tally.CARS] + it[tally.PASSENGERS_CARRIED]))
        for day, it in month.days.items()
        if it[tally.CARS]
    ]
    months = [
        (say.month(it), shown(month.total(tally.RIDERS, it))) for it in list(month.history)[-MONTHS_CHARTED:]
    ]
    lacking = say.label("People without a car or a seat, on the worst day")
    return [
        Chart(say.label("Sharing, day by day"), people, daily, upright=True),
        Chart(say.label("Sharing, month by month"), people, months if len(months) > 1 else []),
        Chart(say.label("Where seats are lacking"), lacking, _worst(month.days, shortages.IN_DISTRICT)),
        Chart(say.label("When seats are lacking"), lacking, sorted(_worst(month.days, shortages.AT_HOUR))),
    ]


def month_before(first: date) -> date:
    return date.fromordinal(first.toordinal() - 1).replace(day=1)


def _worst(days: Days, prefix: str) -> list[tuple[str, int]]:
    most = Counter[str]()
    for counts in days.values():
        most |= Counter(
            {name.removeprefix(prefix): it for name, it in counts.items() if name.startswith(prefix)}
        )
    return most.most_common(MOST_BARS)


def _people(say: Localizer, count: int) -> str:
    return f"<{SMALLEST_GROUP}" if shown(count) is None else say.count(count)
