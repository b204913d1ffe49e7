"""The map under a picture's route and markers."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.cache import load_arrays, load_or_build, save_arrays
from geo.map import Map
from geo.pictures.canvas import Canvas
from geo.pictures.frame import Frame
from geo.pictures.lines import Lines
from geo.pictures.scenery import Feature, Scenery, read_scenery
from geo.place import Point
from geo.roads.driving import RoadClass

SCENERY_FOLDER = "scenery-3"
LAND = "#efece4"
WATER = "#a9d4ee"
FILLS = {
    Feature.SEA: WATER,
    Feature.ISLAND: LAND,
    Feature.WORKS: "#e6e1de",
    Feature.GREEN: "#d0e7c4",
    Feature.WATER: WATER,
}
RAIL = "#b9b7bd"
RIVER_METRES = 20
SMALLEST_AREA_PIXELS = 4


class Style(NamedTuple):
    metres: float
    least_pixels: float
    colour: str
    edge: str


# Least important first. Widths are about twice the true ones, as on any road map.
STYLES = {
    RoadClass.SERVICE: Style(5, 0, "#ffffff", "#e0dcd3"),
    RoadClass.RESIDENTIAL: Style(12, 0, "#ffffff", "#d2ccc0"),
    RoadClass.TERTIARY: Style(16, 1.6, "#ffffff", "#c3bcae"),
    RoadClass.SECONDARY: Style(19, 2.0, "#fffbe8", "#cfc5a5"),
    RoadClass.PRIMARY: Style(22, 2.5, "#fff0bd", "#dcc487"),
    RoadClass.TRUNK: Style(22, 3.0, "#ffe3a1", "#dbb66e"),
    RoadClass.MOTORWAY: Style(24, 3.2, "#fdd08c", "#d9a560"),
}
TOLL = Style(24, 3.2, "#f8bfb0", "#d38f7f")
HAIRLINE_BELOW_PIXELS = 1.6
HIDDEN_BELOW_PIXELS = {RoadClass.SERVICE: 1.0, RoadClass.RESIDENTIAL: 0.15}
EDGE_PIXELS = 0.9
WIDEST_AT_METRES_PER_PIXEL = 1.2


class Backdrop:
    def __init__(self, road_map: Map) -> None:
        self.streets = road_map.streets
        self.street_names = self.streets.names
        self.scenery = load_or_build(
            road_map.folder / SCENERY_FOLDER,
            lambda folder: load_arrays(folder, Scenery),
            lambda folder: save_arrays(folder, read_scenery(road_map.path, self.streets.points)),
        )
        self.links = Lines(self.streets.points, self.streets.starts)
        self.link_boxes = np.asfortranarray(self.links.boxes())
        self._shapes = Lines(self.scenery.points, self.scenery.starts)
        self._shape_boxes = self._shapes.boxes()

    def paint(self, canvas: Canvas, frame: Frame) -> None:
        self._paint_scenery(canvas, frame)
        self._paint_streets(canvas, frame)

    def _paint_scenery(self, canvas: Canvas, frame: Frame) -> None:
        seen = frame.sees(self._shape_boxes)
        spans = np.abs(frame.pixels(self._shape_boxes[:, 2:]) - frame.pixels(self._shape_boxes[:, :2]))
        large = spans.max(axis=1) >= SMALLEST_AREA_PIXELS
        for feature in Feature:
            chosen = seen & (self.scenery.feature == feature)
            if feature in FILLS:
                canvas.fill(projected(self._shapes, chosen & large, frame), FILLS[feature])
            elif feature is Feature.RIVER:
                width = max(RIVER_METRES / frame.metres_per_pixel, 2)
                canvas.stroke(projected(self._shapes, chosen, frame), width, WATER)
            else:
                canvas.stroke(projected(self._shapes, chosen, frame), 1.5, RAIL)

    def _paint_streets(self, canvas: Canvas, frame: Frame) -> None:
        seen = frame.sees(self.link_boxes)
        layers: list[tuple[Lines, float, Style]] = []
        for road_class, style in STYLES.items():
            width = _width(style, frame)
            if width < HIDDEN_BELOW_PIXELS.get(road_class, 0):
                continue
            lines = projected(self.links, seen & (self.streets.road_class == road_class), frame)
            if width < HAIRLINE_BELOW_PIXELS:
                canvas.stroke(lines, 1, style.edge)
            else:
                layers.append((lines, width, style))
        layers.append((projected(self.links, seen & self.streets.toll, frame), _width(TOLL, frame), TOLL))
        # All edges go first, so that streets flow into each other at junctions.
        for lines, width, style in layers:
            canvas.stroke(lines, width + 2 * EDGE_PIXELS, style.edge)
        for lines, width, style in layers:
            canvas.stroke(lines, width, style.colour)


def projected(lines: Lines, chosen: NDArray[np.bool_], frame: Frame) -> Lines:
    picked = lines.pick(np.flatnonzero(chosen))
    return Lines(frame.pixels(picked.points), picked.starts)


@lru_cache(maxsize=4)
def backdrop_of(road_map: Map) -> Backdrop:
    return Backdrop(road_map)


def warm_up(road_map: Map) -> None:
    """Read the map's scenery and compile the strokes now, so that the first picture is quick too."""
    frame = Frame(Point(*road_map.streets.points[0]), 1)
    backdrop_of(road_map).paint(Canvas(frame, LAND), frame)


def _width(style: Style, frame: Frame) -> float:
    near = style.metres / max(frame.metres_per_pixel, WIDEST_AT_METRES_PER_PIXEL)
    return max(near, style.least_pixels)
