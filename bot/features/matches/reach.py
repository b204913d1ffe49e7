"""Who could be in one car at all. Few pairs can, so a search begins by dropping the others."""

from collections.abc import Sequence

from bot.core.region import Region
from bot.features.rides.day import Day
from bot.features.rides.timetable import with_meeting_points
from matching.commuter import Commuter, Role
from matching.filters import may_overlap, may_share
from matching.network import Network
from matching.windows import may_be_in_time


def in_time(driver: Commuter[int], passenger: Commuter[int], network: Network) -> bool:
    """Whether the two alone in the car could be in time on all of the passenger's trips."""
    return all(may_be_in_time(driver, passenger, way, network) for way in passenger.directions)


def passengers_for(
    region: Region, day: Day, driver_id: int, others: Sequence[Commuter[int]]
) -> list[Commuter[int]]:
    """Those of `others` whom the driver might take on all their trips."""
    driver = day.commuter(driver_id, day.ahead(driver_id), Role.DRIVER)
    willing = [it for it in others if driver and may_share(driver, it)]
    if driver is None or not willing:
        return []
    willing = with_meeting_points(region, day, willing)
    network = region.remembered.network([driver, *willing], day.routing)
    return [it for it in willing if in_time(driver, it, network)]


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
    network = region.remembered.network([passenger, *drivers], day.routing)
    return {
        driver.id
        for driver in drivers
        if any(may_be_in_time(driver, passenger, way, network) for way in driver.directions)
    }
