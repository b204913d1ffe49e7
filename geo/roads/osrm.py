"""An OSRM server as the source of roads, for regions too big to import.

OSRM knows one route between two points, the one that its profile prefers, and every cost is measured along
that route. Going by way of a third point is sometimes cheaper, so its tables are never marked metric.
"""

import json
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from http import HTTPStatus
from http.client import HTTPException
from itertools import pairwise, product
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import urlopen

import numpy as np
from numpy.typing import NDArray

from geo.roads.driving import FREE_FLOW, Closures, Driving
from geo.roads.source import FARTHEST_METRES, REACH_METRES, RoadsUnavailableError, Table, far_point_error
from geo.sphere import Points, as_points
from geo.walking.source import Walking, Walks
from geo.walking.straight import StraightWalking

# The server does not publish its --max-table-size. Three halvings of this give the default, 100.
FIRST_BLOCK_SIDE = 800
# The limit is on a table's cells, so a thin block may be longer than a square one.
LONGEST_BLOCK_SIDES = 4
RETRY_AFTER_SECONDS = 0.2
TOO_LONG = (HTTPStatus.REQUEST_URI_TOO_LONG, HTTPStatus.REQUEST_HEADER_FIELDS_TOO_LARGE)

Degrees = NDArray[np.float64]


class _Refusal(RoadsUnavailableError):
    """The server works, and has answered with one of its error codes."""

    def __init__(self, code: str) -> None:
        super().__init__(code)
        self.code = code

    def __str__(self) -> str:
        return f"the OSRM server refused the request ({self.code})"


