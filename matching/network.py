"""The roads between commuters' places, as tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from matching.commuter import Commuter, Direction, Location

Cells = NDArray[np.float32]


class Leg(NamedTuple):
    cost: float
    seconds: float
    metres: float


@dataclass(frozen=True, eq=False)
class Measure:
    """One quantity, from row to column. `inf` means no road.

    `floor` holds what no way from row to column can beat, whatever stops it makes in between. It is
    `cells` itself where the triangle inequality holds, and None where nothing is known.
    """

    cells: Cells
    floor: Cells | None = None

    @classmethod
    def of(cls, cells: ArrayLike, *, metric: bool = False) -> "Measure":
        array = np.ascontiguousarray(cells, dtype=np.float32)
        return cls(array, array if metric else None)


@dataclass(frozen=True, eq=False)
class Table:
    """The roads at one hour, for one way of driving. `rows` numbers the places."""

    rows: Mapping[Location, int]
    cost: Measure
    seconds: Measure
    metres: Measure

    def leg(self, origin: Location, destination: Location) -> Leg:
        cell = self.rows[origin], self.rows[destination]
        return Leg(*(float(measure.cells[cell]) for measure in (self.cost, self.seconds, self.metres)))


@dataclass(frozen=True, eq=False)
class Network:
    """A car is routed on its driver's table for that trip, and a member's time alone is on their own.

    `choices` names the table of a commuter's trip; a trip that it does not list uses the first.
    """

    tables: tuple[Table, ...]
    choices: Mapping[tuple[str, Direction], int] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        places: Sequence[Location],
        *,
        cost: ArrayLike,
        seconds: ArrayLike,
        metres: ArrayLike,
        metric: bool = False,
    ) -> "Network":
        """One table for everybody. `metric` promises the triangle inequality for all three arrays."""
        measures = (Measure.of(cells, metric=metric) for cells in (cost, seconds, metres))
        return cls((Table({place: row for row, place in enumerate(places)}, *measures),))

    def table_number(self, commuter: Commuter, direction: Direction) -> int:
        return self.choices.get((commuter.id, direction), 0)

    def table(self, commuter: Commuter, direction: Direction) -> Table:
        return self.tables[self.table_number(commuter, direction)]

    def leg(self, driver: Commuter, direction: Direction, origin: Location, destination: Location) -> Leg:
        return self.table(driver, direction).leg(origin, destination)

    def alone(self, commuter: Commuter, direction: Direction) -> Leg:
        return self.leg(commuter, direction, *commuter.ends(direction))
