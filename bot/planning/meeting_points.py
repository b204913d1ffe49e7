"""Shortlists the meeting points of each door, so that the road tables stay small.

A door may have dozens of points within its walk. A good one spares a passing car the way to the door. So
cars are imagined between the far end of the commute and each point of the compass, and points are taken one
by one, each time the one that spares those cars most beyond what the earlier ones do. The shortlist depends
on the commute and the map alone, so a car that is routed again has the same points to choose from.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bot.planning.routing import Routing
from geo.map import Map
from geo.roads.driving import Cost
from geo.roads.source import Roads
from geo.sphere import METRES_PER_DEGREE
from geo.walking import Listed, MeetingKind, Walk
from matching.commuter import (
    CHARGE_PER_METRE_WALKED,
    MOST_POINTS,
    WALK_CHARGE_METRES,
    Commuter,
    Direction,
    Id,
    Location,
    MeetingPoint,
    Role,
)

Floats = NDArray[np.float64]

# The imagined cars start and end at this many by this many streets, spread as the map's streets are.
LANDMARKS_A_SIDE = 7
COMPASS_POINTS = 8
# A landmark this near a door says nothing of a direction.
NEAREST_LANDMARK_METRES = 600
METRES_PER_SECOND = 9.0


class Door(NamedTuple):
    """One end of a commute. Cars that go `away` to the far end are imagined, or `back` from it, or both."""

    place: Location
    far_end: Location
    walk_metres: float
    away: bool = True
    back: bool = True


def most_points(people: int) -> int:
    """For each door. The tables grow with the square of this."""
    return MOST_POINTS if people <= 1500 else 3 if people <= 4000 else 1


def with_meeting_points(
    commuters: Sequence[Commuter[Id]], roads: Roads, town: Map | None, routing: Routing, listed: Listed = ()
) -> list[Commuter[Id]]:
    """The commuters, with points at both ends for those who would walk to a car."""
    walkers = [one for one in commuters if one.walk_metres > 0 and one.role is not Role.DRIVER]
    doors = [door for one in walkers for door in _doors_of(one)]
    found = iter(shortlists(doors, roads, town, routing, listed, most=most_points(len(walkers))))
    ready = {
        one.id: replace(one, home_points=for_engine(next(found)), work_points=for_engine(next(found)))
        for one in walkers
    }
    return [ready.get(one.id, one) for one in commuters]


def for_engine(walks: Sequence[Walk]) -> tuple[MeetingPoint, ...]:
    return tuple(MeetingPoint(it.to.label, it.to.point, it.metres, it.seconds) for it in walks)


def shortlists(
    doors: Sequence[Door], roads: Roads, town: Map | None, routing: Routing, listed: Listed, *, most: int
) -> list[tuple[Walk, ...]]:
    """Per door, the walks to its `most` useful points. Without a map those are the nearest."""
    if not doors:
        return []
    walks = roads.meeting_points([it.place for it in doors], [it.walk_metres for it in doors], listed)
    if town is None:
        return [own[:most] for own in walks]
    places = dict.fromkeys([*(door.place for door in doors), *(it.to.point for own in walks for it in own)])
    rows, landmarks = {place: row for row, place in enumerate(places)}, _landmarks(town)
    inward, outward = (
        _effort(roads, routing, landmarks, list(rows)).T,
        _effort(roads, routing, list(rows), landmarks),
    )
    chosen = []
    for door, own in zip(doors, walks, strict=True):
        at = [rows[door.place], *(rows[it.to.point] for it in own)]
        chosen.append(_most_useful(own, _gains(door, landmarks, inward[at], outward[at]), most))
    return chosen


def _doors_of(commuter: Commuter[Id]) -> tuple[Door, Door]:
    to_work, to_home = (way in commuter.directions for way in Direction)
    return (
        Door(commuter.home, commuter.work, commuter.walk_metres, away=to_work, back=to_home),
        Door(commuter.work, commuter.home, commuter.walk_metres, away=to_home, back=to_work),
    )


@lru_cache(maxsize=2)
def _landmarks(town: Map) -> Floats:
    points = np.asarray(town.streets.points, np.float64)
    shares = np.linspace(0.01, 0.99, LANDMARKS_A_SIDE)
    bands = np.array_split(points[np.argsort(points[:, 0], kind="stable")], LANDMARKS_A_SIDE)
    across = [band[np.argsort(band[:, 1], kind="stable")] for band in bands if len(band)]
    picked = [band[(shares * len(band)).astype(int)] for band in across]
    return np.unique(np.vstack([*picked, points[[points[:, 0].argmin(), points[:, 0].argmax()]]]), axis=0)


def _effort(
    roads: Roads, routing: Routing, origins: Floats | list[Location], destinations: Floats | list[Location]
) -> Floats:
    """In metres, or the metres that as much time would cover. NaN where there is no road."""
    table = roads.table(origins, routing.cost, to=destinations, driving=routing.quiet_driving)
    effort = table.seconds * METRES_PER_SECOND if routing.cost == Cost.TIME else table.metres
    return np.where(np.isfinite(effort), effort, np.nan).astype(np.float64)


def _gains(door: Door, landmarks: Floats, inward: Floats, outward: Floats) -> Floats:
    """What each point spares each imagined car. The tables have the door's row, then the points'."""
    # As complex numbers, whose angle is the bearing.
    scale = METRES_PER_DEGREE * np.array([1, np.cos(np.radians(door.place[0])) * 1j])
    offsets, ahead = (landmarks - door.place) @ scale, np.subtract(door.far_end, door.place) @ scale
    usable = np.isfinite(inward[0] + outward[0])
    far = np.where(usable, abs(offsets) + 1e6 * (abs(offsets) < NEAREST_LANDMARK_METRES), np.inf)
    turns = np.angle(offsets * np.conj(ahead))
    sectors = np.round(turns / (2 * np.pi) * COMPASS_POINTS).astype(int) % COMPASS_POINTS
    nearest_first = np.argsort(far)
    around = nearest_first[np.unique(sectors[nearest_first], return_index=True)[1]]
    beyond = np.where(usable, abs(offsets - ahead) + far / 4, np.inf).argmin()
    coming, going = inward[0] - inward[1:], outward[0] - outward[1:]
    cars = [coming[:, around] + going[:, [beyond]]] if door.away else []
    cars += [coming[:, [beyond]] + going[:, around]] if door.back else []
    return np.asarray(np.nan_to_num(np.hstack(cars)))


def _most_useful(walks: Sequence[Walk], gains: Floats, most: int) -> tuple[Walk, ...]:
    """The organiser's nearest point is always taken. Of points that add nothing, the nearest come first."""
    charges = WALK_CHARGE_METRES + CHARGE_PER_METRE_WALKED * np.array([it.metres for it in walks])
    gains = gains - charges[:, None]
    taken = [number for number, it in enumerate(walks) if it.to.kind is MeetingKind.LISTED][:1]
    while len(taken) < min(most, len(walks)):
        more = (gains - gains[taken].max(axis=0, initial=0)).clip(min=0).mean(axis=1)
        more[taken] = -1
        taken.append(int(more.argmax()))
    return tuple(walks[number] for number in sorted(taken))
