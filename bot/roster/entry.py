"""A usable row of a roster."""

from dataclasses import dataclass

from geo.place import Place
from matching.commuter import Commuter


@dataclass(frozen=True)
class Entry:
    """`day` is 1 if its times were moved a day on, to follow the late evening's. `days` are its weekdays."""

    row: int
    name: str
    commuter: Commuter
    home: Place
    work: Place
    day: int = 0
    days: frozenset[int] | None = None
    sheet: str = ""
