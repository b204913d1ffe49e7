"""A trip that the engine has routed, in the form that is stored: visits, costs and timing."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from bot.core.region import Region
from bot.features.balances import cost_split
from bot.features.meeting_points.points import stored
from bot.features.places.kerbs import kerbs_of
from bot.features.rides.day import Day
from geo.roads.source import Table
from geo.traffic import Level
from locales.localizer import cents_per_unit
from matching.car import Trip
from matching.commuter import Commuter, Direction, Role
from storage.models.ride import Drive, Ride, SharedTrip, Timing, Visit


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
    tables = {it: region.roads.table(points, day.routing.cost, driving=it) for it in {*drivings.values()}}
    table = tables[drivings[ride.driver_id]]
    kerbs = kerbs_of(region, points[:count])
    start, end = positions[ride.driver_id]
    direct = _drive(day, ride, table, [start, end])
    visits = []
    for member_id, (first, last) in positions.items():
        home, work = day.commute(member_id).home, day.commute(member_id).work
        listed = day.community_of(member_id).meeting_points
        detour_cents = max(_drive(day, ride, table, [start, first, last, end]).cents - direct.cents, 0)
        visit = Visit(
            member_id,
            *((home, work) if direction is Direction.TO_WORK else (work, home)),
            gets_in=day.moment(route.stops[first].time),
            gets_out=day.moment(route.stops[last].time),
            order=(first, last),
            alone=_drive(day, ride, tables[drivings[member_id]], [count + first, count + last]),
            due=day.trips(member_id)[direction] if direction is Direction.TO_WORK else None,
            kerbs=(kerbs[first], kerbs[last]),
            meetings=(
                stored(region, route.stops[first].meeting_point, listed),
                stored(region, route.stops[last].meeting_point, listed),
            ),
            detour_cents=detour_cents if cost_split.charges_detours(ride) else None,
        )
        visits.append(visit)
    level = day.routing.level(commuters[ride.driver_id], direction)
    together = _drive(day, ride, table, range(count))
    return SharedTrip(direction, tuple(visits), together, _timing(region, day, route, table, level))


def kept(region: Region, day: Day, ride: Ride, trip: SharedTrip) -> SharedTrip:
    """A trip whose times stand. Unless it has begun, nobody pays for a detour to somebody who has left it."""
    aboard = {seat.member_id for seat in ride.taken if trip.direction in seat.directions}
    staying = [visit for visit in trip.visits if visit.member_id in aboard]
    if not 1 < len(staying) < len(trip.visits) or trip.starts <= day.now:
        return trip
    driver = day.commuter(ride.driver_id, [trip.direction], Role.DRIVER)
    if driver is None:
        return trip
    stops = sorted(stop for visit in staying for stop in zip(visit.order, visit.car_points, strict=True))
    driving = day.routing.driving(driver, Direction(trip.direction), region.roads)
    table = region.roads.table([point for _, point in stops], day.routing.cost, driving=driving)
    return replace(trip, drive=_drive(day, ride, table, range(len(stops))))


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
