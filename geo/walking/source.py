"""What every source of roads offers to people on foot, whether or not it knows the ways."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from geo.errors import MapError
from geo.place import Point
from geo.sphere import Points, as_points, metres_between
from geo.walking.points import SAME_PLACE_METRES, Listed, MeetingKind, MeetingPoint, Walk

# A stop's coordinates may have been rounded on their way through a file or a database.
AT_POINT_METRES = 1.0

Degrees = NDArray[np.float64]


class Walking(Protocol):
    """The ways on foot of one region. Its arguments have been checked."""

    def walks(
        self, doors: Degrees, limits: NDArray[np.float64], listed: Sequence[MeetingPoint]
    ) -> list[list[Walk]]:
        """Per door, in any order: the walks within its limit to the listed points and the map's own."""

    def route(self, door: Degrees, point: Degrees) -> Degrees | None:
        """The polyline of a walk, if the way is known."""

    def mapped_point_at(self, point: Degrees) -> MeetingPoint | None:
        """The map's own meeting point there."""

    def safe_stop(self, point: Degrees) -> Point:
        """Where a car stops for a listed point. Raises MapError if it cannot do so safely."""


class Walks(ABC):
    """Base of every source of roads. `walking` is not touched until somebody is willing to walk."""

    @property
    @abstractmethod
    def walking(self) -> Walking: ...

    def meeting_points(self, doors: Points, metres: ArrayLike, listed: Listed = ()) -> list[tuple[Walk, ...]]:
        """Per door: the walk to every meeting point within `metres`, the shortest first.

        `metres` is one limit, or one for each door. A listed point where no car can stop is left out.
        """
        starts = as_points(doors)
        asked = np.column_stack([starts, _limits(metres, len(starts))])
        distinct, rows = np.unique(asked, axis=0, return_inverse=True)
        found: list[tuple[Walk, ...]] = [()] * len(distinct)
        if len(willing := np.flatnonzero(distinct[:, 2])):
            walks = self.walking.walks(distinct[willing, :2], distinct[willing, 2], self._placed(listed))
            for row, own in zip(willing, walks, strict=True):
                found[row] = tuple(sorted(own, key=lambda walk: (walk.metres, walk.to.point)))
        return [found[row] for row in rows.ravel()]

    def walk(self, door: Sequence[float], point: Sequence[float]) -> Degrees:
        """The (m, 2) polyline from a door to a meeting point. Where no way is known it is drawn straight."""
        ends = as_points([door, point])
        line = self.walking.route(*ends)
        return ends if line is None else line

    def meeting_point_at(self, point: Sequence[float], listed: Listed = ()) -> MeetingPoint | None:
        """The meeting point that has these coordinates."""
        [spot] = as_points([point])
        there = (each for each in self._placed(listed) if metres_between(each.point, spot) <= AT_POINT_METRES)
        return next(there, None) or self.walking.mapped_point_at(spot)

    def listed_point(self, label: str, point: Sequence[float]) -> MeetingPoint:
        """An organiser's point, moved to where cars stop for it. Raises MapError if none safely can."""
        if not (name := " ".join(label.split())):
            raise ValueError("a meeting point needs a name")
        return MeetingPoint(MeetingKind.LISTED, (name,), self.walking.safe_stop(as_points([point])[0]))

    def _placed(self, listed: Listed) -> list[MeetingPoint]:
        """Of two at one place, the first."""
        placed: list[MeetingPoint] = []
        for label, point in listed:
            with suppress(MapError):
                new = self.listed_point(label, point)
                if not is_taken(as_points([new.point]), placed)[0]:
                    placed.append(new)
        return placed


def is_taken(points: Degrees, others: Sequence[MeetingPoint]) -> NDArray[np.bool_]:
    """Per point: whether one of the others is at the same place."""
    apart = metres_between(points[:, None], as_points([other.point for other in others]))
    return np.asarray((apart < SAME_PLACE_METRES).any(axis=1))


def _limits(metres: ArrayLike, doors: int) -> NDArray[np.float64]:
    limits = np.asarray(metres, np.float64)
    if limits.shape not in ((), (doors,)):
        raise ValueError(f"{doors} doors need one limit of walking or as many, not {limits.size}")
    if not (np.isfinite(limits) & (limits >= 0)).all():
        raise ValueError("a limit of walking must be a number of metres, 0 or more")
    return np.broadcast_to(limits, doors)
