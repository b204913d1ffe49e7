"""The addresses, streets and named places of one map, as flat arrays."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.addresses.index.names import NameIndex
from geo.addresses.index.records import FeatureKind
from geo.addresses.spatial import PointTree
from geo.addresses.text.folding import fold_alphanumeric, is_han
from geo.addresses.text.tokens import words_of
from geo.place import Point
from geo.sphere import metres_between

NO_SECOND = -1
_STREET_REACH_METRES = 300.0


class Features(NamedTuple):
    """The table of named things: streets, landmarks, districts, regions and postcodes.

    Streets come first. Two separate streets of one name are two features.
    """

    kind: NDArray[np.int8]
    label: NDArray[np.int32]
    point: NDArray[np.float64]
    radius_metres: NDArray[np.float64]


class Houses(NamedTuple):
    """The table of house numbers, sorted by street so that `starts` gives the rows of each street.

    `first`, `second` and `suffix` are the parts of a `HouseNumber`, and `written` is the number as mapped.
    An `estimated` row is no house, but a spot where that number would be.
    """

    starts: NDArray[np.int64]
    first: NDArray[np.int32]
    second: NDArray[np.int32]
    suffix: NDArray[np.int32]
    written: NDArray[np.int32]
    postcode: NDArray[np.int32]
    suburb: NDArray[np.int32]
    town: NDArray[np.int32]
    point: NDArray[np.float64]
    estimated: NDArray[np.bool_]


class Traces(NamedTuple):
    """Sample points along each street's roadway, sorted by street.

    A street that is known only from addresses has none.
    """

    starts: NDArray[np.int64]
    point: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class AddressIndex:
    """The searchable addresses of one map. It is read-only, so threads may share it.

    A feature, street or house is a row number in its table. A text column holds positions in `texts`, where 0
    is the empty string.
    """

    texts: list[str]
    label_format: str
    names: NameIndex
    features: Features
    houses: Houses
    traces: Traces

    def kind(self, feature: int) -> FeatureKind:
        return FeatureKind(self.features.kind[feature])

    def label(self, feature: int) -> str:
        return self.texts[int(self.features.label[feature])]

    def point(self, feature: int) -> Point:
        return Point(*self.features.point[feature].tolist())

    def address(self, number: str, street: int) -> str:
        """The label of a house, with number and street in the order that this map's language uses."""
        label = self.label_format.format(number=number, street=self.label(street))
        return (
            label.removesuffix("号") if is_han(number[-1]) and not self.label_format.endswith("}") else label
        )

    def trace(self, street: int) -> NDArray[np.float64]:
        """The sample points along a street's roadway."""
        return self.traces.point[self.traces.starts[street] : self.traces.starts[street + 1]]

    def rows_of(self, street: int) -> slice:
        """The rows of `houses` that belong to a street."""
        return slice(*self.houses.starts[street : street + 2].tolist())

    def street_of(self, house: int) -> int:
        return int(self.houses.starts.searchsorted(house, side="right")) - 1

    def house_near(self, point: Point, within_metres: float) -> int | None:
        return self._house_tree.nearest(point, within_metres)

    def houses_near(self, point: Point, within_metres: float, count: int) -> list[int]:
        return self._house_tree.k_nearest(point, count, within_metres)

    def landmark_near(self, point: Point, within_metres: float) -> int | None:
        row = self._landmark_tree.nearest(point, within_metres)
        return None if row is None else int(self._landmarks[row])

    def streets_near(self, point: Point, within_metres: float, samples: int = 2) -> list[int]:
        """The streets of the nearest `samples` points of roadway, nearest first."""
        rows = self._trace_tree.k_nearest(point, samples, within_metres)
        return list(dict.fromkeys((self.traces.starts.searchsorted(rows, side="right") - 1).tolist()))

    def district_at(self, point: Point) -> str:
        """The district with the nearest middle, among those that reach the point."""
        metres = metres_between(self.features.point[self._districts], point)
        reaching = np.flatnonzero(metres <= self.features.radius_metres[self._districts])
        return self.label(self._districts[reaching[metres[reaching].argmin()]]) if len(reaching) else ""

    def area_at(self, point: Point, street: int | None = None) -> str:
        """The name of the street or district at a point, which is all that strangers see of a place.

        `street` is used only if it has a roadway, since what an address calls its street may be one building.
        """
        if street is not None and len(self.trace(street)):
            return self.label(street)
        streets = self.streets_near(point, _STREET_REACH_METRES)
        return self.label(streets[0]) if streets else self.district_at(point)

    @cached_property
    def postcodes(self) -> dict[str, int]:
        """The feature of each postcode, and of each first half of one."""
        return {
            fold_alphanumeric(self.label(feature)): feature
            for feature in self._of_kind(FeatureKind.POSTCODE).tolist()
        }

    def postcodes_like(self, code: str) -> list[int]:
        """The features of those that differ only in the last character, the closest in order first."""
        codes, stem = self._sorted_postcodes, code[:-1]
        alike = codes[bisect_left(codes, stem) : bisect_left(codes, stem + "~")]
        alike.sort(key=lambda it: abs(ord(it[-1]) - ord(code[-1])))
        return [self.postcodes[it] for it in alike if len(it) == len(code)]

    @cached_property
    def centre(self) -> Point:
        """Amid the map's streets."""
        return Point(*np.median(self.traces.point, axis=0).tolist())

    @cached_property
    def _sorted_postcodes(self) -> list[str]:
        return sorted(self.postcodes)

    @cached_property
    def district_words(self) -> frozenset[str]:
        """Every word that occurs in the name of a district."""
        return frozenset(
            word for district in self._districts.tolist() for word in words_of(self.label(district))
        )

    def _of_kind(self, kind: FeatureKind) -> NDArray[np.intp]:
        return np.flatnonzero(self.features.kind == kind)

    @cached_property
    def _districts(self) -> NDArray[np.intp]:
        return self._of_kind(FeatureKind.DISTRICT)

    @cached_property
    def _landmarks(self) -> NDArray[np.intp]:
        return self._of_kind(FeatureKind.LANDMARK)

    @cached_property
    def _house_tree(self) -> PointTree:
        return PointTree(self.houses.point)

    @cached_property
    def _landmark_tree(self) -> PointTree:
        return PointTree(self.features.point[self._landmarks])

    @cached_property
    def _trace_tree(self) -> PointTree:
        return PointTree(self.traces.point)
