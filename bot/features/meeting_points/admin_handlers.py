"""The organiser lists, adds and removes a community's meeting points."""

from bot.core.communities import community_by_id
from bot.features.communities.admin_views import PANEL
from bot.features.meeting_points import listing, views
from bot.features.places.handlers import WHERE
from bot.telegram.access import Access
from bot.telegram.buttons import FormName, Verb
from bot.telegram.forms import parsers
from bot.telegram.forms.question import Draft, Form, TextQuestion
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from storage.people.communities import Community

LONGEST_NAME = 60

routes = Routes(Access.ORGANISER)


@routes.button(Verb.MEETING_POINTS)
async def show_points(turn: Turn, community_id: str) -> None:
    _show(turn, await community_by_id(turn.unit, community_id))


@routes.button(Verb.REMOVE_POINT)
async def remove_point(turn: Turn, community_id: str, key: str) -> None:
    _show(turn, listing.remove(turn.unit, await community_by_id(turn.unit, community_id), key))


NAME = TextQuestion(
    "name", lambda draft: views.point_name_question(draft.say, LONGEST_NAME), parsers.line(LONGEST_NAME)
)


async def add_point(turn: Turn, draft: Draft) -> None:
    community = await community_by_id(turn.unit, draft.subject)
    _show(turn, await listing.add(turn.unit, community, draft[NAME], draft[WHERE]))


def _show(turn: Turn, community: Community) -> None:
    points = {listing.key_of(it): it for it in community.meeting_points}
    turn.reply(views.listed_points(turn.say, community.id, points))


routes.add_forms(Form(FormName.ADD_POINT, [NAME, WHERE], add_point, PANEL, Access.ORGANISER))
