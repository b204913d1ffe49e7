"""What the page's map draws, as whole metres on a plane, packed small enough to send by email."""

import base64
import zlib
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bot.reports.outcome import Outcome, trips_of
from bot.reports.text import METRES_IN
from geo.map import Map
from geo.pictures.basemap import basemap_of
from geo.pictures.lines import Polylines
from geo.sphere import METRES_PER_DEGREE
from matching.car import Action, Trip
from matching.commuter import ReturnCar

Fields = dict[str, object]

# Streets are kept this far round the people, as a share of their spread and at least in metres.
MARGIN_SHARE, LEAST_MARGIN_METRES = 0.6, 3000
END_LABELS = {Action.START: "A", Action.END: "B"}


class Plane(NamedTuple):
    """x is east and y is south of an origin, which is true enough across one region."""

    lat: float
    lon: float

    @classmethod
    def around(cls, points: NDArray[np.float64]) -> Self:
        return cls(float(points[:, 0].mean()), float(points[0, 1])) if len(points) else cls(0, 0)

    def metres(self, points: ArrayLike) -> NDArray[np.int32]:
        lat, lon = np.asarray(points, dtype=np.float64).reshape(-1, 2).T
        east = ((lon - self.lon + 180) % 360 - 180) * np.cos(np.radians(self.lat))
        return np.rint(np.column_stack([east, self.lat - lat]) * METRES_PER_DEGREE).astype(np.int32)


def load_scenery(town: Map | None) -> None:
    """Water and parks take seconds to read from a new map, which is better known before a timed search."""
    if town:
        basemap_of(town)


def stop_labels(trip: Trip) -> list[str]:
    """What marks each stop on the map: A, then numbers, then B."""
    return [END_LABELS.get(stop.action, str(number)) for number, stop in enumerate(trip.stops)]


def drawing(outcome: Outcome) -> Fields:
    """Those alone come first among `people`, in the order of the page's list."""
    cars = outcome.plan.cars
    seats: dict[str, int | None] = dict.fromkeys(outcome.alone)
    seats |= {member: min(ways.values()) for member, ways in outcome.seats.items()}
    commuters = [outcome.entries[member].commuter for member in seats]
    places = np.array([(one.home, one.work) for one in commuters]).reshape(-1, 2)
    plane = Plane.around(places)
    spots = plane.metres(places)
    first = [(car, *next(trips_of(car))) for car in cars]
    # A trip home is drawn only where it can have other passengers.
    apart = outcome.plan.return_car is ReturnCar.ANY
    drawn = first + [(car, *trip) for car in cars if apart for trip in list(trips_of(car))[1:]]
    home_trips = {car.driver: number for number, (car, *_) in enumerate(drawn)}
    return {
        "people": [
            {"home": home, "work": work, "car": car}
            for (home, work), car in zip(spots.reshape(-1, 2, 2).tolist(), seats.values(), strict=True)
        ],
        "routes": _packed_lines(Polylines.of([outcome.line(*trip) for trip in drawn]), plane),
        "stops": [_stops(outcome, trip, plane) for *_, trip in drawn],
        "homeTrips": [home_trips[car.driver] for car in cars],
        "unit": {"name": outcome.units.length, "metres": METRES_IN[outcome.units.length]},
        "basemap": _basemap(outcome.map, plane, spots) if outcome.map and len(spots) else None,
    }


def _stops(outcome: Outcome, trip: Trip, plane: Plane) -> list[Fields]:
    spots = plane.metres([stop.car_location for stop in trip.stops]).tolist()
    return [
        {"at": spot, "action": stop.action, "label": label}
        | ({"walk": plane.metres(outcome.walk(stop)).tolist()} if stop.meeting_point else {})
        for stop, spot, label in zip(trip.stops, spots, stop_labels(trip), strict=True)
    ]


def _basemap(town: Map, plane: Plane, spots: NDArray[np.int32]) -> Fields:
    margin = max(MARGIN_SHARE * np.ptp(spots, axis=0).max(), LEAST_MARGIN_METRES)
    least, most = spots.min(axis=0) - margin, spots.max(axis=0) + margin

    def nearby(lines: Polylines) -> NDArray[np.intp]:
        boxes = Polylines(plane.metres(lines.points).astype(np.float64), lines.starts).boxes()
        return np.flatnonzero(((boxes[:, 2:] >= least) & (boxes[:, :2] <= most)).all(axis=1))

    streets, scenery = town.streets, basemap_of(town).scenery
    links, shapes = Polylines(streets.points, streets.starts), Polylines(scenery.points, scenery.starts)
    near_links, near_shapes = nearby(links), nearby(shapes)
    used, name_indices = np.unique(streets.name[near_links], return_inverse=True)
    names = streets.names
    return {
        "streets": _packed_lines(links.pick(near_links), plane),
        "classes": _packed(streets.road_class[near_links]),
        "names": [names[index] for index in used],
        "nameIndices": _packed(name_indices),
        "shapes": _packed_lines(shapes.pick(near_shapes), plane),
        "features": _packed(scenery.feature[near_shapes]),
        "corners": plane.metres(town.bounds).tolist(),
        "districts": [
            {"name": name, "at": spot}
            for name, spot in zip(
                scenery.district_names.tolist(), plane.metres(scenery.district_points).tolist(), strict=True
            )
        ],
    }


def _packed_lines(lines: Polylines, plane: Plane) -> Fields:
    x, y = plane.metres(lines.points).T
    return {"x": _packed(x), "y": _packed(y), "starts": _packed(lines.starts)}


def _packed(numbers: NDArray[np.integer]) -> str:
    """Differences are small, so their high bytes, stored together, compress to almost nothing."""
    steps = np.diff(numbers, prepend=0).astype(np.int64)
    unsigned = ((steps << 1) ^ (steps >> 63)).astype("<u4")
    return base64.b64encode(zlib.compress(unsigned.view(np.uint8).reshape(-1, 4).T.tobytes(), 4)).decode()
