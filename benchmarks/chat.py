"""How quickly the real `carpool serve` matches, rematches and offers an evening plan, on the Porto map."""

import argparse
import asyncio
import random
import re
import sys
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Awaitable
from contextlib import asynccontextmanager
from dataclasses import replace
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from benchmarks.bot_process import SERVE, BotProcess
from benchmarks.generated_members import add_community, midday_settings, read_commutes, trigger_evening_run
from benchmarks.harness import Scorecard, data_folder, print_table
from bot.local.chats import ChatMessage
from bot.local.phone import Phone
from bot.local.server import LocalTelegram
from geo.blocks import Blocks
from geo.map import open_map
from storage.database import Connection, Database
from storage.queues import inbox, jobs, outbox

COMMUNITY = "generated"
MEMBERS = 1000
WITHIN_SECONDS = 0.15
MOST_MEGABYTES = 500
# Without flexibility there is no time for a stop, so the search is in vain, which is its slowest outcome.
EVERY_NTH_IS_RIGID = 8
POLL_SECONDS = 0.02
PEER = "/help, through the same stack"


class Arrival(NamedTuple):
    at: float
    message: ChatMessage


class Scene:
    def __init__(
        self, telegram: LocalTelegram, worker: BotProcess, database: Database, roles: dict[int, str]
    ) -> None:
        self.phones = {key: telegram.phone(key, "Generated", started=True) for key in roles}
        self.worker, self.database, self.roles = worker, database, roles
        self.arrivals: list[Arrival] = []
        telegram.on_message = telegram.on_edit = lambda message: self.arrivals.append(
            Arrival(time.perf_counter(), message)
        )

    async def seconds_for(self, action: Awaitable[object]) -> float:
        """Until the last message that follows from the action has arrived, whoever it is for."""
        self.arrivals.clear()
        started = time.perf_counter()
        await action
        while not self.arrivals or await self.database.read(_has_work):  # noqa: ASYNC110
            await asyncio.sleep(POLL_SECONDS)
        return self.arrivals[-1].at - started

    def asked(self) -> list[Phone]:
        """Those who got an offer from the last action."""
        offers = (it.message for it in self.arrivals if "Accept" in it.message.buttons)
        return [self.phones[key] for key in dict.fromkeys(message.chat.id for message in offers)]

    def peak_megabytes(self) -> float:
        status = Path(f"/proc/{self.worker.process.pid}/status").read_text()
        return int(re.findall(r"VmHWM:\s+(\d+)", status)[0]) / 1024


def _has_work(connection: Connection) -> bool:
    """In the order in which work moves, so that none slips between two counts."""
    now = datetime.now(UTC)
    return bool(
        inbox.count_waiting(connection)
        or jobs.count_due(connection, now)
        or outbox.count_due(connection, now)
    )


@asynccontextmanager
async def open_scene(size: int, *, rigid: bool = False, **settings: object) -> AsyncIterator[Scene]:
    commutes = {
        key: replace(commute, flex_minutes=0) if rigid and not key % EVERY_NTH_IS_RIGID else commute
        for key, commute in enumerate(read_commutes(f"porto-{size}.csv"), start=1)
    }
    porto = data_folder() / "maps" / "porto-metro.osm.pbf"
    settings |= midday_settings() | {"map": porto}
    with TemporaryDirectory() as folder:
        async with await Database.open(Path(folder, "carpool.db")) as database, LocalTelegram() as telegram:
            await add_community(database, COMMUNITY, commutes.items(), Blocks(open_map(porto)))
            async with BotProcess(telegram, Path(folder), SERVE, **settings) as worker:
                # The first start may import the map and compile, which a running bot never does.
                await worker.kill()
                await worker.start()
                yield Scene(telegram, worker, database, {key: it.role for key, it in commutes.items()})
                if "Traceback" in worker.log or telegram.refused:
                    raise RuntimeError(f"The bot failed: {telegram.refused}\n{worker.log}")


async def _ask(scene: Scene, phone: Phone) -> tuple[str, float]:
    """The kind of answer, and the time for it, both steps together where the bot asks for a team's size."""
    seconds = await scene.seconds_for(phone.send("/match"))
    if "Let the bot choose" in phone.last_message.buttons:
        seconds += await scene.seconds_for(phone.tap("Let the bot choose"))
    if "asked its driver" in phone.last_message.text:
        return "/match, a seat, whose driver is asked", seconds
    if "Accept" not in phone.last_message.buttons:
        return (
            f"/match, no match for {'a passenger' if scene.roles[phone.id] == 'passenger' else 'others'}",
            seconds,
        )
    return "/match, a pool or a seat", seconds


