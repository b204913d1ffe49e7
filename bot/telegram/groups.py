"""Asks Telegram who is in a group, and builds links that start the bot."""

from telegram import Bot, ChatMember, ChatMemberRestricted
from telegram.error import BadRequest, ChatMigrated, Forbidden

# And downwards.
_SUPERGROUP_IDS_FROM = -1_000_000_000_000


def start_link(bot: Bot, code: str) -> str:
    """A link that opens the bot with `/start code`."""
    return f"https://t.me/{bot.username}?start={code}"


async def is_in_group(bot: Bot, user_id: int, group_id: int) -> bool:
    try:
        return is_inside(await bot.get_chat_member(group_id, user_id))
    except ChatMigrated as moved:
        return await is_in_group(bot, user_id, moved.new_chat_id)
    except (BadRequest, Forbidden):
        return False


async def is_admin_of(bot: Bot, group_id: int) -> bool:
    """Whether the bot itself is."""
    try:
        return (await bot.get_chat_member(group_id, bot.id)).status == ChatMember.ADMINISTRATOR
    except (BadRequest, Forbidden, ChatMigrated):
        return False


async def is_anonymous_admin(bot: Bot, user_id: int, group_id: int) -> bool:
    try:
        return bool(getattr(await bot.get_chat_member(group_id, user_id), "is_anonymous", False))
    except (BadRequest, Forbidden, ChatMigrated):
        return False


async def upgraded_id(bot: Bot, group_id: int) -> int | None:
    """The supergroup that a group has become, if any."""
    if group_id <= _SUPERGROUP_IDS_FROM:
        return None
    try:
        await bot.get_chat_member(group_id, bot.id)
    except ChatMigrated as moved:
        return moved.new_chat_id
    except (BadRequest, Forbidden):
        pass
    return None


def is_inside(standing: ChatMember) -> bool:
    """Whether a status is that of somebody in the group."""
    if isinstance(standing, ChatMemberRestricted):
        return standing.is_member
    return standing.status not in (ChatMember.LEFT, ChatMember.BANNED)
