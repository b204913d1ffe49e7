"""Text on a picture, kept clear of the route, the markers and other text."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image, ImageDraw, ImageFont

from geo.pictures.fonts import legible
from geo.pictures.frame import Frame, Pixels

CELL = 4
LONGEST_TEXT = 32


class Ink(NamedTuple):
    size: int
    colour: str
    halo: int = 3
    bold: bool = False


@lru_cache(maxsize=256)
def inked(text: str, ink: Ink) -> Image.Image | None:
    """The text, with a pale halo, on a clear ground; None if none of it can be written."""
    text, font = _set(text, ink)
    if not text:
        return None
    left, top, right, bottom = font.getbbox(text, stroke_width=ink.halo)
    stamp = Image.new("RGBA", (int(right - left) + 2, int(bottom - top) + 2), "#ffffff00")
    ImageDraw.Draw(stamp).text(
        (1 - left, 1 - top), text, ink.colour, font, stroke_width=ink.halo, stroke_fill="#ffffffe0"
    )
    return stamp


@lru_cache(maxsize=4096)
def text_width(text: str, ink: Ink) -> float:
    text, font = _set(text, ink)
    return font.getlength(text)


def _set(text: str, ink: Ink) -> tuple[str, ImageFont.FreeTypeFont]:
    text, font = legible(" ".join(text.split()), ink.size, bold=ink.bold)
    return text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 1] + "…", font


class Lettering:
    """Collects text while the shapes are drawn, and prints it on the finished picture."""

    def __init__(self, frame: Frame) -> None:
        self._taken = np.zeros((frame.height // CELL, frame.width // CELL), dtype=bool)
        self._stamps: list[tuple[Image.Image, Pixels]] = []

    def reserve(self, points: Pixels, radius: float) -> None:
        cells, inside = self._cells(points, radius)
        self._taken.flat[cells[inside]] = True

    def put(self, stamp: Image.Image | None, centre: Pixels, degrees: float = 0) -> None:
        """Print it whatever lies there. `degrees` turn it clockwise."""
        if stamp is not None:
            self.reserve(spines(centre, stamp.width, degrees), stamp.height / 2 + CELL)
            self._stamps.append((stamp.rotate(-degrees, Image.Resampling.BICUBIC, expand=True), centre))

    def put_where_free(self, text: str, ink: Ink, centres: Pixels, degrees: ArrayLike = 0) -> bool:
        """Print it at the first of the centres that has room, if any has."""
        slopes = np.broadcast_to(degrees, len(centres))
        cells, inside = self._cells(spines(centres, text_width(text, ink), slopes), ink.size / 2)
        free = np.flatnonzero((inside & ~self._taken.take(cells, mode="clip")).all(axis=(1, 2, 3)))
        if len(free):
            self.put(inked(text, ink), centres[free[0]], slopes[free[0]])
        return len(free) > 0

    def print_on(self, picture: Image.Image) -> None:
        for stamp, (x, y) in self._stamps:
            picture.paste(stamp, (round(x - stamp.width / 2), round(y - stamp.height / 2)), stamp)

    def _cells(self, points: Pixels, radius: float) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
        """The cells of a square about each point, and which of them lie in the picture."""
        reach = np.arange(-round(radius / CELL), round(radius / CELL) + 1)
        cell = (points // CELL).astype(np.intp)
        x, y = cell[..., 0, None, None] + reach, cell[..., 1, None, None] + reach[:, None]
        rows, columns = self._taken.shape
        return y * columns + x, ((x >= 0) & (x < columns)) & ((y >= 0) & (y < rows))


def spines(centres: Pixels, length: float, degrees: ArrayLike) -> Pixels:
    """For each centre, points along the middle of a line of text."""
    along = np.linspace(-length / 2, length / 2, int(length / (4 * CELL)) + 2)
    return centres[..., None, :] + along[:, None] * heading(degrees)[..., None, :]


def heading(degrees: ArrayLike) -> Pixels:
    radians = np.radians(degrees)
    return np.stack([np.cos(radians), np.sin(radians)], axis=-1)
