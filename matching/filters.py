"""Who may share a car with whom, before any road is looked at."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matching.commuter import Commuter, Gender, Habit, Id, Role

# No commute takes this long, and without a table nothing tighter is certain.
LONGEST_COMMUTE_SECONDS = 4 * 3600


class Filter(StrEnum):
    """What can rule a candidate out, besides a `Habit`, which is a filter under its own name."""

    GENDER = "gender"
    AGE = "age"
    SCHEDULE = "schedule"
    DISTANCE = "distance"
    ROLE = "role"
    BLOCK = "block"
    COMMUNITY = "community"


# Naming one of these to a member could give a block away.
PRIVATE_FILTERS = (Filter.BLOCK, Filter.COMMUNITY)


class Preference(NamedTuple):
    """A rule on who may share a car.

    `accepts(mine, theirs)` compares two members' traits, and must hold both ways.
    """

    filter: Filter | Habit
    trait: Callable[[Commuter[Any]], Hashable]
    accepts: Callable[[Any, Any], bool]


def _shares_community(mine: frozenset[str] | None, theirs: frozenset[str] | None) -> bool:
    if mine is None or theirs is None:
        return mine is theirs
    return not mine.isdisjoint(theirs)


def _accepts_gender(mine: tuple[Gender | None, bool], theirs: tuple[Gender | None, bool]) -> bool:
    gender, same_gender = mine
    return not same_gender or (gender is not None and gender == theirs[0])


def _about(habit: Habit) -> Preference:
    return Preference(
        habit,
        lambda member: (habit in member.avoids, habit in member.habits),
        lambda mine, theirs: not (mine[0] and theirs[1]),
    )


_Ages = tuple[int | None, tuple[int, int] | None]


def _accepts_age(mine: _Ages, theirs: _Ages) -> bool:
    wanted, age = mine[1], theirs[0]
    return wanted is None or (age is not None and wanted[0] <= age <= wanted[1])


PREFERENCES = (
    Preference(Filter.COMMUNITY, lambda member: member.communities, _shares_community),
    Preference(Filter.GENDER, lambda member: (member.gender, member.same_gender), _accepts_gender),
    *map(_about, Habit),
    Preference(Filter.AGE, lambda member: (member.age, member.age_range), _accepts_age),
)


def clash(a: Commuter[Id], b: Commuter[Id]) -> Filter | Habit | None:
    """The first rule that keeps the two out of one car.

    A block comes last, so that it changes no count of what the other rules removed.
    """
    for preference in PREFERENCES:
        ours, theirs = preference.trait(a), preference.trait(b)
        if not (preference.accepts(ours, theirs) and preference.accepts(theirs, ours)):
            return preference.filter
    return Filter.BLOCK if b.id in a.never_with or a.id in b.never_with else None


def clash_bits(commuters: Sequence[Commuter[Id]]) -> NDArray[np.uint8]:
    """`clash` for every pair: bit b of row a, eight to a byte, lowest first."""
    bits = np.zeros((len(commuters), (len(commuters) + 7) // 8), dtype=np.uint8)
    for preference in PREFERENCES:
        kinds: dict[Hashable, int] = {}
        kind_of = [kinds.setdefault(preference.trait(member), len(kinds)) for member in commuters]
        accepts = np.array([[preference.accepts(mine, theirs) for theirs in kinds] for mine in kinds])
        if not accepts.all():
            refuses = ~(accepts & accepts.T)
            bits |= np.packbits(refuses[:, kind_of], axis=1, bitorder="little")[kind_of]
    # A member whose trips are planned apart is listed once for each.
    numbers = defaultdict(list)
    for number, member in enumerate(commuters):
        numbers[member.id].append(number)
    for a, member in enumerate(commuters):
        for b in (number for other in member.never_with for number in numbers.get(other, ())):
            bits[a, b // 8] |= 1 << b % 8
            bits[b, a // 8] |= 1 << a % 8
    return bits


def may_overlap(a: Commuter[Id], b: Commuter[Id]) -> bool:
    """False only if the two cannot be on the road together on any trip that they both make."""
    reach = LONGEST_COMMUTE_SECONDS + max(a.flex_seconds, b.flex_seconds)
    return any(
        ours is not None and theirs is not None and abs(ours - theirs) <= reach
        for ours, theirs in ((a.arrive, b.arrive), (a.leave, b.leave))
    )


def could_ride(candidate: Commuter[Id], driver: Commuter[Id]) -> bool:
    """A candidate rides the driver's priced trip, and makes no trip that the driver does not."""
    trips = candidate.directions
    return candidate.role is not Role.DRIVER and bool(trips) and trips == driver.directions[: len(trips)]


def may_share(driver: Commuter[Id], passenger: Commuter[Id]) -> bool:
    """False if preferences, hours or the trips that they make keep the two apart, whatever the roads."""
    return (
        driver.id != passenger.id
        and set(passenger.directions) <= set(driver.directions)
        and may_overlap(driver, passenger)
        and clash(driver, passenger) is None
    )
