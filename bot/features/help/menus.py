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
    """Telegram shows each phone the menu of its own language, and in a group only the group's.

    It soon refuses a bot that keeps setting them, so only one that differs is set.
    """
    for language in LANGUAGES:
        say, code = Localizer(language, ZoneInfo("UTC")), None if language == SOURCE else language
        for menu, scope in ((views.menu(say), None), (views.group_menu(say), BotCommandScopeAllGroupChats())):
            shown = [(it.command, it.description) for it in await bot.get_my_commands(scope, code)]
            if shown != list(menu.items()):
                await bot.set_my_commands(list(menu.items()), scope, code)


async def follow_language(turn: Turn) -> None:
    """For a member whose choice differs from their phone's. If this fails, the old menu still works."""
    with suppress(TelegramError):
        await turn.bot.set_my_commands(
            list(views.menu(turn.say).items()), BotCommandScopeChat(turn.member.id)
        )
