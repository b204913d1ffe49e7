"""A trip that the engine has routed, in the form that is stored: visits, costs and timing."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import TypeVar

from bot.core.region import Region
from bot.features.balances import cost_split
from bot.features.meeting_points.points import stored, with_points
from bot.features.places.kerbs import kerbs_of
from bot.features.rides.day import Day
from geo.roads.driving import Driving
from geo.roads.source import Table
from geo.sphere import metres_between
from geo.traffic import Level
from locales.localizer import cents_per_unit
from matching.car import Stop, Trip
from matching.commuter import Commuter, Direction, Location, MeetingPoint, Role
from storage.models.member import SavedPlace
from storage.models.ride import Drive, Meeting, Ride, SharedTrip, Timing, Visit

T = TypeVar("T")
Stops = tuple[Stop[int], Stop[int]]


def routed(
    region: Region,
    day: Day,
    ride: Ride,
    commuters: Mapping[int, Commuter[int]],
    direction: Direction,
    route: Trip[int],
) -> SharedTrip:
    positions: dict[int, list[int]] = {}
    for position, stop in enumerate(route.stops):
        positions.setdefault(stop.member, []).append(position)
    # The car's stops, and after them the doors that they are for.
    count = len(route.stops)
    points = [*(stop.car_location for stop in route.stops), *(stop.location for stop in route.stops)]
    drivings = {key: day.routing.driving(commuters[key], direction, region.roads) for key in positions}
    tables = {it: _table(region, day, points, it) for it in {*drivings.values()}}
    table = tables[drivings[ride.driver_id]]
    start, end = positions[ride.driver_id]
    direct = _drive(day, ride, table, [start, end])
    visits = []
    for member_id, (first, last) in positions.items():
        stops = route.stops[first], route.stops[last]
        detour_cents = max(_drive(day, ride, table, [start, first, last, end]).cents - direct.cents, 0)
        visit = Visit(
            member_id,
            *_in_order(day.doors(member_id), direction),
            gets_in=day.moment(route.stops[first].time),
            gets_out=day.moment(route.stops[last].time),
            order=(first, last),
            alone=_drive(day, ride, tables[drivings[member_id]], [count + first, count + last]),
            due=day.trips(member_id)[direction] if direction is Direction.TO_WORK else None,
            meetings=_meetings(region, day, ride, direction, stops),
            detour_cents=detour_cents if cost_split.charges_detours(ride) else None,
            public=None if day.at_doors else _public_stops(day, direction, stops),
        )
        visits.append(visit)
    kerbs = iter(kerbs_of(region, [point for visit in visits for point in visit.car_points]))
    visits = [replace(visit, kerbs=(next(kerbs), next(kerbs))) for visit in visits]
    level = day.routing.level(commuters[ride.driver_id], direction)
    together = _drive(day, ride, table, range(count))
    return SharedTrip(
        direction,
        tuple(visits),
        together,
        _timing(region, day, route, table, level) if day.at_doors else None,
    )


def kept(region: Region, day: Day, ride: Ride, trip: SharedTrip) -> SharedTrip:
    """A trip whose times stand. Unless it has begun, nobody pays for a detour to somebody who has left it."""
    aboard = {seat.member_id for seat in ride.taken if trip.direction in seat.directions}
    staying = [visit for visit in trip.visits if visit.member_id in aboard]
    if not 1 < len(staying) < len(trip.visits) or trip.starts <= day.now:
        return trip
    driver = day.commuter(ride.driver_id, [trip.direction], Role.DRIVER)
    if driver is None:
        return trip
    stops = sorted(stop for visit in staying for stop in zip(visit.order, visit.timed_points, strict=True))
    driving = day.routing.driving(driver, Direction(trip.direction), region.roads)
    table = region.roads.table([point for _, point in stops], day.routing.cost, driving=driving)
    return replace(trip, drive=_drive(day, ride, table, range(len(stops))))


def _table(region: Region, day: Day, points: Sequence[Location], driving: Driving) -> Table:
    table = region.roads.table(points, day.routing.cost, driving=driving)
    table.seconds[table.seconds > 0] += day.routing.leg_seconds
    return table


def _in_order(home_and_work: tuple[T, T], direction: Direction) -> tuple[T, T]:
    home, work = home_and_work
    return (home, work) if direction is Direction.TO_WORK else (work, home)


def _public_stops(day: Day, direction: Direction, stops: Stops) -> tuple[SavedPlace, SavedPlace]:
    start, end = _in_order(day.public_places(stops[0].member), direction)
    return replace(start, point=stops[0].car_location), replace(end, point=stops[1].car_location)


def _meetings(
    region: Region, day: Day, ride: Ride, direction: Direction, stops: Stops
) -> tuple[Meeting | None, Meeting | None]:
    """Where a member really meets the car.

    A point that was chosen for their public point may be far from their door, so the nearest of their own
    stands in for it. Whoever has accepted keeps theirs while somebody else is being asked.
    """
    member_id, chosen = stops[0].member, [stop.meeting_point for stop in stops]
    seat, earlier = ride.seat_of(member_id), ride.visits_of(member_id).get(direction)
    agreed = earlier.meetings if earlier and seat and seat.accepted else None
    if not day.at_doors:
        wanted = [it.location if it else None for it in chosen]
        if agreed:
            wanted = [it.point if it else None for it in agreed]
        chosen = _nearest_own_points(region, day, member_id, direction, wanted) if any(wanted) else [None] * 2
    start, end = (stored(region, it, day.community_of(member_id).meeting_points) for it in chosen)
    return start, end


def _nearest_own_points(
    region: Region, day: Day, member_id: int, direction: Direction, wanted: Sequence[Location | None]
) -> list[MeetingPoint | None]:
    own = day.at_their_doors().commuter(member_id, [direction], Role.PASSENGER)
    if own is None:
        return [None, None]
    (own,) = with_points(region, [(own, day.community_of(member_id).meeting_points)])
    return [
        min(points, key=lambda it: float(metres_between(it.location, to)), default=None) if to else None
        for to, points in zip(wanted, own.points(direction), strict=True)
    ]


def _timing(region: Region, day: Day, route: Trip[int], table: Table, level: Level) -> Timing:
    legs = (table.seconds.item(leg) for leg in pairwise(range(len(route.stops))))
    driven = list(accumulate(legs, initial=0.0))
    stood = (stop.time - route.stops[0].time - it for stop, it in zip(route.stops, driven, strict=True))
    learnt = day.routing.traffic.factors[level] / region.routing.traffic.factors[level]
    return Timing(int(level), tuple(round(it / learnt) for it in driven), tuple(map(round, stood)))


def _drive(day: Day, ride: Ride, table: Table, stops: Sequence[int]) -> Drive:
    metres, seconds, tolled = (
        sum(legs.item(leg) for leg in pairwise(stops))
        for legs in (table.metres, table.seconds, table.toll_metres)
    )
    price = (metres * day.community.price_per_km + tolled * day.community.toll_per_km) / 1000
    return Drive(round(metres), round(seconds), round(price * cents_per_unit(ride.currency)))
