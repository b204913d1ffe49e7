"""What every source of road tables offers."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Protocol, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from geo.errors import MapError
from geo.roads.driving import FREE_FLOW, Closures, Cost, Driving
from geo.sphere import Points
from geo.walking import Listed, MeetingPoint, Walk

# Within this distance of a street, a place counts as on the map.
REACH_METRES = 1_500.0
# A way from door to kerb that is longer than this is worth telling the member.
LONG_WALK_METRES = 150.0
# Slow for a walker, since the way is longer than the straight line that is measured.
WALK_METRES_PER_MINUTE = 70
# Beyond this, a point is surely a mistake, such as latitude and longitude swapped, and is refused.
FARTHEST_METRES = 50_000.0


def far_point_error(lat: float, lon: float, limit_metres: float = FARTHEST_METRES) -> MapError:
    # Whole tenths of a degree show the mistake, and give nobody's home away in a log.
    return MapError(
        f"the point near {lat:.1f}, {lon:.1f} is more than {limit_metres / 1000:g} km from any usable street "
        "(latitude comes first)"
    )


class RoadsUnavailableError(OSError):
    """The routing server is down or answers nonsense. The same question may succeed later."""


@dataclass(frozen=True, eq=False)
class Table:
    """The cheapest routes from row to column; `inf` where there is none.

    `cost` is the very array `seconds` or `metres` when it is measured in those. `metric` promises that
    `cost` obeys the triangle inequality exactly. The other arrays describe the same routes, and need not.
    """

    cost: NDArray[np.float32]
    seconds: NDArray[np.float32]
    metres: NDArray[np.float32]
    toll_metres: NDArray[np.float32]
    metric: bool

    @classmethod
    def blank(cls, rows: int, columns: int, cost: str, *, metric: bool) -> Self:
        """All zeros, which take no memory until they are written to."""
        seconds, metres, toll_metres, money = (np.zeros((rows, columns), np.float32) for _ in range(4))
        shared = {Cost.TIME: seconds, Cost.DISTANCE: metres}
        return cls(shared.get(Cost(cost), money), seconds, metres, toll_metres, metric)


class Roads(Hashable, Protocol):
    """Safe to share between threads."""

    @property
    def estimated(self) -> bool:
        """Whether the figures are guesses that know no streets."""

    def table(
        self, points: Points, cost: str = "time", *, to: Points | None = None, driving: Driving = FREE_FLOW
    ) -> Table:
        """Routes from each of `points` to each of `to`, or to each other."""

    def route(
        self, points: Points, cost: str = "time", *, driving: Driving = FREE_FLOW
    ) -> NDArray[np.float64]:
        """The (m, 2) polyline through the points in order. A leg that has no road is drawn straight."""

    def reaches(self, point: Sequence[float]) -> bool:
        """Whether the point is near enough to a street where a car may stop."""

    def kerb_metres(self, points: Points, *, driving: Driving = FREE_FLOW) -> NDArray[np.float64]:
        """The way from each door to where a car stops for it; `inf` if a car can stop nowhere."""

    def closures(self, start: datetime, end: datetime, occupants: int = 1) -> Closures:
        """The roads and turns that such a car finds closed at any moment of a trip, in local time."""

    def meeting_points(self, doors: Points, metres: ArrayLike, listed: Listed = ()) -> list[tuple[Walk, ...]]:
        """Per door: the walk to every meeting point within `metres`, the shortest first."""

    def walk(self, door: Sequence[float], point: Sequence[float]) -> NDArray[np.float64]:
        """The (m, 2) polyline from a door to a meeting point. Where no way is known it is drawn straight."""

    def meeting_point_at(self, point: Sequence[float], listed: Listed = ()) -> MeetingPoint | None:
        """The meeting point that has these coordinates."""

    def listed_point(self, label: str, point: Sequence[float]) -> MeetingPoint:
        """An organiser's point, moved to where cars stop for it. Raises MapError if none safely can."""


def seconds_on_foot(kerb_metres: float) -> int:
    """The time from a kerb to its door, in whole minutes. A short walk counts as none."""
    return 60 * math.ceil(kerb_metres / WALK_METRES_PER_MINUTE) if kerb_metres > LONG_WALK_METRES else 0
