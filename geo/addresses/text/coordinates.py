"""Parses coordinates: decimal, in degrees and minutes, or inside a map link."""

import re
import unicodedata

from geo.addresses.text.map_links import find_link, read_link
from geo.place import Point

MAX_LINK_CHARACTERS = 2_000

_MAX_PAIR_CHARACTERS = 120
_PLAIN_PAIR = re.compile(r"(-?\d{1,3}\.\d+), ?(-?\d{1,3}\.\d+)")
_SIGNS = str.maketrans("º˚′’‘´″”“−–—", "°°''''\"\"\"---")
_NOISE = re.compile(r"gps|coord\w*|координаты|坐标|[()\[\]{}<>:=\u200e\u200f]|^\s*@")
_AXIS_WORDS = (
    (re.compile(r"\"?\b(?:latitude|latitud|lat|широта)(?![a-z])\.?\"?|纬度"), " lat "),
    (re.compile(r"\"?\b(?:longitude|longitud|long|lon|lng|долгота)(?![a-z])\.?\"?|经度"), " lon "),
    (re.compile(r"north|с\. ?ш\.?|北纬"), "n"),
    (re.compile(r"south|ю\. ?ш\.?|南纬"), "s"),
    (re.compile(r"east|в\. ?д\.?|东经"), "e"),
    (re.compile(r"west|з\. ?д\.?|西经|(?<![a-z])o(?![a-z])"), "w"),
)
_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = rf"[+-]? ?{_NUMBER}(?: ?°(?: ?{_NUMBER} ?'(?: ?{_NUMBER} ?\"?)?| ?{_NUMBER}(?= ?[nsew]))?)?"
_SPACED_ANGLE = rf"\d{{1,3}} \d\d?(?: {_NUMBER}|[.,]\d+)"
_BETWEEN = r"(?: ?[,;/|] ?| )"
_PAIRS = [
    re.compile(pattern)
    for pattern in (
        rf"(?P<one>{_ANGLE}){_BETWEEN}(?P<two>{_ANGLE})",
        rf"(?P<one>{_ANGLE}|{_SPACED_ANGLE}) ?(?P<one_axis>[nsew]){_BETWEEN}?"
        rf"(?P<two>{_ANGLE}|{_SPACED_ANGLE}) ?(?P<two_axis>[nsew])",
        rf"(?P<one_axis>[nsew]|lat|lon) ?(?P<one>{_ANGLE}|{_SPACED_ANGLE}){_BETWEEN}?"
        rf"(?P<two_axis>[nsew]|lat|lon) ?(?P<two>{_ANGLE}|{_SPACED_ANGLE})",
    )
]
_LONGITUDE_AXES = ("e", "w", "lon")
_WELL_KNOWN_TEXT = re.compile(r"point (-?\d+\.\d+) (-?\d+\.\d+)")


def is_link(text: str) -> bool:
    """Whether the text contains a URL."""
    return find_link(text[:MAX_LINK_CHARACTERS]) is not None


def read_coordinates(text: str) -> Point | None:
    """The pair as written, which may be swapped or off the globe. "12 14" is no pair: it has no decimals."""
    if plain := _PLAIN_PAIR.fullmatch(text):
        return Point(float(plain[1]), float(plain[2]))
    if link := find_link(text[:MAX_LINK_CHARACTERS]):
        target = read_link(link)
        return None if target.is_guess else target.point
    if len(text) > _MAX_PAIR_CHARACTERS:
        return None
    text = _NOISE.sub(" ", unicodedata.normalize("NFKC", text.translate(_SIGNS)).lower().replace("''", '"'))
    for words, axis in _AXIS_WORDS:
        text = words.sub(axis, text)
    text = " ".join(text.split()).strip(" ,;.")
    if found := _WELL_KNOWN_TEXT.fullmatch(text):
        return Point(float(found[2]), float(found[1]))
    found = next((found for pair in _PAIRS if (found := pair.fullmatch(text))), None)
    return _from_angles(found.groupdict()) if found else None


def is_on_globe(point: Point) -> bool:
    return abs(point.lat) <= 90 and abs(point.lon) <= 180


def _from_angles(parts: dict[str, str]) -> Point | None:
    axes = parts.get("one_axis", ""), parts.get("two_axis", "")
    one, two = _degrees(parts["one"], axes[0]), _degrees(parts["two"], axes[1])
    if one is None or two is None:
        return None
    if not axes[0]:
        return Point(one, two) if re.search(r"[.,°]", parts["one"] + parts["two"]) else None
    if (axes[0] in _LONGITUDE_AXES) == (axes[1] in _LONGITUDE_AXES):
        return None
    return Point(two, one) if axes[0] in _LONGITUDE_AXES else Point(one, two)


def _degrees(angle: str, axis: str) -> float | None:
    whole, *fractions = (float(number.replace(",", ".")) for number in re.findall(_NUMBER, angle))
    if max(fractions, default=0) >= 60:
        return None
    size = whole + sum(fraction / 60**power for power, fraction in enumerate(fractions, 1))
    return -size if angle.startswith("-") or axis in ("s", "w") else size
