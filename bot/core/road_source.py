"""Opens the source of road tables that the settings name, and reads their routing choices."""

from bot.core.settings import Settings, SettingsError
from bot.planning.progress import progress_bar
from bot.planning.routing import Routing
from geo.map import Map, open_map
from geo.roads.driving import Driving, Prices, RushHours
from geo.roads.source import Roads
from geo.roads.straight import StraightLines
from geo.traffic import NO_TRAFFIC, TYPICAL, open_traffic


def open_roads(settings: Settings) -> tuple[Roads, Map | None]:
    """Tables come from the OSRM server, else the map, else straight lines.

    The map is returned even beside a server, for its addresses and pictures. Its first use imports it.
    """
    town = None
    if settings.map:
        with progress_bar(f"Importing {settings.map.name}") as progress:
            town = open_map(settings.map, cache_dir=settings.cache_dir, progress=progress)
    if settings.osrm_url:
        from geo.roads.osrm import OsrmServer

        server, routing = OsrmServer(settings.osrm_url, extract=town), routing_of(settings)
        # An empty table asks the server nothing, but a cost that it cannot route by is refused now.
        server.table([], routing.cost, driving=Driving(routing.prices))
        return server, town
    return town or StraightLines(), town


def routing_of(settings: Settings) -> Routing:
    """The cost, prices and traffic of the settings. Rush hours take the place of typical traffic."""
    try:
        rush_hours = RushHours.parse(settings.rush_hours)
    except ValueError as error:
        raise SettingsError(f"CARPOOL_RUSH_HOURS: {error}") from None
    try:
        traffic = open_traffic(settings.traffic)
    except ValueError as error:
        raise SettingsError(f"CARPOOL_TRAFFIC: {error}") from None
    if rush_hours.periods:
        if traffic not in (TYPICAL, NO_TRAFFIC):
            raise SettingsError(
                "CARPOOL_TRAFFIC names a model, which has its own hours: unset CARPOOL_RUSH_HOURS"
            )
        traffic = NO_TRAFFIC
    prices = Prices(settings.price_per_km, settings.toll_per_km, settings.price_per_hour)
    return Routing(settings.cost, prices, rush_hours, traffic)
