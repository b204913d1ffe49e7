"""The real `carpool serve` under load on loopback, with Telegram's send rate lifted."""

import argparse
import asyncio
import gc
import os
import shutil
import sys
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from time import monotonic
from typing import NamedTuple

import numpy as np

from benchmarks.bot_process import SERVE, BotProcess
from benchmarks.generated_members import add_community, midday_settings, read_commutes, trigger_evening_run
from benchmarks.harness import Scorecard, data_folder, print_table
from benchmarks.load_generator import LoadGenerator, Reply
from bot.local.server import LocalTelegram
from geo.blocks import Blocks
from geo.map import open_map
from storage.backup import move
from storage.database import Database

RATE = 200
MEMBERS = 100_000
WITHIN_SECONDS = 0.1
# Communities for the evening run, whose members send nothing. Each has ids of its own above all the others.
RUNS = {"large": range(1_000_000, 1_010_000), "small": range(2_000_000, 2_001_000)}
_WARM_UP_UPDATES = 800


class Scene(NamedTuple):
    telegram: LocalTelegram
    worker: BotProcess
    generator: LoadGenerator
    database: str


class Bench:
    def __init__(self, scratch: Path, seconds: float) -> None:
        self.scorecard = Scorecard()
        self.seconds = seconds
        self.latencies: list[tuple[str, ...]] = []
        self._scratch = scratch

    @asynccontextmanager
    async def scene(
        self, size: int = MEMBERS, command: Sequence[str] = SERVE, postgresql: str | None = None
    ) -> AsyncIterator[Scene]:
        """A warm bot on a fresh copy of a database with `size` members."""
        folder = Path(mkdtemp(dir=self._scratch))
        database = str(shutil.copy(await self._seeded(size), folder))
        # Otherwise the bot's first checkpoint would wait for the whole copy to reach the disk.
        os.sync()
        if postgresql:
            await move(database, postgresql)
        # Otherwise one update in five would start a search, whose offers cannot be told from replies.
        settings = midday_settings() | {"database": postgresql or database, "map": _porto(), "days_ahead": 0}
        async with (
            LocalTelegram(history=False) as telegram,
            BotProcess(telegram, folder, command, **settings) as worker,
        ):
            generator = LoadGenerator(telegram, _talkers(size))
            await generator.saturate(_WARM_UP_UPDATES)
            # This process holds every phone, and its own collections must not count against the bot.
            gc.freeze()
            yield Scene(telegram, worker, generator, postgresql or database)
            if "Traceback" in worker.log or telegram.refused:
                raise RuntimeError(f"The bot failed: {telegram.refused}\n{worker.log}")
        shutil.rmtree(folder)

    def report(self, work: str, replies: Sequence[Reply], lost: int, *, has_target: bool = True) -> None:
        waits = np.array([reply.waited_seconds for reply in replies] or [np.inf])
        share = int(np.sum(waits <= WITHIN_SECONDS)) / max(len(replies) + lost, 1)
        spread = (f"{it * 1000:,.0f} ms" for it in np.quantile(waits, [0.5, 0.95, 0.99, 1], method="higher"))
        self.latencies.append((work, f"{len(replies):,}", str(lost), f"{share:.1%}", *spread))
        if has_target:
            target, measured = "95% within 100 ms, none lost", f"{share:.1%}, {lost} lost"
            self.scorecard.record(work, target=target, measured=measured, met=share >= 0.95 and not lost)

    async def _seeded(self, size: int) -> Path:
        file = self._scratch / f"{size}.db"
        if not file.exists():
            blocks = Blocks(open_map(_porto()))
            async with await Database.open(file) as database:
                talkers = zip(_talkers(size), cycle(read_commutes("porto-10000.csv")))
                await add_community(database, "talkers", talkers, blocks)
                for name, ids in RUNS.items() if size == MEMBERS else ():
                    commutes = zip(ids, read_commutes(f"porto-{len(ids)}.csv"), strict=True)
                    await add_community(database, name, commutes, blocks)
        return file


def _porto() -> Path:
    return data_folder() / "maps" / "porto-metro.osm.pbf"


def _talkers(size: int) -> range:
    return range(1, 1 + size - (sum(map(len, RUNS.values())) if size == MEMBERS else 0))


def _megabytes(file: str) -> float:
    return Path(file).stat().st_size / 2**20


