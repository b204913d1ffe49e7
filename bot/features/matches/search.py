"""Asking the engine about one member: the best pools, the best car, or why there is none.

Nothing here changes anything. Call it off the event loop.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from bot.core.region import Region
from bot.features.matches.reach import in_time, passengers_in_time
from bot.features.rides import states
from bot.features.rides.day import Day
from bot.features.rides.exact_stops import offerable
from bot.features.rides.timetable import prepare, with_meeting_points
from bot.planning.one_driver import within_reach
from matching.car import Car
from matching.cars import best_cars, route_car
from matching.commuter import Commuter, Role
from matching.costs import FAVOURITE_BONUS, STRANDED_WEIGHT, are_favourites
from matching.filters import may_share
from matching.network import Network
from matching.plan import Cause, Reason
from matching.reasons import why_alone
from storage.models.ride import Ride

# How many of the best pools are looked at for one that can be offered.
SHORTLIST = 6
SEARCH_SECONDS = 0.3
# In finding a reason, those beyond the nearest are taken at their doors.
WALKERS_WEIGHED = 100


@dataclass(frozen=True)
class Option:
    """An arranged ride, and what it gains for the member who asked, in the engine's unit of cost."""

    ride: Ride
    gain: float
    # What the trips of the passenger who asked would cost alone.
    alone: float = 0.0


def best_pools(
    region: Region,
    day: Day,
    ride: Ride,
    candidates: Sequence[Commuter[int]],
    *,
    size: int | None = None,
    at_most: int | None = None,
) -> Iterator[Option]:
    """The ride with more passengers, best first.

    It has exactly `size` of them, or else those who save most, up to `at_most` more.
    """
    driver = day.seated(ride, ride.driver)
    if driver is None:
        return
    driver = _only_ahead(day, driver)
    aboard = [rider for seat in ride.passengers if (rider := day.seated(ride, seat))]
    taken = {seat.member_id for seat in ride.taken}
    fitting = [
        it for it in candidates if it.id not in taken and it.role is not Role.DRIVER and may_share(driver, it)
    ]
    if not fitting:
        return
    if at_most is not None:
        driver = replace(driver, seats=min(driver.seats, len(aboard) + at_most))
    if any(it.walk_metres for it in fitting):
        # Each brings several places to the tables.
        fitting = within_reach(
            driver, with_meeting_points(region, day, fitting), region.roads, day.routing, least=1
        )
    commuters, network = prepare(region, day, [driver, *aboard, *fitting])
    driver, *others = commuters.values()
    reachable = passengers_in_time(driver, others[len(aboard) :], network)
    for car in _shortlist(driver, others[: len(aboard)], reachable, network, size):
        fuller = ride
        joining = [commuters[key] for key in car.passengers if key not in taken]
        for rider in joining:
            fuller = states.add_passenger(fuller, rider.id, rider.directions)
        if offer := offerable(region, day, fuller):
            yield Option(
                offer, sum(_worth(it, network) for it in joining) + _alone(driver, network) - _cost(car)
            )


def _shortlist(
    driver: Commuter[int],
    aboard: Sequence[Commuter[int]],
    candidates: Sequence[Commuter[int]],
    network: Network,
    size: int | None,
) -> Sequence[Car[int]]:
    """The cheapest cars of that size, or else those that carry most people without a car, and save most.

    The weight finds such people, but alone it would prefer their longest commutes, whatever the detour.
    """
    search = partial(
        best_cars, driver, candidates, network, forced=aboard, count=SHORTLIST, time_limit=SEARCH_SECONDS
    )
    if size is not None:
        return search(passengers=size).cars
    riders = {it.id: it for it in (*aboard, *candidates)}

    def merit(car: Car[int]) -> tuple[int, float]:
        carried = [riders[key] for key in car.passengers]
        saved = sum(
            _alone(it, network) * (1 + FAVOURITE_BONUS * are_favourites(driver, it)) for it in carried
        )
        return sum(it.role is Role.PASSENGER for it in carried), saved - _cost(car)

    cars = {
        frozenset(car.passengers): car
        for weight in (1.0, STRANDED_WEIGHT)
        for car in search(stranded_weight=weight).cars
    }
    return sorted(cars.values(), key=merit, reverse=True)


def best_car(
    region: Region,
    day: Day,
    passenger: Commuter[int],
    drivers: Collection[int],
) -> Option | None:
    """The seat that adds least, in a car already formed or with a driver still alone and not yet asked."""
    ranked = _seats_for(region, day, passenger, drivers)
    for option in sorted(ranked, key=lambda it: (-it.gain, not it.ride.driver.accepted)):
        if option.gain <= 0:
            break
        joined = states.add_passenger(option.ride, passenger.id, passenger.directions)
        if offer := offerable(region, day, joined):
            return replace(option, ride=offer)
    return None


