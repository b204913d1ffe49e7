"""/match: asking for a pool or a car, and looking at the candidates."""

from datetime import date

from pydantic import PositiveInt

from bot.features.matches import candidates, driver_request_views, driver_requests, requests, views
from bot.features.profile import editing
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
async def answer_request(turn: Turn, request_id: str, given: DetourAnswer) -> None:
    outcome = await driver_requests.answer(turn.unit, turn.member, request_id, given)
    turn.mark_pressed()
    turn.reply(driver_request_views.reply(turn.say, outcome))


async def _ask(turn: Turn, day: date, *, size: int | None = None, home: bool = True) -> None:
    """The day's card is the reply."""
    match await requests.ask(turn.unit, turn.member, turn.community, day, size=size, home=home):
        case requests.Outcome.NOT_TRAVELLING:
            turn.reply(views.not_travelling(turn.say, day))
        case requests.Outcome.ALREADY_RIDING:
            turn.reply(views.already_arranged(turn.say))


@routes.button(Verb.MATCH_DAYS)
async def which_day(turn: Turn) -> None:
    turn.reply(
        views.which_day(turn.say, requests.coming_days(turn.member, turn.community, turn.unit), turn.today)
    )


@routes.button(Verb.WIDEN)
async def widen(turn: Turn, day: ComingDate, flex_minutes: int) -> None:
    turn.member = editing.widen_flexibility(turn.unit, turn.member, day, flex_minutes)
    turn.mark_pressed()
    await match_size(turn, day, None)


@routes.button(Verb.CANDIDATES)
async def show_candidates(turn: Turn, day: ComingDate) -> None:
    found = await candidates.candidates(turn.unit, turn.member, turn.community, day)
    turn.reply(views.candidates(turn.say, found) if found else views.not_travelling(turn.say, day))
