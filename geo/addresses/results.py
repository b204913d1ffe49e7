"""The result types of an address search."""

from dataclasses import dataclass
from enum import StrEnum

from geo.place import Place


class Status(StrEnum):
    """How far a search can be trusted.

    `found` is sure enough to use without asking. `ambiguous` needs a person's confirmation, even if there is
    only one match.
    """

    FOUND = "found"
    AMBIGUOUS = "ambiguous"
    NONE = "none"


class Precision(StrEnum):
    """How well a match's point is known.

    `estimated` is interpolated from mapped neighbours. `street` is a guess along a street, or the middle of a
    street, district or postcode.
    """

    EXACT = "exact"
    ESTIMATED = "estimated"
    STREET = "street"


class Problem(StrEnum):
    """A fault in the query that its author can correct."""

    SWAPPED = "latitude and longitude are swapped"
    LINK_WITHOUT_COORDINATES = "the link holds no coordinates, and links are never opened"


@dataclass(frozen=True)
class Match:
    """One place that a query may mean. `score` is 1 for a perfect match, and lower for a worse one."""

    place: Place
    score: float
    precision: Precision = Precision.EXACT


@dataclass(frozen=True)
class Search:
    """The result of one query, with its matches best first."""

    status: Status
    matches: tuple[Match, ...] = ()
    problem: Problem | None = None


class QueryTooLong(ValueError):
    """The text is longer than any address."""
