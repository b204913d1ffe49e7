"""Kills the real `carpool serve` at random moments, and checks that nothing is lost or done twice.

Each round is one day of a new community on the generated town: everybody registers, offers are made then and
by the evening run, and everybody answers. Phones go on sending while the bot is down, and never send anything
again.
"""

import argparse
import asyncio
import json
import math
import os
import random
import sqlite3
import sys
from collections import Counter, defaultdict
from collections.abc import Awaitable, Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple, TypeVar

from benchmarks import audit
from benchmarks.audit import SentMessage
from benchmarks.bot_process import BotProcess
from benchmarks.generated_members import Point, midday_settings, trigger_evening_run
from benchmarks.harness import Scorecard, print_table
from bot.local.chats import ChatMessage
from bot.local.keyboards import buttons_of
from bot.local.phone import Phone
from bot.local.server import LocalTelegram
from geo import open_map
from geo.town import write_town
from storage.database import Database
from storage.people.communities import EVERYONE

T = TypeVar("T")

KILLS_A_ROUND = {"registration": 8, "evening run": 4, "answers": 8}
MEMBERS_A_ROUND = 60
# A seat is regular in a regular car's ride, and in any ride of a driver with whom both have agreed that.
_SEATS = """
    SELECT seats.id, member_id, date, seats.state, standing OR EXISTS (
        SELECT 1 FROM standing_seats AS pool WHERE driver_keeps AND passenger_keeps
        AND (pool.driver_id, passenger_id) = (rides.driver_id, member_id)
    ) FROM seats JOIN rides ON rides.id = ride_id
"""
_DECLINING = 0.25
_PATIENCE_SECONDS = 300
_SIGNS_OF_TROUBLE = {"something went wrong": "a handler failed", "already done": "a tap was applied twice"}


@dataclass(frozen=True)
class Resident:
    phone: Phone
    role: str
    seats: int
    home: Point
    work: Point
    flex_minutes: int

    def answers(self) -> list[str | Point]:
        """If one were lost or applied twice, the later ones would go to the wrong questions."""
        seats = [] if self.role == "passenger" else [str(self.seats)]
        times = ["1234567", "08:00", "17:00", str(self.flex_minutes)]
        return ["/start", self.role, *seats, self.home, self.work, *times]

    def is_stored_as(self, profile: str | None) -> bool:
        stored = json.loads(profile or "{}").get("commute")
        return bool(stored) and (
            (stored["role"], tuple(stored["home"]["point"]), tuple(stored["work"]["point"]))
            == (self.role, self.home, self.work)
            and stored["hours"] == {"arrive": "08:00:00", "leave": "17:00:00"}
            and stored["flex_minutes"] == self.flex_minutes
        )


class Offer(NamedTuple):
    """A question, and what its first yes and its no send."""

    message: ChatMessage
    yes: str
    no: str


@dataclass
class Outcome:
    counts: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)


