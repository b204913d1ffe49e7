"""The command menu, in every language."""

from contextlib import suppress
from zoneinfo import ZoneInfo

from telegram import Bot, BotCommandScopeAllGroupChats, BotCommandScopeChat
from telegram.error import TelegramError

from bot.features.help import views
from bot.telegram.turn import Turn
from locales.catalogues import LANGUAGES, SOURCE
from locales.localizer import Localizer


async def publish(bot: Bot) -> None:
    """Telegram shows each phone the menu of its own language, and in a group only the group's."""
    for language in LANGUAGES:
        say, code = Localizer(language, ZoneInfo("UTC")), None if language == SOURCE else language
        await bot.set_my_commands(list(views.menu(say).items()), language_code=code)
        await bot.set_my_commands(list(views.group_menu(say).items()), BotCommandScopeAllGroupChats(), code)


async def follow_language(turn: Turn) -> None:
    """For a member whose choice differs from their phone's. If this fails, the old menu still works."""
    with suppress(TelegramError):
        await turn.bot.set_my_commands(
            list(views.menu(turn.say).items()), BotCommandScopeChat(turn.member.id)
        )
