"""The geocoder that the chat, the command line and rosters all use."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType

from geo.addresses.index.address_index import AddressIndex
from geo.addresses.results import Match, Precision, Problem, QueryTooLong, Search, Status
from geo.addresses.search.aliases import exact_alias, fuzzy_aliases
from geo.addresses.search.houses import APPROXIMATE_PREFIX
from geo.addresses.search.query import find_candidates
from geo.addresses.search.ranking import MAX_MATCHES, rank_candidates
from geo.addresses.spatial import metres_apart
from geo.addresses.text.coordinates import MAX_LINK_CHARACTERS, is_link, is_on_globe, read_coordinates
from geo.addresses.text.map_links import LinkTarget, find_link, read_link
from geo.addresses.text.plus_codes import is_full, split_plus_code, spot_of
from geo.place import Place, Point

MAX_QUERY_CHARACTERS = 300

_GUESS_SCORE = 0.5
_AT_THE_DOOR_METRES = 25.0
_NEAR_A_DOOR_METRES = 80.0
_ON_THE_MAP_METRES = 5_000.0


class Geocoder:
    """Searches coordinates, aliases and a map's addresses, and names points.

    It is cheap to make. Without an index it knows aliases and coordinates alone.
    """

    def __init__(
        self,
        index: AddressIndex | Callable[[], AddressIndex] | None,
        aliases: Mapping[str, Place] = MappingProxyType({}),
    ) -> None:
        """`index` may be a function that opens the index, which is then called on first use."""
        self._source, self._aliases = index, aliases
        self.has_map = index is not None

    @cached_property
    def _index(self) -> AddressIndex | None:
        return self._source() if callable(self._source) else self._source

    def search(self, text: str) -> Search:
        """The places that `text` may mean. Coordinates are taken as given, even off the map."""
        text = " ".join(text.strip().replace("\n", ", ").split())
        limit = MAX_LINK_CHARACTERS if is_link(text) else MAX_QUERY_CHARACTERS
        if len(text) > limit:
            raise QueryTooLong(f"is too long: it has {len(text):,} characters, and the limit is {limit:,}")
        if point := read_coordinates(text):
            return self._search_point(point)
        if place := exact_alias(self._aliases, text):
            return Search(Status.FOUND, (Match(place, 1.0),))
        if link := find_link(text):
            return self._search_link(read_link(link))
        if coded := split_plus_code(text):
            return self._search_plus_code(*coded)
        return self._search_words(text)

    def _search_words(self, text: str) -> Search:
        on_map = find_candidates(self._index, text) if self._index else []
        return rank_candidates(self._index, [*fuzzy_aliases(self._aliases, text), *on_map])

    def describe(self, point: Sequence[float]) -> Place:
        """A name for a pin, from the nearest address, named place or street. The pin is not moved."""
        pin = Point(*point)
        coordinates = f"{pin.lat:.5f}, {pin.lon:.5f}"
        if self._index is None:
            return Place(coordinates, "", pin)
        door, street = _nearest_door(self._index, pin)
        area = self._index.area_at(pin, street)
        return Place(door or (APPROXIMATE_PREFIX + area if area else coordinates), area, pin)

    def _search_link(self, target: LinkTarget) -> Search:
        """One that marks no spot: what its words find, and the centre of its view, for a person to choose."""
        matches = self._search_words(target.words[:MAX_QUERY_CHARACTERS]).matches if target.words else ()
        if target.point and is_on_globe(target.point):
            view = target.point
            nearest = sorted(matches, key=lambda it: metres_apart(it.place.point, view))[: MAX_MATCHES - 1]
            matches = (*nearest, Match(self.describe(view), _GUESS_SCORE, Precision.STREET))
        if matches:
            return Search(Status.AMBIGUOUS, matches)
        return Search(Status.NONE, problem=Problem.LINK_WITHOUT_COORDINATES)

    def _search_plus_code(self, code: str, rest: str) -> Search:
        """A short code is sure only if it falls on the map, and any words with it are understood."""
        if is_full(code):
            return self._search_point(spot_of(code, Point(0, 0)))
        beside = self._search_words(rest).matches if rest else ()
        has_streets = self._index is not None and len(self._index.traces.point) > 0
        near = (
            beside[0].place.point if beside else self._index.centre if self._index and has_streets else None
        )
        if near is None or not self._is_on_map(point := spot_of(code, near)):
            return Search(Status.NONE)
        is_sure = not rest or (bool(beside) and metres_apart(near, point) < _ON_THE_MAP_METRES)
        match = Match(self.describe(point), 1.0 if is_sure else _GUESS_SCORE)
        return Search(Status.FOUND if is_sure else Status.AMBIGUOUS, (match,))

    def _search_point(self, point: Point) -> Search:
        swapped = Point(point.lon, point.lat)
        if is_on_globe(point) and (self._is_on_map(point) or not self._is_on_map(swapped)):
            return Search(Status.FOUND, (Match(self.describe(point), 1.0),))
        if is_on_globe(swapped):
            return Search(Status.AMBIGUOUS, (Match(self.describe(swapped), _GUESS_SCORE),), Problem.SWAPPED)
        return Search(Status.NONE)

    def _is_on_map(self, point: Point) -> bool:
        return bool(
            self._index and is_on_globe(point) and self._index.streets_near(point, _ON_THE_MAP_METRES)
        )


def _nearest_door(index: AddressIndex, pin: Point) -> tuple[str, int | None]:
    """The label of the nearest house or landmark, if one is near, and the street of a house."""
    doors: list[tuple[float, str, int | None]] = []
    if (house := index.house_near(pin, _NEAR_A_DOOR_METRES)) is not None:
        street = index.street_of(house)
        label = index.address(index.texts[int(index.houses.written[house])], street)
        if not index.houses.estimated[house]:
            doors.append((metres_apart(index.houses.point[house], pin), label, street))
    if (landmark := index.landmark_near(pin, _NEAR_A_DOOR_METRES)) is not None:
        doors.append((metres_apart(index.point(landmark), pin), index.label(landmark), None))
    if not doors:
        return "", None
    metres, label, own_street = min(doors, key=lambda door: door[0])
    return (label if metres <= _AT_THE_DOOR_METRES else APPROXIMATE_PREFIX + label), own_street
