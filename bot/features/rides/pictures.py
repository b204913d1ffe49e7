"""A driver's route and a passenger's walk, drawn on the map."""

import asyncio
from functools import lru_cache

from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from bot.features.rides.day import Day
from bot.features.rides.views.itinerary import group_stops
from bot.features.rides.views.ride_view import RideView
from geo.map import Map
from geo.pictures import Kind, Marker, draw
from geo.place import Point
from geo.roads.driving import FREE_FLOW, Driving
from geo.roads.source import Roads
from matching.car import Action
from matching.commuter import Direction, Role
from storage.models.member import SavedPlace
from storage.models.ride import Meeting, SharedTrip


async def trip_picture(unit: UnitOfWork, day: Day, ride_view: RideView, trip: SharedTrip) -> bytes | None:
    """None for a passenger who goes from door to door. One who walks twice is shown the first walk."""
    miles = day.community_of(ride_view.seat.member_id).distance_unit == "mi"
    if ride_view.drives:
        return await asyncio.to_thread(_draw_route, unit.region, day, ride_view, trip, miles=miles)
    visit = ride_view.visit(trip)
    for door, meeting, kind in zip(
        (visit.origin, visit.destination), visit.meetings, _ends(trip), strict=True
    ):
        if meeting:
            return await asyncio.to_thread(_draw_walk, unit.region, door, meeting, kind, miles=miles)
    return None


def _ends(trip: SharedTrip) -> tuple[Kind, Kind]:
    return (Kind.HOME, Kind.WORK) if trip.direction == Direction.TO_WORK else (Kind.WORK, Kind.HOME)


def _draw_walk(region: Region, door: SavedPlace, meeting: Meeting, kind: Kind, *, miles: bool) -> bytes:
    markers = Marker(Point(*door.point), kind=kind), Marker(Point(*meeting.point), kind=Kind.MEETING)
    return _draw(region.map, region.roads, markers, None, miles=miles)


def _draw_route(region: Region, day: Day, ride_view: RideView, trip: SharedTrip, *, miles: bool) -> bytes:
    direction, (start, end) = Direction(trip.direction), _ends(trip)
    kinds = {Action.START: start, Action.END: end, Action.PICKUP: Kind.PICKUP, Action.DROPOFF: Kind.DROPOFF}
    stops = group_stops(ride_view.stops(trip))
    markers = [
        Marker(
            halt[0].car_point, str(number) if number else "", kinds[halt[-1].action], vague=not halt[0].exact
        )
        for number, halt in enumerate(stops)
    ]
    driver = day.commuter(ride_view.ride.driver_id, [direction], Role.DRIVER)
    driving = day.routing.driving(driver, direction, region.roads) if driver else FREE_FLOW
    return _draw(region.map, region.roads, tuple(markers), (day.routing.cost, driving), miles=miles)


# A card is written again at every change to its car, and most changes move no stop.
@lru_cache(maxsize=64)
def _draw(
    town: Map | None,
    roads: Roads,
    markers: tuple[Marker, ...],
    by_car: tuple[str, Driving] | None,
    *,
    miles: bool,
) -> bytes:
    # The line goes through the blurred points too, or it would lead to the door.
    points = [marker.point for marker in markers]
    if by_car is None:
        return draw(town, walks=[roads.walk(*points)], markers=markers, miles=miles)
    route = roads.route(points, by_car[0], driving=by_car[1])
    return draw(town, route=route, markers=markers, miles=miles)
