"""The organiser creates a community, changes its settings and manages its invitations."""

from dataclasses import replace
from typing import Annotated, Any
from zoneinfo import available_timezones

from babel.numbers import list_currencies
from pydantic import Field

from bot.core.communities import community_by_id
from bot.core.notifications import admins
from bot.core.settings import LONGEST_RIDE_HOME_TEXT, MOST_EXTRA_MINUTES
from bot.features.communities import admin_views, membership, views
from bot.features.communities.admin_views import PANEL
from bot.parsing.values import parse_time, parse_yes_no
from bot.telegram.access import Access
from bot.telegram.buttons import FormName, Verb
from bot.telegram.forms import parsers
from bot.telegram.forms.question import Draft, Form, Question, TextQuestion
from bot.telegram.groups import is_admin_of, start_link
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from locales.catalogues import language_for
from locales.localizer import METRES_PER_UNIT, Localizer
from matching.commuter import MOST_WALK_METRES

LONGEST_NAME = 64

routes = Routes(Access.ORGANISER)


@routes.button(Verb.INVITATIONS)
async def show_invitations(turn: Turn, community_id: str) -> None:
    community = await community_by_id(turn.unit, community_id)
    found = await membership.invitations(turn.unit, community)
    links = {it.code: start_link(turn.bot, it.code) for it in found}
    turn.reply(admin_views.invitations(turn.say, community, links))


@routes.button(Verb.INVITE)
async def invite(turn: Turn, community_id: str) -> None:
    membership.invite(turn.unit, await community_by_id(turn.unit, community_id))
    await show_invitations(turn, community_id)


@routes.button(Verb.REVOKE)
async def revoke(turn: Turn, community_id: str, code: str) -> None:
    membership.revoke(turn.unit, community_id, code)
    await show_invitations(turn, community_id)


@routes.button(Verb.COMMUNITY_SETTINGS)
async def show_settings(turn: Turn, community_id: str) -> None:
    turn.reply(admin_views.settings(turn.say, await membership.editable(turn.unit, community_id)))


@routes.button(Verb.LINK_GROUP, Access.ADMIN)
async def link_group(turn: Turn, group_id: Annotated[int, Field(lt=0, gt=-(2**63))], language: str) -> None:
    community = await membership.link_group(
        turn.unit, group_id, turn.pressed_quote or "?", language_for(language)
    )
    link = start_link(turn.bot, membership.GROUP_PREFIX + community.id)
    say = Localizer(community.language, community.zone)
    turn.unit.send(
        group_id, views.group_invitation(say, link, sees_leavers=await is_admin_of(turn.bot, group_id))
    )
    for admin in await admins(turn.unit):
        turn.unit.remove(admin.id, membership.link_question_key(group_id))
    turn.reply(admin_views.settings(turn.say, community))


def _zone(text: str, draft: Draft) -> str:
    return parsers.one_of(available_timezones())("_".join(text.split()), draft)


NAME = TextQuestion(
    "name", lambda draft: admin_views.name_question(draft.say, LONGEST_NAME), parsers.line(LONGEST_NAME)
)
ZONE = TextQuestion("timezone", lambda draft: admin_views.zone_question(draft.say), _zone)
RUN_TIME = TextQuestion(
    "run_time", lambda draft: admin_views.run_time_question(draft.say), parsers.plain(parse_time)
)
CURRENCY = TextQuestion(
    "currency", lambda draft: admin_views.currency_question(draft.say), parsers.one_of(list_currencies())
)
UNIT = TextQuestion(
    "distance_unit", lambda draft: admin_views.unit_question(draft.say), parsers.one_of(METRES_PER_UNIT)
)
RUNNING_PRICE = TextQuestion(
    "price_per_km", lambda draft: admin_views.running_price_question(draft.say), parsers.amount
)
TOLL_PRICE = TextQuestion(
    "toll_per_km", lambda draft: admin_views.toll_price_question(draft.say), parsers.amount
)
DRIVER_EXTRA = TextQuestion(
    "driver_extra_minutes",
    lambda draft: admin_views.driver_extra_question(draft.say, MOST_EXTRA_MINUTES),
    parsers.minutes(MOST_EXTRA_MINUTES),
)
USUAL_WALK = TextQuestion(
    "walk_metres", lambda draft: admin_views.usual_walk_question(draft.say, MOST_WALK_METRES), parsers.walk
)
RIDE_HOME = TextQuestion(
    "ride_home_text",
    lambda draft: admin_views.ride_home_question(draft.say, LONGEST_RIDE_HOME_TEXT),
    lambda text, draft: parsers.optional(parsers.prose(LONGEST_RIDE_HOME_TEXT))(text, draft) or "",
)


MEMBERS_INVITE = TextQuestion(
    "members_invite",
    lambda draft: admin_views.members_invite_question(draft.say),
    parsers.plain(parse_yes_no),
)


async def create(turn: Turn, draft: Draft) -> None:
    community = membership.create(turn.unit, draft[NAME])
    turn.reply(admin_views.settings(turn.say, community))
    await invite(turn, community.id)


def _changing(name: FormName, *questions: Question[Any]) -> Form:
    """Each question's key is the name of a field of the community."""

    async def finish(turn: Turn, draft: Draft) -> None:
        community = await membership.editable(turn.unit, draft.subject)
        changed = membership.save(turn.unit, replace(community, **{it.key: draft[it] for it in questions}))
        turn.reply(admin_views.settings(turn.say, changed))

    return Form(name, questions, finish, PANEL, Access.ORGANISER)


routes.add_forms(
    Form(FormName.NEW_COMMUNITY, [NAME], create, PANEL, Access.ADMIN),
    _changing(FormName.COMMUNITY_NAME, NAME),
    _changing(FormName.TIME_ZONE, ZONE),
    _changing(FormName.RUN_TIME, RUN_TIME),
    _changing(FormName.CURRENCY, CURRENCY),
    _changing(FormName.DISTANCE_UNIT, UNIT),
    _changing(FormName.PRICES, RUNNING_PRICE, TOLL_PRICE),
    _changing(FormName.DRIVER_EXTRA, DRIVER_EXTRA),
    _changing(FormName.USUAL_WALK, USUAL_WALK),
    _changing(FormName.RIDE_HOME, RIDE_HOME),
    _changing(FormName.MEMBERS_INVITE, MEMBERS_INVITE),
)
