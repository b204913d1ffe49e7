"""A member lists, joins and leaves communities."""

from bot.features.communities import membership, views
from bot.telegram.buttons import Verb
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn

routes = Routes()


@routes.button(Verb.COMMUNITIES)
async def show_communities(turn: Turn) -> None:
    joined = await membership.joined_by(turn.unit, turn.member)
    turn.reply(
        views.own_communities(
            turn.say, joined, turn.member.preferences.boards, closed=turn.unit.settings.closed
        )
    )


@routes.button(Verb.LEAVE)
async def leave(turn: Turn, community_id: str) -> None:
    membership.leave(turn.unit, turn.member, community_id)
    await show_communities(turn)


@routes.button(Verb.JOIN_EVERYONE)
async def join_everyone(turn: Turn) -> None:
    membership.join_everyone(turn.unit, turn.member)
    turn.reply(views.joined(turn.say, turn.unit.context.everyone))
