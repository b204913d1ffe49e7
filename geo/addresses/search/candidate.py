"""The candidate that each stage of the search passes on."""

from dataclasses import dataclass

from geo.addresses.results import Precision
from geo.place import Point


@dataclass(frozen=True)
class Candidate:
    """One place that a query may mean, with the `cost` of reading the query that way.

    `house` is the mapped house at the point or next to it, and `number_cost` is the part of the cost that the
    house number caused. `area` is set only for an alias; the index gives it for the rest.
    """

    label: str
    point: Point
    cost: float
    precision: Precision = Precision.EXACT
    needs_confirmation: bool = False
    street: int | None = None
    house: int | None = None
    number_cost: float = 0.0
    radius_metres: float = 0.0
    area: str | None = None
    # The same address, counted from the other end of its street.
    is_second_guess: bool = False

    @property
    def is_numbered(self) -> bool:
        return self.house is not None or self.number_cost > 0

    @property
    def is_mapped_house(self) -> bool:
        return self.house is not None and self.precision is Precision.EXACT
