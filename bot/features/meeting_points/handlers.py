"""A member says how far they would walk."""

from typing import Annotated

from pydantic import Field

from bot.features.meeting_points import points, views
from bot.features.profile import editing
from bot.telegram.buttons import FormName, Verb, command_data
from bot.telegram.forms import parsers
from bot.telegram.forms.question import Draft, Form, TextQuestion
from bot.telegram.forms.views import Prompt
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from matching.commuter import MOST_WALK_METRES

routes = Routes()


@routes.button(Verb.WALK)
async def set_walk(turn: Turn, metres: Annotated[int, Field(ge=0, le=MOST_WALK_METRES)]) -> None:
    editing.update_preferences(turn.unit, turn.member, walk_metres=metres)
    turn.reply(views.walk_saved(turn.say, metres))


def _walk_prompt(draft: Draft) -> Prompt:
    now = points.walk_metres(draft.turn.member.preferences, draft.turn.community)
    return views.walk_question(draft.say, now, MOST_WALK_METRES)


WALK = TextQuestion("walk_metres", _walk_prompt, parsers.walk)


async def _finish(turn: Turn, draft: Draft) -> None:
    await set_walk(turn, draft[WALK])


routes.add_forms(Form(FormName.WALK, [WALK], _finish, command_data("profile")))
