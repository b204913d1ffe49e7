"""Names each rule that a car or a plan breaks.

The checker reads only the finished timetables and the road tables. It shares no code with the solvers,
not even the length of a stop, so a mistake in one of them is not repeated here.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from enum import StrEnum
from itertools import pairwise, permutations
from typing import NamedTuple

from matching.car import Action, Car, Stop, Trip
from matching.commuter import Commuter, Direction, Id, ReturnCar, Role
from matching.network import Leg, Legs
from matching.plan import Plan

STOP_SECONDS = 60
# Limits are inclusive, and this much is lost to rounding in a sum of legs.
TOLERANCE = 1e-3


class Rule(StrEnum):
    """Each rule that the checker holds, in words."""

    KNOWN_MEMBER = "everybody is on the roster"
    ONCE = "everybody has exactly one place"
    ROLE = "drivers drive and passengers ride"
    SEATS = "no more passengers than seats"
    SHARED = "a car in a plan has a passenger"
    COMMUNITY = "members share a community"
    BLOCK = "nobody rides with someone they blocked"
    GENDER = "same-gender cars"
    HABIT = "nobody rides with a habit that they avoid"
    AGE = "age ranges"
    TRIPS = "the car makes its members' trips"
    WAY_HOME = "a passenger has a car for each of their trips"
    ORDER = "everybody gets in once, then out once"
    PLACE = "stops are at members' places"
    WALK = "a passenger walks only to their own meeting points, within their limit"
    ROAD = "a road joins consecutive stops"
    TRAVEL_TIME = "the timetable can be driven"
    TOO_EARLY = "nobody leaves too early"
    TOO_LATE = "nobody arrives too late"
    MARGIN = "everybody reaches work with the margin to spare"
    EXTRA_TIME = "extra time in the car"
    DISTANCE = "longest route"
    TOTALS = "totals add up"
    BOUND = "the bound is at most the cost"


class Violation(NamedTuple):
    """One broken rule.

    `member` is whose rule it is: the driver's for the car as a whole, and empty for the plan.
    """

    rule: Rule
    member: str | int
    detail: str = ""

    def __str__(self) -> str:
        return " | ".join(filter(None, map(str, self)))


class BrokenRuleError(RuntimeError):
    """A solver's result is wrong. This is a fault of the program, never of its input."""


def require(violations: Sequence[Violation]) -> None:
    """Raise `BrokenRuleError` if there are any violations."""
    if violations:
        raise BrokenRuleError("; ".join(map(str, violations[:10])))


def check_car(
    car: Car[Id],
    commuters: Mapping[Id, Commuter[Id]],
    network: Legs,
    return_car: ReturnCar = ReturnCar.SAME,
) -> list[Violation]:
    """The rules that one car breaks. With any `return_car`, a passenger may be on just one of its trips.

    A car without passengers passes, as it does while its driver waits for a rematch.
    """
    if violations := list(_check_roll((car.driver, *car.passengers), commuters)):
        return violations
    driver, passengers = commuters[car.driver], [commuters[member] for member in car.passengers]
    violations = list(_check_roles(driver, passengers))
    aboard = {way: _aboard(car, way, commuters, return_car) for way in Direction}
    for member in set(car.passengers).difference(*aboard.values()):
        violations.append(Violation(Rule.TRIPS, member, "on neither trip"))
    for direction, riding in aboard.items():
        if len(riding) > driver.seats:
            detail = f"{len(riding)} in {driver.seats} seats {direction}"
            violations.append(Violation(Rule.SEATS, driver.id, detail))
        members = [driver, *(commuters[member] for member in riding)]
        violations += _check_company(members)
        violations += _check_trip(car.trip(direction), direction, members, network)
    return list(dict.fromkeys(violations))


def check_plan(
    plan: Plan[Id],
    commuters: Mapping[Id, Commuter[Id]],
    network: Legs,
    *,
    stranded_weight: float | None = None,
) -> list[Violation]:
    """The rules that a plan, or any of its cars, breaks.

    The plan's cost is added up again only if its `stranded_weight` is given.
    """
    passengers = [member for car in plan.cars for member in car.passengers]
    if plan.return_car is ReturnCar.ANY:
        passengers = list(dict.fromkeys(passengers))
    ids = [*(car.driver for car in plan.cars), *passengers, *(member for member, _ in plan.alone)]
    violations = list(_check_roll(ids, commuters))
    violations += [Violation(Rule.ONCE, member, "missing") for member in sorted(commuters.keys() - set(ids))]
    if plan.return_car is ReturnCar.ANY and not violations:
        violations += _check_each_way(plan, passengers, commuters)
    for car in plan.cars:
        violations += check_car(car, commuters, network, plan.return_car)
        if not car.passengers:
            violations.append(Violation(Rule.SHARED, car.driver))
    if not (plan.bound <= plan.cost or _same(plan.bound, plan.cost)):
        violations.append(Violation(Rule.BOUND, "", f"{plan.bound} is above {plan.cost}"))
    if stranded_weight is not None and not violations:
        violations += _check_cost(plan, commuters, network, stranded_weight)
    return list(dict.fromkeys(violations))


