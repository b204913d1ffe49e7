"""From a ride's seats to its trips: the order, the times and the costs. Call it off the event loop."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from bot.core.region import Region
from bot.features.meeting_points.points import with_points
from bot.features.rides import shared_trips, states
from bot.features.rides.corridors import with_corridors
from bot.features.rides.day import NOTICE, Day
from matching.car import Car
from matching.cars import route_car
from matching.checker import check_car, require
from matching.commuter import Commuter, Direction, Location
from matching.network import Network
from storage.models.ride import Ride, SeatState, SharedTrip


def prepare(
    region: Region, day: Day, commuters: Sequence[Commuter[int]]
) -> tuple[dict[int, Commuter[int]], Network]:
    """The commuters by member id, ready for the engine, and the roads between them."""
    ready = for_engine(region, day, commuters)
    return {each.id: each for each in ready}, network_of(region, day, ready)


def network_of(region: Region, day: Day, commuters: Sequence[Commuter[int]]) -> Network:
    """One search asks about several groups of the day's travellers, and one network serves them all."""

    def nearby() -> Iterator[Location]:
        for key in () if day.at_doors else day.travellers:
            if day.member(key).commute:
                yield from (it.point for it in day.public_places(key))

    return region.remembered.network(commuters, day.routing, nearby)


def for_engine(region: Region, day: Day, commuters: Sequence[Commuter[int]]) -> list[Commuter[int]]:
    """The commuters with what takes the map to find: their pickup areas and meeting points."""
    return with_meeting_points(region, day, with_corridors(region, day, commuters))


def with_meeting_points(region: Region, day: Day, commuters: Sequence[Commuter[int]]) -> list[Commuter[int]]:
    return with_points(region, [(each, day.community_of(each.id).meeting_points) for each in commuters])


def route_ride(
    region: Region, day: Day, ride: Ride, *, doubtful: int | None = None, same_stops: bool = False
) -> Ride:
    """Route the ride for the seats now taken, and withdraw those that do not fit.

    Those who accepted are fitted first, and the `doubtful` member, whose plans changed, last. With
    `same_stops`, nobody is sent to a meeting point that their card does not have.
    """
    fixed = day.fixed_directions(ride)
    driver = day.seated(ride, ride.driver) if ride.driver.taken else None
    by_claim = sorted(ride.passengers, key=lambda seat: (seat.member_id == doubtful, not seat.accepted))
    riders = [rider for seat in by_claim if (rider := day.seated(ride, seat))]
    commuters: dict[int, Commuter[int]] = {}
    car = None
    if driver and riders:
        commuters, network = prepare(region, day, [driver, *riders])
        if same_stops:
            commuters = {key: _with_points_of(ride, it) for key, it in commuters.items()}
        car = _fullest_car(list(commuters.values()), network)
        car = car and _keeping_homes_private(car, ride.trips if day.at_doors else (), commuters, network)
    for seat in ride.passengers:
        if (car is None or seat.member_id not in car.passengers) and seat.directions - fixed:
            ride = states.give_up(ride, seat, seat.directions - fixed, SeatState.WITHDRAWN)
    routed = {Direction.TO_WORK: car.to_work, Direction.TO_HOME: car.to_home} if car else {}
    trips = []
    for direction in Direction:
        trip, route = ride.trip(direction), routed.get(direction)
        # With fewer people the trip home can start earlier, but not at a time that is gone.
        too_late = route and day.moment(route.stops[0].time) < day.now + NOTICE
        if trip and (direction in fixed or too_late):
            trips.append(shared_trips.kept(region, day, ride, trip))
        elif route:
            trips.append(shared_trips.routed(region, day, ride, commuters, direction, route))
    return states.without_absent(replace(ride, trips=tuple(trips)))


def _with_points_of(ride: Ride, commuter: Commuter[int]) -> Commuter[int]:
    used = {it.point for visit in ride.visits_of(commuter.id).values() for it in visit.meetings if it}
    home, work = (
        tuple(it for it in points if it.location in used)
        for points in (commuter.home_points, commuter.work_points)
    )
    return replace(commuter, home_points=home, work_points=work)


def _keeping_homes_private(
    car: Car[int], earlier: Sequence[SharedTrip], commuters: Mapping[int, Commuter[int]], network: Network
) -> Car[int]:
    """Whoever meets the car away from home, or was to, does so on both trips, if the car can manage that."""
    stops = [stop for trip in (car.to_work, car.to_home) if trip for stop in trip.stops]
    at_home = [stop for stop in stops if stop.location == commuters[stop.member].home]
    met_away = {stop.member for stop in at_home if stop.meeting_point} | {
        visit.member_id
        for trip in earlier
        for visit in trip.visits
        if visit.meetings[trip.direction == Direction.TO_HOME]
    }
    if not any(stop.member in met_away and not stop.meeting_point for stop in at_home):
        return car
    driver, *riders = (
        replace(commuters[key], hides_home=key in met_away) for key in (car.driver, *car.passengers)
    )
    if private := route_car(driver, riders, network):
        require(check_car(private, {each.id: each for each in (driver, *riders)}, network))
    return private or car


def _fullest_car(commuters: Sequence[Commuter[int]], network: Network) -> Car[int] | None:
    driver, *riders = commuters
    car = route_car(driver, riders, network)
    if car is None:
        aboard: list[Commuter[int]] = []
        for rider in riders:
            if fuller := route_car(driver, [*aboard, rider], network):
                car = fuller
                aboard.append(rider)
    if car:
        require(check_car(car, {each.id: each for each in commuters}, network))
    return car
