"""A member's card for a ride: the text from the views and, for the driver, the route drawn on the map."""

import asyncio
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta

from bot import week
from bot.context import Context, voice_for
from bot.message import Message
from bot.planning.network import driving_for
from bot.region import Region
from bot.rides.day import Day
from bot.views import card as view
from bot.views.itinerary import halts
from bot.views.sheet import Person, Sheet
from geo.pictures import Kind, Marker, draw
from geo.roads.driving import FREE_FLOW
from matching.car import Action
from matching.commuter import Direction, Role
from storage import rides
from storage.member import Member
from storage.ride import Ride, Seat, SeatState, SharedTrip


def sheet_of(context: Context, day: Day, ride: Ride, seat: Seat) -> Sheet:
    people = {}
    for other in ride.seats:
        member = day.member(other.member_id)
        if seat in ride.agreed and other in ride.agreed:
            people[member.id] = Person(member.name, member.phone, member.email)
        else:
            people[member.id] = Person(member.first_name)
    bookings = day.travellers[seat.member_id].bookings
    elsewhere = {way for way, it in bookings.items() if it.ride_id != ride.id and not it.held}
    return Sheet(
        ride,
        seat,
        people,
        now=day.now,
        today=week.today(day.community.zone, day.now),
        uncovered=day.wanted(seat.member_id).difference(seat.directions, elsewhere),
        travels=bool(day.ahead(seat.member_id)),
        estimated=context.region.roads.estimated,
        navigation=context.settings.navigation,
    )


async def card(
    context: Context,
    day: Day,
    ride: Ride,
    seat: Seat,
    *,
    news: Sequence[str] = (),
    within: timedelta | None = None,
) -> Message:
    sheet = sheet_of(context, day, ride, seat)
    say = voice_for(day.member(seat.member_id), day.community)
    soon = timedelta(minutes=context.settings.reminder_minutes)
    message = view.card(say, sheet, news=news, answer_within=within, soon=soon)
    if not sheet.drives or not sheet.trips:
        return message
    return replace(message, picture=await route_picture(context, day, sheet, sheet.trips[0]))


async def card_now(context: Context, ride: Ride, seat: Seat, news: Sequence[str] = ()) -> Message:
    """For a ride that this unit does not change. The card must not arrive after news of a later change."""
    context.unit.write(rides.require_unchanged, ride)
    return await card(context, await Day.of(context, ride), ride, seat, news=news)


async def cards_of(context: Context, member: Member, found: Iterable[Ride]) -> list[Message]:
    """Of the rides that the member has been asked about."""
    seats = [
        (ride, seat)
        for ride in found
        if (seat := ride.seat_of(member.id)) and seat.state is not SeatState.HELD
    ]
    return [await card_now(context, ride, seat) for ride, seat in seats]


async def coming(context: Context, member: Member) -> list[Message]:
    found = await context.unit.read(rides.open_for, member.id)
    ahead = [
        ride for ride in found if any(it.gets_out > context.now for it in ride.visits_of(member.id).values())
    ]
    return await cards_of(context, member, ahead)


async def agreed_days(context: Context, member: Member) -> set[date]:
    found = await context.unit.read(rides.open_for, member.id)
    return {ride.date for ride in found if ride.seat_of(member.id) in ride.agreed}


async def route_picture(context: Context, day: Day, sheet: Sheet, trip: SharedTrip) -> bytes:
    return await asyncio.to_thread(_draw_route, context.region, day, sheet, trip)


def _draw_route(region: Region, day: Day, sheet: Sheet, trip: SharedTrip) -> bytes:
    direction = Direction(trip.direction)
    start, end = (Kind.HOME, Kind.WORK) if direction is Direction.TO_WORK else (Kind.WORK, Kind.HOME)
    kinds = {Action.START: start, Action.END: end, Action.PICKUP: Kind.PICKUP, Action.DROPOFF: Kind.DROPOFF}
    stops = halts(sheet.stops(trip))
    markers = [
        Marker(halt[0].point, str(number) if number else "", kinds[halt[-1].action], vague=not halt[0].exact)
        for number, halt in enumerate(stops)
    ]
    driver = day.commuter(sheet.ride.driver_id, [direction], Role.DRIVER)
    # The line goes through the blurred points too, or it would lead to the door.
    points = [marker.point for marker in markers]
    driving = driving_for(driver, direction, region.routing) if driver else FREE_FLOW
    route = region.roads.route(points, region.routing.cost, driving=driving)
    return draw(region.map, route=route, markers=markers, miles=day.community.distance_unit == "mi")
