"""/match: asking for a pool or a car, and looking at the candidates."""

from functools import partial

from pydantic import PositiveInt

from bot.chat.routes import ComingDate, Routes
from bot.chat.turn import Turn
from bot.members import profile
from bot.rides import candidates, cards, requests
from bot.views import matches as view
from bot.views.buttons import Verb
from bot.views.no_match import NoMatch, no_match

routes = Routes()


@routes.command("match")
async def match_next(turn: Turn) -> None:
    if day := await requests.usual_day(turn.context, turn.member, turn.community):
        await match_day(turn, day)
    else:
        turn.reply(view.not_travelling(turn.say, None))


@routes.button(Verb.MATCH)
async def match_day(turn: Turn, day: ComingDate) -> None:
    sizes = await requests.team_sizes(turn.context, turn.member, turn.community, day)
    if len(sizes) > 1:
        turn.reply(view.which_size(turn.say, day, turn.today, sizes))
    else:
        await match_size(turn, day, None)


@routes.button(Verb.MATCH_SIZE)
async def match_size(turn: Turn, day: ComingDate, size: PositiveInt | None) -> None:
    """An offer needs no reply here: it is the reply."""
    match await requests.ask(turn.context, turn.member, turn.community, day, size=size):
        case NoMatch() as outcome:
            turn.reply(no_match(turn.say, outcome, turn.commute))
        case requests.NotTravelling():
            turn.reply(view.not_travelling(turn.say, day))
        case requests.AlreadyRiding(rides):
            for card in await cards.cards_of(turn.context, turn.member, rides):
                turn.reply(card)
            turn.reply(view.already_arranged(turn.say))


@routes.button(Verb.MATCH_DAYS)
async def which_day(turn: Turn) -> None:
    turn.reply(
        view.which_day(turn.say, requests.coming_days(turn.member, turn.community, turn.context), turn.today)
    )


@routes.button(Verb.WIDEN)
async def widen(turn: Turn, day: ComingDate, flex_minutes: int) -> None:
    turn.member = await turn.context.deployment.perform(
        partial(profile.widen, member_id=turn.member.id, flex_minutes=flex_minutes)
    )
    turn.mark_pressed()
    await match_size(turn, day, None)


@routes.button(Verb.CANDIDATES)
async def show_candidates(turn: Turn, day: ComingDate) -> None:
    found = await candidates.candidates(turn.context, turn.member, turn.community, day)
    turn.reply(view.candidates(turn.say, found) if found else view.not_travelling(turn.say, day))
