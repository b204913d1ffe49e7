"""The carpool bot, as the transport sees it."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from datetime import date
from typing import assert_never

from telegram import Chat, Update

from bot import week
from bot.chat import groups, intake, menus, router
from bot.clock import Clock
from bot.context import Context, Deployment
from bot.members import erasure, membership, organising, profile
from bot.message import Message
from bot.region import Region, open_region
from bot.rides import answers, due, evening, line, rematch, travel
from bot.rides.due import Kind
from bot.settings import Settings
from bot.transport.service import Service
from bot.unit import Unit
from bot.views import guidance
from locales.voice import Voice
from storage import communities
from storage.database import Database
from storage.jobs import Job


class Carpool:
    """An `App`. It holds nothing that changes, so any number of workers can run one each."""

    _service: Service

    def __init__(self, settings: Settings, region: Region, database: Database, clock: Clock) -> None:
        self.deployment = Deployment(settings, region, database, clock, lambda: self._service.online_since)

    async def start(self, service: Service) -> None:
        self._service = service
        await self.deployment.perform(_apply_settings)
        await menus.publish(service.bot)

    async def handle(self, update: Update, unit: Unit) -> None:
        context, bot = Context(unit, self.deployment), self._service.bot
        chat, user = update.effective_chat, update.effective_user
        if chat and chat.type in (Chat.GROUP, Chat.SUPERGROUP):
            await groups.handle(context, bot, update)
        elif chat and user and chat.type == Chat.PRIVATE:
            await router.handle(await intake.open_turn(context, bot, user, update.callback_query), update)

    async def run_job(self, job: Job, unit: Unit) -> None:
        context, payload = Context(unit, self.deployment), job.payload
        match kind := Kind(job.kind):
            case Kind.EXPIRE:
                await answers.expire(context, **payload)
            case Kind.REMIND:
                await travel.remind(context, **payload)
            case Kind.FINISH:
                await travel.finish(context, **payload)
            case Kind.REMATCH:
                when = date.fromisoformat(payload["day"])
                await rematch.rematch(context, payload["member_id"], when, expected=payload["expected"])
            case Kind.REVIEW:
                await rematch.review(context, **payload)
            case Kind.SERVE_LINE:
                await line.serve_line(context, **payload)
            case Kind.EVENING:
                await evening.run_as_scheduled(context, **payload)
            case Kind.RUN_NOW:
                await organising.run_now(context, **payload)
            case Kind.ANNOUNCE:
                await organising.announce(context, **payload)
            case Kind.PURGE:
                erasure.purge(context)
            case _:
                assert_never(kind)

    async def chat_lost(self, chat_id: int, unit: Unit) -> None:
        await profile.set_reachable(Context(unit, self.deployment), chat_id, reachable=False)

    async def chat_migrated(self, old_id: int, new_id: int, unit: Unit) -> None:
        await membership.move_group(Context(unit, self.deployment), old_id, new_id)

    async def failed(self, update: Update, unit: Unit) -> None:
        await self._say(update, unit, guidance.failed)

    async def flooding(self, update: Update, unit: Unit) -> None:
        await self._say(update, unit, guidance.slow_down)

    async def _say(self, update: Update, unit: Unit, view: Callable[[Voice], Message]) -> None:
        chat, user = update.effective_chat, update.effective_user
        if chat and user and chat.type == Chat.PRIVATE:
            turn = await intake.open_turn(Context(unit, self.deployment), self._service.bot, user, None)
            turn.reply(view(turn.say))


@asynccontextmanager
async def open_app(settings: Settings, database: Database, clock: Clock) -> AsyncIterator[Carpool]:
    yield Carpool(settings, await asyncio.to_thread(open_region, settings), database, clock)


async def _apply_settings(context: Context) -> None:
    """A run that fell due during downtime stays due, unless the organiser has moved the run's time."""
    everyone = context.deployment.everyone
    stored = await context.unit.read(communities.get, everyone.id)
    context.unit.write(communities.save, everyone)
    if stored is None or (stored.run_time, stored.timezone) != (everyone.run_time, everyone.timezone):
        evening.schedule(context, everyone)
    context.unit.schedule(due.purge(context.now + week.DAY), replace=False)
