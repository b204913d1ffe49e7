"""The headline figures, worded once for the terminal, the workbook and the page."""

from collections.abc import Iterator
from statistics import fmean

from bot.planning.emissions import Emissions
from bot.reports.outcome import Outcome, trips_of
from bot.reports.text import count_text, rounded
from bot.summaries.summary import Figure
from geo.roads.source import LONG_WALK_METRES
from geo.traffic import NO_TRAFFIC
from matching.commuter import Role


def headline(outcome: Outcome) -> str:
    """One line on how many share how many cars."""
    cars = outcome.plan.cars
    if outcome.driver is not None:
        name = outcome.entries[outcome.driver].name
        return (
            f"{name} takes {count_text(len(cars[0].passengers), 'passenger')}"
            if cars
            else f"{name} drives alone"
        )
    sharing = len(outcome.seats)
    if not (sharing or outcome.alone):
        return "Nobody is left to match"
    people = count_text(sharing + len(outcome.alone), "person", "people")
    return (
        f"{sharing:,} of {people} share {count_text(len(cars), 'car')}"
        if cars
        else f"No car is shared among {people}"
    )


def figures(outcome: Outcome) -> list[Figure]:
    """Savings are against everybody travelling alone by car, on every trip that the roster gives."""
    cars, units = outcome.plan.cars, outcome.units
    if not cars:
        return []
    driven = metres_driven(outcome)
    apart = outcome.metres_apart
    change, metres = "saved" if driven <= apart else "added", abs(apart - driven)
    trips = "both ways" if any(car.to_work and car.to_home for car in cars) else "one way"
    return [
        Figure("Cars left at home", f"{cars_left_at_home(outcome):,}", "passengers who could have driven"),
        Figure("Given a ride", f"{given_a_ride(outcome):,}", "passengers who have no car"),
        Figure(
            f"Distance {change}",
            units.distance(metres),
            f"{units.distance(driven)} shared against {units.distance(apart)} apart, {trips}",
        ),
        Figure(
            f"CO2 {change}",
            f"{rounded(outcome.emissions.kilograms(metres))} kg",
            co2_factor(outcome.emissions),
        ),
        extra_time(outcome),
        quality(outcome),
    ]


def remarks(outcome: Outcome) -> list[str]:
    """What a reader must know before trusting the figures."""
    told = []
    if outcome.roads.estimated:
        told.append("There is no map, so distances and times are straight-line estimates.")
    told += traffic_remarks(outcome)
    told += _sharing_remarks(outcome)
    if outcome.removed or outcome.driver is not None:
        left = len(outcome.entries) - sum(outcome.removed.values()) - (outcome.driver is not None)
        counts = ", ".join(f"{count:,} by {name}" for name, count in outcome.removed.items())
        told.append(
            f"{count_text(left, 'candidate')} passed the filters." + (counts and f" Removed: {counts}.")
        )
    if stranded := outcome.stranded:
        told.append(
            f"{count_text(stranded, 'person without a car has', 'people without a car have')} no seat."
        )
    if far := len(outcome.long_walks):
        places = count_text(far, "place is", "places are")
        told.append(f"{places} more than {LONG_WALK_METRES:g} m from where a car can stop.")
    if outcome.skipped:
        told.append(f"{count_text(len(outcome.skipped), 'row')} could not be used.")
    if outcome.notes:
        told.append(f"The roster gave {count_text(len(outcome.notes), 'warning')}.")
    return told


def _sharing_remarks(outcome: Outcome) -> Iterator[str]:
    if changing := sum(len(set(cars.values())) > 1 for cars in outcome.seats.values()):
        yield f"{count_text(changing, 'passenger goes', 'passengers go')} home in another car."
    stops = [stop for car in outcome.plan.cars for _, trip in trips_of(car) for stop in trip.stops]
    if walks := [(it.member, it.meeting_point.walk_metres) for it in stops if it.meeting_point]:
        walkers, metres = zip(*walks, strict=True)
        yield (
            f"{count_text(len(set(walkers)), 'passenger walks', 'passengers walk')} to or from a meeting "
            f"point, {fmean(metres):,.0f} m on average."
        )
    elif outcome.map is None and any(it.commuter.walk_metres for it in outcome.entries.values()):
        yield "Nobody walks: without a map, only the points in --meeting-points are known."


def traffic_remarks(outcome: Outcome) -> Iterator[str]:
    routing = outcome.routing
    if routing.traffic != NO_TRAFFIC:
        yield (
            f"Times are those expected in {routing.traffic.name} weekday traffic. "
            "Cars leave for work with a margin that aims to have nine in ten on time."
        )
    elif routing.rush_hours.periods:
        yield "Times follow the rush hours that were given, with no margin for delays."
    else:
        yield "Times are those of empty roads at any hour, with no closures by the clock and no margin."
    if caveat := routing.traffic.caveat(outcome.roads):
        yield caveat
    if outcome.network.merged:
        yield "To keep the road tables few, some cars allow for the traffic or closures of other hours too."
    if outcome.plan.in_parts:
        yield "It was planned in parts, so its bound is weak: the best plan likely costs far more."


def cars_left_at_home(outcome: Outcome) -> int:
    """Passengers who have a car."""
    return len(outcome.seats) - len(outcome.plan.cars) - given_a_ride(outcome)


def given_a_ride(outcome: Outcome) -> int:
    """Passengers who have none."""
    return sum(outcome.entries[member].commuter.role is Role.PASSENGER for member in outcome.seats)


def metres_driven(outcome: Outcome) -> float:
    return sum(trip.metres for car in outcome.plan.cars for _, trip in trips_of(car))


def co2_factor(emissions: Emissions) -> str:
    return f"at {emissions.grams_per_km:g} g a km" + (emissions.source and f" ({emissions.source})")


def extra_time(outcome: Outcome) -> Figure:
    minutes = [
        journey.extra_seconds / 60
        for car in outcome.plan.cars
        for direction, trip in trips_of(car)
        for member in (car.driver, *trip.passengers)
        if trip.passengers and (journey := outcome.journey(car, member, direction))
    ]
    detail = f"per person and shared trip; {rounded(max(minutes))} min at most"
    return Figure("Extra time", f"{rounded(fmean(minutes))} min", detail)


def plain_quality(outcome: Outcome) -> Figure:
    """How good the plan is, without the costs that show it."""
    plan = outcome.plan
    if plan.proven:
        return Figure("The plan", "Proven best", "no plan does better")
    if plan.bound <= 0:
        return Figure("The plan", "Not proven", "a better one may exist")
    return Figure("The plan", f"Within {max(plan.cost / plan.bound - 1, 0.0001):.2%}", "of the best possible")


def quality(outcome: Outcome) -> Figure:
    plan, weight, plain = outcome.plan, outcome.stranded_weight, plain_quality(outcome)
    weighted = outcome.stranded > 0 and weight != 1
    cost, bound = (
        outcome.units.cost(amount, outcome.routing.cost, weighted=weighted)
        for amount in (plan.cost, plan.bound)
    )
    if weighted:
        cost += f", counting each stranded passenger's trip {weight:g} times"
    floor = "" if plan.proven or plan.bound <= 0 else f", and no plan can cost under {bound}"
    return plain._replace(detail=f"{plain.detail}: it costs {cost}{floor}")
