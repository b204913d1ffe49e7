"""The coordinates inside a Google, Apple, Yandex, Waze or OpenStreetMap link. A link is never fetched."""

import re
from typing import NamedTuple
from urllib.parse import parse_qsl, unquote_plus

from geo.place import Point

_LINK = re.compile(
    r"(?:https?://|geo:-?\d|www\.|(?:[\w-]+\.)*(?:google|goo|apple|yandex|openstreetmap|osm|waze)\.[a-z.]+/)\S*",
    re.IGNORECASE,
)
_PAIR = r"(-?\d{1,3}(?:\.\d+)?) ?, ?(-?\d{1,3}(?:\.\d+)?)"
# The place that was marked comes before the middle of the view.
_MARKER_PARAMETERS = (
    "destination",
    "daddr",
    "q",
    "query",
    "coordinate",
    "whatshere[point]",
    "poi[point]",
    "pt",
)
_VIEW_PARAMETERS = ("ll", "sll", "center", "viewpoint")
_YANDEX_LONGITUDE_FIRST = ("whatshere[point]", "poi[point]", "pt", "ll", "sll")
_MARKERS_IN_PATH = (r"!3d(-?[\d.]+)!4d(-?[\d.]+)", rf"/(?:place|search)/{_PAIR}")
# A route's last stop. In Google's data, the longitude comes first.
_ENDS_OF_ROUTES = (
    rf"/dir/(?:[^/@]*/)+{_PAIR}/?(?:$|[@?]|data=)",
    rf"[?&](?:route|rtext)=[^&#]*[;~]{_PAIR}(?:$|[&#])",
)
_LAST_STOP_IN_DATA = re.compile(r"/dir/.*!1d(?P<lon>-?[\d.]+)!2d(?P<lat>-?[\d.]+)(?:!3e\d)?(?:$|[?&]|!5)")
_WORDS_IN_PATH = re.compile(r"/(?:place|search|dir(?:/[^/@]*)*)/([^/@?]+)/?(?:$|[@?]|data=)")
_WORDS_PARAMETERS = ("destination", "daddr", "q", "query", "text")
_ROUTE = re.compile(r"/dir/|/directions|[?&](?:rtext|saddr)=")
_VIEWS_IN_PATH = (rf"@{_PAIR}", r"map=[\d.]+/(-?[\d.]+)/(-?[\d.]+)", rf"^geo:(?!0,0\b){_PAIR}")
_SHORT_OSM_LINK = re.compile(r"(?:osm|openstreetmap)\.org/go/([\w~@]{4,12})", re.ASCII)
_SHORT_OSM_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_~"


class LinkTarget(NamedTuple):
    """What a link is about. If it only names that in `words`, or is a route, its view is a mere guess."""

    point: Point | None
    is_guess: bool = False
    words: str = ""


def find_link(text: str) -> str | None:
    """The first URL in the text, if any."""
    found = _LINK.search(text)
    return found[0] if found else None


def read_link(link: str) -> LinkTarget:
    """The marked place or the end of the route, or else the centre of the view."""
    parameters = dict(parse_qsl(link.partition("?")[2].replace("#", "&")))
    path = unquote_plus(link)

    def in_parameters(names: tuple[str, ...]) -> Point | None:
        for name in names:
            if found := re.match(rf"(?:loc: ?)?{_PAIR}(?![\d.]| ?[a-z])", parameters.get(name, "")):
                is_reversed = "yandex." in link.lower() and name in _YANDEX_LONGITUDE_FIRST
                return _point(*(found.groups()[::-1] if is_reversed else found.groups()))
        return None

    def in_path(patterns: tuple[str, ...]) -> Point | None:
        # A Google link lists the places looked at earlier before the one that is shown.
        return next(
            (_point(*found[-1]) for pattern in patterns if (found := re.findall(pattern, path))), None
        )

    last_stop = _LAST_STOP_IN_DATA.search(path)
    marked = (
        _point(parameters.get("mlat", ""), parameters.get("mlon", ""))
        or in_path(_ENDS_OF_ROUTES)
        or (last_stop and _point(last_stop["lat"], last_stop["lon"]))
        or in_path(_MARKERS_IN_PATH)
        or in_parameters(_MARKER_PARAMETERS)
    )
    if marked:
        return LinkTarget(marked)
    view = in_parameters(_VIEW_PARAMETERS) or in_path(_VIEWS_IN_PATH) or _from_short_osm_link(link)
    named = _WORDS_IN_PATH.search(path)
    words = named[1] if named else next(filter(None, map(parameters.get, _WORDS_PARAMETERS)), "")
    # These two put a pin at the coordinates, and take the words as its label.
    is_labelled = link.startswith("geo:") or ("apple." in link and "ll" in parameters)
    if view and is_labelled:
        return LinkTarget(view)
    return LinkTarget(view, is_guess=bool(words or _ROUTE.search(path)), words=words)


def _from_short_osm_link(link: str) -> Point | None:
    """Its code is the bits of longitude and latitude, interleaved."""
    if not (found := _SHORT_OSM_LINK.search(link)):
        return None
    bits = "".join(f"{_SHORT_OSM_DIGITS.index(digit):06b}" for digit in found[1].replace("@", "~"))
    east, north = (int(half, 2) / 2 ** len(half) for half in (bits[::2], bits[1::2]))
    return Point(north * 180 - 90, east * 360 - 180)


def _point(lat: str, lon: str) -> Point | None:
    is_pair = all(re.fullmatch(r"-?\d{1,3}(?:\.\d+)?", number) for number in (lat, lon))
    return Point(float(lat), float(lon)) if is_pair else None
