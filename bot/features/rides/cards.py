"""A member's card for a day: the text from the views, and their route or walk drawn on the map."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from bot.core import workdays
from bot.core.messages.message import Message
from bot.core.unit_of_work import UnitOfWork
from bot.features.meeting_points.points import any_known, walk_metres
from bot.features.rides.day import Day
from bot.features.rides.pictures import trip_picture
from bot.features.rides.two_cars import Place, other_place
from bot.features.rides.views import card as card_views
from bot.features.rides.views.ride_view import Person, RideView
from matching.commuter import Direction, Role
from storage.models.member import Member
from storage.models.ride import Ride, Seat, SeatState
from storage.people import members
from storage.rides import rides


def view_of(unit: UnitOfWork, day: Day, ride: Ride, seat: Seat) -> RideView:
    """The ride as the member in that seat may see it."""
    people = {}
    for other in ride.seats:
        member = day.member(other.member_id)
        if seat in ride.agreed and other in ride.agreed:
            people[member.id] = Person(member.name, member.phone, member.email, member.car)
        else:
            people[member.id] = Person(member.first_name)
    bookings = day.travellers[seat.member_id].bookings
    elsewhere = {way for way, it in bookings.items() if it.ride_id != ride.id and not it.held}
    return RideView(
        ride,
        seat,
        people,
        now=day.now,
        today=workdays.today(day.community_of(seat.member_id).zone, day.now),
        uncovered=day.wanted(seat.member_id).difference(seat.directions, elsewhere),
        travels=bool(day.ahead(seat.member_id)),
        estimated=unit.region.roads.estimated,
        navigation=unit.settings.navigation,
        takes_turns=day.stated_role(seat.member_id) is Role.EITHER,
        goes_home=Direction.TO_HOME in day.trips(seat.member_id),
        regular=day.is_regular(ride, seat.member_id),
    )


async def day_view_of(unit: UnitOfWork, day: Day, ride: Ride, seat: Seat) -> list[RideView]:
    """The views of the member's cars on that date, of which a passenger may have two, in order."""
    own = view_of(unit, day, ride, seat)
    if other := await other_place(unit, ride, seat):
        # Or this card could overwrite one that tells of a change to the other car.
        unit.at_commit(rides.require_unchanged, other.ride)
    if other is None or other.seat.state is SeatState.HELD:
        return [own]
    second = view_of(unit, await Day.of(unit, other.ride), *other)
    both = [replace(it, uncovered=frozenset()) for it in (own, second)]
    if not second.trips:
        return both[:1]
    return both if Direction.TO_WORK in seat.directions else both[::-1]


async def card(
    unit: UnitOfWork,
    day: Day,
    ride: Ride,
    seat: Seat,
    *,
    news: Sequence[str] = (),
    within: timedelta | None = None,
) -> Message:
    """The card of a seat's day, headed by `news`. `within` is the time left to answer an offer."""
    day_view = await day_view_of(unit, day, ride, seat)
    say, member = day.localizer(seat.member_id), day.member(seat.member_id)
    community = day.community_of(member.id)
    undecided = member.preferences.walk_metres is None and any_known(unit.region, community)
    asked = [Place(it.ride, it.seat) for it in day_view if not it.seat.accepted]
    message = card_views.card(
        say,
        day_view,
        news=news,
        answer_within=within,
        soon=timedelta(minutes=unit.settings.reminder_minutes),
        regular_days=await regular_days(unit, day, asked) if asked else frozenset(),
        usual_walk=walk_metres(member.preferences, community) if undecided else None,
    )
    for ride_view in day_view:
        for trip in ride_view.trips:
            if picture := await trip_picture(unit, day, ride_view, trip):
                return replace(message, picture=picture)
    return message


async def coming(unit: UnitOfWork, member: Member) -> list[Place]:
    """For each date, one of the seats that the member has heard of and that are not over."""
    places = {
        ride.date: Place(ride, seat)
        for ride in await unit.read(rides.open_for, member.id)
        if (seat := ride.seat_of(member.id))
        and seat.state is not SeatState.HELD
        and any(it.gets_out > unit.now for it in ride.visits_of(member.id).values())
    }
    return list(places.values())


async def regular_days(unit: UnitOfWork, day: Day, places: Sequence[Place]) -> frozenset[int]:
    """The weekdays for which an offer could stand.

    None, if it only stands in for a regular car, or rests on an exception that somebody made for its date.
    """
    member_id, weekday = places[0].seat.member_id, day.date.weekday()
    riders = [day.travellers.get(it.member_id) for it in places[0].ride.passengers]
    if member_id == places[0].ride.driver_id and all(it and it.partners - {member_id} for it in riders):
        return frozenset()
    ways = {way for _, seat in places for way in seat.directions}
    partners = day.travellers[member_id].partners if member_id != places[0].ride.driver_id else None
    usual = {
        ride.driver_id
        for ride in (await unit.read(rides.open_for, member_id) if partners else ())
        if ride.standing and ride.date != day.date and day.is_regular(ride, member_id)
        if not ways.isdisjoint(ride.visits_of(member_id))
    }
    offered = {ride.driver_id for ride, _ in places}
    drivers = await unit.read(members.get_many, (usual | offered) - {member_id})
    pair = [day.member(member_id), *(drivers[key] for key in offered & drivers.keys())]
    if any(it.commute and it.commute.makes_exception_on(day.date) for it in pair):
        return frozenset()
    working = {key: it.commute.days for key, it in drivers.items() if it.commute}
    weekdays = day.commute(member_id).days.intersection(
        *(working.get(key, ()) for key in offered - {member_id})
    )
    is_covered = any(weekday in working.get(key, (weekday,)) for key in usual)
    return weekdays if weekday in weekdays and not is_covered else frozenset()


async def agreed_days(unit: UnitOfWork, member: Member) -> set[date]:
    """The dates on which the member has a ride that both sides have accepted."""
    found = await unit.read(rides.open_for, member.id)
    return {ride.date for ride in found if ride.seat_of(member.id) in ride.agreed}
