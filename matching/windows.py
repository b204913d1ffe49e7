"""The time rule: when a member may be on the road. The checker states it again, on its own."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matching.commuter import Commuter, Direction, Id
from matching.network import UNKNOWN, Network, SoloTrips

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


def window(commuter: Commuter[Id], direction: Direction, network: SoloTrips) -> Window:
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
    pairs: Sequence[tuple[Commuter[Id], Commuter[Id]]], direction: Direction, network: Network
) -> NDArray[np.bool_]:
    """For each driver and passenger, False if one would be late on that trip even with nobody else aboard."""
    if not pairs:
        return np.zeros(0, np.bool_)
    drivers, passengers = (_Trips.of(side, direction, network) for side in zip(*pairs, strict=True))
    # One row for each choice of a pickup and a drop-off.
    pair, pickup, dropoff = np.arange(len(pairs)), passengers.start, passengers.end
    walk_before, walk_after = np.zeros((2, len(pairs)))
    if walks := [
        (number, *there, *onward)
        for number, (_, passenger) in enumerate(pairs)
        if passenger.walks
        for there, onward in product(*_spots(passenger, direction, network))
    ]:
        pair, pickup, walk_before, dropoff, walk_after = (
            np.append(doors, more)
            for doors, more in zip(
                (pair, pickup, walk_before, dropoff, walk_after), zip(*walks, strict=True), strict=True
            )
        )
    stops = drivers.start[pair], pickup, dropoff, drivers.end[pair]
    fetch, carry, finish = (network.cells[drivers.floor[pair], *leg] for leg in pairwise(stops))
    dropped_off = np.maximum(drivers.earliest[pair] + fetch, passengers.earliest[pair] + walk_before) + carry
    latest = np.minimum(passengers.latest[pair] - walk_after, drivers.latest[pair] - finish)
    return np.bincount(pair, dropped_off <= latest + ROUNDING_SECONDS, len(pairs)) > 0


class _Trips(NamedTuple):
    """Many commuters' own trips: the rows of their ends, the plane of their least seconds, and windows."""

    start: NDArray[np.intp]
    end: NDArray[np.intp]
    floor: NDArray[np.intp]
    earliest: NDArray[np.float64]
    latest: NDArray[np.float64]

    @classmethod
    def of(cls, commuters: Sequence[Commuter[Id]], direction: Direction, network: Network) -> "_Trips":
        rows, to_work = network.rows, direction is Direction.TO_WORK
        home, work, table, fixed, flex = np.array(
            [
                (
                    rows[it.home],
                    rows[it.work],
                    network.choices.get((it.id, direction), 0),
                    it.arrive if to_work else it.leave,
                    it.flex_seconds,
                )
                for it in commuters
            ],
            np.float64,
        ).T
        start, end = (it.astype(np.intp) for it in ((home, work) if to_work else (work, home)))
        planes = np.array([(it.exact.seconds, it.floor.seconds) for it in network.tables], np.intp)
        exact, floor = planes[table.astype(np.intp)].T
        alone = network.cells[exact, start, end]
        earliest, latest = (fixed - alone - flex, fixed) if to_work else (fixed, fixed + alone + flex)
        has_road = np.isfinite(alone)
        window = np.where(has_road, earliest, np.inf), np.where(has_road, latest, -np.inf)
        return cls(start, end, np.where(floor == UNKNOWN, exact, floor), *window)


def _spots(
    passenger: Commuter[Id], direction: Direction, network: Network
) -> Iterator[list[tuple[int, float]]]:
    """For getting in and for getting out, each row with the seconds of the walk."""
    for door, points in zip(passenger.ends(direction), passenger.points(direction), strict=True):
        yield [(network.rows[door], 0.0), *((network.rows[it.location], it.walk_seconds) for it in points)]
