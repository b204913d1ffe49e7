"""Anti-aliased lines and polygons, which Pillow lacks. Each is a coverage mask, blended with a colour."""

import math

import numpy as np
from numba import njit
from numpy.typing import NDArray
from PIL import Image, ImageColor, ImageDraw

from geo.pictures.frame import Frame, Pixels
from geo.pictures.lines import Polylines

# Areas are drawn this many times too large, and reduced.
SUPERSAMPLING = 2


class Canvas:
    """An RGB picture of the size of a frame. Shapes are given in pixels."""

    def __init__(self, frame: Frame, colour: str) -> None:
        self._frame = frame
        self._pixels = np.array(Image.new("RGB", (frame.width, frame.height), colour))

    def finish(self) -> Image.Image:
        return Image.fromarray(self._pixels)

    def stroke(self, lines: Polylines, width: float, colour: str, opacity: float = 1) -> None:
        """Draw polylines with round ends and joins."""
        if window := self._window(lines.points, width / 2 + 1):
            corner, (columns, rows) = window
            mask = np.zeros((rows, columns), dtype=np.uint8)
            _rasterize(
                mask, np.ascontiguousarray(lines.points - corner), lines.starts, width / 2, 255.0 * opacity
            )
            _blend(self._pixels, mask, *corner, ImageColor.getrgb(colour))

    def disc(self, centre: Pixels, radius: float, colour: str, opacity: float = 1) -> None:
        self.stroke(Polylines.of([np.array([centre, centre])]), 2 * radius, colour, opacity)

    def fill(self, outlines: Polylines, colour: str) -> None:
        if window := self._window(outlines.points, 1):
            corner, (columns, rows) = window
            mask = Image.new("L", (SUPERSAMPLING * columns, SUPERSAMPLING * rows))
            pen = ImageDraw.Draw(mask)
            for outline in Polylines(SUPERSAMPLING * (outlines.points - corner), outlines.starts).flat():
                pen.polygon(outline, 255)
            _blend(self._pixels, np.array(mask.reduce(SUPERSAMPLING)), *corner, ImageColor.getrgb(colour))

    def _window(self, points: Pixels, margin: float) -> tuple[tuple[int, int], tuple[int, int]] | None:
        """The corner and size of the part of the picture that the points reach."""
        if not len(points):
            return None
        x, y = points.T
        left, top = max(int(x.min() - margin), 0), max(int(y.min() - margin), 0)
        right = min(math.ceil(x.max() + margin), self._frame.width)
        bottom = min(math.ceil(y.max() + margin), self._frame.height)
        return ((left, top), (right - left, bottom - top)) if left < right and top < bottom else None


@njit(cache=True, nogil=True)
def _blend(
    pixels: NDArray[np.uint8], mask: NDArray[np.uint8], left: int, top: int, colour: tuple[int, ...]
) -> None:
    red, green, blue = np.uint16(colour[0]), np.uint16(colour[1]), np.uint16(colour[2])
    for row in range(mask.shape[0]):
        covers, line = mask[row], pixels[top + row, left:].reshape(-1)
        # With no branch and no true division, this loop becomes vector instructions.
        for column in range(len(covers)):
            cover = np.uint16(covers[column])
            line[3 * column] = _mix(line[3 * column], red, cover)
            line[3 * column + 1] = _mix(line[3 * column + 1], green, cover)
            line[3 * column + 2] = _mix(line[3 * column + 2], blue, cover)


@njit(cache=True, nogil=True, inline="always")
def _mix(under: np.uint8, over: np.uint16, cover: np.uint16) -> np.uint16:
    total = np.uint16(np.uint16(under) * np.uint16(255 - cover) + over * cover + 128)
    return np.uint16(np.uint16(total + (total >> 8)) >> 8)


@njit(cache=True, nogil=True)
def _rasterize(
    mask: NDArray[np.uint8], points: Pixels, starts: NDArray[np.int64], radius: float, full: float
) -> None:
    for line in range(len(starts) - 1):
        for first in range(starts[line], starts[line + 1] - 1):
            # Half a pixel less, so that whole numbers are the centres of pixels.
            x, y = points[first, 0] - 0.5, points[first, 1] - 0.5
            across, down = points[first + 1, 0] - 0.5 - x, points[first + 1, 1] - 0.5 - y
            _rasterize_segment(mask, x, y, across, down, radius + 0.5, full)


@njit(cache=True, nogil=True, fastmath=True)
def _rasterize_segment(
    mask: NDArray[np.uint8], x: float, y: float, across: float, down: float, reach: float, full: float
) -> None:
    """A pixel fades out over the last pixel's width of `reach`, by its distance from the segment."""
    per_length = 1 / (across * across + down * down + 1e-9)
    top, bottom = math.ceil(min(y, y + down) - reach), math.floor(max(y, y + down) + reach)
    for row in range(max(top, 0), min(bottom + 1, mask.shape[0])):
        left, right = _column_range(x, row - y, across, down, reach)
        for column in range(max(left, 0), min(right + 1, mask.shape[1])):
            share = min(max(((column - x) * across + (row - y) * down) * per_length, 0.0), 1.0)
            gap = math.sqrt((column - x - share * across) ** 2 + (row - y - share * down) ** 2)
            mask[row, column] = max(mask[row, column], int(full * min(reach - gap, 1.0)))


@njit(cache=True, nogil=True, fastmath=True)
def _column_range(x: float, below: float, across: float, down: float, reach: float) -> tuple[int, int]:
    """The columns worth trying in a row that lies `below` the segment's start."""
    first, last = 0.0, 1.0
    if abs(down) > 1:
        first = min(max((below - reach) / down, 0.0), 1.0)
        last = min(max((below + reach) / down, 0.0), 1.0)
    one, other = x + first * across, x + last * across
    return math.ceil(min(one, other) - reach), math.floor(max(one, other) + reach)
