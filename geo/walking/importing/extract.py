"""Reading the ways, barriers and places to meet of an OpenStreetMap file."""

from array import array
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np
from osmium import osm
from osmium.filter import IdFilter, KeyFilter

from geo.osm_file import Locations, entities, tags_of
from geo.roads.importing.conditions import Tags
from geo.sphere import metres_between
from geo.walking.importing.tags import WAYS, Foot, Way, barrier_foot, read_way, site_kind, spoken
from geo.walking.points import MeetingKind
from geo.walking.source import Degrees

SITE_KEYS = ("highway", "amenity", "public_transport")


class Site(NamedTuple):
    """A mapped place to meet: its middle, and how far it reaches from there."""

    kind: MeetingKind
    name: str
    middle: tuple[float, float]
    radius_metres: float


@dataclass
class Extract:
    """Ways by id, with their nodes end to end in flat arrays. A node not in the file lies at NaN."""

    ways: dict[int, Way] = field(default_factory=dict)
    node_counts: list[int] = field(default_factory=list)
    node_ids: "array[int]" = field(default_factory=lambda: array("q"))
    degrees: "array[float]" = field(default_factory=lambda: array("d"))
    barriers: dict[int, Foot] = field(default_factory=dict)
    signals: list[tuple[float, float]] = field(default_factory=list)
    mini_roundabouts: set[int] = field(default_factory=set)
    sites: list[Site] = field(default_factory=list)


def read_extract(path: Path) -> Extract:
    extract, locations = Extract(), Locations(path)
    outlined: dict[int, Tags] = {}
    for entity in entities(
        path, osm.NODE | osm.RELATION, locations.handler, KeyFilter("barrier", *SITE_KEYS)
    ):
        tags = tags_of(entity)
        if isinstance(entity, osm.Node):
            _add_node(extract, entity, tags)
        elif site_kind(tags):
            # An entity whose text is damaged is passed over, here and below.
            with suppress(UnicodeDecodeError):
                outer = [each.ref for each in entity.members if (each.type, each.role) == ("w", "outer")]
                # The filter below takes no negative ids.
                outlined |= {way_id: tags for way_id in outer[:1] if way_id > 0}
    for way in entities(path, osm.WAY, KeyFilter(*SITE_KEYS), locations.handler):
        _add_way(extract, way, locations)
    if outlined:
        for way in entities(path, osm.WAY, IdFilter(outlined), locations.handler):
            _add_site(extract, outlined[way.id], locations.of(way))
    return extract


def _add_node(extract: Extract, node: osm.Node, tags: Tags) -> None:
    if not node.location.valid():
        return
    if "barrier" in tags and (foot := barrier_foot(tags)) is not Foot.OPEN:
        extract.barriers[node.id] = foot
    if tags.get("highway") == "traffic_signals":
        extract.signals.append((node.lat, node.lon))
    elif tags.get("highway") == "mini_roundabout":
        extract.mini_roundabouts.add(node.id)
    elif site_kind(tags):
        _add_site(extract, tags, np.array([(node.lat, node.lon)]))


def _add_way(extract: Extract, way: osm.Way, locations: Locations) -> None:
    tags = tags_of(way)
    # Extracts that were joined hold the ways of their overlap twice.
    if tags.get("highway") in WAYS and way.id not in extract.ways:
        extract.ways[way.id] = read_way(tags)
        extract.node_counts.append(len(way.nodes))
        extract.node_ids.extend([node.ref for node in way.nodes])
        extract.degrees.frombytes(locations.of(way).tobytes())
    if site_kind(tags):
        _add_site(extract, tags, locations.of(way))


def _add_site(extract: Extract, tags: Tags, outline: Degrees) -> None:
    located = outline[~np.isnan(outline[:, 0])]
    if len(located) and (kind := site_kind(tags)):
        low, high = located.min(axis=0), located.max(axis=0)
        lat, lon = ((low + high) / 2).tolist()
        radius = float(metres_between(low, high)) / 2
        extract.sites.append(Site(kind, spoken(tags.get("name", "")), (lat, lon), radius))
