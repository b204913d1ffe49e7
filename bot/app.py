"""Connects the transport to the features: which of them takes each update and each kind of job."""

from collections.abc import Awaitable, Callable
from dataclasses import replace
from datetime import date, timedelta
from typing import assert_never

from telegram import Bot, Chat, Update
from telegram.error import BadRequest, NetworkError, RetryAfter

from bot.core import jobs, workdays
from bot.core.communities import schedule_evening_run
from bot.core.context import AppContext
from bot.core.jobs import JobKind
from bot.core.members import mark_unreachable
from bot.core.messages.message import Message
from bot.core.public_places import store_public_points
from bot.core.unit_of_work import UnitOfWork, run_unit
from bot.features.board import entries as board
from bot.features.communities import group_handlers, upgrades
from bot.features.evening import run as evening
from bot.features.help import menus
from bot.features.invitations import links
from bot.features.kerb import handlers as kerb_handlers
from bot.features.matches import look_ahead, waitlist
from bot.features.offers import lapses, rematch
from bot.features.organiser import announcements, panel
from bot.features.privacy import erasure
from bot.features.punctuality import timing
from bot.features.rosters import handlers as roster_handlers
from bot.features.routes import ROUTES
from bot.features.scheme import closures
from bot.features.travel import trips
from bot.features.wishes import handlers as wish_handlers
from bot.telegram import updates, views
from bot.telegram.groups import start_link
from bot.telegram.router import Router
from bot.telegram.transport.client import retry_delay
from locales.localizer import Localizer
from storage.people import communities
from storage.queues.jobs import Job


class Carpool:
    """The transport's `App`. It holds no member's state, so any number of workers can run one each."""

    def __init__(self) -> None:
        self.router = Router(ROUTES, wish_handlers.on_message, roster_handlers.on_document)
        self._bot: Bot

    async def start(self, context: AppContext, bot: Bot) -> None:
        self._bot = bot
        await run_unit(context, _apply_settings)

    async def handle(self, update: Update, unit: UnitOfWork) -> None:
        bot = update.get_bot()
        chat, user = update.effective_chat, update.effective_user
        if chat and chat.type in (Chat.GROUP, Chat.SUPERGROUP):
            await group_handlers.handle(unit, bot, update)
        elif chat and user and chat.type == Chat.PRIVATE:
            turn = await updates.open_turn(unit, bot, user, update.callback_query)
            if not await kerb_handlers.took_live_location(turn, updates.live_location_in(update)):
                await self.router.handle(turn, update)

    async def run_job(self, job: Job, unit: UnitOfWork) -> None:
        payload = job.payload
        match kind := JobKind(job.kind):
            case JobKind.EXPIRE:
                await lapses.expire(unit, **payload)
            case JobKind.REMIND:
                await trips.remind(unit, **payload)
            case JobKind.AT_WORK:
                await trips.show_trip_home(unit, **payload)
            case JobKind.FINISH:
                await trips.finish(unit, **payload)
            case JobKind.COUNT_TRIP:
                await timing.count_trip(unit, **payload)
            case JobKind.REMATCH:
                await rematch.rematch(
                    unit,
                    payload["member_id"],
                    date.fromisoformat(payload["day"]),
                    expected=payload["expected"],
                    unconfirmed=payload.get("unconfirmed", False),
                )
            case JobKind.LOOK_AHEAD:
                await look_ahead.look_ahead(unit, **payload)
            case JobKind.CLOSE_CARDS:
                await trips.close_cards(unit, **payload)
            case JobKind.REVIEW:
                await rematch.review(unit, **payload)
            case JobKind.FILL_FROM_WAITLIST:
                await waitlist.fill_from_waitlist(unit, **payload)
            case JobKind.EVENING:
                await evening.run_as_scheduled(unit, **payload)
            case JobKind.RUN_NOW:
                await panel.run_now(unit, **payload)
            case JobKind.ANNOUNCE:
                await announcements.send_batch(unit, **payload)
            case JobKind.TELL_INVITER:
                await links.tell_inviter(unit, **payload)
            case JobKind.BOARD:
                await board.refresh(unit, start_link(self._bot, ""), **payload)
            case JobKind.CLOSURES:
                await closures.call_off_rides(unit, **payload)
            case JobKind.PUBLIC_POINTS:
                await store_public_points(unit)
            case JobKind.MENUS:
                await _or_later(unit, job, menus.publish(self._bot))
            case JobKind.CHECK_GROUPS:
                await _or_later(unit, job, group_handlers.follow_upgrades(unit, self._bot))
            case JobKind.CHECK_GROUP_MEMBERS:
                await _or_later(unit, job, group_handlers.check_members(unit, self._bot, **payload))
            case JobKind.PURGE:
                erasure.purge(unit)
            case JobKind.CHAT_LOST:
                await self.chat_lost(payload["chat_id"], unit)
            case JobKind.CHAT_MIGRATED:
                await self.chat_migrated(payload["old_id"], payload["new_id"], unit)
            case JobKind.COMPACT:
                await erasure.compact(unit)
            case _:
                assert_never(kind)

    async def chat_lost(self, chat_id: int, unit: UnitOfWork) -> None:
        await mark_unreachable(unit, chat_id)

    async def chat_migrated(self, old_id: int, new_id: int, unit: UnitOfWork) -> None:
        await upgrades.move_group(unit, old_id, new_id)

    async def failed(self, update: Update, unit: UnitOfWork) -> None:
        await self._reply(update, unit, views.failed)

    async def flooding(self, update: Update, unit: UnitOfWork) -> None:
        await self._reply(update, unit, views.slow_down)

    async def _reply(self, update: Update, unit: UnitOfWork, view: Callable[[Localizer], Message]) -> None:
        chat, user = update.effective_chat, update.effective_user
        if chat and user and chat.type == Chat.PRIVATE:
            turn = await updates.open_turn(unit, update.get_bot(), user, None)
            turn.reply(view(turn.say))


async def _or_later(unit: UnitOfWork, job: Job, work: Awaitable[object]) -> None:
    """For a job that calls Telegram, which may be out of reach or ask for a pause."""
    try:
        await work
    except BadRequest:
        raise
    except (RetryAfter, NetworkError) as error:
        wait = retry_delay(error) if isinstance(error, RetryAfter) else timedelta(minutes=1)
        unit.schedule(replace(job, due_at=unit.now + wait))


async def _apply_settings(unit: UnitOfWork) -> None:
    """A run that fell due during downtime stays due, unless the organiser has moved the run's time."""
    everyone = unit.context.everyone
    stored = await unit.read(communities.get, everyone.id)
    if stored:
        scheme = replace(stored.scheme, holidays=unit.settings.holidays or stored.scheme.holidays)
        everyone = replace(everyone, meeting_points=stored.meeting_points, scheme=scheme)
        if scheme != stored.scheme:
            unit.schedule(jobs.closures(everyone.id, unit.now))
    unit.write(communities.save, everyone)
    if stored is None or (stored.run_time, stored.timezone) != (everyone.run_time, everyone.timezone):
        schedule_evening_run(unit, everyone)
    unit.schedule(jobs.purge(unit.now + workdays.DAY), replace=False)
    unit.schedule(jobs.menus(unit.now), replace=False)
    unit.schedule(jobs.check_groups(unit.now), replace=False)
    unit.schedule(jobs.public_points(unit.now), replace=False)
