"""The best that one member can be offered for a day. Call it off the event loop."""

from collections.abc import Collection, Mapping, Set
from itertools import islice
from typing import NamedTuple

from bot.core.region import Region
from bot.features.matches import reach, search
from bot.features.rides import states
from bot.features.rides.day import Day
from matching.commuter import Commuter, Direction, Role
from matching.costs import SAME_CAR_BONUS
from storage.models.ride import Ride


class Offer(NamedTuple):
    """The arranged rides that would give a member all their trips, and what those gain."""

    rides: list[Ride]
    gain: float


def best_offers(
    region: Region, day: Day, commuter: Commuter[int], size: int | None = None, *, asked: bool = False
) -> list[Ride]:
    """One ride, or one for each way. Somebody without a car may get only the way home, never only to work.

    A regular car is not changed for a member who has a car, unless they `asked`.
    """
    may_ride = commuter.role is Role.PASSENGER or (commuter.role is Role.EITHER and size is None)
    drivers = reach.drivers_for(region, day, commuter) if may_ride else set()
    if commuter.role is Role.EITHER and not asked:
        drivers -= {key for key, ride in day.rides.items() if day.is_regular(ride, key)}
    driving = _as_driver(region, day, commuter.id, size) if commuter.role is not Role.PASSENGER else None
    if found := [it for it in (driving, as_passenger(region, day, commuter, drivers)) if it]:
        return max(found, key=lambda offer: offer.gain).rides
    if commuter.role is Role.PASSENGER and len(commuter.directions) > 1:
        home = one_way(region, day, commuter, Direction.TO_HOME, drivers)
        return [home.ride] if home else []
    return []


def as_passenger(region: Region, day: Day, passenger: Commuter[int], drivers: Set[int]) -> Offer | None:
    """One car for all the passenger's trips, unless two would be clearly better."""
    whole = search.best_car(region, day, passenger, sorted(drivers))
    one = Offer([whole.ride], whole.gain) if whole else None
    if len(passenger.directions) == 1:
        return one
    two = in_two_cars(region, day, passenger, dict.fromkeys(Direction, drivers))
    bonus = SAME_CAR_BONUS * whole.alone / len(Direction) if whole else 0.0
    return two if two and (one is None or two.gain > one.gain + bonus) else one


def in_two_cars(
    region: Region, day: Day, passenger: Commuter[int], drivers: Mapping[Direction, Set[int]]
) -> Offer | None:
    """The best car to work, and the best other one home."""
    if len(set().union(*drivers.values())) < len(Direction):
        return None
    there = one_way(region, day, passenger, Direction.TO_WORK, drivers[Direction.TO_WORK])
    back = there and one_way(
        region, day, passenger, Direction.TO_HOME, drivers[Direction.TO_HOME] - {there.ride.driver_id}
    )
    return Offer([there.ride, back.ride], there.gain + back.gain) if there and back else None


def one_way(
    region: Region, day: Day, passenger: Commuter[int], direction: Direction, drivers: Collection[int]
) -> search.Option | None:
    half = day.commuter(passenger.id, [direction], passenger.role)
    return search.best_car(region, day, half, sorted(drivers)) if half else None


def could_get_to_work(region: Region, day: Day, commuter: Commuter[int]) -> bool:
    """Whether only the way home is missing for somebody without a car."""
    if commuter.role is not Role.PASSENGER or len(commuter.directions) == 1:
        return False
    return bool(one_way(region, day, commuter, Direction.TO_WORK, reach.drivers_for(region, day, commuter)))


def _as_driver(region: Region, day: Day, driver_id: int, size: int | None) -> Offer | None:
    ride = day.empty_ride(driver_id)
    if size is not None:
        if size > ride.capacity:
            return None
        ride = states.limit(ride, size)
    pools = search.best_pools(region, day, ride, day.free_candidates(), size=size)
    return next((Offer([it.ride], it.gain) for it in islice(pools, 1)), None)
