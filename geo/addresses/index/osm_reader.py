"""Reads the addresses, streets and named places of an OpenStreetMap file."""

import sys
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import osmium
from osmium.filter import IdFilter, KeyFilter
from osmium.osm import NODE, RELATION, WAY, Way

from geo.addresses.index.estimates import add_interpolated
from geo.addresses.index.osm_tags import (
    Tags,
    is_street,
    kind_of,
    min_radius_metres,
    names_of,
    street_names_of,
)
from geo.addresses.index.records import Address, FeatureKind, MapRecords, NamedPlace, Position, StreetPiece
from geo.osm_file import entities, tags_of
from geo.sphere import metres_between

_KEYS = ("name", "addr:housenumber", "addr:housename", "addr:postcode", "addr:interpolation", "ref")


class _Outline(NamedTuple):
    """A building, a campus or a district that is drawn with several ways."""

    tags: Tags
    ways: list[int]


def read_records(path: Path) -> MapRecords:
    records = MapRecords()
    outlines, street_of = _read_relations(path)
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    numbered: dict[Position, int] = {}
    for node in entities(path, NODE, locations, KeyFilter(*_KEYS)):
        if node.location.valid():
            tags = street_of.get(("n", node.id), {}) | tags_of(node)
            if "addr:housenumber" in tags:
                numbered[node.lat, node.lon] = len(records.addresses)
            _add_address(records, tags, [(node.lat, node.lon)])
            _add_place(records, tags, [(node.lat, node.lon)], kind_of(tags, is_node=True))
    for way in entities(path, WAY, KeyFilter(*_KEYS), locations):
        tags, runs = street_of.get(("w", way.id), {}) | tags_of(way), list(_located_runs(way))
        # On a building, the tag says which numbers of a range it has.
        if "addr:interpolation" in tags and "addr:housenumber" not in tags:
            for run in runs:
                add_interpolated(records.addresses, tags.get("addr:street", ""), run, numbered)
        else:
            _add_way(records, tags, runs)
    members = IdFilter(way for outline in outlines for way in outline.ways)
    lines = (
        {way.id: list(_located_runs(way)) for way in entities(path, WAY, members, locations)}
        if outlines
        else {}
    )
    for outline in outlines:
        _add_outline(records, outline, lines)
    return records


def _read_relations(path: Path) -> tuple[list[_Outline], dict[tuple[str, int], dict[str, str]]]:
    """The outlines, and the street of each house that names it through a relation."""
    outlines = []
    street_of: dict[tuple[str, int], dict[str, str]] = {}
    for relation in entities(path, RELATION, KeyFilter(*_KEYS)):
        tags = tags_of(relation)
        if tags.get("type") in ("multipolygon", "boundary", "site"):
            ways = [
                member.ref for member in relation.members if member.type == "w" and member.role != "inner"
            ]
            outlines.append(_Outline(tags, [way for way in ways if way > 0]))
        elif tags.get("type") in ("associatedStreet", "street") and "name" in tags:
            street = {"addr:street": tags["name"]}
            street_of |= {(member.type, member.ref): street for member in relation.members}
    return outlines, street_of


def _located_runs(way: Way) -> Iterator[list[Position]]:
    """The stretches of a way whose nodes are in the file. The edge of an extract may cut some off."""
    for is_present, run in groupby((node.location for node in way.nodes), lambda location: location.valid()):
        if is_present:
            yield [(location.lat, location.lon) for location in run]


def _add_way(records: MapRecords, tags: Tags, runs: list[list[Position]]) -> None:
    if is_street(tags):
        if names := street_names_of(tags):
            records.streets.extend(StreetPiece(names, run) for run in runs)
    elif corners := list(dict.fromkeys(point for run in runs for point in run)):
        _add_address(records, tags, corners)
        # A way tagged as a boundary is one stretch of it, and bears the name of a river or a road.
        kind = kind_of(tags, is_node=False)
        _add_place(records, tags, corners, None if kind is FeatureKind.REGION else kind)


def _add_outline(records: MapRecords, outline: _Outline, lines: dict[int, list[list[Position]]]) -> None:
    corners = [point for way in outline.ways for run in lines.get(way, ()) for point in run]
    kind = kind_of(outline.tags, is_node=False)
    if kind is FeatureKind.DISTRICT and not all(way in lines for way in outline.ways):
        kind = FeatureKind.REGION
    if corners:
        _add_address(records, outline.tags, corners)
        _add_place(records, outline.tags, corners, kind)
    elif kind is FeatureKind.REGION and min_radius_metres(outline.tags) == float("inf"):
        _add_place(records, outline.tags, [(0.0, 0.0)], kind)


def _add_address(records: MapRecords, tags: Tags, corners: list[Position]) -> None:
    def first_of(*parts: str) -> str:
        written = next((tags[f"addr:{part}"] for part in parts if f"addr:{part}" in tags), "")
        return sys.intern(" ".join(written.split()))

    number, street = first_of("housenumber"), first_of("street", "place")
    if "addr:housenumber" in tags:
        suburb, town = first_of("suburb", "district", "hamlet"), first_of("city", "town", "village")
        records.addresses.append(
            Address(number, street, _middle(corners), first_of("postcode"), suburb, town)
        )
    elif postcode := first_of("postcode"):
        records.postcodes.append((postcode, _middle(corners)))


def _add_place(records: MapRecords, tags: Tags, corners: list[Position], kind: FeatureKind | None) -> None:
    if "name" in tags and (building := tags.get("addr:housename", tags["name"])) != tags["name"]:
        _add_place(records, {"name": building}, corners, FeatureKind.MINOR_LANDMARK)
    if kind is not None and (names := names_of(tags)):
        middle = _middle(corners)
        radius = float(metres_between(corners, middle).max()) if len(corners) > 1 else 0.0
        records.places.append(NamedPlace(kind, names, middle, max(radius, min_radius_metres(tags))))


def _middle(corners: list[Position]) -> Position:
    lats, lons = zip(*corners, strict=True)
    return round((min(lats) + max(lats)) / 2, 7), round((min(lons) + max(lons)) / 2, 7)
