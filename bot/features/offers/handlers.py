"""Answering an offer, and /rides. Whoever a change concerns hears of it from the use case."""

from collections.abc import Awaitable, Callable
from functools import wraps
from typing import Concatenate, ParamSpec

from pydantic import PositiveInt

from bot.core import workdays
from bot.core.errors import Refusal, RefusedError
from bot.core.seats import seat_by_id
from bot.features.matches import requests
from bot.features.matches.handlers import answer_request
from bot.features.offers import answers, lapses, options, views
from bot.features.profile.handlers import ask_for_car
from bot.features.rides import cards, day_cards
from bot.features.rides.two_cars import Place
from bot.features.standing_pools import pools
from bot.features.standing_pools import views as pool_views
from bot.telegram.buttons import SEPARATOR, Terms, Verb
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from matching.commuter import Direction
from storage.models.ride import SeatState
from storage.rides.detour_requests import DetourAnswer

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
            await day_cards.show_again(turn.unit, changed.place, views.offer_changed(turn.say))

    return checked


@routes.command("rides")
async def show_rides(turn: Turn) -> None:
    places = await cards.coming(turn.unit, turn.member)
    # A regular car's later days are alike, and each is one tap away.
    later = [
        it
        for it in places[1:]
        if it.ride.standing and it.seat.accepted and it.ride.date > turn.today + workdays.DAY
    ]
    shown = [it for it in places if it not in later]
    for place in shown:
        await day_cards.show_again(turn.unit, place)
    await turn.unit.run_deferred()
    waits = await requests.days_still_open(turn.unit, turn.member, turn.community)
    rest = views.rest_of_agenda(
        turn.say,
        has_rides=bool(shown),
        waits=waits,
        paused=turn.member.paused,
        run_time=turn.community.run_time,
    )
    for message in filter(
        None, [views.regular_ahead(turn.say, [it.ride.date for it in later]) if later else None, rest]
    ):
        turn.reply(message)


@routes.button(Verb.ACCEPT)
@_showing_changed_offer
async def accept(turn: Turn, subject: str, terms: str) -> None:
    """Every button that agrees to a ride comes here. See `Terms`."""
    match terms.split(SEPARATOR):
        case [Terms.KEEP]:
            kept = await pools.answer_request(turn.unit, turn.member, subject)
            turn.mark_pressed()
            turn.reply(pool_views.kept(turn.say, kept.agreed, kept.asked))
        case [Terms.JOIN, given] if given in list(DetourAnswer):
            await answer_request(turn, subject, DetourAnswer(given))
        case [revision, *more] if (
            revision.isascii() and revision.isdecimal() and more in ([], [Terms.REGULAR])
        ):
            await _accept_seat(turn, subject, int(revision), regular=bool(more))
        case _:
            raise RefusedError(Refusal.OLD_BUTTON)


async def _accept_seat(turn: Turn, seat_id: str, revision: int, *, regular: bool) -> None:
    ride, seat = await seat_by_id(turn.unit, turn.member, seat_id)
    if seat.state is not SeatState.EXPIRED:
        await answers.open_offer(turn.unit, turn.member, seat_id, revision)
    if seat.member_id == ride.driver_id:
        # Before the ride is published, which must see the member as they will be stored.
        await ask_for_car(turn)
    if seat.state is SeatState.EXPIRED:
        await lapses.late_yes(turn.unit, turn.member, Place(ride, seat), regular=regular)
    else:
        await answers.accept(turn.unit, turn.member, seat_id, revision, regular=regular)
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
