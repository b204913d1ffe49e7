"""Runs the many units of an evening run. A town's go to subprocesses, so that the chat stays quick."""

import asyncio
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Self, TypeVar

from bot.core.clock import Clock
from bot.core.context import AppContext
from bot.core.region import Region, open_bare_region
from bot.core.settings import Settings
from bot.core.unit_of_work import Action, UnitOfWork, run_with_retry
from bot.features.evening.solver_process import run_in_subprocess
from geo.place import Place
from matching.cores import Cores
from storage.database import Database, backend_for

T = TypeVar("T")

# A process takes seconds to start, and about 400 MB.
FEWEST_A_PROCESS, MOST_PROCESSES = 50, 4


@dataclass(frozen=True)
class Setup:
    """All that another process needs to run units as this one would."""

    settings: Settings
    aliases: Mapping[str, Place]
    clock: Clock

    @classmethod
    def of(cls, unit: UnitOfWork) -> Self:
        return cls(unit.settings, unit.region.aliases, unit.context.clock)

    def open_region(self) -> Region:
        return replace(open_bare_region(self.settings), aliases=self.aliases)

    def run(self, region: Region, actions: Sequence[Action[T]]) -> list[T]:
        async def run_all() -> list[T]:
            async with Database(backend_for(self.settings.database)) as database:
                context = AppContext(self.settings, region, database, self.clock)
                return [await run_with_retry(context, action) for action in actions]

        return asyncio.run(run_all())


async def run_each(unit: UnitOfWork, actions: Sequence[Action[object]]) -> None:
    """Each commits alone, in about this order. They must pickle."""
    count = min(len(actions) // FEWEST_A_PROCESS, Cores().count, MOST_PROCESSES)
    if not count:
        for action in actions:
            await unit.run_separately(action)
        return
    shares = (partial(_run_share, Setup.of(unit), actions[first::count]) for first in range(count))
    tasks = [asyncio.create_task(run_in_subprocess(it, writes=True)) for it in shares]
    try:
        await asyncio.gather(*tasks)
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks)


def _run_share(setup: Setup, actions: Sequence[Action[object]]) -> None:
    setup.run(setup.open_region(), actions)
