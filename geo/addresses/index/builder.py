"""Builds the index: groups ways and houses into streets, and keeps distant streets of one name apart."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.addresses.index.address_index import NO_SECOND, AddressIndex, Features, Houses, Traces
from geo.addresses.index.estimates import lane_mouths, with_streets
from geo.addresses.index.names import NameIndex
from geo.addresses.index.records import Address, FeatureKind, MapRecords, NamedPlace, Position, StreetPiece
from geo.addresses.spatial import cluster_by_name
from geo.addresses.text.house_numbers import HouseNumber, parse_house_number, split_house_numbers
from geo.addresses.text.lexicon import lexicon
from geo.addresses.text.tokens import words_of
from geo.sphere import metres_between, points_along

_TRACE_SPACING_METRES = 30.0
_STREET_GAP_METRES = 500.0
_DISTRICT_GAP_METRES = 3_000.0
_MIN_DISTRICT_METRES = 400.0
# A few houses bear a wrong town or postcode, and should not stretch it over the whole map.
_SHARE_WITHIN_RADIUS = 0.98
_FIRST_HALF_OF_POSTCODE = re.compile(r"\w{2,5}(?=[ -]\w{3,4}$)")


class _StringTable(dict[str, int]):
    def __missing__(self, text: str) -> int:
        number = self[text] = len(self)
        return number

    def numbers(self, texts: Iterable[str]) -> NDArray[np.int32]:
        return np.fromiter(map(self.__getitem__, texts), np.int32)


class _House(NamedTuple):
    number: HouseNumber
    written: str
    address: Address


def build_index(records: MapRecords) -> AddressIndex:
    texts = _StringTable({"": 0})
    trace_points, piece_of_trace = _sample_streets(records.streets)
    point_names = [records.streets[piece].names for piece in piece_of_trace.tolist()]
    addresses = [*with_streets(records.addresses, trace_points, point_names), *lane_mouths(records.streets)]
    houses = list(_parse_houses(addresses))
    house_points = _array([house.address.point for house in houses])
    # Roadway points and houses are clustered together, so that a house joins the nearby street of its name.
    point_names += [(house.address.street,) for house in houses]
    points = np.concatenate([trace_points, house_points])
    spelling = cache(lambda name: " ".join(words_of(name)))
    street_of = cluster_by_name(
        points, _StringTable().numbers(spelling(names[0]) for names in point_names), _STREET_GAP_METRES
    )
    streets = [_street_feature(rows, point_names, points, len(trace_points)) for rows in _groups(street_of)]
    coded = [*((it.postcode, it.point) for it in records.addresses if it.postcode), *records.postcodes]
    places = [*streets, *records.places, *_districts(houses, house_points), *_postcodes(coded)]
    street_of_trace, street_of_house = np.split(street_of, [len(trace_points)])
    features = Features(
        np.array([place.kind for place in places], np.int8),
        texts.numbers(place.names[0] for place in places),
        _array([place.point for place in places]),
        np.array([place.radius_metres for place in places], np.float64),
    )
    order, starts = _sorted_by(street_of_trace, len(streets))
    traces = Traces(starts, trace_points[order])
    columns = _house_columns(houses, house_points, _sorted_by(street_of_house, len(streets)), texts)
    names = NameIndex.of(() if place.kind is FeatureKind.POSTCODE else place.names for place in places)
    return AddressIndex(list(texts), _label_format(streets), names, features, columns, traces)


def _parse_houses(addresses: Iterable[Address]) -> Iterator[_House]:
    for address in addresses:
        for written in split_house_numbers(address.number):
            if number := parse_house_number(written):
                yield _House(number, written, address)


def _sample_streets(pieces: Sequence[StreetPiece]) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Points along the ways, and the way of each. Every node is kept, since streets cross at nodes."""
    corners = _array([point for piece in pieces for point in piece.line])
    piece_of = np.repeat(np.arange(len(pieces)), np.array([len(piece.line) for piece in pieces], np.int64))
    is_long = metres_between(corners[:-1], corners[1:]) > _TRACE_SPACING_METRES
    first = np.flatnonzero(is_long & (piece_of[:-1] == piece_of[1:]))
    between, segment = points_along(corners[first], corners[first + 1], _TRACE_SPACING_METRES)
    return np.concatenate([corners, between]), np.concatenate([piece_of, piece_of[first[segment]]])


