"""Generates commutes that can share a car, on any map."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import time

import numpy as np
from numpy.typing import NDArray

from geo import Map
from geo.place import Point
from geo.roads.driving import RoadClass
from geo.sphere import METRES_PER_DEGREE, metres_between
from matching.commuter import Role

USUAL_METRES = 6_000
SPOTS_TRIED = 1_000
SEARCH_MARGIN_METRES = 1_200
# Nearer than this, two homes would be one stop in a picture.
APART_METRES = 350
APART_SHARE = 0.1
# The parts of somebody's way in which their passengers live, and in which some of them work.
HOME_STRETCH = (0.05, 0.55)
WORK_STRETCH = (0.78, 0.92)
WORK_DETOUR_SECONDS = 60
# A passenger's door costs about this much a day, so that a meeting point has something to save.
ASIDE_SECONDS = 150
# A house with an address is worth this much more detour than a bare spot on a street.
NO_ADDRESS_SECONDS = 45
DOOR_METRES = 60


@dataclass(frozen=True)
class Commute:
    """The answers of a registration. Days count from Monday as 0, and a time of None leaves that trip out."""

    role: Role
    home: Point
    work: Point
    seats: int = 2
    days: frozenset[int] = frozenset(range(5))
    arrive: time | None = time(8, 30)
    leave: time | None = time(17)
    flex_minutes: int = 30


def typical_trip(town: Map, seed: int = 0) -> tuple[Point, Point]:
    """A home and a workplace in busy parts of the map, a usual way apart if the map is that large."""
    spots = _sample_kerbs(town, np.ones(len(town.streets.road_class), dtype=bool), seed)
    apart = metres_between(spots[:, None], spots)
    wanted = min(USUAL_METRES, np.percentile(apart, 85))
    density = (apart <= wanted / 6).sum(axis=1)
    fitness = np.minimum.outer(density, density) * np.exp(-(((apart - wanted) / (0.15 * wanted + 1)) ** 2))
    home, work = np.unravel_index(fitness.argmax(), fitness.shape)
    return Point(*spots[home].tolist()), Point(*spots[work].tolist())


def compatible_commutes(town: Map, of: Commute, roles: Sequence[Role], seed: int = 0) -> list[Commute]:
    """A commute for each role, with the hours of `of`.

    A passenger lives near the way of `of`, and a driver's way leads past its home.
    """
    route = town.route([of.home, of.work])
    kerbs = _sample_kerbs(town, _near(route, town.streets.points[town.streets.starts[:-1]]), seed)
    spots = np.vstack([kerbs, _sample_houses(town, route, seed)])
    nameless = NO_ADDRESS_SECONDS * (np.arange(len(spots)) < len(kerbs))
    out = town.table([of.home, of.work], to=spots).seconds
    back = town.table(spots, to=[of.home, of.work]).seconds.T
    direct = town.table([of.home, of.work]).seconds.sum()
    progress = (out[0] + back[0]) / (out + back).sum(axis=0).clip(1)
    detour = (out + back).sum(axis=0) - direct
    as_driver = out[0] + back[0] + direct - out[1] - back[1]
    taken = [of.home, of.work]
    apart = min(max(APART_METRES, APART_SHARE * float(metres_between(*taken))), SEARCH_MARGIN_METRES)

    def best(seconds: NDArray[np.floating]) -> int:
        nearest = metres_between(spots[:, None], taken).min(axis=1)
        index = int((seconds + nameless + (apart - nearest).clip(0) / 2).argmin())
        taken.append(Point(*spots[index].tolist()))
        return index

    def outside(stretch: tuple[float, float]) -> NDArray[np.floating]:
        return np.asarray(10 * direct * np.abs(progress - progress.clip(*stretch)))

    stop = best(detour + outside(WORK_STRETCH))
    workplaces = (of.work, taken[-1] if detour[stop] < WORK_DETOUR_SECONDS else of.work)
    found = []
    for index, role in enumerate(roles):
        rides = role is Role.PASSENGER
        best(abs(detour - ASIDE_SECONDS) + outside(HOME_STRETCH) if rides else as_driver)
        work = workplaces[index % 2] if rides else of.work
        found.append(replace(of, role=role, home=taken[-1], work=work, seats=2, flex_minutes=30))
    return found


def _sample_houses(town: Map, route: NDArray[np.float64], seed: int) -> NDArray[np.float64]:
    houses = town.addresses.houses.point
    some = np.random.default_rng(seed).permutation(houses[_near(route, houses)])[:SPOTS_TRIED]
    return np.asarray(some[metres_between(some, town.snap(some)) < DOOR_METRES])


def _near(route: NDArray[np.float64], points: NDArray[np.float64]) -> NDArray[np.bool_]:
    reach = SEARCH_MARGIN_METRES / METRES_PER_DEGREE / np.array([1, np.cos(np.radians(route[0, 0]))])
    return np.asarray(
        ((points > route.min(axis=0) - reach) & (points < route.max(axis=0) + reach)).all(axis=1)
    )


def _sample_kerbs(town: Map, among: NDArray[np.bool_], seed: int) -> NDArray[np.float64]:
    """Places at the side of the chosen links, on ordinary streets where there are any."""
    streets = town.streets
    ordinary = np.isin(streets.road_class, (RoadClass.RESIDENTIAL, RoadClass.TERTIARY, RoadClass.SECONDARY))
    links = next(
        mask for mask in (among & ordinary & (streets.name > 0), among, np.ones_like(among)) if mask.any()
    )
    rng = np.random.default_rng(seed)
    first = rng.choice(streets.segments(links), SPOTS_TRIED)
    share = rng.uniform(0.2, 0.8, (SPOTS_TRIED, 1))
    return town.snap(streets.points[first] * share + streets.points[first + 1] * (1 - share))
