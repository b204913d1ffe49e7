"""Passes words, pins, photos and voice notes to the car, so that nobody needs anybody's number."""

from dataclasses import dataclass
from datetime import timedelta

from bot.core.messages.message import Media
from bot.core.notifications import notify, topic_from
from bot.core.unit_of_work import UnitOfWork
from bot.features.rides import cards
from bot.features.travel import views
from bot.features.travel.trips import agreed_view
from geo.place import Point
from storage.models.member import Member

AWAKE_BEFORE = timedelta(minutes=30)


@dataclass(frozen=True)
class Word:
    """What a member has for the car."""

    text: str = ""
    pin: Point | None = None
    media: Media | None = None


async def relay(
    unit: UnitOfWork, member: Member, seat_id: str, word: Word, direction: str | None = None
) -> list[str]:
    """To all in the car, or to those on one trip. Returns their first names.

    A passenger's pin may be their door, which only the driver may learn.
    """
    day, ride_view = await agreed_view(unit, member, seat_id)
    ride = ride_view.ride
    # Word from the car is worth waking for only around its trips.
    is_near = any(it.starts - AWAKE_BEFORE <= unit.now <= it.ends for it in ride.trips)
    told = [
        seat
        for seat in ride.agreed
        if seat.member_id != member.id and direction in (None, *seat.directions)
        if not word.pin or ride.driver_id in (member.id, seat.member_id)
    ]
    for seat in told:
        say, view = day.localizer(seat.member_id), cards.view_of(unit, day, ride, seat)
        for message in views.relayed(say, view, member.name, word.text, word.pin, word.media):
            notify(
                unit,
                day.member(seat.member_id),
                day.community_of(seat.member_id),
                message,
                about=day.date,
                topic=topic_from(member.id),
                wakes=is_near,
            )
    return [day.member(seat.member_id).first_name for seat in told]
