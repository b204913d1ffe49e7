"""Composes a picture from the basemap, a route, its markers, a scale bar and the map's credit."""

import io
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.blocks import BLOCK_METRES
from geo.map import Map
from geo.pictures.basemap import LAND, basemap_of
from geo.pictures.canvas import Canvas
from geo.pictures.frame import Frame, Pixels
from geo.pictures.labels import LabelLayer, TextStyle, render_text, text_width
from geo.pictures.lines import Polylines, sample
from geo.pictures.markers import COLOURS, Kind, Marker, paint_markers, paint_vague_discs
from geo.pictures.place_names import label_districts, label_streets
from geo.sphere import METRES_PER_DEGREE, as_points

CREDIT = "© OpenStreetMap contributors"
FOOTNOTE_STYLE = TextStyle(18, "#4d525c")
ROUTE_WIDTH = 9
WALK_DOT_RADIUS = 4
WALK_DOT_EVERY_PIXELS = 14
ARROW_EVERY_PIXELS = 96
ARROW = np.array([(3.5, 0), (-2.5, 3.6), (-1, 0), (-2.5, -3.6)]) * 1.25
LONGEST_SCALE_PIXELS = 190
# Telegram turns every photo into a JPEG anyway.
JPEG_QUALITY = 80


class ScaleBar(NamedTuple):
    """A round length that the scale may show."""

    metres: float
    label: str


_ROUND_NUMBERS = (1, 2, 5, 10, 20, 50, 100, 200, 500)
METRIC_BARS = [
    ScaleBar(n * size, f"{n} {unit}") for unit, size in (("m", 1), ("km", 1000)) for n in _ROUND_NUMBERS
]
MILE_BARS = [ScaleBar(n * 0.3048, f"{n} ft") for n in (*_ROUND_NUMBERS, 1000, 2000)] + [
    ScaleBar(n * 1609.344, f"{n} mi") for n in _ROUND_NUMBERS
]


def draw(
    road_map: Map | None,
    *,
    route: NDArray[np.floating] | None = None,
    walks: Sequence[NDArray[np.floating]] = (),
    markers: Sequence[Marker] = (),
    miles: bool = False,
    frame: Frame | None = None,
) -> bytes:
    """A JPEG of `frame`, or else of the route, the dotted walks and the markers, or else of the whole map."""
    line = as_points([] if route is None else route)
    on_foot = [as_points(walk) for walk in walks if len(walk)]
    frame = frame or Frame.around(_points_to_show(road_map, np.vstack([line, *on_foot]), markers))
    canvas, labels = Canvas(frame, LAND), LabelLayer(frame)
    basemap = basemap_of(road_map) if road_map else None
    if basemap:
        basemap.paint(canvas, frame)
        corner = np.array([frame.width - text_width(CREDIT, FOOTNOTE_STYLE) / 2 - 10, frame.height - 16])
        labels.add(render_text(CREDIT, FOOTNOTE_STYLE), corner)
    paint_vague_discs(markers, frame, canvas)
    if len(line) > 1:
        _paint_route(frame.pixels(line), canvas, labels)
    for walk in on_foot:
        _paint_walk(frame.pixels(walk), canvas, labels)
    _paint_scale(MILE_BARS if miles else METRIC_BARS, frame, canvas, labels)
    paint_markers(markers, frame, canvas, labels)
    if basemap:
        label_districts(basemap, frame, labels)
        label_streets(
            basemap, frame, labels, frame.pixels(as_points([marker.shown_at for marker in markers]))
        )
    labels.paste_onto(picture := canvas.finish())
    picture.save(jpeg := io.BytesIO(), "JPEG", quality=JPEG_QUALITY, optimize=True)
    return jpeg.getvalue()


def _points_to_show(
    road_map: Map | None, route: NDArray[np.float64], markers: Sequence[Marker]
) -> NDArray[np.float64]:
    parts = [route, as_points([marker.shown_at for marker in markers])]
    reach = np.array([[1, 0], [-1, 0]]) * BLOCK_METRES / METRES_PER_DEGREE
    parts += [marker.shown_at + reach for marker in markers if marker.vague]
    if len(points := np.vstack(parts)):
        return points
    if road_map is None:
        raise ValueError("a picture needs a map, a route or a marker")
    return np.reshape(road_map.bounds, (2, 2))


def _paint_route(route: Pixels, canvas: Canvas, labels: LabelLayer) -> None:
    for extra, colour in ((7, "#ffffff"), (3, "#1248a8"), (0, "#2f7df6")):
        canvas.stroke(Polylines.of([route]), ROUTE_WIDTH + extra, colour)
    spacing = 4
    steps = sample(route, spacing)
    labels.reserve(steps, ROUTE_WIDTH / 2)
    every = ARROW_EVERY_PIXELS // spacing
    arrows = []
    for index in range(every // 2, len(steps) - 1, every):
        heading = steps[index + 1] - steps[index - 1]
        # At a sharp turn the neighbours close up, and an arrow would point off the road.
        if (length := np.hypot(*heading)) > 1.5 * spacing:
            x, y = heading / length
            arrows.append(steps[index] + ARROW @ [(x, y), (-y, x)])
    canvas.fill(Polylines.of(arrows), "#ffffff")


def _paint_walk(walk: Pixels, canvas: Canvas, labels: LabelLayer) -> None:
    centres = sample(walk, WALK_DOT_EVERY_PIXELS)
    dots = Polylines(centres.repeat(2, axis=0), np.arange(0, 2 * len(centres) + 1, 2))
    for rim, colour in ((2, "#ffffff"), (0, COLOURS[Kind.MEETING])):
        canvas.stroke(dots, 2 * (WALK_DOT_RADIUS + rim), colour)
    labels.reserve(centres, WALK_DOT_RADIUS)


def _paint_scale(bars: list[ScaleBar], frame: Frame, canvas: Canvas, labels: LabelLayer) -> None:
    longest = LONGEST_SCALE_PIXELS * frame.metres_per_pixel
    bar = max((bar for bar in bars if bar.metres <= longest), default=bars[0])
    left, right, bottom = 16, 16 + bar.metres / frame.metres_per_pixel, frame.height - 12
    ruler = np.array([(left, bottom - 8), (left, bottom), (right, bottom), (right, bottom - 8)])
    canvas.stroke(Polylines.of([ruler]), 6, "#ffffff")
    canvas.stroke(Polylines.of([ruler]), 2, FOOTNOTE_STYLE.colour)
    labels.reserve(sample(ruler, 8), 8)
    labels.add(render_text(bar.label, FOOTNOTE_STYLE), np.array([(left + right) / 2, bottom - 14]))
