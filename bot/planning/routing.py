"""How each trip is driven: in which traffic, round which closures, and with or without tolls."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cache, partial, reduce
from operator import or_

import numpy as np
from numpy.typing import NDArray

from bot.planning.conditions import Conditions, merged
from geo.roads.driving import Closures, Cost, Driving, Prices, RushHours
from geo.roads.source import Roads
from geo.sphere import metres_between
from geo.traffic import NO_TRAFFIC, Level, Traffic
from matching.commuter import DAY_SECONDS, Commuter, Direction, Id
from matching.windows import allowed_seconds

# A trip to work is timed at its last minute on the road: a rush that ends at 09:00 slows who is due then.
LAST_MINUTE = 60
# As the crow flies, for choosing a trip's table before any table says how long it takes.
TOWN_METRES_PER_SECOND, MOTORWAY_METRES_PER_SECOND = 30 / 3.6, 90 / 3.6
LONGEST_GUESS_SECONDS = 3600
LEVEL_SAMPLES = 4
# Without a date, trips are timed on a day whose night before and day after are working days too.
TUESDAY = 1
TRIPS_MEASURED_AT_ONCE = 256


@dataclass(frozen=True)
class Routing:
    """The organiser's choices, and the `day` that is planned; without one, any of Monday to Friday.

    With neither traffic nor rush hours, the roads are the same at every hour, and so never closed.
    `leg_seconds` are added to each drive between two places, for when the places are only roughly known.
    """

    cost: str = Cost.TIME
    prices: Prices = field(default_factory=Prices)
    rush_hours: RushHours = field(default_factory=RushHours)
    traffic: Traffic = NO_TRAFFIC
    day: date | None = None
    leg_seconds: float = 0.0

    @property
    def timeless(self) -> bool:
        return self.traffic == NO_TRAFFIC and not self.rush_hours.periods

    @property
    def quiet_driving(self) -> Driving:
        """At night, for what must not depend on the hour."""
        return self.driving_in(Conditions(Level.QUIET, self.rush_hours.speeds_at(0), avoid_tolls=False))

    def driving(self, commuter: Commuter[Id], direction: Direction, roads: Roads) -> Driving:
        """How this commuter drives that trip."""
        (conditions,), _ = self.conditions([(commuter, direction)], roads, most=1)
        return self.driving_in(conditions)

    def driving_in(self, conditions: Conditions) -> Driving:
        level, speeds, avoid_tolls, closures = conditions
        return self.traffic.driving(level, Driving(self.prices, avoid_tolls, speeds, closures=closures))

    def drivings(self) -> set[Driving]:
        """The ways of driving that the week's hours have, closures and tolls aside."""
        rushes = {self.rush_hours.speeds_at(seconds) for seconds in range(0, DAY_SECONDS, 60)}
        return {it for speeds in rushes for it in self.traffic.drivings(Driving(self.prices, speeds=speeds))}

    def level(self, commuter: Commuter[Id], direction: Direction) -> Level:
        """The heaviest traffic that this commuter's own trip is likely to meet."""
        return self._level(commuter, direction, _crow_metres([commuter])[0])

    @staticmethod
    def deciding(commuter: Commuter[Id], direction: Direction) -> Hashable:
        """All that a trip's own conditions depend on."""
        it = commuter
        return direction, it.home, it.work, it.arrive, it.leave, it.flex_seconds, it.avoid_tolls

    def conditions(
        self, trips: Sequence[tuple[Commuter[Id], Direction]], roads: Roads, *, most: int
    ) -> tuple[list[Conditions], bool]:
        """The conditions of each trip, and whether some had to be merged to leave only `most` kinds."""
        metres = _crow_metres([commuter for commuter, _ in trips])
        own = [self._open_roads(*trip, far) for trip, far in zip(trips, metres, strict=True)]
        if self.timeless:
            return own, False
        closed = cache(partial(self._closures, roads))
        # Closures depend on when a trip starts and ends, and that on the closures. So start from too short a
        # time, and lengthen it until it holds the trip. Closures only grow, so this ends.
        seconds = [far / MOTORWAY_METRES_PER_SECOND for far in metres]
        used: list[Conditions] = []
        while True:
            spans = [self._span(*trip, alone) for trip, alone in zip(trips, seconds, strict=True)]
            own = [it._replace(closures=closed(*span)) for it, span in zip(own, spans, strict=True)]
            replaced = merged(own, most)
            before, used = used, [replaced[it] for it in own]
            if used == before:
                return used, used != own
            unsure: dict[Conditions, list[int]] = defaultdict(list)
            for index, trip in enumerate(trips):
                if closed(*self._span(*trip, DAY_SECONDS)) != own[index].closures:
                    unsure[used[index]].append(index)
            if not unsure:
                return used, used != own
            for conditions, indices in unsure.items():
                measured = self._seconds_alone([trips[index] for index in indices], conditions, roads)
                for index, alone in zip(indices, measured, strict=True):
                    if math.isfinite(alone):
                        seconds[index] = max(seconds[index], alone)

    def _open_roads(self, commuter: Commuter[Id], direction: Direction, crow_metres: float) -> Conditions:
        fixed = _fixed_time(commuter, direction)
        speeds = self.rush_hours.speeds_at(fixed - LAST_MINUTE if direction is Direction.TO_WORK else fixed)
        level = Level.QUIET if self.traffic == NO_TRAFFIC else self._level(commuter, direction, crow_metres)
        return Conditions(level, speeds, commuter.avoid_tolls)

    def _level(self, commuter: Commuter[Id], direction: Direction, crow_metres: float) -> Level:
        seconds = min(crow_metres / TOWN_METRES_PER_SECOND, LONGEST_GUESS_SECONDS)
        start = _fixed_time(commuter, direction)
        if direction is Direction.TO_WORK:
            start -= self.traffic.safe_seconds(seconds) + LAST_MINUTE
        weekday = TUESDAY if self.day is None else self.day.weekday()
        moments = (start + seconds * step / (LEVEL_SAMPLES - 1) for step in range(LEVEL_SAMPLES))
        return max(self.traffic.level_at(moment, weekday) for moment in moments)

    def _span(self, commuter: Commuter[Id], direction: Direction, alone_seconds: float) -> tuple[int, int]:
        """The first and last minute at which this commuter's car may be on the road, with any passengers."""
        fixed, allowed = _fixed_time(commuter, direction), allowed_seconds(commuter, alone_seconds)
        if self.day is None and commuter.arrive is not None and commuter.arrive > DAY_SECONDS:
            fixed -= DAY_SECONDS
        length = min(self.traffic.safe_seconds(allowed), DAY_SECONDS)
        start, end = (fixed - length, fixed) if direction is Direction.TO_WORK else (fixed, fixed + length)
        return math.floor(start / 60), math.ceil(end / 60)

    def _closures(self, roads: Roads, first_minute: int, last_minute: int) -> Closures:
        """For a driver alone: one table serves all of a car's legs, and the first has no passenger."""
        first, last = timedelta(minutes=first_minute), timedelta(minutes=last_minute)
        midnights = (datetime.combine(day, time()) for day in ([self.day] if self.day else _working_days()))
        return reduce(or_, (roads.closures(it + first, it + last, occupants=1) for it in midnights))

    def _seconds_alone(
        self, trips: Sequence[tuple[Commuter[Id], Direction]], conditions: Conditions, roads: Roads
    ) -> list[float]:
        driving, seconds = self.driving_in(conditions), []
        for first in range(0, len(trips), TRIPS_MEASURED_AT_ONCE):
            ends = np.array([one.ends(way) for one, way in trips[first : first + TRIPS_MEASURED_AT_ONCE]])
            seconds += (
                roads.table(ends[:, 0], self.cost, to=ends[:, 1], driving=driving).seconds.diagonal().tolist()
            )
        return seconds


def _fixed_time(commuter: Commuter[Id], direction: Direction) -> float:
    """When the trip must end, or may start."""
    moment = commuter.arrive if direction is Direction.TO_WORK else commuter.leave
    if moment is None:
        raise ValueError(f"{commuter.id} makes no trip {direction.value.replace('_', ' ')}")
    return moment


def _crow_metres(commuters: Sequence[Commuter[Id]]) -> list[float]:
    places: NDArray[np.float64] = np.array([(one.home, one.work) for one in commuters]).reshape(-1, 2, 2)
    metres: list[float] = metres_between(places[:, 0], places[:, 1]).tolist()
    return metres


def _working_days() -> list[date]:
    """Each of Monday to Friday, within the coming week."""
    today = datetime.now().astimezone().date()
    return [day for ahead in range(1, 8) if (day := today + timedelta(days=ahead)).weekday() < 5]
