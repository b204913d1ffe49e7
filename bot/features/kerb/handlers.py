"""The buttons of the kerb, and a driver's live location."""

from bot.features.kerb import live_location, missed, pickups, views
from bot.features.rides.views.signals import Pickup
from bot.telegram.buttons import Verb
from bot.telegram.routes import ComingDate, Routes
from bot.telegram.turn import Turn
from bot.telegram.updates import LiveLocation
from matching.commuter import Direction

routes = Routes()


async def took_live_location(turn: Turn, sent: LiveLocation | None) -> bool:
    """Whether the update was one of a live location, and is dealt with."""
    if sent is None or turn.member.commute is None:
        return False
    has_trip = await live_location.move(turn.unit, turn.member, sent.point)
    if sent.is_first and (has_trip or turn.conversation is None):
        turn.reply(views.sharing(turn.say, has_trip=has_trip))
        return True
    # The first may be the answer to a question about a place.
    return not sent.is_first


@routes.button(Verb.LATE)
async def late(turn: Turn, seat_id: str, direction: Direction, minutes: int) -> None:
    await pickups.report_late(turn.unit, turn.member, seat_id, direction, minutes)


@routes.button(Verb.WAIT)
async def wait(turn: Turn, seat_id: str, direction: Direction, passenger_seat: str, minutes: int) -> None:
    await pickups.answer_wait(turn.unit, turn.member, seat_id, direction, passenger_seat, minutes)
    turn.mark_pressed()


@routes.button(Verb.PICKUP)
async def pickup(turn: Turn, seat_id: str, direction: Direction, passenger_seat: str, what: Pickup) -> None:
    await pickups.note_pickup(turn.unit, turn.member, seat_id, direction, passenger_seat, what)


@routes.button(Verb.MISSED)
async def which_missed(turn: Turn, day: ComingDate) -> None:
    turn.reply(views.which_missed(turn.say, day, await missed.trips_on(turn.unit, turn.member, day)))


@routes.button(Verb.MISSED_TRIP)
async def report_missed(turn: Turn, seat_id: str, direction: Direction) -> None:
    await missed.report(turn.unit, turn.member, seat_id, direction)
    turn.mark_pressed()
    turn.reply(views.missed_noted(turn.say))


@routes.button(Verb.CONTEST)
async def contest(turn: Turn, missed_id: str) -> None:
    await missed.contest(turn.unit, turn.member, missed_id)
    turn.mark_pressed()
    turn.reply(views.contest_noted(turn.say))
