"""The real bot among members who reach it only through their phones."""

import asyncio
import heapq
import io
import random
from collections import defaultdict
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from PIL import Image
from pydantic import SecretStr
from sqlalchemy import func, select

from benchmarks.late_answers.people import PROMPT_DELAY, Person, late_answer, moment
from benchmarks.late_answers.screens import Event, Kind, Screen
from bot.app import Carpool
from bot.core.clock import Clock
from bot.core.context import AppContext
from bot.core.region import Region
from bot.core.settings import Settings
from bot.features.evening import day_plan
from bot.features.places import lookup
from bot.features.rides import pictures
from bot.local.chats import ChatMessage
from bot.local.demo.chat_actions import find_button, register
from bot.local.parameters import Parameters
from bot.local.server import LocalTelegram
from bot.telegram.buttons import Verb
from bot.telegram.transport.service import Service
from storage.database import Connection, Database
from storage.models.ride import Ride
from storage.rides import rides
from storage.tables.queues import jobs, outbox

# Members register one after another, from the morning of the day before the first.
REGISTRATION_STARTS, REGISTRATION_TAKES = time(9), timedelta(hours=8)
MOST_STEPS_TO_CANCEL = 6

Deed = Callable[[], Awaitable[None]]


class StillClock(Clock):
    """Moves only when it is set, so that a busy machine makes nobody late."""

    def __init__(self, at: datetime) -> None:
        self.at = at

    def now(self) -> datetime:
        return self.at


@dataclass
class History:
    """What a run leaves. `upset` has, for each day, everybody in a car that somebody cancelled."""

    people: Sequence[Person]
    days: Sequence[date]
    events: dict[int, list[Event]]
    rides: list[Ride] = field(default_factory=list)
    upset: dict[date, set[int]] = field(default_factory=lambda: defaultdict(set))


class Town:
    """Moves the clock from each thing that the bot or a member has to do to the next."""

    def __init__(
        self, telegram: LocalTelegram, clock: StillClock, database: Database, luck: random.Random | None
    ) -> None:
        """Without `luck`, members answer at once."""
        self._telegram, self._clock, self._database, self._luck = telegram, clock, database, luck
        self._screens: dict[int, Screen] = {}
        self._answering: set[int] = set()
        self._agenda: list[tuple[datetime, int, Deed]] = []
        self._order = count()
        self._unanswered: set[ChatMessage] = set()
        self._pressed: set[tuple[ChatMessage, str]] = set()

    async def live(self, people: Sequence[Person], days: Sequence[date]) -> History:
        self._screens = {it.id: Screen(self._telegram.phone(it.id, f"Generated{it.id}")) for it in people}
        self._answering = {it.id for it in people if not it.silent}
        history = History(people, days, {key: screen.events for key, screen in self._screens.items()})
        for index, person in enumerate(people):
            turn = self._clock.at + REGISTRATION_TAKES * index / len(people)
            self._plan(turn, partial(self._register, person))
            for day, at in person.cancels.items():
                self._plan(at, partial(self._cancel, person.id, day, history.upset[day]))
        await self._run_until(moment(days[-1], time.max))
        found = [await self._database.read(rides.ever_with, person.id) for person in people]
        history.rides = list({ride.id: ride for theirs in found for ride in theirs}.values())
        return history

    def _plan(self, at: datetime, deed: Deed) -> None:
        heapq.heappush(self._agenda, (at, next(self._order), deed))

    async def _run_until(self, end: datetime) -> None:
        while self._clock.at < end:
            bot_due = await self._database.read(_next_due, self._clock.at) or end
            if self._agenda and self._agenda[0][0] < min(bot_due, end):
                self._clock.at, _, deed = heapq.heappop(self._agenda)
                await deed()
            else:
                self._clock.at = min(bot_due, end)
                await self._telegram.settle()
            self._read_phones()

    def _read_phones(self) -> None:
        ringing: dict[int, list[bool]] = {}
        while self._telegram.calls:
            call = self._telegram.calls.popleft()
            given = Parameters(call.parameters)
            if call.status == 200 and given.chat_id in self._screens:
                sent = ringing.setdefault(given.chat_id, [])
                if call.method.startswith("send") and call.method != "sendChatAction":
                    sent.append(not given.flag("disable_notification"))
        for member_id, sent in sorted(ringing.items()):
            for message in self._screens[member_id].read(self._clock.at, sent):
                if member_id in self._answering:
                    self._notice(member_id, message)

    def _notice(self, member_id: int, message: ChatMessage) -> None:
        if find_button(message, Verb.ACCEPT) and message not in self._unanswered:
            self._unanswered.add(message)
            now = self._clock.at
            at = late_answer(now, self._luck) if self._luck else now + PROMPT_DELAY
            self._plan(at, partial(self._accept, self._screens[member_id], message))

    async def _register(self, person: Person) -> None:
        screen = self._screens[person.id]
        await register(screen.phone, person.commute)
        self._read_phones()
        screen.events[:] = [it._replace(kind=Kind.REGISTER) for it in screen.events]

    async def _accept(self, screen: Screen, message: ChatMessage) -> None:
        """Press what the message has by now, unless that very button was pressed before."""
        self._unanswered.remove(message)
        button = find_button(message, Verb.ACCEPT) if message in screen.phone.messages else None
        if button and (message, button.data) not in self._pressed:
            self._pressed.add((message, button.data))
            screen.events.append(Event(self._clock.at, Kind.ACCEPT, f"[{button.label}] on #{message.id}"))
            await button.press(screen.phone)

    async def _cancel(self, member_id: int, day: date, upset: set[int]) -> None:
        """Give up the day's confirmed rides by a button on the screen, asking for one if there is none."""
        screen, commands, tried = self._screens[member_id], ["/rides", "/week"], set()
        for _ in range(MOST_STEPS_TO_CANCEL):
            booked = await self._database.read(rides.open_for, member_id)
            seats = {
                seat.id: ride
                for ride in booked
                for seat in ride.agreed
                if ride.date == day and seat.member_id == member_id
            }
            if not seats:
                return
            upset.update(seat.member_id for ride in seats.values() for seat in ride.taken)
            wanted = [
                f"{Verb.SKIP_DAY}:{day}",
                *(f"{Verb.GIVE_UP}:{seat_id}:" for seat_id in seats),
                *(f"{Verb.WHICH_TRIP}:{seat_id}" for seat_id in seats),
            ]
            if button := screen.button([data for data in wanted if data not in tried]):
                tried.add(button.data)
                screen.events.append(Event(self._clock.at, Kind.CANCEL, f"[{button.label}]"))
                await button.press(screen.phone)
            elif commands:
                screen.events.append(Event(self._clock.at, Kind.CANCEL, commands[0]))
                await screen.phone.send(commands.pop(0))
            self._read_phones()
        raise RuntimeError(f"Member {member_id} found no way to cancel {day}")


