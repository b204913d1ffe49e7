"""Locates a house number on a street: at a mapped house, between two, or by a guess."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from geo.addresses import costs
from geo.addresses.index.address_index import NO_SECOND, AddressIndex
from geo.addresses.results import Precision
from geo.addresses.search.along_street import Numbers, guesses, nearest_on
from geo.addresses.search.candidate import Candidate
from geo.addresses.spatial import metres_apart
from geo.addresses.text.house_numbers import UNIT_PREFIX, HouseNumber
from geo.place import Point
from geo.sphere import metres_between

# Begins the label of a number that is not mapped, so that the driver knows too.
APPROXIMATE_PREFIX = "≈ "

_WIDEST_RANGE = 20
_HOUSES_PER_BLOCK = 100
_FARTHEST_NEIGHBOURS_METRES = 300.0
_MAX_NUMBERS_BEYOND = 6
_SHORT_STREET_RADIUS_METRES = 400.0
_FARTHEST_GUESS_METRES = 480.0
_SAME_SITE_METRES = 150.0
_NEAR_A_DOOR_METRES = 45.0

Mask = NDArray[np.bool_]


class HouseLocator:
    """Looks up house numbers among the mapped houses of one street."""

    def __init__(self, index: AddressIndex, street: int, hint: Point | None, *, number_leads: bool) -> None:
        """`hint` is where on the street the rest of the query points to."""
        self._index, self._street, self._hint, self._number_leads = index, street, hint, number_leads
        rows = self._rows = index.rows_of(street)
        self._first, self._second = index.houses.first[rows], index.houses.second[rows]
        self._points = index.houses.point[rows]
        self._is_double = self._second != NO_SECOND
        span = self._second - self._first
        self._is_range = self._is_double & (span > 0) & (span <= _WIDEST_RANGE)
        # In Queens, 221-11 is house 11 of block 221, and no range.
        self._has_blocks = 2 * np.count_nonzero(self._is_double & ~self._is_range) > len(span)

    def locate(self, number: HouseNumber) -> list[Candidate]:
        """Where the number is. There are several candidates only if several houses fit it equally well."""
        forms = (
            self._single_forms(number.first)
            if number.second is None
            else self._double_forms(number.first, number.second)
        )
        for fits, cost in forms:
            suffixes = {
                house: self._suffix(house) for house in (np.flatnonzero(fits) + self._rows.start).tolist()
            }
            if same := [house for house, suffix in suffixes.items() if suffix == number.suffix]:
                if real := [house for house in same if not self._index.houses.estimated[house]]:
                    return [self._mapped(site, cost) for site in self._group_nearby(real)]
                spot = self._index.houses.point[same[0]]
                return [self._estimated(number, spot, same[0], cost + costs.ESTIMATED_NUMBER)]
            if suffixes and not number.is_unit:
                return self._other_suffixes(suffixes, number, cost)
        if number.is_unit:
            return []
        order, wanted = self._ordered(number)
        between = self._interpolate(number, order, wanted)
        return [between] if between else self._guessed(number, order, wanted)

    def _single_forms(self, number: int) -> Iterator[tuple[Mask, float]]:
        """The houses that may be meant, whatever their suffix, most literal reading first."""
        first, second = self._first, self._second
        yield (first == number) & ~self._is_double, 0.0
        if self._has_blocks:
            yield self._is_double & (first * _HOUSES_PER_BLOCK + second == number), costs.OTHER_FORM_OF_NUMBER
        else:
            is_within = self._is_range & (first <= number) & (number <= second)
            is_on_its_side = (first % 2 == number % 2) | (first % 2 != second % 2)
            yield (first == number) | (is_within & is_on_its_side), costs.OTHER_FORM_OF_NUMBER

    def _double_forms(self, first: int, second: int) -> Iterator[tuple[Mask, float]]:
        yield (self._first == first) & (self._second == second), 0.0
        if second < _HOUSES_PER_BLOCK:
            yield (
                ~self._is_double & (self._first == first * _HOUSES_PER_BLOCK + second),
                costs.OTHER_FORM_OF_NUMBER,
            )
        if self._has_blocks:
            return
        if 0 < second - first <= _WIDEST_RANGE:
            yield self._first == first, costs.OTHER_FORM_OF_NUMBER
            yield self._first == second, costs.OTHER_FORM_OF_NUMBER
        else:
            # The half next to the street's name is the house, and the other is a flat.
            yield self._first == (second if self._number_leads else first), costs.FURTHER_NUMBER

    def _suffix(self, house: int) -> str:
        return self._index.texts[int(self._index.houses.suffix[house])]

    def _other_suffixes(self, suffixes: dict[int, str], number: HouseNumber, cost: float) -> list[Candidate]:
        """The houses with this number but another suffix.

        12 and 12a stand in for each other. But 12 к1 may be far from 12 к2, and Flat 12 from 12.
        """
        wholes = [suffix for suffix in suffixes.values() if number.suffix.startswith(suffix)]
        closest = max(wholes, key=len, default=None)
        cost += costs.OTHER_PART_OF_HOUSE
        return [
            replace(
                self._estimated(number, self._index.houses.point[house], house, cost),
                needs_confirmation=closest is None
                and (suffix.startswith(UNIT_PREFIX) or not suffix.startswith(number.suffix)),
            )
            for house, suffix in suffixes.items()
            if closest in (None, suffix)
        ]

    def _group_nearby(self, houses: list[int]) -> list[list[int]]:
        """Group houses into sites, since a building and the shops in it may each have the address."""
        points = self._index.houses.point
        sites: list[list[int]] = []
        for house in houses:
            near = (
                site for site in sites if metres_apart(points[site[0]], points[house]) <= _SAME_SITE_METRES
            )
            if site := next(near, None):
                site.append(house)
            else:
                sites.append([house])
        return sites

    def _mapped(self, site: list[int], cost: float) -> Candidate:
        """The middle of the site if that is near every door, else the door nearest to the middle."""
        points = self._index.houses.point[site]
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        metres = [metres_apart(point, middle) for point in points]
        house = site[metres.index(min(metres))]
        label = self._index.address(self._index.texts[int(self._index.houses.written[house])], self._street)
        point = Point(
            *(middle if max(metres) <= _NEAR_A_DOOR_METRES else self._index.houses.point[house]).tolist()
        )
        return Candidate(label, point, cost, street=self._street, house=house, number_cost=cost)

    def _ordered(self, number: HouseNumber) -> tuple[NDArray[np.int64], int]:
        """The mapped numbers and the wanted one, on one scale that rises along the street."""
        order, first, second = self._first.astype(np.int64), number.first, number.second
        if self._has_blocks:
            order = np.where(self._is_double, order * _HOUSES_PER_BLOCK + self._second, order)
            return order, first if second is None else first * _HOUSES_PER_BLOCK + second
        if second is not None and self._number_leads and not 0 < second - first <= _WIDEST_RANGE:
            return order, second
        return order, first

    def _interpolate(self, number: HouseNumber, order: NDArray[np.int64], wanted: int) -> Candidate | None:
        """Between the nearest numbers below and above, on the same side of the street if they are close."""
        for side in (order % 2 == wanted % 2, np.full(len(order), True)):
            lower, higher = np.flatnonzero(side & (order < wanted)), np.flatnonzero(side & (order > wanted))
            if len(lower) and len(higher):
                below, above = lower[order[lower].argmax()], higher[order[higher].argmin()]
                start, end = self._points[below], self._points[above]
                if metres_apart(start, end) <= _FARTHEST_NEIGHBOURS_METRES:
                    point = start + (end - start) * (wanted - order[below]) / (order[above] - order[below])
                    return self._estimated(
                        number, point, self._rows.start + int(below), costs.ESTIMATED_NUMBER
                    )
        apart = np.abs(order - wanted)
        if not len(apart) or apart.min() > _MAX_NUMBERS_BEYOND:
            return None
        next_door = int(apart.argmin())
        return self._estimated(
            number, self._points[next_door], self._rows.start + next_door, costs.NUMBER_NOT_PLACED
        )

    def _estimated(
        self, number: HouseNumber, point: NDArray[np.float64], house: int, cost: float
    ) -> Candidate:
        return Candidate(
            APPROXIMATE_PREFIX + self._index.address(number.written, self._street),
            Point(*point.tolist()),
            cost,
            Precision.ESTIMATED,
            street=self._street,
            house=house,
            number_cost=cost,
        )

    def _guessed(self, number: HouseNumber, order: NDArray[np.int64], wanted: int) -> list[Candidate]:
        """Sure only on a street without numbers that is too short for the guess to be far off."""
        index, street, is_numbered = self._index, self._street, len(order) > 0
        radius, trace = float(index.features.radius_metres[street]), index.trace(street)
        points = [self._hint] if self._hint else guesses(index, street, Numbers(order, self._points), wanted)
        is_sure = not is_numbered and radius <= _SHORT_STREET_RADIUS_METRES
        if is_sure and (len(points) > 1 or not len(trace)):
            points = [index.point(street)]
        elif is_sure:
            is_central = metres_between(trace, index.point(street)) <= _FARTHEST_GUESS_METRES - radius
            points = [nearest_on(trace[is_central], points[0])]
        cost = costs.NUMBER_OUT_OF_RANGE if is_numbered else costs.STREET_WITHOUT_NUMBERS
        return [
            Candidate(
                APPROXIMATE_PREFIX + index.address(number.written, street),
                point,
                cost,
                Precision.STREET,
                needs_confirmation=not is_sure,
                street=street,
                number_cost=cost,
                radius_metres=radius,
                is_second_guess=rank > 0,
            )
            for rank, point in enumerate(points)
            if not rank or metres_apart(point, points[0]) > _FARTHEST_NEIGHBOURS_METRES
        ]
