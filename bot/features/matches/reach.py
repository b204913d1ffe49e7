"""Who could be in one car at all. Few pairs can, so a search begins by dropping the others."""

from collections.abc import Sequence
from itertools import compress

from bot.core.region import Region
from bot.features.rides.day import Day
from bot.features.rides.timetable import network_of, with_meeting_points
from matching.commuter import Commuter, Direction, Role
from matching.filters import may_overlap, may_share
from matching.network import Network
from matching.windows import may_be_in_time

# A driver and a passenger.
Pair = tuple[Commuter[int], Commuter[int]]


def in_time(pairs: Sequence[Pair], network: Network) -> list[Pair]:
    """The pairs who, alone in the car, could be in time on all of the passenger's trips."""
    late: set[int] = set()
    for way in Direction:
        making = [number for number, (_, passenger) in enumerate(pairs) if way in passenger.directions]
        late.update(compress(making, ~may_be_in_time([pairs[it] for it in making], way, network)))
    return [pair for number, pair in enumerate(pairs) if number not in late]


def passengers_in_time(
    driver: Commuter[int], passengers: Sequence[Commuter[int]], network: Network
) -> list[Commuter[int]]:
    return [passenger for _, passenger in in_time([(driver, it) for it in passengers], network)]


def passengers_for(
    region: Region, day: Day, driver_id: int, others: Sequence[Commuter[int]]
) -> list[Commuter[int]]:
    """Those of `others` whom the driver might take on all their trips."""
    driver = day.commuter(driver_id, day.ahead(driver_id), Role.DRIVER)
    willing = [it for it in others if driver and may_share(driver, it)]
    if driver is None or not willing:
        return []
    willing = with_meeting_points(region, day, willing)
    network = network_of(region, day, [driver, *willing])
    return passengers_in_time(driver, willing, network)


def drivers_for(region: Region, day: Day, passenger: Commuter[int]) -> set[int]:
    """Those who might take the passenger on at least one trip."""
    drivers = [
        driver
        for key in day.travellers
        if key != passenger.id
        and day.stated_role(key) is not Role.PASSENGER
        and (driver := day.commuter(key, passenger.directions, Role.DRIVER))
        and may_overlap(driver, passenger)
    ]
    (passenger,) = with_meeting_points(region, day, [passenger])
    network = network_of(region, day, [passenger, *drivers])
    found: set[int] = set()
    for way in passenger.directions:
        pairs = [(it, passenger) for it in drivers if way in it.directions]
        found.update(driver.id for driver, _ in compress(pairs, may_be_in_time(pairs, way, network)))
    return found
