"""The organiser's table of names for places."""

from dataclasses import replace
from pathlib import Path

from bot.parsing.values import quoted
from bot.roster.layout import Layout
from bot.roster.places import PlaceFinder, place_text
from bot.roster.table import Record, read_table
from geo.addresses import Geocoder, alias_key
from geo.addresses.text.coordinates import read_coordinates
from geo.map import Map
from geo.place import Place

_LAYOUT = Layout("alias table", "aliases", required=("alias", "place"), places=("place",))
_MOST_FAULTS_SHOWN = 5


def open_geocoder(town: Map | None, aliases: Path | None = None) -> Geocoder:
    """A geocoder for the map's addresses, if there is a map, and the alias table's names."""
    index = (lambda: town.addresses) if town else None
    return Geocoder(index, read_aliases(aliases, Geocoder(index))) if aliases else Geocoder(index)


def read_aliases(path: Path, geocoder: Geocoder) -> dict[str, Place]:
    """Each alias as written, with its place. One bad row refuses the file: everybody relies on it."""
    finder = PlaceFinder(geocoder)
    aliases: dict[str, tuple[Record, Place]] = {}
    faults = []
    for record in read_table(path, _LAYOUT).records:
        try:
            place = _place(record, finder, aliases)
            first, first_place = aliases.setdefault(alias_key(record.cells["alias"]), (record, place))
            if first_place.point != place.point:
                raise ValueError(
                    f"duplicate alias {quoted(record.cells['alias'])}: row {first.row} has it too"
                )
        except ValueError as error:
            faults.append(f"row {record.row}: {error}")
    if faults:
        more = [f"and {len(faults) - _MOST_FAULTS_SHOWN} more"] if len(faults) > _MOST_FAULTS_SHOWN else []
        raise ValueError(f"the alias table {path}, {'; '.join(faults[:_MOST_FAULTS_SHOWN] + more)}")
    return {record.cells["alias"]: place for record, place in aliases.values()}


def _place(record: Record, finder: PlaceFinder, earlier: dict[str, tuple[Record, Place]]) -> Place:
    alias = record.cells.get("alias", "")
    if not alias_key(alias):
        raise ValueError("the alias has no letter or digit")
    if record.overflow:
        raise ValueError(record.overflow)
    try:
        text = place_text(record.cells, "place")
        if alias_key(text) in earlier and not read_coordinates(text):
            return earlier[alias_key(text)][1]
        place = finder.find(text).place
    except ValueError as error:
        raise ValueError(f"the place of {quoted(alias)} {error}") from error
    # A point that the organiser gave has no better name than theirs.
    return replace(place, label=alias) if read_coordinates(text) else place
