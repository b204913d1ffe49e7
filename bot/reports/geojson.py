"""The plan for a GIS (RFC 7946): lines for trips and walks, and points for stops and people alone."""

import json
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bot.reports.outcome import Outcome, trips_of
from bot.reports.text import clock
from matching.car import Car

Feature = dict[str, object]

MAP_CREDIT = "© OpenStreetMap contributors"
# About a tenth of a metre.
DECIMALS = 6


def to_geojson(outcome: Outcome) -> bytes:
    features = [it for numbered in enumerate(outcome.plan.cars, 1) for it in _car(outcome, *numbered)]
    for member, reason in outcome.alone.items():
        entry = outcome.entries[member]
        features.append(
            _feature(
                "Point", entry.commuter.home, kind="alone", member=member, name=entry.name, reason=reason
            )
        )
    credit = {} if outcome.roads.estimated else {"attribution": MAP_CREDIT}
    collection = {"type": "FeatureCollection", **credit, "features": features}
    return json.dumps(collection, ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode()


def _car(outcome: Outcome, number: int, car: Car) -> Iterator[Feature]:
    for direction, trip in trips_of(car):
        yield _feature(
            "LineString",
            _drawable(outcome.line(car, direction, trip)),
            kind="route",
            car=number,
            trip=direction,
            driver=car.driver,
            passengers=len(trip.stops) // 2 - 1,
            metres=round(trip.metres),
            seconds=round(trip.seconds),
        )
        for order, stop in enumerate(trip.stops):
            yield _feature(
                "Point",
                stop.car_location,
                kind=stop.action,
                car=number,
                trip=direction,
                order=order,
                member=stop.member,
                name=outcome.entries[stop.member].name,
                place=(stop.meeting_point or outcome.place(stop, direction)).label,
                time=clock(stop.time),
            )
            if point := stop.meeting_point:
                yield _feature(
                    "LineString",
                    _drawable(outcome.walk(stop)),
                    kind="walk",
                    car=number,
                    trip=direction,
                    member=stop.member,
                    metres=round(point.walk_metres),
                    seconds=round(point.walk_seconds),
                )


def _drawable(line: NDArray[np.float64]) -> NDArray[np.float64]:
    return line if len(line) > 1 else line.repeat(2, axis=0)


def _feature(shape: str, lat_lon: ArrayLike, **properties: object) -> Feature:
    lon_lat = np.asarray(lat_lon)[..., ::-1].round(DECIMALS).tolist()
    return {"type": "Feature", "geometry": {"type": shape, "coordinates": lon_lat}, "properties": properties}
