"""The town as an OpenStreetMap file."""

import random
from collections.abc import Iterable
from itertools import count, groupby, pairwise
from pathlib import Path

import osmium
from osmium.osm import mutable

from geo.town import layout
from geo.town.layout import Spot
from geo.town.streets import Node, Street, lay_streets
from geo.town.terrain import Terrain

HOUSE_SETBACK = 0.16
CARRIAGEWAY_OFFSET = 0.11
BUS_STOP_EVERY = 4
BUS_STOP_SETBACK = 0.05
SPEED_LIMITS = {"primary": "50", "secondary": "50", "tertiary": "40", "residential": "30"}


class OsmDraft:
    """Nodes and ways so far. Ways that pass through one spot share its node, and so meet there."""

    def __init__(self, terrain: Terrain) -> None:
        self.terrain = terrain
        self.nodes: list[mutable.Node] = []
        self.ways: list[mutable.Way] = []
        self._ids: dict[Spot, int] = {}

    def node(self, spot: Spot, tags: dict[str, str]) -> int:
        lat, lon = self.terrain.point(spot)
        self.nodes.append(mutable.Node(id=len(self.nodes) + 1, location=(lon, lat), tags=tags))
        return len(self.nodes)

    def way(self, spots: Iterable[Spot], **tags: str) -> None:
        ids = []
        for spot in spots:
            if spot not in self._ids:
                self._ids[spot] = self.node(spot, {})
            ids.append(self._ids[spot])
        self.ways.append(mutable.Way(id=len(self.ways) + 1, nodes=ids, tags=tags))


def write_town(path: Path | str, seed: int = 0) -> None:
    """The format follows the suffix: `.osm`, `.osm.gz` or `.osm.pbf`. One seed always gives the same town."""
    rng = random.Random(seed)
    draft = OsmDraft(Terrain(rng))
    for street in lay_streets(draft.terrain, rng):
        _add_street(draft, street)
        if street.has_houses:
            _add_houses(draft, street)
    for direction in (1, -1):
        _add_carriageway(draft, direction)
    _add_scenery(draft)
    _add_names(draft)
    _add_bus_stops(draft)
    with osmium.SimpleWriter(path, overwrite=True) as writer:
        for node in draft.nodes:
            writer.add_node(node)
        for way in draft.ways:
            writer.add_way(way)


def _add_street(draft: OsmDraft, street: Street) -> None:
    tags = {"highway": street.highway, "name": street.name, "maxspeed": SPEED_LIMITS[street.highway]}
    tags |= {"oneway": "yes"} if street.one_way else {}
    for over_water, run in groupby(pairwise(street.nodes), _is_over_water):
        edges = list(run)
        draft.way(
            [edges[0][0], *(end for _, end in edges)], **tags, **({"bridge": "yes"} if over_water else {})
        )


def _is_over_water(edge: tuple[Node, Node]) -> bool:
    return any(abs(column - layout.river_column(row)) <= layout.RIVER_HALF_WIDTH for column, row in edge)


def _add_houses(draft: OsmDraft, street: Street) -> None:
    """Odd numbers on the left and even ones on the right."""
    numbers = count(1)
    for (column, row), (next_column, next_row) in pairwise(street.nodes):
        east, north = next_column - column, next_row - row
        middle = (column + east / 2, row + north / 2)
        if district := draft.terrain.district_at(middle):
            for side in (HOUSE_SETBACK, -HOUSE_SETBACK):
                address = {"housenumber": str(next(numbers)), "street": street.name, "suburb": district.name}
                tags = {f"addr:{part}": value for part, value in address.items()}
                draft.node((middle[0] - north * side, middle[1] + east * side), tags)


def _add_carriageway(draft: OsmDraft, direction: int) -> None:
    """One side of the toll road, eastward for 1 and westward for -1, with its slip roads."""
    row = layout.TOLL_ROW - direction * CARRIAGEWAY_OFFSET
    junctions = layout.TOLL_JUNCTIONS[::direction]
    columns = range(junctions[0] + 3 * direction, junctions[-1] - 2 * direction, direction)
    tags = {"oneway": "yes", "toll": "yes"}
    # Being off the lattice, it passes over other roads without meeting them.
    draft.way(
        [(column, row) for column in columns],
        highway="motorway",
        name=layout.TOLL_ROAD,
        maxspeed="100",
        **tags,
    )
    for junction in junctions:
        for reach, wanted in ((direction, junction != junctions[-1]), (-direction, junction != junctions[0])):
            slip = [
                (junction + step * reach, row - direction * drop)
                for step, drop in ((1, 0.7), (2, 0.2), (3, 0))
            ]
            slip.insert(0, (junction, layout.TOLL_ROW - direction))
            if wanted:
                draft.way(slip if reach == direction else slip[::-1], highway="motorway_link", **tags)


def _add_scenery(draft: OsmDraft) -> None:
    rows = [half / 2 + 0.25 for half in range(2 * layout.ROWS.start - 50, 2 * layout.ROWS.stop + 50)]
    west, middle, east = (
        [(layout.river_column(row) + side * layout.RIVER_HALF_WIDTH, row) for row in rows]
        for side in (-1, 0, 1)
    )
    draft.way([*west, *east[::-1], west[0]], natural="water", water="river")
    draft.way(middle[::-1], waterway="river", name=layout.RIVER)
    columns = range(layout.COLUMNS.start - 25, layout.COLUMNS.stop + 25)
    draft.way([(column, layout.RAILWAY_ROW) for column in columns], railway="rail")
    for park in layout.PARKS:
        outline = draft.terrain.outline(park.centre, park.radius)
        draft.way([*outline, outline[0]], name=park.name, **dict([park.tags]))


def _add_names(draft: OsmDraft) -> None:
    draft.node((0, 7), {"place": "town", "name": layout.NAME})
    for district in layout.DISTRICTS:
        draft.node(district.centre, {"place": "suburb", "name": district.name})
    for landmark in layout.LANDMARKS:
        draft.node(landmark.spot, dict([landmark.tags], name=landmark.name))


def _add_bus_stops(draft: OsmDraft) -> None:
    """Between junctions, wherever a main road passes through a district."""
    for road in layout.MAIN_ROADS:
        for step in range(road.first, road.last, BUS_STOP_EVERY):
            along, across = step + 0.5, road.line + BUS_STOP_SETBACK
            spot = (across, along) if road.north_south else (along, across)
            if draft.terrain.district_at(spot):
                draft.node(spot, {"highway": "bus_stop"})