async def steady(bench: Bench) -> None:
    for name, command in (("carpool serve", SERVE), ("bare PTB echo bot", ("benchmarks.echo_bot",))):
        async with bench.scene(command=command) as scene:
            replies = await scene.generator.steady(RATE, bench.seconds)
            bench.report(name, replies, scene.generator.unanswered, has_target=command == SERVE)


async def evening(bench: Bench) -> None:
    """The large run is still being solved when the load ends. The small one gets to its offers."""
    for name, ids in RUNS.items():
        async with bench.scene() as scene:
            for member_id in ids:
                scene.telegram.phone(member_id, "Generated", started=True)
            async with await Database.open(scene.database) as database:
                await trigger_evening_run(database, name)
            replies, lost = await scene.generator.steady(RATE, bench.seconds), scene.generator.unanswered
            solved_at = scene.generator.first_other_message_at or np.inf
        during = [reply for reply in replies if reply.asked_at < solved_at]
        bench.report(f"while a run of {len(ids):,} is solved", during, lost)
        if after := [reply for reply in replies if reply.asked_at >= solved_at]:
            bench.report(f"while a run of {len(ids):,} sends offers", after, lost, has_target=False)


async def scale(bench: Bench) -> None:
    costs = {}
    for size in (1000, MEMBERS):
        async with bench.scene(size) as scene:
            before = sum(scene.worker.process.cpu_times()[:2])
            replies = await scene.generator.steady(RATE / 2, bench.seconds / 2)
            costs[size] = (sum(scene.worker.process.cpu_times()[:2]) - before) / len(replies) * 1000
    ratio = costs[MEMBERS] / costs[1000]
    bench.scorecard.record(
        "CPU for an update, 100,000 members against 1,000",
        target="at most 2 times",
        measured=f"{ratio:.2f} times ({costs[MEMBERS]:.1f} ms, {costs[1000]:.1f} ms)",
        met=ratio <= 2,
    )


async def memory(bench: Bench) -> None:
    async with bench.scene() as scene:
        megabytes, rates = [], []
        for _ in range(10):
            rates.append(await scene.generator.saturate(10_000))
            megabytes.append(scene.worker.process.memory_info().rss / 2**20)
        lost, file_megabytes = scene.generator.unanswered, _megabytes(scene.database)
        async with await Database.open(scene.database) as database:
            began = monotonic()
            await database.compact()
            print(f"\nRewriting the file after an erasure took {monotonic() - began:.1f} s.")
    rows = [(f"{n + 1}0,000", f"{it:.0f} MB", f"{rates[n]:.0f}") for n, it in enumerate(megabytes)]
    title = f"Flat out on SQLite, ending with a file of {file_megabytes:.0f} MB"
    print_table(title, ["updates", "resident memory", "updates a second"], rows)
    growth = max(megabytes) / megabytes[0] - 1
    measured, met = f"{growth:+.1%}, {lost} lost", growth <= 0.05 and not lost
    bench.scorecard.record("memory over 100,000 updates", target="flat (5%)", measured=measured, met=met)


async def on_postgresql(bench: Bench, url: str) -> None:
    async with bench.scene(postgresql=url) as scene:
        rate = await scene.generator.saturate(10_000)
        replies = await scene.generator.steady(RATE / 2, bench.seconds / 2)
        bench.report("on PostgreSQL, at 100 a second", replies, scene.generator.unanswered, has_target=False)
    print_table("Flat out on PostgreSQL", ["workers", "updates a second"], [(1, f"{rate:.0f}")])


PARTS = {"steady": steady, "evening": evening, "scale": scale, "memory": memory}


async def _run(parts: Sequence[str], seconds: float, postgresql: str | None) -> int:
    with TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), seconds)
        for part in parts:
            await PARTS[part](bench)
        if postgresql:
            await on_postgresql(bench, postgresql)
    if bench.latencies:
        header = ["work", "answered", "lost", "within 100 ms", "median", "95%", "99%", "worst"]
        print_table(f"{RATE} updates a second, {MEMBERS:,} members", header, bench.latencies)
    return bench.scorecard.finish()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS, help="run only this part")
    parser.add_argument("--seconds", type=float, default=60, help="of load in each case")
    parser.add_argument("--postgresql", metavar="URL", help="measure on this empty database instead")
    chosen = parser.parse_args()
    parts = [chosen.part] if chosen.part else [] if chosen.postgresql else list(PARTS)
    return asyncio.run(_run(parts, chosen.seconds, chosen.postgresql))


if __name__ == "__main__":
    sys.exit(main())
