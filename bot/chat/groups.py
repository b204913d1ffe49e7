"""Telegram groups, whose members make a community. The bot says nothing else in them."""

from telegram import Bot, ChatMember, ChatMemberRestricted, Update
from telegram.error import BadRequest, ChatMigrated, Forbidden
from telegram.ext import filters

from bot.context import Context
from bot.members import membership
from bot.views import communities as view
from locales.catalogues import language_for
from locales.voice import Voice

_START = filters.UpdateType.MESSAGE & filters.Regex(r"(?i)^/(start|help)\b")


def start_link(bot: Bot, code: str) -> str:
    return f"https://t.me/{bot.username}?start={code}"


async def is_in_group(bot: Bot, user_id: int, group_id: int) -> bool:
    try:
        return _is_inside(await bot.get_chat_member(group_id, user_id))
    except ChatMigrated as moved:
        return await is_in_group(bot, user_id, moved.new_chat_id)
    except (BadRequest, Forbidden):
        return False


async def handle(context: Context, bot: Bot, update: Update) -> None:
    if change := update.chat_member:
        if not _is_inside(change.new_chat_member):
            await membership.left_group(context, change.chat.id, change.new_chat_member.user.id)
    elif change := update.my_chat_member:
        if _is_inside(change.new_chat_member) and not _is_inside(change.old_chat_member):
            await _introduce(
                context, bot, update, sees_leavers=change.new_chat_member.status == ChatMember.ADMINISTRATOR
            )
    elif _START.check_update(update):
        await _introduce(context, bot, update, sees_leavers=True)


async def _introduce(context: Context, bot: Bot, update: Update, *, sees_leavers: bool) -> None:
    group, user = update.effective_chat, update.effective_user
    if group is None or user is None:
        return
    say = Voice(language_for(user.language_code), context.settings.timezone)
    if community := await membership.link_group(context, group.id, group.title or "", user.id):
        link = start_link(bot, membership.GROUP_PREFIX + community.id)
        context.unit.send(group.id, view.group_invitation(say, link, sees_leavers=sees_leavers))
    else:
        context.unit.send(group.id, view.group_not_linked(say))


def _is_inside(standing: ChatMember) -> bool:
    if isinstance(standing, ChatMemberRestricted):
        return standing.is_member
    return standing.status not in (ChatMember.LEFT, ChatMember.BANNED)
