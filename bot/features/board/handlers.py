"""A member chooses whether to be on a group's board."""

from dataclasses import replace

from bot.core import jobs
from bot.core.errors import Refusal, RefusedError
from bot.core.members import save_member
from bot.features.board import views
from bot.features.communities import membership
from bot.telegram.access import Access
from bot.telegram.buttons import Verb
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn

routes = Routes(Access.ADMITTED)


@routes.button(Verb.ON_BOARD)
async def choose(turn: Turn, community_id: str, listed: bool) -> None:
    joined = await membership.joined_by(turn.unit, turn.member)
    community = next((it for it in joined if it.id == community_id and it.group_id), None)
    if community is None:
        raise RefusedError(Refusal.OLD_BUTTON)
    preferences = turn.member.preferences
    boards = preferences.boards | {community.id} if listed else preferences.boards - {community.id}
    turn.member = save_member(
        turn.unit, replace(turn.member, preferences=replace(preferences, boards=boards))
    )
    turn.unit.schedule(jobs.board(community.id, turn.unit.now))
    turn.mark_pressed()
    turn.reply(views.chosen(turn.say, community, boards))
