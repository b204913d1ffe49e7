"""Guesses where on its street a number is, when no mapped house is close to it.

In order of trust: between or beyond the street's own numbers, level with the same number on the streets
beside it, and counted from the end where such a street usually begins.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.addresses.index.address_index import AddressIndex
from geo.addresses.index.records import FeatureKind
from geo.addresses.text.lexicon import lexicon
from geo.addresses.text.tokens import words_of
from geo.place import Point
from geo.sphere import METRES_PER_DEGREE, metres_between

Floats = NDArray[np.float64]

METRES_A_NUMBER = 4.0
_PLAUSIBLE_METRES_A_NUMBER = (1.0, 12.0)
_LEAST_SPREAD_METRES = 40.0
_BESIDE_METRES = 400.0
_HOUSES_BESIDE = 150
# Of the variance of the neighbours' numbers, what the distance along the street must explain.
_LEAST_FIT = 0.95
_PARALLEL_COSINE = 0.95
_TOUCHING_METRES = 150.0


class Numbers(NamedTuple):
    """A street's mapped numbers, and their points."""

    order: NDArray[np.int64]
    points: Floats


def guesses(index: AddressIndex, street: int, mapped: Numbers, wanted: int) -> list[Point]:
    """Points on the roadway, the likeliest first. There are two where either end may be the beginning."""
    trace = index.trace(street)
    if not len(trace):
        return [index.point(street)]
    if found := _from_own_numbers(trace, mapped, wanted) or _from_streets_beside(index, street, wanted):
        return [found]
    ends, is_known = _ends(index, street)
    if len(mapped.order):
        nearest = int(np.abs(mapped.order - wanted).argmin())
        anchor, apart = mapped.points[nearest], int(wanted - mapped.order[nearest])
        misfit = np.abs(metres_between(ends, anchor) - METRES_A_NUMBER * mapped.order[nearest])
        start, end = ends if is_known else ends[np.argsort(misfit)]
        return [_step(trace, anchor, end if apart > 0 else start, METRES_A_NUMBER * abs(apart))]
    ways = [ends] if is_known else [ends, ends[::-1]]
    return [_step(trace, start, end, METRES_A_NUMBER * wanted) for start, end in ways]


def nearest_on(trace: Floats, point: Floats | Point) -> Point:
    return Point(*trace[metres_between(trace, point).argmin()].tolist())


def _from_own_numbers(trace: Floats, mapped: Numbers, wanted: int) -> Point | None:
    order, points = mapped
    lower, higher = np.flatnonzero(order <= wanted), np.flatnonzero(order > wanted)
    if len(lower) and len(higher):
        below, above = lower[order[lower].argmax()], higher[order[higher].argmin()]
        share = (wanted - order[below]) / (order[above] - order[below])
        return nearest_on(trace, points[below] + share * (points[above] - points[below]))
    if len(order) < 2:
        return None
    apart = np.abs(order - wanted)
    near, far = apart.argmin(), apart.argmax()
    spread = float(metres_between(points[near], points[far]))
    if spread < _LEAST_SPREAD_METRES or apart[near] == apart[far]:
        return None
    metres = apart[near] * np.clip(spread / (apart[far] - apart[near]), *_PLAUSIBLE_METRES_A_NUMBER)
    return _step(trace, points[near], 2 * points[near] - points[far], metres)


def _from_streets_beside(index: AddressIndex, street: int, wanted: int) -> Point | None:
    """In a town numbered by blocks, the 800s of all parallel streets lie between the same two crossings."""
    trace, middle = index.trace(street), index.point(street)
    reach = _BESIDE_METRES + float(index.features.radius_metres[street])
    houses = np.array(index.houses_near(middle, reach, _HOUSES_BESIDE), np.int64)
    streets = index.houses.starts.searchsorted(houses, side="right") - 1
    axis = _axis(_flat(trace, middle))
    parallel = [
        it
        for it in set(streets.tolist())
        if len(index.trace(it)) > 1 and abs(_axis(_flat(index.trace(it), middle)) @ axis) > _PARALLEL_COSINE
    ]
    houses = houses[np.isin(streets, parallel)]
    along, numbers = _flat(index.houses.point[houses], middle) @ axis, index.houses.first[houses]
    if len(parallel) < 2 or np.ptp(along) < _LEAST_SPREAD_METRES or not np.ptp(numbers):
        return None
    if np.corrcoef(along, numbers)[0, 1] ** 2 < _LEAST_FIT:
        return None
    misses = np.abs(_flat(trace, middle) @ axis - np.polyval(np.polyfit(numbers, along, 1), wanted))
    return Point(*trace[misses.argmin()].tolist()) if misses.min() < _TOUCHING_METRES else None


def _ends(index: AddressIndex, street: int) -> tuple[Floats, bool]:
    """The likelier beginning first, and whether the street's name tells which that is.

    A section goes on from the one before, East Oak Street runs east, and others lead out of town.
    """
    trace, middle = index.trace(street), index.point(street)
    along = _flat(trace, middle) @ _axis(_flat(trace, middle))
    ends, words = trace[[along.argmin(), along.argmax()]], words_of(index.label(street))
    for other, is_earlier in _other_sections(index, words):
        gaps = np.array([metres_between(index.trace(other), end).min(initial=np.inf) for end in ends])
        if gaps.min() < _TOUCHING_METRES < gaps.max():
            return ends[np.argsort(gaps if is_earlier else -gaps)], True
    east, north = _flat(ends[1:], Point(*ends[0]))[0]
    for degrees in (lexicon().bearings[it] for it in reversed(words) if it in lexicon().bearings):
        heading = east * math.sin(math.radians(degrees)) + north * math.cos(math.radians(degrees))
        if abs(heading) > math.hypot(east, north) / 2:
            return (ends if heading > 0 else ends[::-1]), True
    return ends[np.argsort(metres_between(ends, index.centre))], False


def _other_sections(index: AddressIndex, words: tuple[str, ...]) -> list[tuple[int, bool]]:
    """The sections next to a street's, and whether each comes before it."""
    if lexicon().sections.isdisjoint(words):
        return []
    return [
        (other, step < 0)
        for at, word in enumerate(words)
        if word.isdecimal()
        for step in (-1, 1)
        for other in index.names.features_named((*words[:at], str(int(word) + step), *words[at + 1 :]))
        if index.kind(other) is FeatureKind.STREET
    ]


def _step(trace: Floats, start: Floats, towards: Floats, metres: float) -> Point:
    """The point of the roadway that is about so far from `start`, on the side of `towards`."""
    origin = Point(*start)
    offsets = _flat(trace, origin)
    is_behind = offsets @ _flat(towards[None], origin)[0] < 0
    misfit = np.abs(np.where(is_behind, -1, 1) * np.hypot(*offsets.T) - metres)
    return Point(*trace[misfit.argmin()].tolist())


def _flat(points: Floats, origin: Point) -> Floats:
    """Metres east and north."""
    scale = METRES_PER_DEGREE * np.array([math.cos(math.radians(origin.lat)), 1])
    return np.asarray((points - origin)[:, ::-1] * scale)


def _axis(offsets: Floats) -> Floats:
    """The unit vector along which the points are most spread."""
    centred = offsets - offsets.mean(axis=0)
    return np.asarray(np.linalg.eigh(centred.T @ centred)[1][:, -1])