def _aboard(
    car: Car[Id], direction: Direction, commuters: Mapping[Id, Commuter[Id]], return_car: ReturnCar
) -> list[Id]:
    """The passengers whom that trip must carry."""
    travelling = [member for member in car.passengers if _travels(commuters[member], direction)]
    if return_car is ReturnCar.SAME:
        return travelling
    trip = car.trip(direction)
    return [member for member in travelling if trip and any(stop.member == member for stop in trip.stops)]


def _check_each_way(
    plan: Plan[Id], passengers: Sequence[Id], commuters: Mapping[Id, Commuter[Id]]
) -> Iterator[Violation]:
    for way in Direction:
        cars = Counter(member for car in plan.cars for member in _aboard(car, way, commuters, ReturnCar.ANY))
        for member in passengers:
            if _travels(commuters[member], way) and cars[member] != 1:
                yield Violation(
                    Rule.ONCE if cars[member] else Rule.WAY_HOME, member, f"{cars[member]} cars {way}"
                )


def _check_roll(ids: Sequence[Id], commuters: Mapping[Id, Commuter[Id]]) -> Iterator[Violation]:
    for member, places in Counter(ids).items():
        if member not in commuters:
            yield Violation(Rule.KNOWN_MEMBER, member)
        if places > 1:
            yield Violation(Rule.ONCE, member, f"{places} places")


def _check_roles(driver: Commuter[Id], passengers: Sequence[Commuter[Id]]) -> Iterator[Violation]:
    if driver.role is Role.PASSENGER:
        yield Violation(Rule.ROLE, driver.id, "a passenger drives")
    for passenger in passengers:
        if passenger.role is Role.DRIVER:
            yield Violation(Rule.ROLE, passenger.id, "a driver rides")


def _check_company(members: Sequence[Commuter[Id]]) -> Iterator[Violation]:
    for one, other in permutations(members, 2):
        kept = {
            Rule.COMMUNITY: one.communities is other.communities is None
            or bool(set(one.communities or ()) & set(other.communities or ())),
            Rule.BLOCK: other.id not in one.never_with,
            Rule.GENDER: not one.same_gender or (one.gender is not None and one.gender == other.gender),
            Rule.HABIT: one.avoids.isdisjoint(other.habits),
            Rule.AGE: one.age_range is None
            or (other.age is not None and one.age_range[0] <= other.age <= one.age_range[1]),
        }
        yield from (Violation(rule, one.id, f"with {other.id}") for rule in kept if not kept[rule])


def _check_trip(
    trip: Trip[Id] | None, direction: Direction, members: Sequence[Commuter[Id]], network: Legs
) -> list[Violation]:
    driver = members[0]
    travelling = [member for member in members if _travels(member, direction)]
    if trip is None:
        return [Violation(Rule.TRIPS, member.id, f"no trip {direction}") for member in travelling]
    if not _travels(driver, direction):
        return [Violation(Rule.TRIPS, driver.id, f"a trip {direction} that the driver does not make")]
    if violations := list(_check_stops(trip.stops, direction, travelling)):
        return violations
    legs = [network.leg(driver, direction, a.car_location, b.car_location) for a, b in pairwise(trip.stops)]
    if not all(math.isfinite(value) for leg in legs for value in leg):
        return [Violation(Rule.ROAD, driver.id, direction)]
    violations = [*_check_timetable(trip.stops, legs), *_check_totals(trip, legs)]
    margin = network.margin if direction is Direction.TO_WORK else lambda _: 0.0
    for member in travelling:
        gets_in, gets_out = (i for i, stop in enumerate(trip.stops) if stop.member == member.id)
        ride = _Ride(
            start=trip.stops[gets_in].time - trip.stops[gets_in].walk_seconds,
            end=trip.stops[gets_out].time + trip.stops[gets_out].walk_seconds,
            seconds_in_car=trip.stops[gets_out].time - trip.stops[gets_in].time,
            drives=member is driver,
            metres=sum(leg.metres for leg in legs[gets_in:gets_out]),
            margin=margin(sum(leg.seconds for leg in legs[:gets_out])),
            head_start=margin(sum(leg.seconds for leg in legs)),
        )
        violations += _check_ride(member, direction, ride, network.alone(member, direction).seconds)
    return violations


