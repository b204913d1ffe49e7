"""/start, and the registration form."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from pydantic import JsonValue

from bot.core import jobs
from bot.core.communities import community_of
from bot.core.members import update_member
from bot.features.communities import membership
from bot.features.communities import views as community_views
from bot.features.places.question import LISTED
from bot.features.profile import views as profile_views
from bot.features.profile.commute_handlers import (
    ARRIVE,
    DAYS,
    FLEX,
    HOME,
    LEAVE,
    ROLE,
    SEATS,
    WORK,
    read_sentence,
)
from bot.features.profile.editing import USUAL_SEATS
from bot.features.registration import views
from bot.features.registration.views import registered
from bot.telegram import groups
from bot.telegram.access import Access
from bot.telegram.buttons import FormName, command_data
from bot.telegram.forms import flow
from bot.telegram.forms.question import Draft, Form
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from storage.models.member import Commute, Hours

routes = Routes(Access.ANYONE)


@routes.command("start")
async def start(turn: Turn, code: str) -> None:
    """An invitation link brings its code."""
    in_group = partial(groups.is_in_group, turn.bot, turn.member.id)
    turn.member, joined = await membership.admit(turn.unit, turn.member, code, in_group)
    if joined:
        turn.community = joined
        turn.reply(community_views.joined(turn.say, joined, turn.member.preferences.boards))
    if turn.member.commute:
        turn.reply(profile_views.profile(turn.say, turn.member, turn.commute, turn.community.run_time))
    elif not (turn.conversation and turn.conversation.form == REGISTRATION.name):
        turn.reply(views.welcome(turn.say, turn.member.first_name))
        await begin(turn)


async def begin(turn: Turn, known: Mapping[str, JsonValue] | None = None) -> None:
    """Ask what is not `known`, nor settled by the community's having one workplace."""
    turn.community = await community_of(turn.unit, turn.member)
    workplace = {WORK.key: f"{LISTED}0"} if len(turn.community.scheme.workplaces) == 1 else {}
    await flow.start(turn, REGISTRATION, known={**workplace, **(known or {})})


async def register(turn: Turn, draft: Draft) -> None:
    seats = draft.get(SEATS, USUAL_SEATS)
    commute = Commute(
        draft[ROLE],
        seats,
        draft[HOME],
        draft[WORK],
        draft[DAYS],
        Hours(draft[ARRIVE], draft[LEAVE]),
        draft[FLEX],
    )
    preferences = replace(turn.member.preferences, usual_walk=True)
    update_member(turn.unit, turn.member, commute=commute, preferences=preferences)
    if turn.member.invited_with:
        turn.unit.schedule(jobs.tell_inviter(turn.member.id, turn.unit.now))
    turn.reply(registered(turn.say, commute, turn.community.run_time))


REGISTRATION = Form(
    FormName.REGISTER,
    (ROLE, SEATS, HOME, WORK, DAYS, ARRIVE, LEAVE, FLEX),
    register,
    command_data("help"),
    Access.ADMITTED,
    read_sentence=read_sentence,
)


routes.add_forms(REGISTRATION)
