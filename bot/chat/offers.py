"""Answering an offer, and /rides. Whoever a change concerns hears of it from the use case."""

from pydantic import PositiveInt

from bot.chat.routes import Routes
from bot.chat.turn import Turn
from bot.rides import answers, cards, options, requests
from bot.views import agenda, travel
from bot.views import matches as view
from bot.views.buttons import Verb
from matching.commuter import Direction

routes = Routes()


@routes.command("rides")
async def show_rides(turn: Turn) -> None:
    shown = await cards.coming(turn.context, turn.member)
    waits = [it.date for it in await requests.waits(turn.context, turn.member, turn.community)]
    rest = agenda.rest_of_agenda(
        turn.say,
        has_rides=bool(shown),
        waits=waits,
        paused=turn.member.paused,
        run_time=turn.community.run_time,
    )
    for message in filter(None, [*shown, rest]):
        turn.reply(message)


@routes.button(Verb.ACCEPT)
async def accept(turn: Turn, seat_id: str, revision: int) -> None:
    await answers.accept(turn.context, turn.member, seat_id, revision)
    turn.replace_buttons()


@routes.button(Verb.DECLINE)
async def decline(turn: Turn, seat_id: str, revision: int) -> None:
    await answers.decline(turn.context, turn.member, seat_id, revision)
    turn.replace_buttons()


@routes.button(Verb.OPTIONS)
async def show_options(turn: Turn, seat_id: str, revision: int, size: PositiveInt | None) -> None:
    turn.reply(
        view.options(turn.say, await options.options(turn.context, turn.member, seat_id, revision, size))
    )


@routes.button(Verb.CHOOSE)
async def choose(turn: Turn, seat_id: str, revision: int, size: PositiveInt | None, digest: str) -> None:
    if await options.choose(turn.context, turn.member, seat_id, revision, size, digest):
        turn.mark_pressed()
    else:
        turn.reply(view.option_gone(turn.say))


@routes.button(Verb.RIDE_INSTEAD)
async def ride_instead(turn: Turn, seat_id: str, revision: int) -> None:
    if not await options.ride_instead(turn.context, turn.member, seat_id, revision):
        turn.reply(view.no_seat_instead(turn.say))


@routes.button(Verb.WHICH_TRIP)
async def which_trip(turn: Turn, seat_id: str) -> None:
    ride, seat = await answers.own_seat(turn.context, turn.member, seat_id)
    turn.reply(travel.which_trip(turn.say, ride, seat, answers.cancellable(turn.context, ride, seat)))


@routes.button(Verb.GIVE_UP)
async def give_up(turn: Turn, seat_id: str, direction: Direction | None) -> None:
    await answers.cancel(turn.context, turn.member, seat_id, [direction] if direction else list(Direction))
    turn.mark_pressed()
