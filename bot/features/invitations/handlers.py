"""/invite."""

import asyncio

from bot.core.errors import Refusal, RefusedError
from bot.features.communities import membership
from bot.features.invitations import links, views
from bot.telegram.buttons import Verb
from bot.telegram.groups import start_link
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn

routes = Routes()


@routes.command("invite")
async def invite(turn: Turn) -> None:
    await invite_to(turn, turn.community.id)


@routes.button(Verb.INVITE_TO)
async def invite_to(turn: Turn, community_id: str) -> None:
    if turn.member.suspended:
        raise RefusedError(Refusal.SUSPENDED)
    allowed = [it for it in await membership.joined_by(turn.unit, turn.member) if it.members_invite]
    if not allowed:
        turn.reply(views.closed(turn.say))
        return
    community, *others = sorted(allowed, key=lambda it: it.id != community_id)
    link = start_link(turn.bot, await links.code_for(turn.unit, turn.member, community))
    turn.reply(
        views.invitation(turn.say, community, link, await asyncio.to_thread(links.qr_code, link), others)
    )
