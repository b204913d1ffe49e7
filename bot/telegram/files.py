"""Fetches a file that a user has sent."""

from telegram import Bot
from telegram.error import BadRequest


async def download(bot: Bot, file_id: str) -> bytes:
    """Raises ValueError if Telegram will not hand it over."""
    try:
        return bytes(await (await bot.get_file(file_id)).download_as_bytearray())
    except BadRequest as error:
        raise ValueError(error.message) from None
