"""Stops on a picture. A badge that would hide another moves aside and points to its spot."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from geo.pictures.canvas import Canvas
from geo.pictures.frame import Frame, Pixels
from geo.pictures.lettering import Ink, Lettering, inked, text_width
from geo.pictures.lines import Lines
from geo.place import Point
from geo.sphere import METRES_PER_DEGREE

BLUR_METRES = 300
# Reaches the corners of a cell of the blurring grid, so the true point is always under the disc.
VAGUE_RADIUS_METRES = 0.75 * BLUR_METRES
RADIUS = 23
RIM = 3.5
APART = 2 * (RADIUS + RIM) + 2
LONGEST_BADGE_LABEL = 2
BADGE = Ink(29, "#ffffff", halo=0, bold=True)
CAPTION = Ink(24, "#1d2430", halo=4, bold=True)


class Kind(StrEnum):
    HOME = "home"
    WORK = "work"
    PICKUP = "pickup"
    DROPOFF = "dropoff"
    PLACE = "place"


COLOURS = {
    Kind.HOME: "#27324a",
    Kind.WORK: "#27324a",
    Kind.PICKUP: "#0c8a4f",
    Kind.DROPOFF: "#d9531e",
    Kind.PLACE: "#d92f45",
}
HOUSE = (0, -14, 15, 0, 10, 0, 10, 12, 3, 12, 3, 4, -3, 4, -3, 12, -10, 12, -10, 0, -15, 0)
FLAG = (-9, -13, 13, -13, 8, -6, 13, 1, -6, 1, -6, 14, -9, 14)
SYMBOLS = {Kind.HOME: HOUSE, Kind.WORK: FLAG}


@dataclass(frozen=True)
class Marker:
    """A `label` of one or two characters goes in the badge, and a longer one beside it.

    Nothing in the picture of a `vague` marker depends on more than `blur(point)`.
    """

    point: Point
    label: str = ""
    kind: Kind = Kind.PLACE
    vague: bool = False

    @property
    def shown_at(self) -> Point:
        return blur(self.point) if self.vague else self.point


def blur(point: Point) -> Point:
    """The centre of the point's cell in a fixed grid. Unlike random noise, it cannot be averaged away."""
    lat_step = BLUR_METRES / METRES_PER_DEGREE
    lat = min(max((point[0] // lat_step + 0.5) * lat_step, -90), 90)
    lon_step = 360 / max(round(360 * math.cos(math.radians(lat)) / lat_step), 1)
    return Point(float(lat), float(((point[1] + 180) % 360 // lon_step + 0.5) * lon_step - 180))


def paint_vague_discs(markers: Sequence[Marker], frame: Frame, canvas: Canvas) -> None:
    radius = max(VAGUE_RADIUS_METRES / frame.metres_per_pixel, RADIUS + 13)
    for marker in markers:
        if marker.vague:
            for share in (1, 0.96, 0.92, 0.88):
                canvas.disc(frame.pixels(marker.shown_at), share * radius, COLOURS[marker.kind], opacity=0.06)


def paint_markers(markers: Sequence[Marker], frame: Frame, canvas: Canvas, lettering: Lettering) -> None:
    spots = [frame.pixels(marker.shown_at) for marker in markers]
    badges = place_badges(
        spots, [marker.kind is Kind.PLACE and not marker.vague for marker in markers], frame
    )
    for marker, spot, badge in zip(markers, spots, badges, strict=True):
        _paint_pointer(canvas, spot, badge, COLOURS[marker.kind])
        lettering.reserve(np.array([spot, badge]), RADIUS + RIM)
    for marker, badge in zip(markers, badges, strict=True):
        _paint_badge(marker, badge, canvas, lettering)


def place_badges(spots: Sequence[Pixels], raised: Sequence[bool], frame: Frame) -> list[Pixels]:
    """Each badge goes on its spot, or above it if `raised`, or else to the nearest clear place."""
    turns = np.radians([0, 45, -45, 90, -90, 135, -135, 180])
    compass = np.column_stack([np.sin(turns), -np.cos(turns)])
    steps = np.vstack([(0, 0), *(ring * APART * compass for ring in (0.8, 1.1, 1.6, 2.2, 3, 4))])
    badges: list[Pixels] = []
    for index, spot in enumerate(spots):
        places = spot + steps[int(raised[index]) :]
        room = np.minimum(places, (frame.width, frame.height) - places).min(axis=1) - RADIUS
        for badge in badges:
            room = np.minimum(room, np.hypot(*(places - badge).T) - APART)
        for other in (*spots[:index], *spots[index + 1 :]):
            room = np.minimum(room, np.hypot(*(places - other).T) - RADIUS - 3 * RIM)
        badges.append(places[np.minimum(room, 0).argmax()])
    return badges


def _paint_pointer(canvas: Canvas, spot: Pixels, badge: Pixels, colour: str) -> None:
    if length := math.dist(spot, badge):
        across = (badge - spot)[::-1] * (1, -1) / length
        wedge = Lines.of([np.array([spot, badge + 12 * across, badge - 12 * across, spot])])
        canvas.stroke(wedge, 4, "#ffffff")
        canvas.disc(spot, 7, "#ffffff")
        canvas.fill(wedge, colour)
        canvas.disc(spot, 4.5, colour)


def _paint_badge(marker: Marker, centre: Pixels, canvas: Canvas, lettering: Lettering) -> None:
    for spread in (3, 1.5):
        canvas.disc(np.add(centre, (0, 2)), RADIUS + RIM + spread, "#141e32", opacity=0.1)
    canvas.disc(centre, RADIUS + RIM, "#ffffff")
    canvas.disc(centre, RADIUS, COLOURS[marker.kind])
    fits = text_width(marker.label, BADGE) < 1.6 * RADIUS and len(marker.label) <= LONGEST_BADGE_LABEL
    if marker.label and fits:
        lettering.put(inked(marker.label, BADGE), centre)
        return
    if marker.kind in SYMBOLS:
        canvas.fill(Lines.of([centre + np.reshape(SYMBOLS[marker.kind], (-1, 2))]), "#ffffff")
    else:
        canvas.disc(centre, 8, "#ffffff")
    _caption(marker.label, centre, lettering)


def _caption(text: str, badge: Pixels, lettering: Lettering) -> None:
    above = RADIUS + CAPTION.size + 8
    beside = above + text_width(text, CAPTION) / 2
    steps = np.array([(0, -above), (beside, 0), (-beside, 0), (0, above)])
    lettering.put_where_free(text, CAPTION, badge + steps)
