"""Telegram groups, whose members make a community. The bot reads only its own commands there."""

from telegram import Bot, ChatMember, Update
from telegram.ext import filters

from bot.core import jobs
from bot.core.notifications import admins
from bot.core.unit_of_work import UnitOfWork
from bot.features.communities import membership, views
from bot.telegram.groups import is_inside, start_link
from bot.telegram.updates import clean
from locales.catalogues import language_for
from locales.localizer import Localizer
from storage.people import communities

_START = filters.UpdateType.MESSAGE & filters.Regex(r"(?i)^/(start|help|board)\b")
_BOARD = filters.UpdateType.MESSAGE & filters.Regex(r"(?i)^/board\b")


async def handle(unit: UnitOfWork, bot: Bot, update: Update) -> None:
    if change := update.chat_member:
        if not is_inside(change.new_chat_member):
            await membership.left_group(unit, change.chat.id, change.new_chat_member.user.id)
    elif change := update.my_chat_member:
        if is_inside(change.new_chat_member) and not is_inside(change.old_chat_member):
            await _introduce(
                unit, bot, update, sees_leavers=change.new_chat_member.status == ChatMember.ADMINISTRATOR
            )
    elif (
        _BOARD.check_update(update)
        and update.effective_chat
        and (community := await unit.read(communities.of_group, update.effective_chat.id))
    ):
        unit.schedule(jobs.board(community.id, unit.now, anew=True))
    elif _START.check_update(update):
        await _introduce(unit, bot, update, sees_leavers=True)


async def _introduce(unit: UnitOfWork, bot: Bot, update: Update, *, sees_leavers: bool) -> None:
    group, user = update.effective_chat, update.effective_user
    if group is None or user is None:
        return
    say, title = Localizer(language_for(user.language_code), unit.settings.timezone), clean(group.title)
    known = await unit.read(communities.of_group, group.id)
    if known or user.id in {*unit.settings.admins, *(it.id for it in await admins(unit))}:
        community = await membership.link_group(unit, group.id, title, say.language)
        link = start_link(bot, membership.GROUP_PREFIX + community.id)
        unit.send(group.id, views.group_invitation(say, link, sees_leavers=sees_leavers))
    else:
        asked = await membership.ask_to_link(unit, group.id, title or "?", say.language)
        unit.send(group.id, views.group_not_linked(say, asked=asked))
