"""Somebody opens their personal link, and joins."""

from dataclasses import replace

from bot.core.communities import community_by_id
from bot.core.members import update_member
from bot.features.communities import views as community_views
from bot.features.registration import handlers as registration
from bot.features.registration.views import registered, welcome
from bot.features.rosters import links, views
from bot.telegram.access import Access
from bot.telegram.buttons import Verb
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn

routes = Routes(Access.ADMITTED)


@routes.link(links.PREFIX)
async def open_link(turn: Turn, code: str) -> None:
    turn.member, row, answers = await links.open_link(turn.unit, turn.member, code)
    turn.community = await community_by_id(turn.unit, row.community_id)
    if answers.commute is None:
        turn.reply(welcome(turn.say, turn.member.first_name))
        await join(turn, code, as_filled_in=True)
        return
    turn.remember(None)
    turn.reply(views.invitation(turn.say, turn.community, turn.member.first_name, answers.commute, code))


@routes.button(Verb.JOIN_BY_ROW)
async def join(turn: Turn, code: str, as_filled_in: bool) -> None:
    """A member who has preferences of their own keeps them.

    The roster's hold even if the rest is not taken.
    """
    member, row, answers = await links.open_link(turn.unit, turn.member, code)
    await links.use(turn.unit, member, row)
    commute = answers.commute if as_filled_in and answers.commute else member.commute
    preferences = member.preferences if member.commute else replace(answers.preferences, usual_walk=True)
    turn.member = update_member(turn.unit, member, commute=commute, preferences=preferences)
    turn.community = await community_by_id(turn.unit, row.community_id)
    turn.mark_pressed()
    turn.reply(community_views.joined(turn.say, turn.community, preferences.boards))
    if commute:
        turn.reply(registered(turn.say, commute, turn.community.run_time))
    else:
        await registration.begin(turn, answers.typed)