async def _answer(scene: Scene, first: Phone, dice: random.Random) -> AsyncIterator[tuple[str, float]]:
    """Whoever is asked first accepts, and one of the others declines. The rest leave their offers open."""
    yield "an acceptance", await scene.seconds_for(first.tap("Accept"))
    if asked := scene.asked():
        decliner = dice.choice(asked)
        yield "a decline", await scene.seconds_for(decliner.tap("Decline"))


async def replies(scorecard: Scorecard, requests: int) -> None:
    dice, seconds = random.Random(0), defaultdict(list)
    async with open_scene(MEMBERS, rigid=True) as scene:
        phones = dice.sample(list(scene.phones.values()), MEMBERS)
        for phone in islice((phone for phone in phones if not phone.messages), requests):
            seconds[PEER].append(await scene.seconds_for(phone.send("/help")))
            kind, taken = await _ask(scene, phone)
            seconds[kind].append(taken)
            for first in scene.asked()[:1]:
                async for kind, taken in _answer(scene, first, dice):
                    seconds[kind].append(taken)
        megabytes = scene.peak_megabytes()
    rows = []
    for kind, times in sorted(seconds.items()):
        median, most, worst = np.quantile(times, [0.5, 0.95, 1], method="higher")
        rows.append((kind, len(times), *(f"{it * 1000:,.0f} ms" for it in (median, most, worst))))
        if kind != PEER:
            scorecard.record(
                kind,
                target=f"95% within {WITHIN_SECONDS} s",
                measured=f"{most:.2f} s",
                met=most <= WITHIN_SECONDS,
            )
    print_table(f"Replies, with {MEMBERS:,} members", ["work", "times", "median", "95%", "worst"], rows)
    met = megabytes < MOST_MEGABYTES
    scorecard.record("the bot's peak memory", target="under 500 MB", measured=f"{megabytes:.0f} MB", met=met)


async def evening(scorecard: Scorecard, size: int, run_seconds: float, days_ahead: int) -> tuple[object, ...]:
    async with open_scene(size, run_seconds=run_seconds, days_ahead=days_ahead) as scene:
        before = sum(scene.worker.process.cpu_times()[:2])
        whole = await scene.seconds_for(trigger_evening_run(scene.database, COMMUNITY))
        own = (sum(scene.worker.process.cpu_times()[:2]) - before) / size
        offering = scene.arrivals[-1].at - scene.arrivals[0].at
        offers = len(scene.asked())
        counts = (f"{it:,}" for it in (size, offers, len(scene.arrivals) - offers))
        each = f"{offering / size * 1000:.0f} ms", f"{own * 1000:.1f} ms"
        for work, seconds, text in zip(
            ("offering", "the chat's process"), (offering / size, own), each, strict=True
        ):
            scorecard.record(
                f"{work}, a member of {size:,}", target="10 ms", measured=text, met=seconds <= 0.01
            )
        return (
            *counts,
            f"{whole - offering:.0f} s",
            f"{offering:.0f} s",
            *each,
            f"{scene.peak_megabytes():.0f} MB",
        )


async def _run(chosen: argparse.Namespace) -> int:
    scorecard = Scorecard()
    if chosen.part in (None, "replies"):
        await replies(scorecard, chosen.requests)
    if chosen.part in (None, "evening"):
        rows = [
            await evening(scorecard, size, chosen.run_seconds, chosen.days_ahead) for size in chosen.members
        ]
        header = ["members", "offers", "other messages", "planning", "offering", "a member"]
        print_table("The evening run", [*header, "chat's processor time, a member", "chat's memory"], rows)
    return scorecard.finish()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=["replies", "evening"], help="run only this part")
    parser.add_argument("--requests", type=int, default=300, help="how many members send /match")
    sizes = [MEMBERS, 10_000]
    parser.add_argument(
        "--members", type=int, nargs="+", choices=sizes, default=sizes, help="in evening runs"
    )
    parser.add_argument("--run-seconds", type=float, default=60, help="the solver's time limit")
    parser.add_argument("--days-ahead", type=int, default=0, help="also search so many later days in a run")
    return asyncio.run(_run(parser.parse_args()))


if __name__ == "__main__":
    sys.exit(main())
