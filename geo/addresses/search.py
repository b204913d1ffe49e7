"""What a search answers."""

from dataclasses import dataclass
from enum import StrEnum

from geo.place import Place


class Status(StrEnum):
    """`found` is sure enough to use unasked. `ambiguous` needs a person's word, even for a single match."""

    FOUND = "found"
    AMBIGUOUS = "ambiguous"
    NONE = "none"


class Precision(StrEnum):
    """`estimated` is among mapped neighbours; `street` is the middle of a street, district or postcode."""

    EXACT = "exact"
    ESTIMATED = "estimated"
    STREET = "street"


class Problem(StrEnum):
    """A fault in the query that its author can mend."""

    SWAPPED = "latitude and longitude are swapped"
    LINK_WITHOUT_COORDINATES = "the link holds no coordinates, and links are never opened"


@dataclass(frozen=True)
class Match:
    place: Place
    score: float
    precision: Precision = Precision.EXACT


@dataclass(frozen=True)
class Search:
    """The matches come best first."""

    status: Status
    matches: tuple[Match, ...] = ()
    problem: Problem | None = None


class QueryTooLong(ValueError):
    """The text is longer than any address."""
