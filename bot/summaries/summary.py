"""What a page of figures says, in its reader's language."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

# Fewer people than this are never told apart, since one of them could be guessed.
SMALLEST_GROUP = 5


class Figure(NamedTuple):
    """One headline figure, in words."""

    name: str
    value: str
    detail: str


class Chart(NamedTuple):
    """Bars, each with its label and a number of people. None is a group that is too small to show."""

    title: str
    unit: str
    bars: Sequence[tuple[str, int | None]]
    upright: bool = False


@dataclass(frozen=True)
class Summary:
    subject: str
    headline: str
    figures: Sequence[Figure]
    charts: Sequence[Chart]
    notes: Sequence[str]
    language: str = "en"


def shown(people: int) -> int | None:
    """The number, unless it is of too small a group."""
    return people if people >= SMALLEST_GROUP or not people else None
