"""The shape of junctions: which roads meet there, and at what angles."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.roads.network.streets import Streets
from geo.roads.segments import NO_OTHER_ROAD

# A road that goes on within this angle is the same road, and not one that it meets.
STRAIGHT_DEGREES = 45.0
U_TURN_DEGREES = 180.0


class Meetings(NamedTuple):
    """Per side, of the junction where it starts."""

    degree: NDArray[np.uint8]
    other_class: NDArray[np.uint8]
    # The least turn for a car that arrives by this link, and for one that leaves by it.
    turn_out_degrees: NDArray[np.float32]
    turn_in_degrees: NDArray[np.float32]


def meetings(streets: Streets, junction: NDArray[np.int64], is_open: NDArray[np.bool_]) -> Meetings:
    headings = _headings(streets)
    leaving = np.column_stack([headings[streets.starts[:-1]], headings[streets.starts[1:] - 2] + 180]).ravel()
    degree = np.bincount(junction)[junction]
    own, other = _pairs(junction, degree)
    turn = _angle(leaving[own] + 180, leaving[other])

    def least(
        values: NDArray[np.generic], chosen: NDArray[np.bool_], otherwise: float
    ) -> NDArray[np.float32]:
        found = np.full(len(junction), otherwise, np.float32)
        np.minimum.at(found, own[chosen], values[chosen].astype(np.float32))
        return found

    continues = turn == least(turn, turn < STRAIGHT_DEGREES, STRAIGHT_DEGREES)[own]
    return Meetings(
        degree=np.minimum(degree, 255).astype(np.uint8),
        other_class=least(streets.road_class[other // 2], ~continues, NO_OTHER_ROAD).astype(np.uint8),
        turn_out_degrees=least(turn, is_open[other], U_TURN_DEGREES),
        turn_in_degrees=least(turn, is_open[other ^ 1], U_TURN_DEGREES),
    )


def _headings(streets: Streets) -> NDArray[np.float32]:
    """Per point: the compass bearing of the next one."""
    north, east = np.diff(streets.points, axis=0, append=streets.points[-1:]).T
    return np.asarray(
        np.degrees(np.arctan2(east * np.cos(np.radians(streets.points[:, 0])), north)), np.float32
    )


def _angle(one: NDArray[np.floating], other: NDArray[np.floating]) -> NDArray[np.float32]:
    return np.asarray(np.abs((other - one + 180) % 360 - 180), np.float32)


def _pairs(
    junction: NDArray[np.int64], degree: NDArray[np.int64]
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Every ordered pair of two sides that start at one junction."""
    order = np.argsort(junction, kind="stable")
    own = np.repeat(np.arange(len(junction)), degree)
    step = np.arange(len(own)) - (np.cumsum(degree) - degree)[own]
    other = order[np.searchsorted(junction[order], junction)[own] + step]
    return own[own != other], other[own != other]
