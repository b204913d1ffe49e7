"""Markers for stops. Each is a round badge, which moves aside and points to its spot if it would overlap."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from geo.blocks import BLOCK_METRES, blur
from geo.pictures.canvas import Canvas
from geo.pictures.frame import Frame, Pixels
from geo.pictures.labels import LabelLayer, TextStyle, render_text, text_width
from geo.pictures.lines import Polylines
from geo.place import Point

# Reaches the corners of a cell of the blurring grid, so the true point is always under the disc.
VAGUE_RADIUS_METRES = 0.75 * BLOCK_METRES
RADIUS = 23
RIM = 3.5
BADGE_SPACING = 2 * (RADIUS + RIM) + 2
MAX_BADGE_CHARACTERS = 2
BADGE = TextStyle(29, "#ffffff", halo=0, bold=True)
CAPTION = TextStyle(24, "#1d2430", halo=4, bold=True)


class Kind(StrEnum):
    """What a marker stands for, which decides its colour and symbol."""

    HOME = "home"
    WORK = "work"
    PICKUP = "pickup"
    DROPOFF = "dropoff"
    PLACE = "place"
    MEETING = "meeting"


COLOURS = {
    Kind.HOME: "#27324a",
    Kind.WORK: "#27324a",
    Kind.PICKUP: "#0c8a4f",
    Kind.DROPOFF: "#d9531e",
    Kind.PLACE: "#d92f45",
    Kind.MEETING: "#7a3fd1",
}
HOUSE = (0, -14, 15, 0, 10, 0, 10, 12, 3, 12, 3, 4, -3, 4, -3, 12, -10, 12, -10, 0, -15, 0)
FLAG = (-9, -13, 13, -13, 8, -6, 13, 1, -6, 1, -6, 14, -9, 14)
CAR = (-8, -11, 8, -11, 11, -3, 14, -1, 14, 12, 8, 12, 8, 8, -8, 8, -8, 12, -14, 12, -14, -1, -11, -3)
WINDSCREEN = (-11, -3, -8, -2, 8, -2, 6, -8, -6, -8, -8, -2)
SYMBOLS = {Kind.HOME: HOUSE, Kind.WORK: FLAG, Kind.MEETING: CAR + WINDSCREEN}


@dataclass(frozen=True)
class Marker:
    """A point to mark on a picture.

    A `label` of one or two characters goes in the badge, and a longer one beside it.

    Nothing in the picture of a `vague` marker depends on more than `blur(point)`.
    """

    point: Point
    label: str = ""
    kind: Kind = Kind.PLACE
    vague: bool = False

    @property
    def shown_at(self) -> Point:
        return blur(self.point) if self.vague else self.point


def paint_vague_discs(markers: Sequence[Marker], frame: Frame, canvas: Canvas) -> None:
    """Shade the disc within which each `vague` marker's true point lies."""
    radius = max(VAGUE_RADIUS_METRES / frame.metres_per_pixel, RADIUS + 13)
    for marker in markers:
        if marker.vague:
            for share in (1, 0.96, 0.92, 0.88):
                canvas.disc(frame.pixels(marker.shown_at), share * radius, COLOURS[marker.kind], opacity=0.06)


def paint_markers(markers: Sequence[Marker], frame: Frame, canvas: Canvas, labels: LabelLayer) -> None:
    spots = [frame.pixels(marker.shown_at) for marker in markers]
    badges = place_badges(
        spots, [marker.kind is Kind.PLACE and not marker.vague for marker in markers], frame
    )
    for marker, spot, badge in zip(markers, spots, badges, strict=True):
        _paint_pointer(canvas, spot, badge, COLOURS[marker.kind])
        labels.reserve(np.array([spot, badge]), RADIUS + RIM)
    for marker, badge in zip(markers, badges, strict=True):
        _paint_badge(marker, badge, canvas, labels)


def place_badges(spots: Sequence[Pixels], raised: Sequence[bool], frame: Frame) -> list[Pixels]:
    """Each badge goes on its spot, or above it if `raised`, or else to the nearest clear place."""
    turns = np.radians([0, 45, -45, 90, -90, 135, -135, 180])
    compass = np.column_stack([np.sin(turns), -np.cos(turns)])
    steps = np.vstack([(0, 0), *(ring * BADGE_SPACING * compass for ring in (0.8, 1.1, 1.6, 2.2, 3, 4))])
    badges: list[Pixels] = []
    for index, spot in enumerate(spots):
        places = spot + steps[int(raised[index]) :]
        room = np.minimum(places, (frame.width, frame.height) - places).min(axis=1) - RADIUS
        for badge in badges:
            room = np.minimum(room, np.hypot(*(places - badge).T) - BADGE_SPACING)
        for other in (*spots[:index], *spots[index + 1 :]):
            room = np.minimum(room, np.hypot(*(places - other).T) - RADIUS - 3 * RIM)
        badges.append(places[np.minimum(room, 0).argmax()])
    return badges


def _paint_pointer(canvas: Canvas, spot: Pixels, badge: Pixels, colour: str) -> None:
    if length := math.dist(spot, badge):
        across = (badge - spot)[::-1] * (1, -1) / length
        wedge = Polylines.of([np.array([spot, badge + 12 * across, badge - 12 * across, spot])])
        canvas.stroke(wedge, 4, "#ffffff")
        canvas.disc(spot, 7, "#ffffff")
        canvas.fill(wedge, colour)
        canvas.disc(spot, 4.5, colour)


def _paint_badge(marker: Marker, centre: Pixels, canvas: Canvas, labels: LabelLayer) -> None:
    for spread in (3, 1.5):
        canvas.disc(np.add(centre, (0, 2)), RADIUS + RIM + spread, "#141e32", opacity=0.1)
    canvas.disc(centre, RADIUS + RIM, "#ffffff")
    canvas.disc(centre, RADIUS, COLOURS[marker.kind])
    fits = text_width(marker.label, BADGE) < 1.6 * RADIUS and len(marker.label) <= MAX_BADGE_CHARACTERS
    if marker.label and fits:
        labels.add(render_text(marker.label, BADGE), centre)
        return
    if marker.kind in SYMBOLS:
        canvas.fill(Polylines.of([centre + np.reshape(SYMBOLS[marker.kind], (-1, 2))]), "#ffffff")
    else:
        canvas.disc(centre, 8, "#ffffff")
    _caption(marker.label, centre, labels)


def _caption(text: str, badge: Pixels, labels: LabelLayer) -> None:
    above = RADIUS + CAPTION.size + 8
    beside = above + text_width(text, CAPTION) / 2
    steps = np.array([(0, -above), (beside, 0), (-beside, 0), (0, above)])
    labels.add_where_free(text, CAPTION, badge + steps)