class Round:
    def __init__(self, telegram: LocalTelegram, folder: Path, town: Path, size: int, seed: int) -> None:
        self.outcome = Outcome()
        self._telegram = telegram
        self._file = folder / "carpool.db"
        self._worker = BotProcess(telegram, folder, map=town, run_seconds=1, **midday_settings())
        self._chance = random.Random(seed)
        self._residents = _generate(telegram, town, size, self._chance)
        self._arrived: defaultdict[int, list[SentMessage]] = defaultdict(list)
        # By the seat or the request that each is about, in its newest form.
        self._offers: dict[str, Offer] = {}
        self._answered: set[str] = set()
        self._accepted: dict[str, int] = {}
        telegram.on_message, telegram.on_edit = self._hear, self._note_offer

    async def play(self, kills: dict[str, int]) -> Outcome:
        await (await Database.open(self._file)).close()
        audit.start_audit(self._file)
        first_update = self._telegram.updates.next_id
        async with self._worker:
            await self._register(kills["registration"])
            await self._run_the_evening(kills["evening run"])
            await self._answer(kills["answers"])
            await self._worker.terminate()
        self.outcome.counts["updates"] = self._telegram.updates.next_id - first_update
        with closing(sqlite3.connect(self._file)) as connection:
            self._judge_updates(connection)
            self._judge_messages(connection, sum(kills.values()))
        return self.outcome

    async def _register(self, kills: int) -> None:
        unsent = {resident.phone: resident.answers() for resident in self._residents}
        turns = [phone for phone, answers in unsent.items() for _ in answers]
        self._chance.shuffle(turns)

        async def send(phone: Phone) -> None:
            answer = unsent[phone].pop(0)
            await (phone.send(answer) if isinstance(answer, str) else phone.send_location(*answer))

        for share in range(kills):
            await self._kill_amid("registration", send, turns[share::kills])
        await self._until(lambda: False)

    async def _run_the_evening(self, kills: int) -> None:
        async with await Database.open(self._file) as database:
            await trigger_evening_run(database, EVERYONE)
        await self._until(lambda: bool(self._worker.process.children()))
        await asyncio.sleep(self._chance.random())
        await self._kill("evening run")
        for _ in range(kills - 1):
            await self._until_messages(self._chance.randint(1, len(self._residents) // kills // 2))
            await self._kill("evening run")
        await self._until(lambda: False)

    async def _answer(self, kills: int) -> None:
        for left in range(kills, 0, -1):
            if not self._unanswered():
                await self._until(lambda: bool(self._unanswered()))
            offers = self._unanswered()
            await self._kill_amid("answers", self._tap, offers[: math.ceil(len(offers) / left)])
        await self._until(lambda: False)
        while offers := self._unanswered():
            for offer in offers:
                await self._tap(offer)
            await self._until(lambda: False)

    def _unanswered(self) -> list[Offer]:
        return [it for it in self._offers.values() if it.yes not in self._answered]

    async def _tap(self, offer: Offer) -> None:
        self._answered.add(offer.yes)
        declines, chat_id = self._chance.random() < _DECLINING, offer.message.chat.id
        self.outcome.counts["declines" if declines else "accepts"] += 1
        if not declines:
            self._accepted[offer.yes.split(":")[1]] = chat_id
        await self._telegram.phone(chat_id, "").press(offer.no if declines else offer.yes, offer.message)

    def _hear(self, message: ChatMessage) -> None:
        if message.text:
            self._arrived[message.chat.id].append(_as_sent(message))
        self.outcome.counts["messages arrived"] += 1
        self._note_offer(message)

    def _note_offer(self, message: ChatMessage) -> None:
        data = _as_sent(message).data
        yes = next((it for it in data if it.startswith("accept:")), None)
        no = next((it for it in data if it.startswith(("decline:", "detour:"))), None)
        if yes and no:
            self._offers[yes.split(":")[1]] = Offer(message, yes, no)

    async def _kill_amid(self, phase: str, act: Callable[[T], Awaitable[None]], turns: Sequence[T]) -> None:
        """The phones act one after another, before, during and after the kill."""
        doomed = self._chance.randrange(len(turns)) if turns else 0
        for turn in turns[: doomed + 1]:
            await asyncio.sleep(self._chance.uniform(0, 0.02))
            await act(turn)
        await asyncio.sleep(self._chance.uniform(0, 0.05))
        await self._worker.kill()
        self._inspect(phase)
        for turn in turns[doomed + 1 :]:
            await act(turn)
        await self._worker.start()

    async def _kill(self, phase: str) -> None:
        await asyncio.sleep(self._chance.uniform(0, 0.02))
        await self._worker.kill()
        self._inspect(phase)
        await self._worker.start()

    def _inspect(self, phase: str) -> None:
        had_work, broken = audit.inspect_after_crash(self._file)
        self.outcome.counts.update(
            {"kills": 1, f"kills during {phase}": 1, "kills that cut work short": had_work}
        )
        self.outcome.faults += broken

    async def _until_messages(self, more: int) -> None:
        goal = self.outcome.counts["messages arrived"] + more
        await self._until(lambda: self.outcome.counts["messages arrived"] >= goal)

    async def _until(self, condition: Callable[[], bool]) -> None:
        """Or until the bot has nothing left to do."""
        try:
            async with asyncio.timeout(_PATIENCE_SECONDS):
                while not condition() and (self._telegram.updates or audit.has_work(self._file)):
                    if "Traceback" in self._worker.log:
                        raise RuntimeError(f"The bot logged an error:\n{self._worker.log}")
                    await asyncio.sleep(0.02)
        except TimeoutError:
            raise RuntimeError(f"The bot is stuck:\n{self._worker.log}") from None

    def _judge_updates(self, connection: sqlite3.Connection) -> None:
        faults = self.outcome.faults
        faults += audit.broken_invariants(connection)
        if connection.execute("SELECT count(*) FROM inbox").fetchone()[0] != self.outcome.counts["updates"]:
            faults.append("an update never reached the inbox")
        profiles = dict(connection.execute("SELECT id, profile FROM members"))
        if not all(resident.is_stored_as(profiles.get(resident.phone.id)) for resident in self._residents):
            faults.append("a member's answers are not the ones given")
        seats = connection.execute(_SEATS).fetchall()
        days = {(member_id, day) for seat_id, member_id, day, *_ in seats if seat_id in self._accepted}
        # The answer to a request is about no seat yet, and a regular car is agreed once for all its days.
        asked = {key for subject, key in self._accepted.items() if subject not in {it[0] for it in seats}}
        for _, member_id, day, state, regular in seats:
            agreed = (member_id, day) in days or member_id in (self._accepted.values() if regular else asked)
            if state == "offered":
                faults.append("an offer was never delivered, or its answer was lost")
            if state == "accepted" and not agreed:
                faults.append("a seat is accepted, but not by its member")
        confirmed = connection.execute("SELECT count(*) FROM rides WHERE state = 'confirmed'").fetchone()[0]
        self.outcome.counts["rides confirmed"] = confirmed

    def _judge_messages(self, connection: sqlite3.Connection, kills: int) -> None:
        on_screen = {it.phone.id: [*map(_as_sent, it.phone.messages)] for it in self._residents}
        faults, chats = self.outcome.faults, audit.check_delivery(connection, self._arrived, on_screen)
        self.outcome.counts["messages repeated"] = sum(chat.repeated for chat in chats)
        if any(chat.missing or chat.unexpected for chat in chats):
            faults.append("an owed message is missing or out of order")
        if any(chat.repeated > kills for chat in chats):
            faults.append("a chat got more than one repeat for each kill")
        heard = " ".join(said.text for chat in self._arrived.values() for said in chat)
        faults += [fault for sign, fault in _SIGNS_OF_TROUBLE.items() if sign in heard]
        faults += [f"Telegram refused a call: {call.description}" for call in self._telegram.refused]
        if "Traceback" in self._worker.log:
            faults.append(f"the log has an error:\n{self._worker.log}")


def _as_sent(message: ChatMessage) -> SentMessage:
    data = tuple(it["callback_data"] for it in buttons_of(message.keyboard) if "callback_data" in it)
    return SentMessage(message.html, data)


def _generate(telegram: LocalTelegram, town: Path, size: int, chance: random.Random) -> list[Resident]:
    points = [(round(lat, 5), round(lon, 5)) for lat, lon in open_map(town).streets.points.tolist()]
    work = chance.choice(points)
    homes = chance.sample([point for point in points if math.dist(point, work) > 0.01], size)
    roles = ("driver", "passenger", "either", "passenger")
    return [
        Resident(telegram.phone(100 + n, f"Generated{n}"), roles[n % 4], 2 + n % 3, home, work, 20 + n % 20)
        for n, home in enumerate(homes)
    ]


async def play_round(folder: Path, town: Path, size: int, kills: dict[str, int], seed: int) -> Outcome:
    async with LocalTelegram() as telegram:
        return await Round(telegram, folder, town, size, seed).play(kills)


async def _play_rounds(seeds: range, at_once: int) -> Outcome:
    total, turn = Outcome(), asyncio.Semaphore(at_once)

    async def play(seed: int, scratch: Path) -> None:
        async with turn:
            (folder := scratch / str(seed)).mkdir()
            outcome = await play_round(folder, scratch / "town.osm.pbf", MEMBERS_A_ROUND, KILLS_A_ROUND, seed)
        print(f"Round {seed}: {'; '.join(outcome.faults) or 'no fault'}", file=sys.stderr)
        total.counts.update(outcome.counts)
        total.faults += outcome.faults

    with TemporaryDirectory() as scratch:
        write_town(Path(scratch, "town.osm.pbf"))
        await asyncio.gather(*(play(seed, Path(scratch)) for seed in seeds))
    return total


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=10, help=f"of {sum(KILLS_A_ROUND.values())} kills each")
    parser.add_argument("--seed", type=int, default=0, help="of the first round")
    parser.add_argument("--at-once", type=int, default=os.cpu_count(), help="rounds played side by side")
    chosen = parser.parse_args()
    outcome = asyncio.run(_play_rounds(range(chosen.seed, chosen.seed + chosen.rounds), chosen.at_once))
    print_table(
        "kill -9", ["what", "count"], [(name, f"{it:,}") for name, it in sorted(outcome.counts.items())]
    )
    scorecard = Scorecard()
    scorecard.record(
        f"{outcome.counts['kills']} kills",
        target="nothing lost or applied twice, no invariant broken",
        measured=f"{len(outcome.faults)} faults",
        met=not outcome.faults,
    )
    return scorecard.finish()


if __name__ == "__main__":
    sys.exit(main())
