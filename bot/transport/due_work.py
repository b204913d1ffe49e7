"""Runs jobs when they fall due, each once, however many workers look."""

import logging
from datetime import timedelta

from bot.transport.chores import Chore
from bot.transport.context import Event
from bot.transport.outages import back_off
from bot.transport.pump import Pump
from bot.unit import Unit
from storage import jobs
from storage.errors import AlreadyDone, Unavailable
from storage.jobs import DueJob

log = logging.getLogger(__name__)

_JOBS_AT_ONCE = 16


class DueWork(Pump[str]):
    async def look(self) -> None:
        database = self.context.database
        skipped = set(self.busy)
        while (room := _JOBS_AT_ONCE - len(self.busy)) > 0:
            found = await database.read(jobs.next_up, self.context.clock.now(), skipped, room)
            for due in found:
                skipped.add(due.job.key)
                if await database.claim(f"job {due.job.key}"):
                    self.launch(due.job.key, self._run(due))
            if len(found) < room:
                break

    async def _run(self, due: DueJob) -> None:
        try:
            await self.context.run(lambda unit: self._do(due, unit))
            self.context.counts[Event.JOBS_DONE] += 1
        except AlreadyDone:
            pass
        except Exception:
            await self._postpone(due)
        finally:
            await self.context.database.release(f"job {due.job.key}")

    async def _do(self, due: DueJob, unit: Unit) -> None:
        # The commit would find this out too, but only after minutes of solving.
        if not await unit.read(jobs.is_open, due):
            raise AlreadyDone
        unit.write(jobs.finish, due)
        app, job = self.context.app, due.job
        if job.kind == Chore.CHAT_LOST:
            await app.chat_lost(job.payload["chat_id"], unit)
        elif job.kind == Chore.CHAT_MIGRATED:
            await app.chat_migrated(job.payload["old_id"], job.payload["new_id"], unit)
        elif job.kind == Chore.COMPACT:
            await self._compact()
        else:
            await app.run_job(job, unit)

    async def _compact(self) -> None:
        try:
            await self.context.database.compact()
        except Unavailable as error:
            # Other work may well fit on the disk, so this is no reason to put it on hold.
            raise OSError("the database could not be rewritten") from error

    async def _postpone(self, due: DueJob) -> None:
        # A job is never given up: one that schedules its own next run would take all later runs with it.
        seconds = back_off(due.failures + 1, 5, 3600)
        log.exception("A job of kind %s failed, and will be tried again in %d s", due.job.kind, seconds)
        self.context.counts[Event.JOBS_FAILED] += 1
        until = self.context.clock.now() + timedelta(seconds=seconds)
        await self.context.commit(lambda connection: jobs.postpone(connection, due, until))