def _check_stops(
    stops: Sequence[Stop[Id]], direction: Direction, travelling: Sequence[Commuter[Id]]
) -> Iterator[Violation]:
    driver = travelling[0]
    for stranger in sorted({stop.member for stop in stops} - {member.id for member in travelling}):
        yield Violation(Rule.ORDER, stranger, f"not on the trip {direction}")
    if stops and not stops[0].member == stops[-1].member == driver.id:
        yield Violation(Rule.ORDER, driver.id, f"the driver is not first and last {direction}")
    for member in travelling:
        own = [stop for stop in stops if stop.member == member.id]
        actions = [Action.START, Action.END] if member is driver else [Action.PICKUP, Action.DROPOFF]
        places = [member.home, member.work] if direction is Direction.TO_WORK else [member.work, member.home]
        if [stop.action for stop in own] != actions:
            yield Violation(Rule.ORDER, member.id, direction)
        elif [stop.location for stop in own] != places:
            yield Violation(Rule.PLACE, member.id, direction)
        else:
            points = [member.home_points, member.work_points][:: 1 if direction is Direction.TO_WORK else -1]
            for stop, offered in zip(own, points, strict=True):
                if (point := stop.meeting_point) and (
                    member is driver or point not in offered or point.walk_metres > member.walk_metres
                ):
                    yield Violation(Rule.WALK, member.id, direction)
                elif (
                    member.hides_home
                    and member.role is Role.PASSENGER
                    and stop.car_location == member.home
                    and offered
                ):
                    yield Violation(Rule.PLACE, member.id, f"at a home that is to stay private {direction}")


def _check_timetable(stops: Sequence[Stop[Id]], legs: Sequence[Leg]) -> Iterator[Violation]:
    for (last, stop), leg in zip(pairwise(stops), legs, strict=True):
        pulls_away = last.action is not Action.START and last.car_location != stop.car_location
        needed = leg.seconds + (STOP_SECONDS if pulls_away else 0)
        if not stop.time - last.time >= needed - TOLERANCE:
            detail = f"{stop.time - last.time:.1f} s for a leg of {needed:.1f} s"
            yield Violation(Rule.TRAVEL_TIME, stop.member, detail)


def _check_totals(trip: Trip[Id], legs: Sequence[Leg]) -> Iterator[Violation]:
    for measure in Leg._fields:
        stated, added = getattr(trip, measure), sum(getattr(leg, measure) for leg in legs)
        if not _same(stated, added):
            yield Violation(Rule.TOTALS, trip.stops[0].member, f"{measure} is {added}, not {stated}")


class _Ride(NamedTuple):
    """One member's part of a trip, from door to door.

    They must have `margin` to spare at its end. For that the car may run up to `head_start` early.
    """

    start: float
    end: float
    seconds_in_car: float
    drives: bool
    metres: float
    margin: float
    head_start: float


def _check_ride(
    member: Commuter[Id], direction: Direction, ride: _Ride, alone_seconds: float
) -> Iterator[Violation]:
    span = alone_seconds + member.flex_seconds
    if direction is Direction.TO_WORK:
        assert member.arrive is not None
        earliest, latest = member.arrive - span, float(member.arrive)
    else:
        assert member.leave is not None
        earliest, latest = float(member.leave), member.leave + span
    is_late = ride.end - latest > TOLERANCE
    excesses = [
        (Rule.TOO_EARLY, earliest - ride.head_start - ride.start, "s"),
        (Rule.TOO_LATE, ride.end - latest, "s")
        if is_late
        else (Rule.MARGIN, ride.end + ride.margin - latest, "s"),
    ]
    for limit in (member.max_extra_seconds, member.max_driving_extra_seconds if ride.drives else None):
        if limit is not None:
            excesses.append((Rule.EXTRA_TIME, ride.seconds_in_car - alone_seconds - limit, "s"))
    if member.max_metres is not None:
        excesses.append((Rule.DISTANCE, ride.metres - member.max_metres, "m"))
    for rule, excess, unit in excesses:
        if excess > TOLERANCE:
            yield Violation(rule, member.id, f"by {excess:.1f} {unit} {direction}")


def _check_cost(
    plan: Plan[Id], commuters: Mapping[Id, Commuter[Id]], network: Legs, stranded_weight: float
) -> Iterator[Violation]:
    def priced(member: Commuter[Id]) -> list[Direction]:
        trips = [direction for direction in Direction if _travels(member, direction)]
        return trips if plan.return_car is ReturnCar.ANY else trips[:1]

    def solo_cost(member: Commuter[Id]) -> float:
        costs = [network.alone(member, direction).cost for direction in priced(member)]
        # A trip without a road costs the same in every plan, and so counts as nothing.
        return sum(filter(math.isfinite, costs)) * (stranded_weight if member.role is Role.PASSENGER else 1)

    trips = (car.trip(direction) for car in plan.cars for direction in priced(commuters[car.driver]))
    driven = sum(trip.cost for trip in trips if trip)
    for name, stated, added in (
        ("cost", plan.cost, driven + sum(solo_cost(commuters[member]) for member, _ in plan.alone)),
        ("solo cost", plan.solo_cost, sum(map(solo_cost, commuters.values()))),
    ):
        if not _same(stated, added):
            yield Violation(Rule.TOTALS, "", f"{name} is {added}, not {stated}")


def _travels(member: Commuter[Id], direction: Direction) -> bool:
    return (member.arrive if direction is Direction.TO_WORK else member.leave) is not None


def _same(stated: float, added: float) -> bool:
    return math.isclose(stated, added, rel_tol=1e-6, abs_tol=TOLERANCE)
