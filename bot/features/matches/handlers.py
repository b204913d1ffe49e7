"""/match: asking for a pool or a car, and looking at the candidates."""

from datetime import date

from pydantic import PositiveInt

from bot.features.matches import candidates, detour_views, detours, requests, views
from bot.features.matches.no_match_views import NoMatch, no_match
from bot.features.profile import editing
from bot.features.rides import cards
from bot.telegram.buttons import Verb
from bot.telegram.routes import ComingDate, Routes
from bot.telegram.turn import Turn
from storage.rides.detour_requests import DetourAnswer

routes = Routes()


@routes.command("match")
async def match_next(turn: Turn) -> None:
    if day := await requests.usual_day(turn.unit, turn.member, turn.community):
        await match_day(turn, day)
    else:
        turn.reply(views.not_travelling(turn.say, None))


@routes.button(Verb.MATCH)
async def match_day(turn: Turn, day: ComingDate) -> None:
    sizes = await requests.team_sizes(turn.unit, turn.member, turn.community, day)
    if len(sizes) > 1:
        turn.reply(views.which_size(turn.say, day, turn.today, sizes))
    else:
        await match_size(turn, day, None)


@routes.button(Verb.MATCH_SIZE)
async def match_size(turn: Turn, day: ComingDate, size: PositiveInt | None) -> None:
    await _ask(turn, day, size=size)


@routes.button(Verb.TO_WORK_ONLY)
async def to_work_only(turn: Turn, day: ComingDate) -> None:
    turn.mark_pressed()
    await _ask(turn, day, home=False)


@routes.button(Verb.DETOUR)
async def answer_detour(turn: Turn, request_id: str, given: DetourAnswer) -> None:
    turn.mark_pressed()
    if outcome := await detours.answer(turn.unit, turn.member, request_id, given):
        turn.reply(detour_views.reply(turn.say, outcome))


async def _ask(turn: Turn, day: date, *, size: int | None = None, home: bool = True) -> None:
    """An offer needs no reply here: it is the reply."""
    match await requests.ask(turn.unit, turn.member, turn.community, day, size=size, home=home):
        case NoMatch() as outcome:
            turn.reply(no_match(turn.say, outcome, turn.commute))
        case requests.NotTravelling():
            turn.reply(views.not_travelling(turn.say, day))
        case requests.AlreadyRiding(rides):
            for card in await cards.cards_of(turn.unit, turn.member, rides):
                turn.reply(card)
            turn.reply(views.already_arranged(turn.say))


@routes.button(Verb.MATCH_DAYS)
async def which_day(turn: Turn) -> None:
    turn.reply(
        views.which_day(turn.say, requests.coming_days(turn.member, turn.community, turn.unit), turn.today)
    )


@routes.button(Verb.WIDEN)
async def widen(turn: Turn, day: ComingDate, flex_minutes: int) -> None:
    turn.member = editing.widen_flexibility(turn.unit, turn.member, flex_minutes)
    turn.mark_pressed()
    await match_size(turn, day, None)


@routes.button(Verb.CANDIDATES)
async def show_candidates(turn: Turn, day: ComingDate) -> None:
    found = await candidates.candidates(turn.unit, turn.member, turn.community, day)
    turn.reply(views.candidates(turn.say, found) if found else views.not_travelling(turn.say, day))
