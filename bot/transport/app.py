"""What the transport needs from the bot that rides on it."""

from typing import TYPE_CHECKING, Protocol

from telegram import Update

from bot.unit import Unit
from storage.jobs import Job

if TYPE_CHECKING:
    from bot.transport.service import Service


class App(Protocol):
    """A method may be run again on a fresh unit, so all its effects must go through the unit."""

    async def start(self, service: "Service") -> None:
        """Called once Telegram answers, before any update or job."""

    async def handle(self, update: Update, unit: Unit) -> None:
        """Updates of one chat come one at a time, in order."""

    async def run_job(self, job: Job, unit: Unit) -> None:
        """May take minutes, and may come late: after downtime, or after it raised."""

    async def chat_lost(self, chat_id: int, unit: Unit) -> None:
        """The chat blocked the bot or is gone. Telegram may say so more than once."""

    async def chat_migrated(self, old_id: int, new_id: int, unit: Unit) -> None:
        """A group became a supergroup. Telegram may say so more than once."""

    async def failed(self, update: Update, unit: Unit) -> None:
        """`handle` kept raising, and the update is given up."""

    async def flooding(self, update: Update, unit: Unit) -> None:
        """The chat is being slowed from this update on. Called once per flood."""
