"""The real bot, over HTTP and on a real database, with phones to talk to it."""

import asyncio
import re
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import count
from unittest.mock import patch
from weakref import WeakKeyDictionary
from zoneinfo import ZoneInfo

from bot.app import Carpool
from bot.core import road_source
from bot.core.clock import JumpingClock
from bot.core.context import AppContext
from bot.core.region import open_region
from bot.core.settings import Settings
from bot.local.server import LocalTelegram
from bot.telegram.transport.service import Service
from geo.map import open_map
from storage.database import Database

MONDAY_NOON = datetime(2026, 12, 21, 12, tzinfo=UTC)
ADMIN_ID = 1
WORK = "Larkhill Science Park"

# By chat: all the phones of its town, and every text that the chat has shown.
_PHONES, _SHOWN = WeakKeyDictionary(), WeakKeyDictionary()
_MAPS = {}


@dataclass(frozen=True)
class Resident:
    """A generated commuter's answers. A place is text to type or a (lat, lon) to pin."""

    name: str
    role: str
    home: object
    work: object = WORK
    seats: int = 3
    days: str = "Mon-Fri"
    arrive: str = "08:00"
    leave: str = "17:00"
    flex: str = "20"
    language: str = "en"
    link: str | None = None


# From west to east along Alderford's main road lie the Park and Ride, the Market, the Town Hall and work.
def a_driver(**answers):
    return replace(Resident("Dan Drover", "driver", "Westfield Park and Ride"), **answers)


def living_on_route(**answers):
    return replace(Resident("Mei Marsh", "passenger", "Market Square"), **answers)


def living_off_route(**answers):
    return replace(Resident("Tom Tanner", "passenger", "Central Station"), **answers)


def living_further_on(**answers):
    return replace(Resident("Ana Archer", "passenger", "Town Hall"), **answers)


def _open_map_once(path, cache_dir, progress):
    """Hundreds of tests start the bot on one map."""
    if (key := (path, path.stat().st_mtime_ns, cache_dir)) not in _MAPS:
        _MAPS[key] = open_map(path, cache_dir=cache_dir, progress=progress)
    return _MAPS[key]


class Town:
    def __init__(self, telegram, clock, target, settings):
        self.telegram, self.clock = telegram, clock
        self.target, self._settings = target, settings
        self._ids, self._phones = count(100), []
        telegram.on_message = telegram.on_edit = _log
        self._running = AsyncExitStack()
        self.admin = telegram.phone(ADMIN_ID, "Olga")

    async def start(self, **changed):
        self._settings = {"traffic": "none", "days_ahead": 0} | self._settings | changed
        address = {"telegram_bot_token": self.telegram.token, "telegram_api_url": self.telegram.url}
        usual = {"send_rate": 0, "chat_rate": 0, "flood_rate": 0, "admins": [ADMIN_ID], "run_seconds": 2}
        self.settings = Settings(**address | usual | self._settings, database=str(self.target))
        enter = self._running.enter_async_context
        self.database = await enter(await Database.open(self.target))
        with patch.object(road_source, "open_map", _open_map_once):
            self.context = AppContext(self.settings, open_region(self.settings), self.database, self.clock)
        self.service = await enter(Service(self.context, Carpool()))
        self.telegram.settle, idle = self.service.settle, self.telegram.settle
        self._running.callback(setattr, self.telegram, "settle", idle)
        await self.service.settle()

    async def stop(self):
        await self._running.aclose()

    async def restart(self, **changed):
        await self.stop()
        await self.start(**changed)

    def phone(self, name="Sam", language="en"):
        self._phones.append(phone := self.telegram.phone(next(self._ids), name, language=language))
        _PHONES[phone.chat] = self._phones
        return phone

    async def register(self, *residents, phone=None):
        phones = [await self._register(resident, phone) for resident in residents]
        return phones[0] if len(phones) == 1 else phones

    async def pool(self, driver, *passengers):
        """Register them all, and have them agree on tomorrow's ride."""
        phones = await self.register(driver, *passengers)
        await ask(phones[0])
        await accept(*phones)
        return phones

    async def later(self, **span):
        await self.go_to(self.clock.now() + timedelta(**span))

    async def at(self, local):
        """Such as "2026-12-22 07:30", by the town's clocks."""
        await self.go_to(datetime.fromisoformat(local).replace(tzinfo=ZoneInfo(self.settings.timezone.key)))

    async def go_to(self, moment):
        self.clock.jump_to(moment)
        await self.service.settle()

    async def _register(self, resident, phone):
        phone = phone or self.phone(resident.name, resident.language)
        # Answers are typed ahead of the questions, which spares most of the waiting for the bot.
        with patch.object(self.telegram, "settle", partial(asyncio.sleep, 0)):
            await (phone.open_link(resident.link) if resident.link else phone.send("/start"))
            await phone.send(resident.role)
            if resident.role != "passenger":
                await phone.send(str(resident.seats))
            for place in (resident.home, resident.work):
                await (phone.send(place) if isinstance(place, str) else phone.send_location(*place))
            for answer in (resident.days, resident.arrive, resident.leave, resident.flex):
                await phone.send(answer)
        await self.telegram.settle()
        assert any("do:match" in data_on(message) for message in phone.messages), phone.last_message.text
        return phone


async def ask(phone):
    """/match, leaving the team's size to the bot."""
    await phone.send("/match")
    if "Let the bot choose" in phone.last_message.buttons:
        await phone.tap("Let the bot choose")
    if "asked its driver" in phone.last_message.text:
        await drivers_accept(phone)


async def drivers_accept(anybody):
    """Every driver in town who has an offer open says yes, so that its passengers hear of it."""
    for phone in _PHONES[anybody.chat]:
        if any("you drive" in it.text and "Decline" in it.buttons for it in phone.messages):
            await accept(phone)


async def accept(*phones):
    """For that day alone. A driver leaves the question about their car unanswered."""
    for phone in phones:
        offer = next(
            it for it in reversed(phone.messages) if any(data.startswith("accept:") for data in data_on(it))
        )
        await phone.tap("Only this day" if "Only this day" in offer.buttons else "Accept", offer)


async def choose(phone, command, *labels):
    await phone.send(command)
    for label in labels:
        await phone.tap(label)


async def new_community(town, name="Acme"):
    await choose(town.admin, "/admin", "New community")
    await town.admin.send(name)
    return re.search(r"https://\S+", town.admin.last_message.text)[0]


def data_on(message):
    return [
        button["callback_data"] for row in message.keyboard for button in row if "callback_data" in button
    ]


def _log(message):
    shown = _SHOWN.setdefault(message.chat, {})
    shown[message.shown] = message.text


def mark(phone):
    """A moment in a chat. A message would not do, since a card is rewritten."""
    return phone.last_message.shown


def heard(phone, since):
    """All that the bot has sent to a phone, or rewritten there, after a `mark`."""
    return [text for shown, text in _SHOWN[phone.chat].items() if shown > since]


@asynccontextmanager
async def open_town(target, start=MONDAY_NOON, history=200, **settings):
    clock = JumpingClock(start)
    async with LocalTelegram(clock, history=history) as telegram:
        town = Town(telegram, clock, target, settings)
        try:
            await town.start()
            yield town
        finally:
            await town.stop()


def a_second_driver(**answers):
    return a_driver(name="Eve Elgar", home="Millbrook Shopping Centre", **answers)