def _street_feature(
    rows: NDArray[np.intp], point_names: Sequence[tuple[str, ...]], points: NDArray[np.float64], traced: int
) -> NamedPlace:
    """One street, placed on its roadway, if that is mapped, as near to its middle as possible."""
    names = dict.fromkeys(
        name for names in dict.fromkeys(point_names[row] for row in rows.tolist()) for name in names
    )
    spots = points[rows[rows < traced] if rows[0] < traced else rows]
    middle = spots[metres_between(spots, (spots.min(axis=0) + spots.max(axis=0)) / 2).argmin()]
    radius = float(metres_between(points[rows], middle).max())
    return NamedPlace(FeatureKind.STREET, tuple(names), (middle[0], middle[1]), radius)


def _districts(houses: Sequence[_House], points: NDArray[np.float64]) -> Iterator[NamedPlace]:
    """The suburbs and towns that addresses name, since many maps have no other trace of them."""
    for names in ([house.address.suburb for house in houses], [house.address.town for house in houses]):
        numbers = _StringTable({"": 0}).numbers(names)
        named = np.flatnonzero(numbers)
        for group in _groups(cluster_by_name(points[named], numbers[named], _DISTRICT_GAP_METRES)):
            yield _circle_around(
                FeatureKind.DISTRICT, names[named[group[0]]], points[named[group]], _MIN_DISTRICT_METRES
            )


def _postcodes(coded: Sequence[tuple[str, Position]]) -> Iterator[NamedPlace]:
    rows: dict[str, list[int]] = defaultdict(list)
    points = _array([point for _, point in coded])
    for row, (postcode, _) in enumerate(coded):
        rows[postcode.upper()].append(row)
    for postcode in list(rows):
        if first_half := _FIRST_HALF_OF_POSTCODE.match(postcode):
            rows[first_half[0]] += rows[postcode]
    return (
        _circle_around(FeatureKind.POSTCODE, postcode, points[own], 0.0) for postcode, own in rows.items()
    )


def _circle_around(
    kind: FeatureKind, name: str, points: NDArray[np.float64], min_metres: float
) -> NamedPlace:
    middle = np.sort(points, axis=0)[len(points) // 2]
    radius = np.sort(metres_between(points, middle))[int(len(points) * _SHARE_WITHIN_RADIUS)]
    return NamedPlace(kind, (name,), (middle[0], middle[1]), max(float(radius), min_metres))


def _house_columns(
    houses: Sequence[_House],
    points: NDArray[np.float64],
    by_street: tuple[NDArray[np.intp], NDArray[np.int64]],
    texts: _StringTable,
) -> Houses:
    order, starts = by_street
    ordered = [houses[row] for row in order.tolist()]
    seconds = (house.number.second for house in ordered)
    return Houses(
        starts=starts,
        first=np.fromiter((house.number.first for house in ordered), np.int32),
        second=np.fromiter((NO_SECOND if second is None else second for second in seconds), np.int32),
        suffix=texts.numbers(house.number.suffix for house in ordered),
        written=texts.numbers(house.written for house in ordered),
        postcode=texts.numbers(house.address.postcode.upper() for house in ordered),
        suburb=texts.numbers(house.address.suburb for house in ordered),
        town=texts.numbers(house.address.town for house in ordered),
        point=points[order],
        estimated=np.fromiter((house.address.estimated for house in ordered), np.bool_),
    )


def _label_format(streets: Iterable[NamedPlace]) -> str:
    """The number goes where the language of most street names puts it."""
    formats = lexicon().label_formats
    votes = Counter(
        formats[word] for street in streets for word in words_of(street.names[0]) if word in formats
    )
    return max(votes, key=votes.__getitem__, default=formats["street"])


def _sorted_by(numbers: NDArray[np.int32], count: int) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
    order = np.argsort(numbers, kind="stable")
    return order, np.searchsorted(numbers[order], np.arange(count + 1))


def _groups(numbers: NDArray[np.int32]) -> list[NDArray[np.intp]]:
    """The rows that hold 0, those that hold 1, and so on."""
    order, starts = _sorted_by(numbers, int(numbers.max(initial=-1)) + 1)
    return np.split(order, starts[1:])[:-1]


def _array(points: Sequence[tuple[float, float]]) -> NDArray[np.float64]:
    return np.array(points, np.float64).reshape(-1, 2)
