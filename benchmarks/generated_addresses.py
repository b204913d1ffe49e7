"""A region of generated towns, for trying the address search at a size that no test map has."""

import random
from collections.abc import Iterable

from geo.addresses.index.records import Address, MapRecords, Position, StreetPiece
from geo.sphere import METRES_PER_DEGREE

STREETS_PER_TOWN = 100
HOUSES_PER_STREET = 40

_IN_EVERY_TOWN = ("High Street", "Church Road")
_TYPES = ("Road", "Street", "Avenue", "Close", "Drive", "Lane", "Way", "Court")
_HOUSE_DEGREES = 15 / METRES_PER_DEGREE


def generate_region(addresses: int, real_names: Iterable[str], rng: random.Random) -> MapRecords:
    """About `addresses` houses, in towns on a grid.

    Streets are named with one or two words of real street names, so that many are nearly alike.
    """
    words = sorted({word for name in real_names for word in name.split()[:-1] if word.isalpha()})
    records = MapRecords()
    for town in range(addresses // (STREETS_PER_TOWN * HOUSES_PER_STREET)):
        town_name = rng.choice(words) + rng.choice(("ton", "ford", "bury", "field"))
        names = list(_IN_EVERY_TOWN)
        while len(names) < STREETS_PER_TOWN:
            names.append(" ".join([*rng.sample(words, rng.choice((1, 2))), rng.choice(_TYPES)]))
        rng.shuffle(names)
        for row, name in enumerate(names):
            start = 0.05 * (town // 16) + 0.001 * (row % 25), 0.05 * (town % 16) + 0.004 * (row // 25)
            _add_street(records, name, start, town_name, postcode=str(10_000 + 10 * town + row // 25))
    return records


def _add_street(records: MapRecords, name: str, start: Position, town: str, postcode: str) -> None:
    lat, lon = start
    records.streets.append(StreetPiece((name,), [start, (lat, lon + _HOUSE_DEGREES * HOUSES_PER_STREET / 2)]))
    for house in range(HOUSES_PER_STREET):
        point = lat + _HOUSE_DEGREES * (house % 2 - 0.5), lon + _HOUSE_DEGREES * (house // 2)
        records.addresses.append(Address(str(house + 1), name, point, postcode, town=town))


def with_compound_names(records: MapRecords) -> MapRecords:
    """The map with Gaer Road as Gaerstraße, and so on, since none of ours has such names."""
    endings = {"Road": "straße", "Street": "gade", "Close": "gasse", "Avenue": "allee", "Drive": "vej"}
    endings |= {"Way": "weg", "Lane": "laan", "Place": "platz", "Crescent": "straat", "Terrace": "vägen"}

    def joined(name: str) -> str:
        stem, _, kind = name.rpartition(" ")
        return stem + endings[kind] if stem and kind in endings else name

    return MapRecords(
        [it._replace(street=joined(it.street)) for it in records.addresses],
        [it._replace(names=tuple(map(joined, it.names))) for it in records.streets],
        records.places,
    )
