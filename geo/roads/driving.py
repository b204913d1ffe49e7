"""What a trip costs, and how fast traffic moves at each hour."""

import math
import re
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from itertools import permutations
from typing import NamedTuple, NoReturn, Self

DAY_SECONDS = 86_400
EVERY_CLASS = "all"
SLOWEST_FACTOR, FASTEST_FACTOR = 0.05, 2.0
# Most trips pay no toll. Were distance free, no pool would save anything and any detour would do.
RUNNING_SHARE_OF_TOLL_COST = 0.01

Speeds = tuple[tuple[str, float], ...]


class RoadClass(IntEnum):
    """Slip roads belong to the road they serve; unclassified and living streets are residential."""

    MOTORWAY = 0
    TRUNK = 1
    PRIMARY = 2
    SECONDARY = 3
    TERTIARY = 4
    RESIDENTIAL = 5
    SERVICE = 6


class Cost(StrEnum):
    """What a route minimises: seconds, metres, or money for the last two."""

    TIME = "time"
    DISTANCE = "distance"
    TOLL = "toll"
    MIX = "mix"

    @classmethod
    def _missing_(cls, value: object) -> NoReturn:
        raise ValueError(f"unknown cost {value!r}: choose from {', '.join(cls)}")


class Rates(NamedTuple):
    """A cost is this weighted sum of a route's seconds, metres and toll metres."""

    per_second: float
    per_metre: float
    per_toll_metre: float


@dataclass(frozen=True)
class Prices:
    """Money, in any one currency."""

    per_km: float = 0.15
    toll_per_km: float = 0.10
    per_hour: float = 10.0

    def __post_init__(self) -> None:
        for name, price in vars(self).items():
            if not 0 <= price < math.inf:
                raise ValueError(f"the price {name} must be zero or more, not {price}")

    def rates(self, cost: str) -> Rates:
        per_metre, per_toll_metre = self.per_km / 1000, self.toll_per_km / 1000
        return {
            Cost.TIME: Rates(1.0, 0.0, 0.0),
            Cost.DISTANCE: Rates(0.0, 1.0, 0.0),
            Cost.TOLL: Rates(0.0, per_metre * RUNNING_SHARE_OF_TOLL_COST, per_toll_metre),
            Cost.MIX: Rates(self.per_hour / 3600, per_metre, per_toll_metre),
        }[Cost(cost)]


def _check_speeds(speeds: Speeds) -> None:
    known = [*(road_class.name.lower() for road_class in RoadClass), EVERY_CLASS]
    for name, factor in speeds:
        if name not in known:
            raise ValueError(f"unknown road class {name!r}: choose from {', '.join(known)}")
        if not SLOWEST_FACTOR <= factor <= FASTEST_FACTOR:
            raise ValueError(
                f"the speed factor for {name} must be from {SLOWEST_FACTOR} to {FASTEST_FACTOR}, not {factor}"
            )


@dataclass(frozen=True)
class Driving:
    """How one driver sees the roads on one trip. `speeds` pairs a road class, or "all", with a factor."""

    prices: Prices = Prices()
    avoid_tolls: bool = False
    speeds: Speeds = ()

    def __post_init__(self) -> None:
        _check_speeds(self.speeds)

    def speed_factor(self, road_class: RoadClass) -> float:
        factors = dict(self.speeds)
        return float(factors.get(road_class.name.lower(), factors.get(EVERY_CLASS, 1)))


FREE_FLOW = Driving()


class Measure(NamedTuple):
    """All that the best routes depend on. Drivings that differ only in unused prices share one."""

    rates: Rates
    speed_factors: tuple[float, ...]
    avoid_tolls: bool

    @classmethod
    def of(cls, cost: str, driving: Driving) -> "Measure":
        factors = tuple(driving.speed_factor(road_class) for road_class in RoadClass)
        return cls(driving.prices.rates(cost), factors, driving.avoid_tolls)


@dataclass(frozen=True)
class Period:
    """From `start` until just before `end`, in seconds after midnight. It may span midnight."""

    start: int
    end: int
    speeds: Speeds

    def covers(self, seconds: float) -> bool:
        length = (self.end - self.start) % DAY_SECONDS or DAY_SECONDS
        return (seconds - self.start) % DAY_SECONDS < length


@dataclass(frozen=True)
class RushHours:
    periods: tuple[Period, ...] = ()

    def __post_init__(self) -> None:
        if any(one.covers(other.start) for one, other in permutations(self.periods, 2)):
            raise ValueError("rush hours must not overlap")

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read "07:00-09:30 motorway=0.6 primary=0.7; 16:30-19:00 all=0.8"."""
        return cls(tuple(_parse_period(part.strip()) for part in re.split("[;\n]", text) if part.strip()))

    def speeds_at(self, seconds_after_midnight: float) -> Speeds:
        return next((period.speeds for period in self.periods if period.covers(seconds_after_midnight)), ())


_CLOCK = r"([01]?\d|2[0-3]|24(?=[:.]00))[:.]([0-5]\d)"
_FACTOR = r"([a-z_]+)\s*=\s*(\d*[.,]?\d+)"
_PERIOD = re.compile(rf"{_CLOCK}\s*[-–]\s*{_CLOCK}((?:[\s,]+{_FACTOR})+)")


def _parse_period(text: str) -> Period:
    match = _PERIOD.fullmatch(text.lower())
    if not match:
        raise ValueError(f"cannot read the rush hour {text!r}: write it as 07:00-09:30 motorway=0.6 all=0.8")
    start, end = (int(match[hour]) * 3600 + int(match[hour + 1]) * 60 for hour in (1, 3))
    if start == end:
        raise ValueError(f"the rush hour {text!r} ends when it starts")
    factors = {name: float(factor.replace(",", ".")) for name, factor in re.findall(_FACTOR, match[5])}
    speeds = tuple(sorted(factors.items()))
    _check_speeds(speeds)
    return Period(start, end, speeds)