def reason_for(region: Region, day: Day, member: Commuter[int]) -> Reason:
    """Why the member has no match, and what would help.

    Someone who is ruled out by a block or a decline counts as being in another car, which gives nothing away.
    """
    roles = {key: day.stated_role(key) for key in day.travellers if day.is_candidate(key)}
    others = [
        commuter
        for key, role in roles.items()
        if key != member.id
        and (role is Role.EITHER or role is not member.role)
        and (commuter := day.commuter(key, day.wanted(key), role))
    ]
    others[WALKERS_WEIGHED:] = [replace(it, walk_metres=0) for it in others[WALKERS_WEIGHED:]]
    taken = {it.id for it in others if day.travellers[it.id].bookings or member.id in it.never_with}
    taken |= member.never_with
    commuters, network = prepare(
        region, day, [replace(it, never_with=frozenset()) for it in (member, *others)]
    )
    unblocked, *others = commuters.values()
    reason = why_alone(unblocked, [it for it in others if it.id not in taken], network)
    if reason.cause is Cause.TAKEN:
        # Somebody free fits by the engine's rules, so it was the cost or the notice that ruled them out.
        return Reason(Cause.NO_SAVING, None)
    if not reason.help and _a_car_has_room(region, day, member):
        return Reason(Cause.NO_SAVING, None)
    if reason.help or not taken:
        return reason
    among_all = why_alone(unblocked, others, network).cause
    nobody_free = reason.cause in (Cause.NO_DRIVERS, Cause.NO_PASSENGERS, Cause.NOBODY)
    return Reason(among_all) if nobody_free or among_all is Cause.TAKEN else reason


def _seats_for(region: Region, day: Day, passenger: Commuter[int], drivers: Collection[int]) -> list[Option]:
    """Each car that could take the passenger within everybody's limits, as it is without them."""
    crews = {key: found for key in drivers if (found := crew(day, key, passenger))}
    if not crews:
        return []
    everybody = {each.id: each for _, seated in crews.values() for each in seated}
    commuters, network = prepare(region, day, [passenger, *everybody.values()])
    passenger = commuters[passenger.id]
    ranked = []
    for driver, _ in in_time([(commuters[key], passenger) for key in crews], network):
        ride, seated = crews[driver.id]
        aboard = [commuters[each.id] for each in seated[1:]]
        fuller = route_car(driver, [*aboard, passenger], network)
        if fuller and (without := _cost_with(driver, aboard, network)) is not None:
            gain = _worth(passenger, network) - (_cost(fuller) - without)
            if passenger.favourites.intersection(each.id for each in seated):
                gain += FAVOURITE_BONUS * _alone(passenger, network)
            ranked.append(Option(ride, gain, _alone(passenger, network)))
    return ranked


def _cost_with(driver: Commuter[int], aboard: Sequence[Commuter[int]], network: Network) -> float | None:
    if not aboard:
        return _alone(driver, network)
    car = route_car(driver, aboard, network)
    return _cost(car) if car else None


def _a_car_has_room(region: Region, day: Day, member: Commuter[int]) -> bool:
    return member.role is not Role.DRIVER and bool(_seats_for(region, day, member, day.rides))


def crew(day: Day, driver_id: int, passenger: Commuter[int]) -> tuple[Ride, list[Commuter[int]]] | None:
    """A car that might take the passenger, and who is in it, the driver first."""
    ride = day.rides.get(driver_id)
    if ride is None:
        free = day.free(driver_id) if day.is_candidate(driver_id) else None
        if free is None or free.role is Role.PASSENGER or not may_share(free, passenger):
            return None
        ride = day.empty_ride(driver_id)
    driver = day.seated(ride, ride.driver)
    if driver is None or ride.seat_of(passenger.id) or not day.member(driver_id).active:
        return None
    if not states.free_directions(ride).issuperset(passenger.directions) or not may_share(driver, passenger):
        return None
    return ride, [driver, *(rider for seat in ride.passengers if (rider := day.seated(ride, seat)))]


def _only_ahead(day: Day, driver: Commuter[int]) -> Commuter[int]:
    ahead = day.commuter(driver.id, day.ahead(driver.id).intersection(driver.directions), driver.role)
    return (
        replace(ahead, seats=driver.seats, max_driving_extra_seconds=driver.max_driving_extra_seconds)
        if ahead
        else driver
    )


def _cost(car: Car[int]) -> float:
    return sum(trip.cost for trip in (car.to_work, car.to_home) if trip)


def _alone(commuter: Commuter[int], network: Network) -> float:
    return sum(network.alone(commuter, direction).cost for direction in commuter.directions)


def _worth(passenger: Commuter[int], network: Network) -> float:
    return _alone(passenger, network) * (STRANDED_WEIGHT if passenger.role is Role.PASSENGER else 1)
