"""The roads between commuters' places, as tables."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from matching.commuter import Commuter, Direction, Id, Location

UNKNOWN = -1
NO_INDEX = np.zeros((0, 0, 0), np.uint64)

# The seconds to allow on top of a drive that is expected to take so many. It never falls as they grow.
Margin = Callable[[float], float]


def no_margin(expected_seconds: float) -> float:
    return 0.0


class Leg(NamedTuple):
    """The way from one place to another."""

    cost: float
    seconds: float
    metres: float


class Planes(NamedTuple):
    """Where in `Network.cells` each quantity is. Two of them may share a plane."""

    cost: int
    seconds: int
    metres: int


class Table(NamedTuple):
    """The roads at one hour, for one way of driving.

    `floor` holds what no way from row to column can beat, whatever stops it makes in between. Where
    the triangle inequality holds that is the `exact` plane itself; it may also be `UNKNOWN`.
    """

    exact: Planes
    floor: Planes


class SoloTrips(Protocol):
    """Knows each commuter's own trips."""

    def alone(self, commuter: Commuter[Id], direction: Direction) -> Leg: ...


class Legs(SoloTrips, Protocol):
    """All that the checker needs of the roads."""

    @property
    def margin(self) -> Margin: ...

    def leg(
        self, driver: Commuter[Id], direction: Direction, origin: Location, destination: Location
    ) -> Leg: ...


class NetworkSource(SoloTrips, Protocol):
    """The roads of more commuters than one table could hold. Tables are made for a few at a time."""

    @property
    def margin(self) -> Margin: ...

    def recipe(self, commuters: Sequence[Commuter[Id]]) -> Callable[[], "Network"]:
        """Makes their network, on one core. It pickles, and may fail on a machine that lacks the roads."""

    def sparse(self, commuters: Sequence[Commuter[Id]]) -> "Network | None":
        """Tables of just the legs that their cars could drive, unless even those are too many."""

    def table_bytes(self, commuters: Sequence[Commuter[Id]]) -> int:
        """What their network would take."""

    def least_cost(self, commuter: Commuter[Id], direction: Direction) -> float:
        """No car that holds the commuter on that trip costs less, whoever drives it."""


@dataclass(frozen=True, eq=False)
class Network:
    """The road tables of a set of commuters.

    A car is routed on its driver's table for that trip, and a member's time alone is on their own.

    `cells[plane, row, column]` goes from row to column, with `inf` for no road. `choices` names the
    table of a commuter's trip; a trip that it does not list uses the first. The tables' seconds are what a
    drive is expected to take, and `margin` is what a trip to work must have to spare. Only a
    sparse network has an `index`.
    """

    rows: Mapping[Location, int]
    cells: NDArray[np.float32]
    tables: tuple[Table, ...]
    choices: Mapping[tuple[str | int, Direction], int] = field(default_factory=dict)
    margin: Margin = field(default=no_margin)
    index: NDArray[np.uint64] = field(default_factory=NO_INDEX.copy, kw_only=True)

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
        exact = Planes(0, 1, 2)
        table = Table(exact, exact if metric else Planes(UNKNOWN, UNKNOWN, UNKNOWN))
        rows = {place: row for row, place in enumerate(places)}
        return cls(rows, np.array([cost, seconds, metres], dtype=np.float32, order="C"), (table,))

    def table(self, commuter: Commuter[Id], direction: Direction) -> Table:
        return self.tables[self.choices.get((commuter.id, direction), 0)]

    def leg(self, driver: Commuter[Id], direction: Direction, origin: Location, destination: Location) -> Leg:
        row, column = self.rows[origin], self.rows[destination]
        return Leg(*[self.cells.item(plane, row, column) for plane in self.table(driver, direction).exact])

    def alone(self, commuter: Commuter[Id], direction: Direction) -> Leg:
        return self.leg(commuter, direction, *commuter.ends(direction))

    def among(self, commuters: Iterable[Commuter[Id]]) -> "Network":
        """A copy that holds only these commuters' places, of tables that must be full ones."""
        commuters = list(commuters)
        places = list(dict.fromkeys(place for one in commuters for place in one.places))
        kept = np.array([self.rows[place] for place in places], dtype=np.intp)
        trips = ((one.id, direction) for one in commuters for direction in Direction)
        return Network(
            rows={place: row for row, place in enumerate(places)},
            cells=np.ascontiguousarray(self.cells[:, kept[:, None], kept]),
            tables=self.tables,
            choices={trip: self.choices[trip] for trip in trips if trip in self.choices},
            margin=self.margin,
        )
