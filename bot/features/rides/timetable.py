"""From a ride's seats to its trips: the order, the times and the costs. Call it off the event loop."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from bot.core.region import Region
from bot.features.balances import cost_split
from bot.features.meeting_points.points import with_points
from bot.features.rides import shared_trips, states
from bot.features.rides.corridors import with_corridors
from bot.features.rides.day import NOTICE, Day
from bot.planning.network import build_network
from matching.car import Car
from matching.cars import route_car
from matching.checker import check_car, require
from matching.commuter import Commuter, Direction
from matching.network import Network
from storage.models.ride import Ride, SeatState


def prepare(
    region: Region, day: Day, commuters: Sequence[Commuter[int]]
) -> tuple[dict[int, Commuter[int]], Network]:
    """The commuters by member id, ready for the engine, and the roads between them."""
    ready = for_engine(region, day, commuters)
    return {each.id: each for each in ready}, build_network(ready, region.roads, day.routing)


def for_engine(region: Region, day: Day, commuters: Sequence[Commuter[int]]) -> list[Commuter[int]]:
    """The commuters with what takes the map to find: their pickup areas and meeting points."""
    return with_meeting_points(region, day, with_corridors(region, day, commuters))


def with_meeting_points(region: Region, day: Day, commuters: Sequence[Commuter[int]]) -> list[Commuter[int]]:
    return with_points(region, [(each, day.community_of(each.id).meeting_points) for each in commuters])


def arrange(region: Region, day: Day, ride: Ride, *, doubtful: int | None = None) -> Ride:
    """Route the ride for the seats now taken, and withdraw those that do not fit.

    Those who accepted are fitted first, and the `doubtful` member, whose plans changed, last.
    """
    fixed = day.fixed_directions(ride)
    driver = day.seated(ride, ride.driver) if ride.driver.taken else None
    by_claim = sorted(ride.passengers, key=lambda seat: (seat.member_id == doubtful, not seat.accepted))
    riders = [rider for seat in by_claim if (rider := day.seated(ride, seat))]
    commuters: dict[int, Commuter[int]] = {}
    car = None
    if driver and riders:
        commuters, network = prepare(region, day, [driver, *riders])
        car = _fullest_car(list(commuters.values()), network)
        car = car and _keeping_homes_private(car, ride, commuters, network)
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


def offerable(region: Region, day: Day, ride: Ride) -> Ride | None:
    """The ride arranged, if everybody fits, there is time to answer, and nobody would pay more than alone.

    A car that has trips already must save no less with its newcomers, or the rest would pay for them.
    """
    arranged = arrange(region, day, ride)
    fixed = day.fixed_directions(ride)
    in_time = all(trip.direction in fixed or trip.starts >= day.now + NOTICE for trip in arranged.trips)
    aboard = all(arranged.visits_of(seat.member_id).keys() == seat.directions for seat in ride.passengers)
    pays = cost_split.is_fair(arranged) and cost_split.saved_cents(arranged) >= cost_split.saved_cents(ride)
    return arranged if aboard and in_time and pays else None


def _keeping_homes_private(
    car: Car[int], ride: Ride, commuters: Mapping[int, Commuter[int]], network: Network
) -> Car[int]:
    """Whoever meets the car away from home, or was to, does so on both trips, if the car can manage that."""
    stops = [stop for trip in (car.to_work, car.to_home) if trip for stop in trip.stops]
    at_home = [stop for stop in stops if stop.location == commuters[stop.member].home]
    met_away = {stop.member for stop in at_home if stop.meeting_point} | {
        visit.member_id
        for trip in ride.trips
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
