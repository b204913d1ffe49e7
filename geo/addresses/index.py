"""The addresses of one map, as flat arrays. Each text is kept once and known by its number; 0 is ""."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.addresses.folding import is_han, squash
from geo.addresses.names import Names
from geo.addresses.nearest import Nearest
from geo.addresses.survey import Kind
from geo.addresses.tokens import words_of
from geo.place import Point
from geo.sphere import metres_between

NO_SECOND = -1
_STREET_REACH_METRES = 300.0


class Features(NamedTuple):
    """Whatever has a name. Streets come first; two streets of one name are two features."""

    kind: NDArray[np.int8]
    label: NDArray[np.int32]
    point: NDArray[np.float64]
    radius_metres: NDArray[np.float64]


class Houses(NamedTuple):
    """Sorted by street, so that `starts` gives the rows of each. `written` is the number as mapped."""

    starts: NDArray[np.int64]
    first: NDArray[np.int32]
    second: NDArray[np.int32]
    suffix: NDArray[np.int32]
    written: NDArray[np.int32]
    postcode: NDArray[np.int32]
    suburb: NDArray[np.int32]
    town: NDArray[np.int32]
    point: NDArray[np.float64]


class Traces(NamedTuple):
    """Points along the roadway, sorted by street. A street that only addresses mention has none."""

    starts: NDArray[np.int64]
    point: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class AddressIndex:
    """Threads may share it."""

    texts: list[str]
    label_format: str
    names: Names
    features: Features
    houses: Houses
    traces: Traces

    def kind(self, feature: int) -> Kind:
        return Kind(self.features.kind[feature])

    def label(self, feature: int) -> str:
        return self.texts[int(self.features.label[feature])]

    def point(self, feature: int) -> Point:
        return Point(*self.features.point[feature].tolist())

    def address(self, number: str, street: int) -> str:
        label = self.label_format.format(number=number, street=self.label(street))
        return (
            label.removesuffix("号") if is_han(number[-1]) and not self.label_format.endswith("}") else label
        )

    def trace(self, street: int) -> NDArray[np.float64]:
        return self.traces.point[self.traces.starts[street] : self.traces.starts[street + 1]]

    def rows_of(self, street: int) -> slice:
        return slice(*self.houses.starts[street : street + 2].tolist())

    def street_of(self, house: int) -> int:
        return int(self.houses.starts.searchsorted(house, side="right")) - 1

    def house_near(self, point: Point, within_metres: float) -> int | None:
        return self._nearest_house.to(point, within_metres)

    def landmark_near(self, point: Point, within_metres: float) -> int | None:
        row = self._nearest_landmark.to(point, within_metres)
        return None if row is None else int(self._landmarks[row])

    def streets_near(self, point: Point, within_metres: float, samples: int = 2) -> list[int]:
        """The streets of the nearest `samples` points of roadway, nearest first."""
        rows = self._nearest_trace.around(point, samples, within_metres)
        return list(dict.fromkeys((self.traces.starts.searchsorted(rows, side="right") - 1).tolist()))

    def district_at(self, point: Point) -> str:
        """The district with the nearest middle, among those that reach the point."""
        metres = metres_between(self.features.point[self._districts], point)
        reaching = np.flatnonzero(metres <= self.features.radius_metres[self._districts])
        return self.label(self._districts[reaching[metres[reaching].argmin()]]) if len(reaching) else ""

    def area_at(self, point: Point, street: int | None = None) -> str:
        """A roadway or a district, since what an address calls its street may be one building."""
        if street is not None and len(self.trace(street)):
            return self.label(street)
        streets = self.streets_near(point, _STREET_REACH_METRES)
        return self.label(streets[0]) if streets else self.district_at(point)

    @cached_property
    def postcodes(self) -> dict[str, int]:
        """The feature of each postcode, and of each first half of one."""
        return {squash(self.label(feature)): feature for feature in self._of_kind(Kind.POSTCODE).tolist()}

    @cached_property
    def district_words(self) -> frozenset[str]:
        return frozenset(
            word for district in self._districts.tolist() for word in words_of(self.label(district))
        )

    def _of_kind(self, kind: Kind) -> NDArray[np.intp]:
        return np.flatnonzero(self.features.kind == kind)

    @cached_property
    def _districts(self) -> NDArray[np.intp]:
        return self._of_kind(Kind.DISTRICT)

    @cached_property
    def _landmarks(self) -> NDArray[np.intp]:
        return self._of_kind(Kind.LANDMARK)

    @cached_property
    def _nearest_house(self) -> Nearest:
        return Nearest(self.houses.point)

    @cached_property
    def _nearest_landmark(self) -> Nearest:
        return Nearest(self.features.point[self._landmarks])

    @cached_property
    def _nearest_trace(self) -> Nearest:
        return Nearest(self.traces.point)
