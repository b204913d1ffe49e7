"""A member's card for a day: the text from the views, and their route or walk drawn on the map."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta

from bot.core import workdays
from bot.core.messages.message import Message
from bot.core.unit_of_work import UnitOfWork
from bot.features.meeting_points.points import any_known, walk_metres
from bot.features.rides.day import Day
from bot.features.rides.pictures import trip_picture
from bot.features.rides.two_cars import other_place
from bot.features.rides.views import card as card_views
from bot.features.rides.views.itinerary import pickup_pin
from bot.features.rides.views.ride_view import Person, RideView
from matching.commuter import Direction
from storage.models.member import Member
from storage.models.ride import Ride, Seat, SeatState
from storage.rides import rides


def view_of(unit: UnitOfWork, day: Day, ride: Ride, seat: Seat) -> RideView:
    """The ride as the member in that seat may see it."""
    people = {}
    for other in ride.seats:
        member = day.member(other.member_id)
        if seat in ride.agreed and other in ride.agreed:
            people[member.id] = Person(member.name, member.phone, member.email)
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
    )


async def day_view_of(unit: UnitOfWork, day: Day, ride: Ride, seat: Seat) -> list[RideView]:
    """The views of the member's cars on that date, of which a passenger may have two, in order."""
    own = view_of(unit, day, ride, seat)
    other = await other_place(unit, ride, seat)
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
    pin: bool = False,
) -> Message:
    """The card of a seat's day, headed by `news`. `within` is the time left to answer an offer."""
    day_view = await day_view_of(unit, day, ride, seat)
    say, member = day.localizer(seat.member_id), day.member(seat.member_id)
    community = day.community_of(member.id)
    undecided = member.preferences.walk_metres is None and any_known(unit.region, community)
    message = card_views.card(
        say,
        day_view,
        news=news,
        answer_within=within,
        soon=timedelta(minutes=unit.settings.reminder_minutes),
        usual_walk=walk_metres(member.preferences, community) if undecided else None,
    )
    for ride_view in day_view:
        for trip in ride_view.trips:
            if picture := await trip_picture(unit, day, ride_view, trip):
                own = ride_view.seat.id == seat.id
                return replace(
                    message, picture=picture, pin=pickup_pin(say, ride_view, trip) if pin and own else None
                )
    return message


async def card_now(unit: UnitOfWork, ride: Ride, seat: Seat, news: Sequence[str] = ()) -> Message:
    """For a ride that this unit does not change. The card must not arrive after news of a later change."""
    unit.at_commit(rides.require_unchanged, ride)
    return await card(unit, await Day.of(unit, ride), ride, seat, news=news)


async def cards_of(unit: UnitOfWork, member: Member, found: Iterable[Ride]) -> list[Message]:
    """Of the rides that the member has been asked about."""
    seats = [
        (ride, seat)
        for ride in found
        if (seat := ride.seat_of(member.id)) and seat.state is not SeatState.HELD
    ]
    # Either of a passenger's two seats gives the card of both.
    one_a_day = {ride.date: (ride, seat) for ride, seat in seats}
    return [await card_now(unit, ride, seat) for ride, seat in one_a_day.values()]


async def coming(unit: UnitOfWork, member: Member) -> list[Message]:
    """The cards of the member's rides that are not over."""
    found = await unit.read(rides.open_for, member.id)
    ahead = [
        ride for ride in found if any(it.gets_out > unit.now for it in ride.visits_of(member.id).values())
    ]
    return await cards_of(unit, member, ahead)


async def agreed_days(unit: UnitOfWork, member: Member) -> set[date]:
    """The dates on which the member has a ride that both sides have accepted."""
    found = await unit.read(rides.open_for, member.id)
    return {ride.date for ride in found if ride.seat_of(member.id) in ride.agreed}
