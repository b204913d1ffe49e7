"""The attribute and spatial filters of Xia et al., and whom each one removes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from geo.roads.driving import DAY_SECONDS
from matching.cars import could_ride
from matching.commuter import Commuter, Gender, Role, Smoking
from matching.filters import Filter, clash, may_overlap


class Sieve(StrEnum):
    """In the order of testing. Somebody who fails several is counted under the first."""

    GENDER = "gender"
    AGE = "age"
    SMOKING = "smoking"
    SCHEDULE = "schedule"
    DISTANCE = "distance"
    ROLE = "role"
    COMPANY = "company"


@dataclass(frozen=True)
class Filters:
    """Ranges include their ends. `arrive` is in seconds after midnight, and may span it."""

    gender: Gender | None = None
    ages: tuple[int, int] | None = None
    no_smokers: bool = False
    arrive: tuple[int, int] | None = None


@dataclass(frozen=True, eq=False)
class Corridor:
    lines: Sequence[NDArray[np.float64]]
    metres: float

    def inside(self, people: Sequence[Commuter]) -> list[Commuter]:
        # geopy and SciPy's trees take most of a second to load, and most runs have no corridor.
        from bot.planning.corridor import within

        return within(people, self.lines, self.metres)


_CLASHES = {Filter.GENDER: Sieve.GENDER, Filter.AGE: Sieve.AGE, Filter.SMOKING: Sieve.SMOKING}


def removed_by(filters: Filters, corridor: Corridor | None, people: Sequence[Commuter]) -> dict[str, Sieve]:
    """The id of each person who fails a filter. An unstated gender or age fails a filter on it."""
    near = {one.id for one in (corridor.inside(people) if corridor else people)}
    passes: dict[Sieve, Callable[[Commuter], bool]] = {
        Sieve.GENDER: lambda one: filters.gender in (None, one.gender),
        Sieve.AGE: lambda one: _aged(one.age, filters.ages),
        Sieve.SMOKING: lambda one: not (filters.no_smokers and one.smoking is Smoking.SMOKER),
        Sieve.SCHEDULE: lambda one: _due(one.arrive, filters.arrive),
        Sieve.DISTANCE: lambda one: one.id in near,
    }
    failed = {one.id: next((sieve for sieve in passes if not passes[sieve](one)), None) for one in people}
    return {member: sieve for member, sieve in failed.items() if sieve}


def ruled_out_for(driver: Commuter, people: Sequence[Commuter]) -> dict[str, Sieve]:
    """Those whom their own or the driver's answers keep out of this car, wherever they live."""
    removed = {}
    for one in people:
        if one.role is Role.DRIVER:
            removed[one.id] = Sieve.ROLE
        elif found := clash(driver, one):
            removed[one.id] = _CLASHES.get(found, Sieve.COMPANY)
        elif not (could_ride(one, driver) and may_overlap(one, driver)):
            removed[one.id] = Sieve.SCHEDULE
    return removed


def _aged(age: int | None, ages: tuple[int, int] | None) -> bool:
    return ages is None or (age is not None and ages[0] <= age <= ages[1])


def _due(arrive: int | None, span: tuple[int, int] | None) -> bool:
    if span is None or arrive is None:
        return span is None
    first, last = span
    return (arrive - first) % DAY_SECONDS <= (last - first) % DAY_SECONDS
