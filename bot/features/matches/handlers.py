"""/match: asking for a pool or a car, and looking at the candidates."""

from datetime import date

from pydantic import PositiveInt

from bot.core import jobs
from bot.core.members import save_member
from bot.features.matches import candidates, driver_request_views, driver_requests, requests, views
from bot.features.profile import editing
from bot.telegram.buttons import Verb
from bot.telegram.routes import ComingDate, Routes
from bot.telegram.turn import Turn
from matching.commuter import Direction
from storage.models.member import Concession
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
    await ask(turn, day, size=size)


@routes.button(Verb.TO_WORK_ONLY)
async def to_work_only(turn: Turn, day: ComingDate) -> None:
    turn.mark_pressed()
    await ask(turn, day, only=Direction.TO_WORK)


@routes.button(Verb.DETOUR)
async def answer_request(turn: Turn, request_id: str, given: DetourAnswer) -> None:
    outcome = await driver_requests.answer(turn.unit, turn.member, request_id, given)
    turn.mark_pressed()
    turn.reply(driver_request_views.reply(turn.say, outcome))


async def ask(turn: Turn, day: date, *, size: int | None = None, only: Direction | None = None) -> None:
    """The day's card is the reply."""
    match await requests.ask(turn.unit, turn.member, turn.community, day, size=size, only=only):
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
    await concede(turn, day, flex_minutes, None, leaves_car=False, for_good=False)


@routes.button(Verb.CONCEDE)
async def concede(
    turn: Turn,
    day: ComingDate,
    flex_minutes: int | None,
    driving_minutes: PositiveInt | None,
    leaves_car: bool,
    for_good: bool,
) -> None:
    given = Concession(day, flex_minutes, driving_minutes, leaves_car)
    turn.member = save_member(turn.unit, editing.conceding(turn.member, given, for_good=for_good))
    if for_good:
        turn.unit.schedule(jobs.review(turn.member.id, turn.unit.now))
    turn.mark_pressed()
    await match_size(turn, day, None)


@routes.button(Verb.CANDIDATES)
async def show_candidates(turn: Turn, day: ComingDate) -> None:
    found = await candidates.candidates(turn.unit, turn.member, turn.community, day)
    turn.reply(views.candidates(turn.say, found) if found else views.not_travelling(turn.say, day))