def _next_due(connection: Connection, now: datetime) -> datetime | None:
    """When the bot next has a job to do or a message to send."""
    columns = jobs.c.next_try_at, outbox.c.due_at
    moments = (connection.scalar(select(func.min(column)).where(column > now)) for column in columns)
    return min(filter(None, moments), default=None)


async def simulate(
    region: Region,
    settings: Settings,
    people: Sequence[Person],
    days: Sequence[date],
    luck: random.Random | None,
) -> History:
    """Register everybody on the eve of the first day, and live until the last is over."""
    clock = StillClock(moment(days[0] - timedelta(days=1), REGISTRATION_STARTS))
    async with running_bot(region, settings, clock) as (telegram, database):
        return await Town(telegram, clock, database, luck).live(people, days)


@asynccontextmanager
async def running_bot(
    region: Region, settings: Settings, clock: Clock
) -> AsyncIterator[tuple[LocalTelegram, Database]]:
    """The real bot on an empty database, with no rate limits."""
    # The same planning on a thread: starting a process each evening would take most of the run's time.
    # So would drawing maps, which nobody here looks at.
    blank = io.BytesIO()
    Image.new("1", (8, 8)).save(blank, "PNG")
    with (
        TemporaryDirectory() as folder,
        patch.object(day_plan, "run_in_subprocess", asyncio.to_thread),
        patch.object(pictures, "draw", return_value=blank.getvalue()),
        patch.object(lookup, "draw", return_value=blank.getvalue()),
    ):
        file = Path(folder, "db")
        async with LocalTelegram(clock) as telegram, await Database.open(file) as database:
            local = {
                "telegram_bot_token": SecretStr(telegram.token),
                "telegram_api_url": telegram.url,
                "database": str(file),
            }
            unhurried = dict.fromkeys(("send_rate", "chat_rate", "flood_rate"), 0)
            settings = settings.model_copy(update={**local, **unhurried, "run_seconds": 2})
            async with Service(AppContext(settings, region, database, clock), Carpool()) as service:
                telegram.settle = service.settle
                yield telegram, database
