"""Moves the demo's clock forward, running every job that falls due on the way."""

from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from enum import StrEnum

from bot.core.jobs import JobKind
from bot.local.demo.chat_actions import find_button
from bot.local.demo.environment import DemoEnvironment
from bot.local.demo.neighbours import Neighbourhood
from bot.local.phone import Phone
from bot.telegram.buttons import Verb
from storage.models.ride import Ride, SharedTrip
from storage.queues import jobs
from storage.queues.jobs import Job

DAY = timedelta(days=1)
SETTING_OUT = timedelta(minutes=1)
MAX_JOBS = 10_000


class Jump(StrEnum):
    """The moments that the page can jump to."""

    EVENING = "evening"
    REMINDER = "reminder"
    DRIVE = "drive"
    ARRIVAL = "arrival"
    TOMORROW = "tomorrow"


JOB_OF = {Jump.EVENING: JobKind.EVENING, Jump.REMINDER: JobKind.REMIND, Jump.ARRIVAL: JobKind.FINISH}


def next_trip(env: DemoEnvironment, own: Sequence[Ride]) -> tuple[Ride, SharedTrip] | None:
    """The first of these rides' trips that is agreed and has yet to leave."""
    trips = ((ride, it) for ride in own if ride.agreed for it in ride.trips if it.starts >= env.clock.now())
    return min(trips, key=lambda it: it[1].starts, default=None)


async def jump_targets(env: DemoEnvironment, own: Sequence[Ride]) -> dict[Jump, datetime]:
    """The time at which each possible jump ends, for a visitor with these rides."""
    wanted = {None, *(ride.id for ride in own)}
    due = await _jobs_until(env, env.clock.now() + 400 * DAY)
    coming = [job for job in due if job.payload.get("ride_id") in wanted]
    found = {Jump.TOMORROW: env.clock.now() + DAY}
    if driven := next_trip(env, own):
        found[Jump.DRIVE] = driven[1].starts - SETTING_OUT
    for jump, kind in JOB_OF.items():
        if job := next((job for job in coming if job.kind == kind), None):
            found[jump] = job.due_at
    return found


async def advance_clock(
    env: DemoEnvironment, neighbourhood: Neighbourhood, until: datetime, visitors: Collection[Phone]
) -> None:
    """Move the clock job by job, letting the neighbours answer. Stop early if a visitor gets an offer."""
    offers = _offers_to(visitors)
    while (now := env.clock.now()) < until and _offers_to(visitors) <= offers:
        ahead = (job.due_at for job in await _jobs_until(env, until) if job.due_at > now)
        env.clock.jump_to(min(ahead, default=until))
        await env.telegram.settle()
        await neighbourhood.answer_all()


def _offers_to(phones: Collection[Phone]) -> set[str]:
    return {
        button.data
        for phone in phones
        for message in phone.messages
        if (button := find_button(message, Verb.ACCEPT))
    }


async def _jobs_until(env: DemoEnvironment, moment: datetime) -> list[Job]:
    return [due.job for due in await env.database.read(jobs.next_up, moment, (), MAX_JOBS)]
