"""Walking where there is no map."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from geo.place import Point
from geo.sphere import as_points, metres_between
from geo.walking.points import METRES_PER_SECOND, MeetingPoint, Walk
from geo.walking.source import Degrees

WALKED_METRES_PER_STRAIGHT_METRE = 1.35


class StraightWalking:
    """Knows only the listed points, takes them to be safe, and stretches the straight line for bends."""

    def walks(
        self, doors: Degrees, limits: NDArray[np.float64], listed: Sequence[MeetingPoint]
    ) -> list[list[Walk]]:
        straight = metres_between(doors[:, None], as_points([each.point for each in listed]))
        return [
            [
                Walk(point, metres, float(round(metres / METRES_PER_SECOND)))
                for point, metres in zip(listed, row.tolist(), strict=True)
                if metres <= limit
            ]
            for row, limit in zip(np.ceil(straight * WALKED_METRES_PER_STRAIGHT_METRE), limits, strict=True)
        ]

    def route(self, door: Degrees, point: Degrees) -> None:
        return None

    def mapped_point_at(self, point: Degrees) -> None:
        return None

    def safe_stop(self, point: Degrees) -> Point:
        return Point(*point.tolist())
