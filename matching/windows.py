"""The time rule: when a member may be on the road. The checker states it again, on its own."""

import math
from itertools import pairwise, product
from typing import NamedTuple

from matching.commuter import Commuter, Direction, Id
from matching.network import UNKNOWN, Network

# A test that only spares the search some work must not rule anybody out by rounding.
ROUNDING_SECONDS = 1


class Window(NamedTuple):
    """What one member allows on one trip. At the wheel, `max_driving_seconds` replaces `max_seconds`."""

    earliest: float
    latest: float
    max_seconds: float
    max_metres: float
    max_driving_seconds: float


def allowed_seconds(commuter: Commuter[Id], alone_seconds: float) -> float:
    """The length of a member's window on a trip that takes them so long alone."""
    return alone_seconds + commuter.flex_seconds


def window(commuter: Commuter[Id], direction: Direction, network: Network) -> Window:
    """The time rule and the ride limits."""
    alone = network.alone(commuter, direction).seconds
    allowed = allowed_seconds(commuter, alone)
    if direction is Direction.TO_WORK and commuter.arrive is not None:
        earliest, latest = commuter.arrive - allowed, float(commuter.arrive)
    elif direction is Direction.TO_HOME and commuter.leave is not None:
        earliest, latest = float(commuter.leave), commuter.leave + allowed
    else:
        raise ValueError(f"{commuter.id} makes no trip {direction.value.replace('_', ' ')}")
    if math.isinf(alone):
        earliest, latest = math.inf, -math.inf
    extra = math.inf if commuter.max_extra_seconds is None else commuter.max_extra_seconds
    metres = math.inf if commuter.max_metres is None else commuter.max_metres
    driving = math.inf if commuter.max_driving_extra_seconds is None else commuter.max_driving_extra_seconds
    return Window(earliest, latest, alone + extra, metres, alone + min(extra, driving))


def may_be_in_time(
    driver: Commuter[Id], passenger: Commuter[Id], direction: Direction, network: Network
) -> bool:
    """False if one of the two would be late on that trip even with nobody else in the car."""
    (start, end), (exact, floor) = driver.ends(direction), network.table(driver, direction)
    plane = exact.seconds if floor.seconds == UNKNOWN else floor.seconds
    ours, theirs = window(driver, direction, network), window(passenger, direction, network)
    pickups, dropoffs = (
        [(door, 0.0), *((point.location, point.walk_seconds) for point in points)]
        for door, points in zip(passenger.ends(direction), passenger.points(direction), strict=True)
    )
    for (pickup, walk_before), (dropoff, walk_after) in product(pickups, dropoffs):
        rows = (network.rows[place] for place in (start, pickup, dropoff, end))
        fetch, carry, finish = (network.cells.item(plane, *leg) for leg in pairwise(rows))
        dropped_off = max(ours.earliest + fetch, theirs.earliest + walk_before) + carry
        if dropped_off <= min(theirs.latest - walk_after, ours.latest - finish) + ROUNDING_SECONDS:
            return True
    return False
