"""Meeting points at mapped places: bus stops, lay-bys, car parks, and carpool and park-and-ride sites."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from geo.place import Point
from geo.roads.network.arrays import NONE
from geo.roads.network.streets import name_key
from geo.roads.segments import HIGHWAYS
from geo.walking.importing.edges import CutWays
from geo.walking.importing.extract import Site
from geo.walking.importing.tags import BUS_ROADS
from geo.walking.joining import Joiner
from geo.walking.points import MeetingKind, MeetingPoint

# The car stops no farther than this from a stop's pole, or from the edge of a site.
ROADSIDE_METRES = 30.0
# A site is named after a street that is at most this far from where the car stops.
NAMING_METRES = 150.0
SAYS_WHAT_IT_IS = re.compile(
    r"car ?park|parking|park ?(and|&|\+|-?n-?|-and-) ?ride|\bp ?[+&] ?r\b|carpool|lay-?by|\blot\b|parkplatz"
    r"|covoiturage|estacionamento|estacionamiento|aparcamiento|parcheggio|парковк|стоянк|停车|停車",
    re.IGNORECASE,
)


def site_points(sites: Sequence[Site], cut: CutWays, joiner: Joiner) -> Iterator[MeetingPoint]:
    is_safe = cut.edges.is_safe_stop
    in_slow_lane = is_safe & cut.where(lambda way: not way.is_fast)
    # A bus stop belongs to the road beside it, even if no car may stop there and one could round the corner.
    roads = joiner.among(cut.where(lambda way: way.highway in HIGHWAYS or way.highway in BUS_ROADS))
    slow_roads = joiner.among(in_slow_lane)
    named_streets = joiner.among(cut.where(lambda way: way.highway in HIGHWAYS[2:] and bool(way.name)))
    for site in sites:
        lines, allowed = {
            MeetingKind.BUS_STOP: (roads, in_slow_lane),
            MeetingKind.LAY_BY: (joiner.safe_stops, is_safe),
        }.get(site.kind, (slow_roads, in_slow_lane))
        kerb = joiner.nearest(lines, np.array([site.middle]), site.radius_metres + ROADSIDE_METRES)
        if kerb.edge[0] == NONE or not allowed[kerb.edge[0]]:
            continue
        spots = joiner.spots(kerb)
        [street] = joiner.nearest(named_streets, spots, NAMING_METRES).edge
        kind, names = _named(site, "" if street == NONE else cut.ways[cut.way[street]].name)
        if names:
            yield MeetingPoint(kind, names, Point(*spots[0].tolist()))


def _named(site: Site, street: str) -> tuple[MeetingKind, tuple[str, ...]]:
    # A number in a place's name is often that of the house beside it, which may be a member's.
    own = "" if re.search(r"\d", site.name) else site.name
    if site.kind is not MeetingKind.BUS_STOP and SAYS_WHAT_IT_IS.search(own):
        if name_key(SAYS_WHAT_IT_IS.sub("", own)):
            return MeetingKind.SITE, (own,)
        own = ""
    if name_key(street) in name_key(own):
        street = ""
    return site.kind, tuple(filter(None, (own, street)))
