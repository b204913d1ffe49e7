"""The buttons that confirm a typed wish."""

from datetime import time

from bot.core.errors import Refusal, RefusedError
from bot.features.matches.handlers import ask
from bot.features.travel.handlers import tell_the_car
from bot.features.wishes import day_changes, views
from bot.features.wishes.date_runs import PackedDates
from bot.telegram.buttons import Verb
from bot.telegram.forms.question import UserInput
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from matching.commuter import Direction, Role

routes = Routes()


@routes.button(Verb.DAYS_OFF)
async def take_off(turn: Turn, dates: PackedDates, trip: Direction | None) -> None:
    dates = day_changes.still_ahead(turn.unit, turn.member, turn.community, dates)
    await day_changes.take_off(turn.unit, turn.member, turn.community, dates, trip)
    turn.mark_pressed()
    turn.reply(views.cancelled(turn.say, dates, trip))


@routes.button(Verb.NEW_HOURS)
async def set_hours(turn: Turn, dates: PackedDates, arrive: str | None, leave: str | None) -> None:
    try:
        new = {
            way: time(*divmod(int(at), 100)) for way, at in zip(Direction, (arrive, leave), strict=True) if at
        }
    except (ValueError, OverflowError):
        raise RefusedError(Refusal.OLD_BUTTON) from None
    dates = day_changes.still_ahead(turn.unit, turn.member, turn.community, dates)
    turn.member = day_changes.set_hours(turn.unit, turn.member, turn.community, dates, new)
    turn.mark_pressed()
    turn.reply(views.hours_saved(turn.say, dates))


@routes.button(Verb.TRAVEL_AS)
async def travel_as(turn: Turn, dates: PackedDates, role: Role, trip: Direction | None) -> None:
    dates = day_changes.still_ahead(turn.unit, turn.member, turn.community, dates)
    turn.member = await day_changes.travel_as(turn.unit, turn.member, turn.community, dates, role)
    turn.mark_pressed()
    await turn.unit.run_deferred()
    await ask(turn, dates[0], only=trip)


@routes.button(Verb.TELL_THE_CAR)
async def pass_on(turn: Turn, seat_id: str) -> None:
    """The words are read from the message that quotes them, so they are kept nowhere."""
    if not await tell_the_car(turn, seat_id, UserInput(turn.pressed_quote)):
        raise RefusedError(Refusal.OLD_BUTTON)
    turn.mark_pressed()


@routes.button(Verb.DISMISS)
async def dismiss(turn: Turn) -> None:
    turn.mark_pressed()
    turn.reply(views.nothing_changed(turn.say))
