"""The attribute and spatial filters of Xia et al., and whom each one removes."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from geo.roads.driving import DAY_SECONDS
from matching.cars import could_ride
from matching.commuter import Commuter, Gender, Habit, Role
from matching.filters import clash, may_overlap


class Sieve(StrEnum):
    """In the order of testing. Somebody who fails several is counted under the first."""

    GENDER = "gender"
    AGE = "age"
    SMOKING = "smoking"
    SCHEDULE = "schedule"
    DISTANCE = "distance"
    ROLE = "role"


@dataclass(frozen=True)
class Filters:
    """Ranges include their ends. `arrive` is in seconds after midnight, and may span it."""

    gender: Gender | None = None
    ages: tuple[int, int] | None = None
    no_smokers: bool = False
    arrive: tuple[int, int] | None = None


@dataclass(frozen=True, eq=False)
class Vicinity:
    """Everywhere within `metres` of a route, a road or a place."""

    lines: Sequence[NDArray[np.float64]]
    metres: float

    def inside(self, people: Sequence[Commuter]) -> list[Commuter]:
        # geopy and SciPy's trees take most of a second to load, and most runs filter by no place.
        from bot.planning.corridor import within

        return within(people, self.lines, self.metres)


def removed_by(filters: Filters, vicinity: Vicinity | None, people: Sequence[Commuter]) -> dict[str, str]:
    """The id of each person who fails a filter. An unstated gender or age fails a filter on it."""
    near = {one.id for one in (vicinity.inside(people) if vicinity else people)}
    passes: dict[Sieve, Callable[[Commuter], bool]] = {
        Sieve.GENDER: lambda one: filters.gender in (None, one.gender),
        Sieve.AGE: lambda one: _aged(one.age, filters.ages),
        Sieve.SMOKING: lambda one: not (filters.no_smokers and Habit.SMOKING in one.habits),
        Sieve.SCHEDULE: lambda one: _due(one.arrive, filters.arrive),
        Sieve.DISTANCE: lambda one: one.id in near,
    }
    failed = {one.id: next((sieve for sieve in passes if not passes[sieve](one)), None) for one in people}
    return {member: sieve for member, sieve in failed.items() if sieve}


def ruled_out_for(driver: Commuter, people: Sequence[Commuter]) -> dict[str, str]:
    """Those whom their own or the driver's answers keep out of this car, each with the rule's name."""
    removed: dict[str, str] = {}
    for one in people:
        if one.role is Role.DRIVER:
            removed[one.id] = Sieve.ROLE
        elif found := clash(driver, one):
            removed[one.id] = found.value
        elif not (could_ride(one, driver) and may_overlap(one, driver)):
            removed[one.id] = Sieve.SCHEDULE
    return removed


def tally(removed: Mapping[str, str]) -> dict[str, int]:
    """How many each rule removed: the sieves in their order, then the engine's other rules by name."""
    counts = Counter(removed.values())
    return {name: counts[name] for name in (*Sieve, *sorted(counts)) if counts[name]}


def _aged(age: int | None, ages: tuple[int, int] | None) -> bool:
    return ages is None or (age is not None and ages[0] <= age <= ages[1])


def _due(arrive: int | None, span: tuple[int, int] | None) -> bool:
    if span is None or arrive is None:
        return span is None
    first, last = span
    return (arrive - first) % DAY_SECONDS <= (last - first) % DAY_SECONDS
