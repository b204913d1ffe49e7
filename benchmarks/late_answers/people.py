"""Generated members: who they are, when they answer, and on which days they stay at home."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta

from bot.local.demo.commutes import Commute
from geo.place import Point
from matching.commuter import DAY_SECONDS, Commuter

SILENT_SHARE, CANCELLED_SHARE = 0.15, 0.1
MEDIAN_DELAY_MINUTES, DELAY_SIGMA = 25, 1.2
PROMPT_DELAY = timedelta(seconds=30)
BEDTIME, WAKING_TIME = time(23), time(6, 30)
# For a roster with no `leave`.
SHIFT_SECONDS = 9 * 3600
EARLIEST_CANCELLATION, LEAST_NOTICE = time(20), timedelta(hours=1)


@dataclass(frozen=True)
class Person:
    """One member. `cancels` has the days that they will not travel, and when they find that out."""

    id: int
    commute: Commute
    silent: bool
    cancels: dict[date, datetime]


def moment(day: date, at: time) -> datetime:
    """The town's clocks show UTC."""
    return datetime.combine(day, at, UTC)


def generate_people(commuters: Sequence[Commuter], days: Sequence[date], seed: int) -> list[Person]:
    luck = random.Random(seed)
    silent = set(luck.sample(range(len(commuters)), round(SILENT_SHARE * len(commuters))))
    people = []
    for index, commute in enumerate(map(_commute, commuters)):
        cancelled = [day for day in days if luck.random() < CANCELLED_SHARE and index not in silent]
        cancels = {day: _cancelling_moment(day, commute, luck) for day in cancelled}
        people.append(Person(index + 1, commute, index in silent, cancels))
    return people


def late_answer(asked_at: datetime, luck: random.Random) -> datetime:
    """An answer that would fall in the night comes as long after waking as another would take."""
    answer = asked_at + _delay(luck)
    while _is_night(answer):
        morning = answer.date() + timedelta(days=answer.time() >= BEDTIME)
        answer = moment(morning, WAKING_TIME) + _delay(luck)
    return answer


def _delay(luck: random.Random) -> timedelta:
    return timedelta(seconds=round(60 * luck.lognormvariate(math.log(MEDIAN_DELAY_MINUTES), DELAY_SIGMA)))


def _is_night(at: datetime) -> bool:
    return not WAKING_TIME <= at.time() < BEDTIME


def _cancelling_moment(day: date, commute: Commute, luck: random.Random) -> datetime:
    """Any waking minute from the evening before until an hour before work."""
    first = moment(day - timedelta(days=1), EARLIEST_CANCELLATION)
    last = moment(day, commute.arrive or WAKING_TIME) - LEAST_NOTICE
    minutes = (first + timedelta(minutes=n) for n in range((last - first) // timedelta(minutes=1)))
    return luck.choice([it for it in minutes if not _is_night(it)])


def _commute(commuter: Commuter) -> Commute:
    assert commuter.arrive is not None
    return Commute(
        commuter.role,
        Point(*commuter.home),
        Point(*commuter.work),
        commuter.seats,
        arrive=_clock(commuter.arrive),
        leave=_clock(commuter.leave or commuter.arrive + SHIFT_SECONDS),
        flex_minutes=commuter.flex_seconds // 60,
    )


def _clock(seconds: int) -> time:
    return time(*divmod(seconds % DAY_SECONDS // 60, 60))