class OsrmServer(Walks):
    """Makes no request until it is asked something. Its errors never quote a URL, which holds addresses."""

    estimated = False

    def __init__(self, url: str, *, timeout_seconds: float = 30.0, extract: Walks | None = None) -> None:
        """Meeting points and walks come from the `extract`, if there is one."""
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.username or parts.query:
            raise ValueError("the OSRM server's URL must look like http://HOST:PORT")
        self._url = url.rstrip("/")
        self._timeout_seconds = timeout_seconds
        self._block_side = FIRST_BLOCK_SIDE
        self._extract = extract

    @property
    def walking(self) -> Walking:
        return self._extract.walking if self._extract else StraightWalking()

    def table(
        self, points: Points, cost: str = "time", *, to: Points | None = None, driving: Driving = FREE_FLOW
    ) -> Table:
        """OSRM names no road classes, so every road is slowed by one factor."""
        rates = driving.prices.rates(cost)
        if rates.per_toll_metre:
            raise ValueError(
                f"an OSRM server cannot price tolls, which the cost '{cost}' includes: "
                "use time or distance, or set the toll price to 0"
            )
        starts, rows = np.unique(as_points(points), axis=0, return_inverse=True)
        ends, columns = np.unique(as_points(points if to is None else to), axis=0, return_inverse=True)
        seconds, metres = self._cells(starts, ends, driving)
        table, wanted = Table.blank(len(rows), len(columns), cost, metric=False), np.ix_(rows, columns)
        seconds /= driving.flat_speed_factor
        price = rates.per_second * seconds + rates.per_metre * metres
        for plane, cells in ((table.seconds, seconds), (table.metres, metres), (table.cost, price)):
            plane[:] = np.where(np.isnan(price), np.inf, cells)[wanted]
        return table

    def route(self, points: Points, cost: str = "time", *, driving: Driving = FREE_FLOW) -> Degrees:
        # Leg by leg, because one leg without a road would fail the whole request.
        stops = as_points(points)
        legs = [self._leg(np.array(ends), driving) for ends in pairwise(stops)]
        return np.concatenate(legs) if legs else stops

    def reaches(self, point: Sequence[float]) -> bool:
        try:
            checked = as_points([point])
        except ValueError:
            return False
        return bool(self.kerb_metres(checked)[0] <= REACH_METRES)

    def kerb_metres(self, points: Points, *, driving: Driving = FREE_FLOW) -> NDArray[np.float64]:
        """The straight line to the nearest road, which is where OSRM stops."""
        doors = as_points(points)
        moved = np.empty(len(doors))
        for index in range(len(doors)):
            answer = self._ask("nearest", doors[index, None], driving)
            with _reading():
                moved[index] = answer["waypoints"][0]["distance"]
        return moved

    def closures(self, start: datetime, end: datetime, occupants: int = 1) -> Closures:
        """OSRM's roads are the same at every hour."""
        return Closures()

    def _cells(self, starts: Degrees, ends: Degrees, driving: Driving) -> NDArray[np.float32]:
        """Seconds and metres, NaN where there is no road, fetched in blocks as large as the server takes."""
        cells = np.empty((2, len(starts), len(ends)), np.float32)
        while True:
            side = self._block_side
            try:
                for rows, columns in _blocks(len(starts), len(ends), side):
                    cells[:, rows, columns] = self._block(starts[rows], ends[columns], driving)
            except _Refusal as refusal:
                if refusal.code != "TooBig" or side == 1:
                    raise
                self._block_side = side // 2
            else:
                return cells

    def _block(self, starts: Degrees, ends: Degrees, driving: Driving) -> NDArray[np.float32]:
        points = np.concatenate([starts, ends])
        indices = [str(index) for index in range(len(points))]
        answer = self._ask(
            "table",
            points,
            driving,
            annotations="duration,distance",
            sources=";".join(indices[: len(starts)]),
            destinations=";".join(indices[len(starts) :]),
        )
        with _reading():
            moved_metres = _moved_metres(answer["sources"] + answer["destinations"], len(points))
            cells = np.array([answer["durations"], answer["distances"]], np.float32)
            # Two points on one street can come out a few centimetres less than nothing apart.
            cells = np.maximum(cells.reshape(2, len(starts), len(ends)), 0)
        _refuse_far(points, moved_metres)
        return cells

    def _leg(self, ends: Degrees, driving: Driving) -> Degrees:
        try:
            answer = self._ask("route", ends, driving, overview="full", geometries="geojson")
        except _Refusal as refusal:
            if refusal.code != "NoRoute":
                raise
            return ends
        with _reading():
            moved_metres = _moved_metres(answer["waypoints"], len(ends))
            line = as_points([(lat, lon) for lon, lat in answer["routes"][0]["geometry"]["coordinates"]])
        _refuse_far(ends, moved_metres)
        return line

    def _ask(self, service: str, points: Degrees, driving: Driving, **options: str) -> Any:
        # Longitude comes first, and OSRM cannot read an exponent.
        path = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points.tolist())
        options |= {"generate_hints": "false"} | ({"exclude": "toll"} if driving.avoid_tolls else {})
        url = f"{self._url}/{service}/v1/driving/{path}?{urlencode(options, safe=',;')}"
        try:
            status, body = self._get(url)
        except RoadsUnavailableError:
            # One dropped connection should not cost a table of hundreds of blocks.
            time.sleep(RETRY_AFTER_SECONDS)
            status, body = self._get(url)
        if status in TOO_LONG:
            raise _Refusal("TooBig")
        with _reading():
            answer = json.loads(body)
            if answer["code"] != "Ok":
                raise _Refusal(str(answer["code"]))
        return answer

    def _get(self, url: str) -> tuple[int, bytes]:
        try:
            try:
                response = urlopen(url, timeout=self._timeout_seconds)
            except HTTPError as error:
                response = error
            with response:
                status, body = response.status, response.read()
        except (OSError, HTTPException) as error:
            cause = getattr(error, "reason", error)
            reason = getattr(cause, "strerror", None) or type(cause).__name__
            raise RoadsUnavailableError(f"cannot reach the OSRM server: {reason}") from None
        if status not in (HTTPStatus.OK, HTTPStatus.BAD_REQUEST, *TOO_LONG):
            raise RoadsUnavailableError(f"the OSRM server answered with HTTP status {status}")
        return status, body


def _blocks(rows: int, columns: int, side: int) -> Iterator[tuple[slice, slice]]:
    """Cover a table with blocks of at most `side` squared cells."""
    short = max(1, min(rows, columns, side))
    long = min(side * side // short, side * LONGEST_BLOCK_SIDES)
    height, width = (short, long) if rows <= columns else (long, short)
    for top, left in product(range(0, rows, height), range(0, columns, width)):
        yield slice(top, top + height), slice(left, left + width)


def _moved_metres(waypoints: Any, count: int) -> NDArray[np.float64]:
    return np.array([float(waypoint["distance"]) for waypoint in waypoints]).reshape(count)


def _refuse_far(points: Degrees, moved_metres: NDArray[np.float64]) -> None:
    """OSRM moves any point to its nearest road without complaint, be that on another continent."""
    if moved_metres.max() > FARTHEST_METRES:
        raise far_point_error(*points[moved_metres.argmax()])


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (LookupError, TypeError, ValueError):
        raise RoadsUnavailableError("the server's answer is not OSRM's; is the URL right?") from None
