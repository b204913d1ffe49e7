"""Rules that open or close a road, a barrier or a turn by the hour, or by how many are in the car."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from geo.roads.driving import Closures

MINUTE = timedelta(minutes=1)
DAY_MINUTES = 1440
MOST_OCCUPANTS = 99
LONGEST_TRIP = timedelta(days=7)
DAYS_KEPT = 32


class Clause(NamedTuple):
    """A verdict that holds during all of these opening hours, for a car with so many people in it."""

    closed: bool
    hours: tuple[str, ...] = ()
    least_occupants: int = 1
    most_occupants: int = MOST_OCCUPANTS

    def applies_to(self, occupants: int) -> bool:
        return self.least_occupants <= min(occupants, MOST_OCCUPANTS) <= self.most_occupants


# The first clause that holds decides. If none does, the way is open.
Schedule = tuple[Clause, ...]


class Rule(NamedTuple):
    """Closed whenever one of its schedules is. `usually_closed` answers for a trip that names no time."""

    schedules: tuple[Schedule, ...]
    usually_closed: bool

    @classmethod
    def of(cls, *schedules: Sequence[Clause]) -> "Rule":
        """The rule in its simplest form, so that one which never changes equals OPEN or CLOSED."""
        kept = tuple(filter(None, map(_simplified, schedules)))
        if CLOSED.schedules[0] in kept:
            return CLOSED
        return cls(kept, any(map(_closed_at_no_hour, kept)))

    @classmethod
    def from_json(cls, row: Any) -> Self:
        schedules, usually_closed = row
        return cls(
            tuple(
                tuple(Clause(closed, tuple(hours), least, most) for closed, hours, least, most in schedule)
                for schedule in schedules
            ),
            usually_closed,
        )


OPEN = Rule((), usually_closed=False)
CLOSED = Rule(((Clause(closed=True),),), usually_closed=True)
SPANS_REMEMBERED = 4096


class Rules:
    """The distinct rules of one map. Arrays and `Closures` name a rule by its position here."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self._rules = rules
        self.during = lru_cache(SPANS_REMEMBERED)(self._during)
        self._usually_closed = np.array([rule.usually_closed for rule in rules], dtype=bool)
        self._closed_on = lru_cache(DAYS_KEPT)(self._closed_by_minute)

    def closed(self, closures: Closures) -> NDArray[np.bool_]:
        """Per rule: whether it closes its way."""
        if any(not 0 <= number < len(self._rules) for number in closures.closed | closures.opened):
            raise ValueError("these closures are another map's")
        closed = self._usually_closed.copy()
        closed[list(closures.opened)], closed[list(closures.closed)] = False, True
        return closed

    def strictest(self) -> Closures:
        """Everything that is ever closed, all at once."""
        sometimes = (rule != OPEN and not rule.usually_closed for rule in self._rules)
        return Closures(frozenset(number for number, closes in enumerate(sometimes) if closes))

    def _during(self, start: datetime, end: datetime, occupants: int) -> Closures:
        """What is closed at any moment from `start` until just before `end`, by the clock on the wall."""
        start, end = start.replace(tzinfo=None), end.replace(tzinfo=None)
        if not start <= end <= start + LONGEST_TRIP:
            raise ValueError(f"a trip must end within {LONGEST_TRIP.days} days after it starts")
        if occupants < 1:
            raise ValueError(f"a car has at least one occupant, not {occupants}")
        midnight = datetime.combine(start, time())
        first = (start - midnight) // MINUTE
        stop = max(-((midnight - end) // MINUTE), first + 1)
        closed = np.zeros(len(self._rules), dtype=bool)
        for offset in range(0, stop, DAY_MINUTES):
            minutes = self._closed_on((midnight + offset * MINUTE).date(), occupants)
            closed |= minutes[:, max(first - offset, 0) : stop - offset].any(axis=1)
        return Closures(
            closed=frozenset(np.flatnonzero(closed & ~self._usually_closed).tolist()),
            opened=frozenset(np.flatnonzero(~closed & self._usually_closed).tolist()),
        )

    def _closed_by_minute(self, day: date, occupants: int) -> NDArray[np.bool_]:
        closed = np.zeros((len(self._rules), DAY_MINUTES), dtype=bool)
        for row, rule in zip(closed, self._rules, strict=True):
            for schedule in rule.schedules:
                row |= _verdicts(schedule, day, occupants)
        return closed


def _simplified(clauses: Sequence[Clause]) -> Schedule:
    """Without the clauses that are never reached, or that say what would hold anyway."""
    kept, otherwise = [], False
    for clause in clauses:
        if clause == Clause(clause.closed):
            otherwise = clause.closed
            break
        kept.append(clause)
    while kept and kept[-1].closed == otherwise:
        kept.pop()
    return (*kept, Clause(closed=True)) if otherwise else tuple(kept)


def _closed_at_no_hour(schedule: Schedule) -> bool:
    """The verdict for a driver alone, leaving out all that depends on the time."""
    return next((clause.closed for clause in schedule if not clause.hours and clause.applies_to(1)), False)


def _verdicts(schedule: Schedule, day: date, occupants: int) -> NDArray[np.bool_]:
    closed = np.zeros(DAY_MINUTES, dtype=bool)
    for clause in reversed(schedule):
        holds = np.full(DAY_MINUTES, clause.applies_to(occupants))
        for hours in clause.hours:
            holds &= _minutes_within(hours, day)
        closed[holds] = clause.closed
    return closed


def _minutes_within(hours: str, day: date) -> NDArray[np.bool_]:
    # Imported here, because a map without such rules never needs it.
    from opening_hours import OpeningHours, State

    midnight = datetime.combine(day, time())
    within = np.zeros(DAY_MINUTES, dtype=bool)
    for start, end, state, _ in OpeningHours(hours).intervals(midnight, midnight + DAY_MINUTES * MINUTE):
        if state != State.CLOSED:
            within[(start - midnight) // MINUTE : (end - midnight) // MINUTE if end else None] = True
    return within
