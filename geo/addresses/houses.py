"""Where a number lies on a street: at a mapped house, between two, or somewhere along it."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from geo.addresses import costs
from geo.addresses.candidate import Candidate
from geo.addresses.index import NO_SECOND, AddressIndex
from geo.addresses.numbers import HouseNumber
from geo.addresses.search import Precision
from geo.place import Point
from geo.sphere import metres_between

# Begins the label of a number that is not mapped, so that the driver knows too.
ROUGHLY = "≈ "

_WIDEST_RANGE = 20
_HOUSES_PER_BLOCK = 100
_FARTHEST_NEIGHBOURS_METRES = 300.0
_MOST_NUMBERS_BEYOND = 6
_LONG_STREET_RADIUS_METRES = 750.0

Mask = NDArray[np.bool_]


class NumberedStreet:
    def __init__(self, index: AddressIndex, street: int) -> None:
        self._index, self._street = index, street
        rows = self._rows = index.rows_of(street)
        self._first, self._second = index.houses.first[rows], index.houses.second[rows]
        self._points = index.houses.point[rows]
        self._is_double = self._second != NO_SECOND
        span = self._second - self._first
        self._is_range = self._is_double & (span > 0) & (span <= _WIDEST_RANGE)
        # In Queens, 221-11 is house 11 of block 221, and no range.
        self._has_blocks = 2 * np.count_nonzero(self._is_double & ~self._is_range) > len(span)

    def place(self, number: HouseNumber) -> list[Candidate]:
        """Several candidates only if several houses have an equal claim to the number."""
        for fits, cost in self._forms(number) if len(self._first) else ():
            if houses := (np.flatnonzero(fits) + self._rows.start).tolist():
                same = [house for house in houses if self._suffix(house) == number.suffix]
                if same:
                    return [self._mapped(house, cost) for house in same]
                return [self._part_of(house, number, cost) for house in self._closest_parts(houses, number)]
        return [self._estimate(number) or self._somewhere(number)]

    def _forms(self, number: HouseNumber) -> Iterator[tuple[Mask, float]]:
        """The houses that may be meant, whatever their suffix, most literal reading first."""
        first, second = number.first, number.second
        yield (self._first == first) & (self._second == (NO_SECOND if second is None else second)), 0.0
        other_form = costs.OTHER_FORM_OF_NUMBER
        if second is None and self._has_blocks:
            block, house = divmod(first, _HOUSES_PER_BLOCK)
            yield (self._first == block) & (self._second == house), other_form
        elif second is None:
            yield (
                self._is_double & ((self._first == first) | self._is_range & (self._second == first)),
                other_form,
            )
            same_side = (self._first % 2 == first % 2) | (self._first % 2 != self._second % 2)
            yield self._is_range & (self._first < first) & (first < self._second) & same_side, other_form
        else:
            if second < _HOUSES_PER_BLOCK:
                yield ~self._is_double & (self._first == first * _HOUSES_PER_BLOCK + second), other_form
            if not self._has_blocks:
                # Unless it is a range, one half is a flat, and countries differ on which.
                is_range = 0 < second - first <= _WIDEST_RANGE
                yield (self._first == first) & is_range, other_form
                yield (self._first == first) | (self._first == second), costs.OTHER_PART_OF_HOUSE

    def _suffix(self, house: int) -> str:
        return self._index.texts[int(self._index.houses.suffix[house])]

    def _closest_parts(self, houses: list[int], asked: HouseNumber) -> list[int]:
        """12a с2 is nearer to 12a than to 12, and 12b nearer to 12 than to 12a."""
        wholes = [house for house in houses if asked.suffix.startswith(self._suffix(house))]
        longest = max((len(self._suffix(house)) for house in wholes), default=0)
        return [house for house in wholes if len(self._suffix(house)) == longest] or houses

    def _mapped(self, house: int, cost: float) -> Candidate:
        label = self._index.address(self._index.texts[int(self._index.houses.written[house])], self._street)
        point = Point(*self._index.houses.point[house].tolist())
        return Candidate(label, point, cost, street=self._street, house=house, number_cost=cost)

    def _part_of(self, house: int, number: HouseNumber, cost: float) -> Candidate:
        return self._rough(number, self._index.houses.point[house], house, cost + costs.OTHER_PART_OF_HOUSE)

    def _estimate(self, number: HouseNumber) -> Candidate | None:
        """Between the nearest numbers below and above, on the same side of the street if they are close."""
        order, wanted = self._first.astype(np.int64), number.first
        if self._has_blocks:
            order = np.where(self._is_double, order * _HOUSES_PER_BLOCK + self._second, order)
            wanted = wanted if number.second is None else wanted * _HOUSES_PER_BLOCK + number.second
        for side in (order % 2 == wanted % 2, np.full(len(order), True)):
            lower, higher = np.flatnonzero(side & (order < wanted)), np.flatnonzero(side & (order > wanted))
            if len(lower) and len(higher):
                below, above = lower[order[lower].argmax()], higher[order[higher].argmin()]
                start, end = self._points[below], self._points[above]
                if metres_between(start, end) <= _FARTHEST_NEIGHBOURS_METRES:
                    point = start + (end - start) * (wanted - order[below]) / (order[above] - order[below])
                    return self._rough(number, point, self._rows.start + int(below), costs.ESTIMATED_NUMBER)
        apart = np.abs(order - wanted)
        if not len(apart) or apart.min() > _MOST_NUMBERS_BEYOND:
            return None
        next_door = int(apart.argmin())
        return self._rough(
            number, self._points[next_door], self._rows.start + next_door, costs.NUMBER_NOT_PLACED
        )

    def _rough(self, number: HouseNumber, point: NDArray[np.float64], house: int, cost: float) -> Candidate:
        return Candidate(
            ROUGHLY + self._index.address(number.written, self._street),
            Point(*point.tolist()),
            cost,
            Precision.ESTIMATED,
            street=self._street,
            house=house,
            number_cost=cost,
        )

    def _somewhere(self, number: HouseNumber) -> Candidate:
        radius = float(self._index.features.radius_metres[self._street])
        is_numbered = len(self._first) > 0
        cost = costs.NUMBER_OUT_OF_RANGE if is_numbered else costs.STREET_WITHOUT_NUMBERS
        return Candidate(
            ROUGHLY + self._index.address(number.written, self._street),
            self._index.point(self._street),
            cost,
            Precision.STREET,
            doubtful=is_numbered or radius > _LONG_STREET_RADIUS_METRES,
            street=self._street,
            number_cost=cost,
            spread_metres=radius,
        )
