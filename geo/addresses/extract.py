"""Reads the addresses, streets and named places of an OpenStreetMap file."""

import sys
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import osmium
from osmium.filter import IdFilter, KeyFilter
from osmium.osm import NODE, RELATION, WAY, Way

from geo.addresses.survey import Address, Kind, NamedPlace, Position, StreetPiece, Survey
from geo.addresses.tags import Tags, is_street, kind_of, least_radius_metres, names_of
from geo.osm_file import entities, tags_of
from geo.sphere import metres_between

_KEYS = ("name", "addr:housenumber", "addr:housename")


class _Outline(NamedTuple):
    """A building, a campus or a district that is drawn with several ways."""

    tags: Tags
    ways: list[int]


def read_survey(path: Path) -> Survey:
    survey = Survey()
    outlines, street_of = _read_relations(path)
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    for node in entities(path, NODE, locations, KeyFilter(*_KEYS)):
        if node.location.valid():
            tags = street_of.get(("n", node.id), {}) | tags_of(node)
            _add_address(survey, tags, [(node.lat, node.lon)])
            _add_place(survey, tags, [(node.lat, node.lon)], kind_of(tags, is_node=True))
    for way in entities(path, WAY, KeyFilter(*_KEYS), locations):
        _add_way(survey, street_of.get(("w", way.id), {}) | tags_of(way), list(_runs(way)))
    members = IdFilter(way for outline in outlines for way in outline.ways)
    lines = {way.id: list(_runs(way)) for way in entities(path, WAY, members, locations)} if outlines else {}
    for outline in outlines:
        _add_outline(survey, outline, lines)
    return survey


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


def _runs(way: Way) -> Iterator[list[Position]]:
    """A way cut by the edge of the extract lacks some of its nodes."""
    for is_present, run in groupby((node.location for node in way.nodes), lambda location: location.valid()):
        if is_present:
            yield [(location.lat, location.lon) for location in run]


def _add_way(survey: Survey, tags: Tags, runs: list[list[Position]]) -> None:
    if is_street(tags):
        if "name" in tags and (names := names_of(tags)):
            survey.streets.extend(StreetPiece(names, run) for run in runs)
    elif corners := list(dict.fromkeys(point for run in runs for point in run)):
        _add_address(survey, tags, corners)
        # A way tagged as a boundary is one stretch of it, and bears the name of a river or a road.
        kind = kind_of(tags, is_node=False)
        _add_place(survey, tags, corners, None if kind is Kind.REGION else kind)


def _add_outline(survey: Survey, outline: _Outline, lines: dict[int, list[list[Position]]]) -> None:
    corners = [point for way in outline.ways for run in lines.get(way, ()) for point in run]
    kind = kind_of(outline.tags, is_node=False)
    if kind is Kind.DISTRICT and not all(way in lines for way in outline.ways):
        kind = Kind.REGION
    if corners:
        _add_address(survey, outline.tags, corners)
        _add_place(survey, outline.tags, corners, kind)
    elif kind is Kind.REGION and least_radius_metres(outline.tags) == float("inf"):
        _add_place(survey, outline.tags, [(0.0, 0.0)], kind)


def _add_address(survey: Survey, tags: Tags, corners: list[Position]) -> None:
    def first_of(*parts: str) -> str:
        written = next((tags[f"addr:{part}"] for part in parts if f"addr:{part}" in tags), "")
        return sys.intern(" ".join(written.split()))

    number, street = first_of("housenumber"), first_of("street", "place")
    if number and street:
        suburb, town = first_of("suburb", "district", "hamlet"), first_of("city", "town", "village")
        survey.addresses.append(Address(number, street, _middle(corners), first_of("postcode"), suburb, town))


def _add_place(survey: Survey, tags: Tags, corners: list[Position], kind: Kind | None) -> None:
    if "name" in tags and (building := tags.get("addr:housename", tags["name"])) != tags["name"]:
        _add_place(survey, {"name": building}, corners, Kind.LESSER_LANDMARK)
    if kind is not None and (names := names_of(tags)):
        middle = _middle(corners)
        radius = float(metres_between(corners, middle).max()) if len(corners) > 1 else 0.0
        survey.places.append(NamedPlace(kind, names, middle, max(radius, least_radius_metres(tags))))


def _middle(corners: list[Position]) -> Position:
    lats, lons = zip(*corners, strict=True)
    return round((min(lats) + max(lats)) / 2, 7), round((min(lons) + max(lons)) / 2, 7)
