"""Plus codes, which phones give for a place that has no address: 9C3RHXHG+HV, or HXHG+HV and a town."""

import re

from openlocationcode import openlocationcode

from geo.place import Point

_DIGIT = "[23456789CFGHJMPQRVWX]"
_CODE = re.compile(rf"(?<![\w+])(?:{_DIGIT}{{2}}){{2,4}}\+{_DIGIT}{{2,7}}(?![\w+])", re.IGNORECASE)


def split_plus_code(text: str) -> tuple[str, str] | None:
    """The code in a text, and the rest of it."""
    found = _CODE.search(text)
    if found is None or not (is_full(found[0]) or openlocationcode.isShort(found[0])):
        return None
    return found[0], f"{text[: found.start()]} {text[found.end() :]}".strip(" ,")


def is_full(code: str) -> bool:
    return bool(openlocationcode.isFull(code))


def spot_of(code: str, near: Point) -> Point:
    """A short code repeats, at the usual length every degree, and means the one that is nearest."""
    area = openlocationcode.decode(openlocationcode.recoverNearest(code, *near))
    return Point(round(area.latitudeCenter, 7), round(area.longitudeCenter, 7))
