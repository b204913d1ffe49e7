"""Links that open a route in a navigation app. All are HTTPS, because a button takes no app's own scheme."""

import math
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

from geo.place import Point

# The Krasovsky ellipsoid, on which China's GCJ-02 is defined.
_AXIS_METRES = 6_378_245.0
_ECCENTRICITY_SQUARED = 0.006693421622965943


class App(NamedTuple):
    """`link` takes a start, which is None for wherever the phone is, the stops between, and the end.

    `on_foot` is the part of a link that chooses driving, and what takes its place, if the app can walk.
    """

    name: str
    stops_between: int
    link: Callable[[Point | None, Sequence[Point], Point], str]
    on_foot: tuple[str, str] | None = None


def route_links(points: Sequence[Sequence[float]], app: str = "google") -> list[str]:
    """Links that together lead from the first point through the rest, each starting where the last ended."""
    chosen = _app(app)
    stops = [stop for stop, _ in groupby(Point(*point) for point in points)]
    if len(stops) == 1:
        return [stop_link(stops[0], app)]
    stride = chosen.stops_between + 1
    legs = [stops[first : first + stride + 1] for first in range(0, len(stops) - 1, stride)]
    return [chosen.link(leg[0], leg[1:-1], leg[-1]) for leg in legs]


def stop_link(point: Sequence[float], app: str = "google") -> str:
    """From wherever the phone is to one point."""
    return _app(app).link(None, [], Point(*point))


def walk_link(point: Sequence[float], app: str = "google") -> str:
    """On foot from wherever the phone is, so that no home is in the link. Google stands in for Waze."""
    on_foot = _app(app).on_foot
    return stop_link(point, app).replace(*on_foot) if on_foot else walk_link(point)


def to_gcj02(point: Point) -> Point:
    """Chinese maps are shifted by some hundreds of metres, by this widely published formula."""
    if not (0.83 < point.lat < 55.83 and 72.0 < point.lon < 137.84):
        return point
    x, y = point.lon - 105, point.lat - 35
    ripple = _waves(x, (20, 6), (20, 2))
    north = -100 + 2 * x + 3 * y + 0.2 * y * y + 0.1 * x * y + 0.2 * math.sqrt(abs(x))
    north += ripple + _waves(y, (20, 1), (40, 1 / 3), (160, 1 / 12), (320, 1 / 30))
    east = 300 + x + 2 * y + 0.1 * x * x + 0.1 * x * y + 0.1 * math.sqrt(abs(x))
    east += ripple + _waves(x, (20, 1), (40, 1 / 3), (150, 1 / 12), (300, 1 / 30))
    lat = math.radians(point.lat)
    flattening = 1 - _ECCENTRICITY_SQUARED * math.sin(lat) ** 2
    meridian_radius = _AXIS_METRES * (1 - _ECCENTRICITY_SQUARED) / flattening**1.5
    parallel_radius = _AXIS_METRES * math.cos(lat) / math.sqrt(flattening)
    return Point(
        point.lat + math.degrees(north / meridian_radius), point.lon + math.degrees(east / parallel_radius)
    )


def _waves(degrees: float, *waves: tuple[float, float]) -> float:
    return sum(height * math.sin(rate * math.pi * degrees) for height, rate in waves) * 2 / 3


def _app(name: str) -> App:
    if name not in APPS:
        raise ValueError(f"unknown navigation app {name!r}; choose from {', '.join(APPS)}")
    return APPS[name]


def _lat_lon(*points: Point | None, separator: str = "") -> str:
    return separator.join(f"{point.lat:.6f},{point.lon:.6f}" if point else "" for point in points)


def _url(base: str, *parameters: tuple[str, str], **named: str) -> str:
    return base + "&".join(f"{name}={value}" for name, value in (*parameters, *named.items()) if value)


def _waypoints(base: str, start: Point | None, between: Sequence[Point], end: Point) -> str:
    return _url(
        base, origin=_lat_lon(start), destination=_lat_lon(end), waypoints=_lat_lon(*between, separator="%7C")
    )


def _google(start: Point | None, between: Sequence[Point], end: Point) -> str:
    """Given an origin, Google only previews the route unless the phone is near it."""
    base = "https://www.google.com/maps/dir/?api=1&travelmode=driving&dir_action=navigate&"
    return _waypoints(base, None, between, end)


def _organic(start: Point | None, between: Sequence[Point], end: Point) -> str:
    return _waypoints("https://omaps.app/v2/dir?mode=drive&", start, between, end)


def _apple(start: Point | None, between: Sequence[Point], end: Point) -> str:
    stops = [("source", _lat_lon(start)), *(("waypoint", _lat_lon(stop)) for stop in between)]
    return _url("https://maps.apple.com/directions?", *stops, destination=_lat_lon(end), mode="driving")


def _waze(start: Point | None, between: Sequence[Point], end: Point) -> str:
    return _url("https://waze.com/ul?", ll=_lat_lon(end), navigate="yes")


def _yandex(start: Point | None, between: Sequence[Point], end: Point) -> str:
    return _url("https://yandex.ru/maps/?", rtext=_lat_lon(start, *between, end, separator="~"), rtt="auto")


def _amap(start: Point | None, between: Sequence[Point], end: Point) -> str:
    stops = [("from", start), ("to", end), *(("via", stop) for stop in between)]
    shifted = [(name, to_gcj02(stop)) for name, stop in stops if stop]
    places = [(name, f"{stop.lon:.6f},{stop.lat:.6f}") for name, stop in shifted]
    return _url("https://uri.amap.com/navigation?", *places, mode="car", callnative="1")


def _osm(start: Point | None, between: Sequence[Point], end: Point) -> str:
    route = _lat_lon(start, end, separator="%3B")
    return _url("https://www.openstreetmap.org/directions?", engine="fossgis_osrm_car", route=route)


def _osmand(start: Point | None, between: Sequence[Point], end: Point) -> str:
    via = _lat_lon(*between, separator="%3B")
    return _url("https://osmand.net/map/?", start=_lat_lon(start), via=via, end=_lat_lon(end), profile="car")


# Google takes nine stops in its app but three in a phone's browser, and the link cannot know which will open.
# Apple, Yandex, OsmAnd and Organic Maps publish no limit; eight holds a car of four passengers.
APPS = {
    "google": App("Google Maps", 3, _google, ("travelmode=driving", "travelmode=walking")),
    "apple": App("Apple Maps", 8, _apple, ("mode=driving", "mode=walking")),
    "waze": App("Waze", 0, _waze),
    "yandex": App("Yandex Maps", 8, _yandex, ("rtt=auto", "rtt=pd")),
    "amap": App("Amap", 1, _amap, ("mode=car", "mode=walk")),
    "osm": App("OpenStreetMap", 0, _osm, ("osrm_car", "osrm_foot")),
    "osmand": App("OsmAnd", 8, _osmand, ("profile=car", "profile=pedestrian")),
    "organic": App("Organic Maps", 8, _organic, ("mode=drive", "mode=walk")),
}
