"""A plan as figures for a study, with no name, id or home, and no group of fewer than five."""

from collections import Counter
from collections.abc import Iterable

from bot.reports import figures
from bot.reports.outcome import Outcome
from bot.reports.text import rounded, short_clock
from bot.summaries.summary import SMALLEST_GROUP, Chart, Figure, Summary, shown
from matching.commuter import Direction, Role

WORKING_DAYS = 220
MOST_BARS = 10
_SUBJECT = "Carpool study"
_PRIVACY = f"This names nobody, shows no home, and leaves out any group of fewer than {SMALLEST_GROUP}."


def anonymous_summary(outcome: Outcome) -> Summary:
    if len(outcome.seats) < SMALLEST_GROUP:
        return Summary(_SUBJECT, f"Fewer than {SMALLEST_GROUP} people could share a car", [], [], [_PRIVACY])
    notes = [
        f"A year is {WORKING_DAYS} such days, with everybody taking part. Expect less of a real scheme.",
        "Savings count somebody without a car as if they would have been driven alone.",
        *figures.traffic_remarks(outcome),
        *(["There is no map, so distances are straight-line estimates."] if outcome.roads.estimated else []),
        _PRIVACY,
    ]
    return Summary(_SUBJECT, figures.headline(outcome), _figures(outcome), _charts(outcome), notes)


def _figures(outcome: Outcome) -> list[Figure]:
    units, metres = outcome.units, outcome.metres_apart - figures.metres_driven(outcome)
    kilograms, money = outcome.emissions.kilograms(metres), outcome.price_per_km * metres / 1000
    trips = "both ways" if any(car.to_home for car in outcome.plan.cars) else "to work only"
    aboard = [1 + len(trip.passengers) for car in outcome.plan.cars if (trip := car.trip(Direction.TO_WORK))]
    return [
        Figure(
            "Cars left at home", _people(figures.cars_left_at_home(outcome)), "parking spaces freed each day"
        ),
        Figure("Given a ride", _people(figures.given_a_ride(outcome)), "passengers who have no car"),
        Figure("People a car", f"{sum(aboard) / len(aboard):.1f}", "in the shared cars, going to work"),
        Figure(
            "Distance saved",
            f"{units.distance(metres)} a day",
            f"{units.distance(WORKING_DAYS * metres)} a year, {trips}",
        ),
        Figure(
            "Money saved",
            f"{money:,.0f} {units.currency} a day",
            f"{WORKING_DAYS * money:,.0f} {units.currency} a year, at {outcome.price_per_km:g} a km",
        ),
        Figure(
            "CO2 saved",
            f"{rounded(kilograms)} kg a day",
            f"{rounded(WORKING_DAYS * kilograms / 1000)} t a year, {figures.co2_factor(outcome.emissions)}",
        ),
        figures.extra_time(outcome)._replace(detail="on average, per person and shared trip"),
        figures.plain_quality(outcome),
    ]


def _charts(outcome: Outcome) -> list[Chart]:
    entries = outcome.entries
    lacking = [entries[it] for it in outcome.alone if entries[it].commuter.role is Role.PASSENGER]
    groups = {
        "Drive others": len(outcome.plan.cars),
        "Leave their car at home": figures.cars_left_at_home(outcome),
        "No car, and given a ride": figures.given_a_ride(outcome),
        "Drive alone": len(outcome.alone) - len(lacking),
        "No car, and no seat": len(lacking),
    }
    # Beside the totals, one hidden group could be worked out from the others.
    too_small = [name for name, count in groups.items() if shown(count) is None]
    town = outcome.map
    districts = [town.addresses.district_at(it.home.point) for it in lacking] if town else []
    hours = [f"{short_clock(entries[it].commuter.arrive or 0)[:2]}:00" for it in outcome.seats]
    return [
        Chart("How people would travel", "People", [] if too_small else list(groups.items())),
        Chart("Sharing, by start of work", "People in shared cars", sorted(_large(hours)), upright=True),
        Chart("Where seats are lacking", "People with no car and no seat, by district", _large(districts)),
    ]


def _large(names: Iterable[str]) -> list[tuple[str, int]]:
    counts = Counter(filter(None, names)).most_common(MOST_BARS)
    return [(name, count) for name, count in counts if count >= SMALLEST_GROUP]


def _people(count: int) -> str:
    return f"Fewer than {SMALLEST_GROUP}" if shown(count) is None else f"{count:,}"
