"""The organiser finds, lists, exports and removes members, and sees today's cars."""

import asyncio
from typing import assert_never

from pydantic import NonNegativeInt

from bot.core import workdays
from bot.core.communities import community_by_id
from bot.core.notifications import localizer_for
from bot.features.communities.admin_views import PANEL
from bot.features.members import actions, directory, views
from bot.features.members.directory import Standing
from bot.features.members.views import Action
from bot.telegram import views as telegram_views
from bot.telegram.access import Access
from bot.telegram.buttons import FormName, Verb
from bot.telegram.forms import parsers
from bot.telegram.forms.question import Draft, Form, TextQuestion
from bot.telegram.routes import Routes, TelegramId
from bot.telegram.turn import Turn

routes = Routes(Access.ORGANISER)


@routes.button(Verb.MEMBERS)
async def overview(turn: Turn, community_id: str) -> None:
    community = await community_by_id(turn.unit, community_id)
    listed = await directory.everybody(turn.unit, community)
    turn.reply(
        views.overview(turn.say, community, listed, await directory.unopened_links(turn.unit, community))
    )


@routes.button(Verb.MEMBER_LIST)
async def list_members(turn: Turn, community_id: str, standing: Standing, page: NonNegativeInt) -> None:
    listed = await directory.everybody(turn.unit, await community_by_id(turn.unit, community_id))
    rest = [it for it in listed if it.standing is standing][page * views.PAGE :]
    more = views.next_page(turn.say, community_id, standing, page) if len(rest) > views.PAGE else None
    turn.reply(views.names(turn.say, community_id, rest, more))


@routes.button(Verb.MEMBER)
async def show_member(turn: Turn, community_id: str, member_id: TelegramId) -> None:
    listed = await directory.one(turn.unit, await community_by_id(turn.unit, community_id), member_id)
    turn.reply(views.member_page(turn.say, community_id, listed))


@routes.button(Verb.MEMBER_ACTION)
async def act(turn: Turn, community_id: str, member_id: TelegramId, action: Action) -> None:
    community = await community_by_id(turn.unit, community_id)
    member, _ = await directory.one(turn.unit, community, member_id)
    match action:
        case Action.REMOVE:
            turn.reply(views.confirm_removal(turn.say, community_id, member))
            return
        case Action.SURELY_REMOVE:
            await actions.remove(turn.unit, community, member)
        case Action.ADDRESS:
            await actions.ask_for_address(turn.unit, member)
        case Action.PROMOTE | Action.DEMOTE:
            await actions.set_organiser(turn.unit, community, member, organises=action is Action.PROMOTE)
        case _:
            assert_never(action)
    turn.mark_pressed()
    turn.reply(telegram_views.done(turn.say))


@routes.button(Verb.EXPORT_MEMBERS)
async def export(turn: Turn, community_id: str) -> None:
    listed = await directory.everybody(turn.unit, await community_by_id(turn.unit, community_id))
    turn.reply(await asyncio.to_thread(views.exported, turn.say, listed))


@routes.button(Verb.CARS_TODAY)
async def cars_today(turn: Turn, community_id: str) -> None:
    community = await community_by_id(turn.unit, community_id)
    cars, today = (
        await directory.cars_today(turn.unit, community),
        workdays.today(community.zone, turn.unit.now),
    )
    turn.reply(views.cars_today(localizer_for(turn.member, community), today, cars))


NAME = TextQuestion("name", lambda draft: views.name_question(draft.say), parsers.line(64))


async def find(turn: Turn, draft: Draft) -> None:
    listed = await directory.everybody(turn.unit, await community_by_id(turn.unit, draft.subject))
    match directory.matching(listed, draft[NAME]):
        case [only]:
            turn.reply(views.member_page(turn.say, draft.subject, only))
        case several:
            turn.reply(views.names(turn.say, draft.subject, several))


routes.add_forms(Form(FormName.FIND_MEMBER, [NAME], find, PANEL, Access.ORGANISER))
