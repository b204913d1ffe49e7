"""Addresses that a map implies: along interpolation lines, at the mouths of lanes, by the nearest street."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from geo.addresses.index.records import Address, Position, StreetPiece
from geo.addresses.spatial import PointTree
from geo.addresses.text.house_numbers import parse_house_number
from geo.sphere import metres_between

# The search interpolates between numbers that are this close.
_SPACING_METRES = 80.0
_FARTHEST_STREET_METRES = 80.0
_WIDEST_MOUTH_METRES = 60.0
_LANE = re.compile(r"(.+?) ?(\d+) ?[巷弄]")


def add_interpolated(
    addresses: list[Address], street: str, line: Sequence[Position], numbered: Mapping[Position, int]
) -> None:
    """`numbered` gives the row in `addresses` of each numbered node. One with no street takes the line's."""
    marks = [(at, numbered[point]) for at, point in enumerate(line) if point in numbered]
    street = street or next((addresses[row].street for _, row in marks if addresses[row].street), "")
    for _, row in marks:
        addresses[row] = addresses[row]._replace(street=addresses[row].street or street)
    for (first, one), (last, other) in pairwise(marks):
        addresses += _between(addresses[one], addresses[other], np.array(line[first : last + 1]))


def _between(one: Address, other: Address, line: NDArray[np.float64]) -> Iterator[Address]:
    low, high = parse_house_number(one.number), parse_house_number(other.number)
    if low is None or high is None:
        return
    reached = np.concatenate([[0.0], np.cumsum(metres_between(line[:-1], line[1:]))])
    # Ends of one parity number one side of the street.
    span, step = high.first - low.first, 1 + (high.first % 2 == low.first % 2)
    shares = np.arange(_SPACING_METRES, reached[-1], _SPACING_METRES) / max(reached[-1], 1)
    for offset in sorted({step * round(share * span / step) for share in shares.tolist()} - {0, span}):
        lat, lon = (float(np.interp(reached[-1] * offset / span, reached, it)) for it in line.T)
        yield one._replace(number=str(low.first + offset), point=(lat, lon), estimated=True)


def with_streets(
    addresses: Sequence[Address], trace_points: NDArray[np.float64], names: Sequence[tuple[str, ...]]
) -> list[Address]:
    """An address that names no street is given the nearest, if that is near. `names` are each point's."""
    named, bare = [it for it in addresses if it.street], [it for it in addresses if not it.street]
    if not bare or not len(trace_points):
        return named
    metres, rows = PointTree(trace_points).nearest_to_each(np.array([it.point for it in bare]))
    return named + [
        it._replace(street=names[row][0])
        for it, away, row in zip(bare, metres.tolist(), rows.tolist(), strict=True)
        if away <= _FARTHEST_STREET_METRES
    ]


def lane_mouths(streets: Sequence[StreetPiece]) -> Iterator[Address]:
    """Lane 216 of a Chinese street opens where its house 216 would stand."""
    corners: dict[str, list[Position]] = defaultdict(list)
    for piece in streets:
        corners[piece.names[0]] += piece.line
    for name, own in corners.items():
        if (lane := _LANE.fullmatch(name)) and lane[1] in corners:
            metres, _ = PointTree(np.array(corners[lane[1]])).nearest_to_each(np.array(own))
            if metres.min() <= _WIDEST_MOUTH_METRES:
                yield Address(lane[2], lane[1], own[int(metres.argmin())], estimated=True)
