"""Runs jobs when they fall due, each once, however many workers look."""

import logging
import time
from collections import defaultdict
from datetime import timedelta

from bot.chores import Chore
from bot.transport.outages import back_off
from bot.transport.pump import Pump
from bot.transport.runtime import Event, Runtime
from bot.unit import Unit
from storage import jobs
from storage.errors import AlreadyDone, Unavailable
from storage.jobs import DueJob

log = logging.getLogger(__name__)

_JOBS_AT_ONCE = 32
# Many communities' evening runs fall due together. They must neither all solve at once nor hold up a rematch.
OF_A_KIND_AT_ONCE = 4
_QUICK_SECONDS = 0.5


class DueWork(Pump[str]):
    def __init__(self, runtime: Runtime) -> None:
        super().__init__(runtime)
        self._began: defaultdict[str, dict[str, float]] = defaultdict(dict)

    async def look(self) -> None:
        database = self.runtime.database
        skipped, slow_kinds = set(self.busy), self._slow_kinds()
        while (room := min(_JOBS_AT_ONCE - len(self.busy), OF_A_KIND_AT_ONCE)) > 0:
            found = await database.read(jobs.next_up, self.runtime.clock.now(), skipped, room, slow_kinds)
            for due in found:
                key, running = due.job.key, self._began[due.job.kind]
                if len(running) >= OF_A_KIND_AT_ONCE:
                    return
                skipped.add(key)
                if await database.claim(f"job {key}"):
                    running[key] = time.monotonic()
                    self.launch(key, self._run(due))
            if len(found) < room:
                break

    def _slow_kinds(self) -> list[str]:
        """Those that others may overtake. Looking past quick jobs would cost more than waiting for them."""
        a_while_ago = time.monotonic() - _QUICK_SECONDS
        full = {kind: began for kind, began in self._began.items() if len(began) >= OF_A_KIND_AT_ONCE}
        return [kind for kind, began in full.items() if min(began.values()) < a_while_ago]

    async def _run(self, due: DueJob) -> None:
        try:
            await self.runtime.run(lambda unit: self._do(due, unit))
            self.runtime.counts[Event.JOBS_DONE] += 1
        except AlreadyDone:
            pass
        except Exception:
            await self._postpone(due)
        finally:
            del self._began[due.job.kind][due.job.key]
            await self.runtime.database.release(f"job {due.job.key}")

    async def _do(self, due: DueJob, unit: Unit) -> None:
        # The commit would find this out too, but only after minutes of solving.
        if not await unit.read(jobs.is_open, due):
            raise AlreadyDone
        unit.write(jobs.finish, due)
        app, job = self.runtime.app, due.job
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
            await self.runtime.database.compact()
        except Unavailable as error:
            # Other work may well fit on the disk, so this is no reason to put it on hold.
            raise OSError("the database could not be rewritten") from error

    async def _postpone(self, due: DueJob) -> None:
        # A job is never given up: one that schedules its own next run would take all later runs with it.
        seconds = back_off(due.failures + 1, 5, 3600)
        log.exception("A job of kind %s failed, and will be tried again in %d s", due.job.kind, seconds)
        self.runtime.counts[Event.JOBS_FAILED] += 1
        until = self.runtime.clock.now() + timedelta(seconds=seconds)
        await self.runtime.commit(lambda connection: jobs.postpone(connection, due, until))
