"""Answering an offer, and /rides. Whoever a change concerns hears of it from the use case."""

from collections.abc import Awaitable, Callable
from functools import wraps
from typing import Concatenate, ParamSpec

from pydantic import PositiveInt

from bot.features.matches import requests
from bot.features.offers import answers, options, views
from bot.features.rides import cards
from bot.telegram.buttons import Verb
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from matching.commuter import Direction

P = ParamSpec("P")
Handler = Callable[Concatenate[Turn, P], Awaitable[None]]

routes = Routes()


def _showing_changed_offer(handler: Handler[P]) -> Handler[P]:
    """Answer a button of an offer that has changed since with the offer as it is now."""

    @wraps(handler)
    async def checked(turn: Turn, /, *args: P.args, **kwargs: P.kwargs) -> None:
        try:
            await handler(turn, *args, **kwargs)
        except answers.OfferChangedError as changed:
            turn.replace_buttons()
            news = [views.offer_changed(turn.say)]
            turn.reply(await cards.card_now(turn.unit, changed.ride, changed.seat, news))

    return checked


@routes.command("rides")
async def show_rides(turn: Turn) -> None:
    shown = await cards.coming(turn.unit, turn.member)
    waits = await requests.days_still_open(turn.unit, turn.member, turn.community)
    rest = views.rest_of_agenda(
        turn.say,
        has_rides=bool(shown),
        waits=waits,
        paused=turn.member.paused,
        run_time=turn.community.run_time,
    )
    for message in filter(None, [*shown, rest]):
        turn.reply(message)


@routes.button(Verb.ACCEPT)
@_showing_changed_offer
async def accept(turn: Turn, seat_id: str, revision: int) -> None:
    await answers.accept(turn.unit, turn.member, seat_id, revision)
    turn.replace_buttons()


@routes.button(Verb.DECLINE)
@_showing_changed_offer
async def decline(turn: Turn, seat_id: str, revision: int) -> None:
    await answers.decline(turn.unit, turn.member, seat_id, revision)
    turn.replace_buttons()


@routes.button(Verb.OPTIONS)
@_showing_changed_offer
async def show_options(turn: Turn, seat_id: str, revision: int, size: PositiveInt | None) -> None:
    turn.reply(
        views.options(turn.say, await options.options(turn.unit, turn.member, seat_id, revision, size))
    )


@routes.button(Verb.CHOOSE)
@_showing_changed_offer
async def choose(turn: Turn, seat_id: str, revision: int, size: PositiveInt | None, digest: str) -> None:
    if await options.choose(turn.unit, turn.member, seat_id, revision, size, digest):
        turn.mark_pressed()
    else:
        turn.reply(views.option_gone(turn.say))


@routes.button(Verb.RIDE_INSTEAD)
@_showing_changed_offer
async def ride_instead(turn: Turn, seat_id: str, revision: int) -> None:
    if not await options.ride_instead(turn.unit, turn.member, seat_id, revision):
        turn.reply(views.no_seat_instead(turn.say))


@routes.button(Verb.WHICH_TRIP)
async def which_trip(turn: Turn, seat_id: str) -> None:
    places = await answers.day_places(turn.unit, turn.member, seat_id)
    turn.reply(views.which_trip(turn.say, *places[-1], answers.cancellable(turn.unit, places)))


@routes.button(Verb.GIVE_UP)
async def give_up(turn: Turn, seat_id: str, direction: Direction | None) -> None:
    await answers.cancel(turn.unit, turn.member, seat_id, [direction] if direction else list(Direction))
    turn.mark_pressed()
