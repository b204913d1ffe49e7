"""The roads, the map and the organiser's aliases of the area that a deployment serves."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from bot.core.member_memo import MemberMemo
from bot.core.road_source import open_roads, routing_of
from bot.core.settings import Settings, SettingsError
from bot.planning.remembered import RememberedRoads
from bot.planning.routing import Routing
from bot.roster.aliases import read_aliases
from geo.addresses import Geocoder
from geo.addresses.outside import OutsideGeocoder
from geo.blocks import Blocks
from geo.map import Map
from geo.navigation import APPS
from geo.pictures import warm_up as warm_up_pictures
from geo.place import Place, Point
from geo.roads.driving import Cost
from geo.roads.source import Roads
from matching import warm_up


@dataclass(frozen=True, eq=False)
class Region:
    """The geography that a process has loaded. `roads` gives tables; `map` gives addresses and pictures."""

    roads: Roads
    map: Map | None
    routing: Routing
    aliases: Mapping[str, Place]
    outside: OutsideGeocoder | None

    @cached_property
    def blocks(self) -> Blocks:
        return Blocks(self.map)

    @cached_property
    def remembered(self) -> RememberedRoads:
        return RememberedRoads(self.roads)

    @cached_property
    def memo(self) -> MemberMemo:
        return MemberMemo()

    def geocoder(self, aliases: Mapping[str, Place]) -> Geocoder:
        return Geocoder(self.map.addresses if self.map else None, aliases)


def open_region(settings: Settings) -> Region:
    """Slow on first use of a map. Raises ValueError for a setting or file that cannot be used."""
    if settings.navigation not in APPS:
        raise SettingsError(f"CARPOOL_NAVIGATION: expected one of {', '.join(APPS)}")
    bare = open_bare_region(settings)
    geocoder = bare.geocoder({})
    aliases = read_aliases(settings.aliases, geocoder) if settings.aliases else {}
    bounds = bare.map.bounds if bare.map else None
    outside = OutsideGeocoder(settings.geocoder, settings.geocoder_url, bounds) if settings.geocoder else None
    warm_up()
    region = replace(bare, aliases=aliases, outside=outside)
    if bare.map:
        _warm_up_map(bare.map, bare.routing, geocoder)
        region.blocks.of_home(bare.map.streets.points[0])
    return region


def open_bare_region(settings: Settings) -> Region:
    """Enough for planning: no aliases, no outside geocoder, and nothing warmed up."""
    routing = routing_of(settings)
    return Region(*open_roads(settings), routing, {}, None)


def _warm_up_map(town: Map, routing: Routing, geocoder: Geocoder) -> None:
    """Compile and weigh now what a member's first request would otherwise wait for."""
    points = town.streets.points[[0, -1]]
    for cost in {routing.cost, Cost.TIME}:
        town.warm_up(cost, routing.drivings())
    town.reaches(points[0])
    town.import_paths()
    geocoder.describe(Point(*points[0]))
    geocoder.search("1 a")
    warm_up_pictures(town)
