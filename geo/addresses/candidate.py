"""One way to understand a query, and what it costs."""

from dataclasses import dataclass

from geo.addresses.search import Precision
from geo.place import Point


@dataclass(frozen=True)
class Candidate:
    """`house` is the mapped house at the point or next to it. A `doubtful` one is never used unasked.

    `area` is given only where the index cannot tell it. `spread_metres` is how far the place reaches.
    """

    label: str
    point: Point
    cost: float
    precision: Precision = Precision.EXACT
    doubtful: bool = False
    street: int | None = None
    house: int | None = None
    number_cost: float = 0.0
    spread_metres: float = 0.0
    area: str | None = None

    @property
    def is_numbered(self) -> bool:
        return self.house is not None or self.number_cost > 0

    @property
    def is_mapped_house(self) -> bool:
        return self.house is not None and self.precision is Precision.EXACT
