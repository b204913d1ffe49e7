"""/start and /help."""

from functools import partial

from bot.chat import groups
from bot.chat.commute import REGISTRATION
from bot.chat.forms import filling
from bot.chat.routes import Access, Routes
from bot.chat.turn import Turn
from bot.members import membership
from bot.views import communities, guidance, profile

routes = Routes(Access.ANYONE)


@routes.command("start")
async def start(turn: Turn, code: str) -> None:
    """An invitation link brings its code."""
    in_group = partial(groups.is_in_group, turn.bot, turn.member.id)
    turn.member, joined = await membership.admit(turn.context, turn.member, code, in_group)
    if joined:
        turn.community = joined
        turn.reply(communities.joined(turn.say, joined))
    if turn.member.commute:
        turn.reply(profile.profile(turn.say, turn.member, turn.commute, turn.community.run_time))
    elif not (turn.conversation and turn.conversation.form == REGISTRATION.name):
        turn.reply(guidance.welcome(turn.say, turn.member.first_name))
        await filling.start(turn, REGISTRATION)


@routes.command("help")
async def explain(turn: Turn) -> None:
    turn.reply(guidance.help_page(turn.say, registered=turn.member.commute is not None, admin=turn.is_admin))
