"""Generated people, who register through the chat and answer the bot on their own."""

import asyncio
import random
import time
from collections.abc import Sequence
from dataclasses import dataclass, field

from bot.features.rides.views.signals import Signal
from bot.local.chats import ChatMessage
from bot.local.demo.chat_actions import InlineButton, find_button, register
from bot.local.demo.commutes import Commute, compatible_commutes
from bot.local.demo.environment import DemoEnvironment
from bot.local.phone import Phone
from bot.telegram.buttons import FormName, Verb
from matching.commuter import Role
from storage.people import conversations
from storage.people.companions import Opinion
from storage.rides import rides

FIRST_ID = 100
THINKING_SECONDS = (2.0, 4.5)
CARS = ("Blue hatchback", "Silver estate", "Red saloon", "White van")
# A name may be followed by the language of its phone.
NAMES = """
    Priya Owen Lucía:es Wei:zh Olga:ru Sam   Mei Tom Ana Idris   Noor Ben Inês
    Kofi Hana Leo Zara Finn Rosa Amir Ella Jonas Maya Ravi Nia Hugo
    Sofia Emil Tara Yusuf Clara Dev Ruth Marco
"""


@dataclass
class Neighbour:
    """A generated member. If `automatic`, they answer new messages at `answers_at`, by `time.monotonic`."""

    phone: Phone
    commute: Commute
    automatic: bool = True
    read_up_to: int = 0
    answers_at: float | None = None
    pressed: set[str] = field(default_factory=set)

    @property
    def unread(self) -> list[ChatMessage]:
        return [message for message in self.phone.messages if message.shown > self.read_up_to]


@dataclass
class Neighbourhood:
    """All generated members, by user id."""

    env: DemoEnvironment
    names: Sequence[str] = tuple(NAMES.split())
    people: dict[int, Neighbour] = field(default_factory=dict)
    _rng: random.Random = field(default_factory=lambda: random.Random(0))
    _declined_drivers: set[int] = field(default_factory=set)

    async def register_near(self, near: Commute, roles: Sequence[Role]) -> list[Neighbour]:
        """Register people who suit that commute, for as long as there are names."""
        first = len(self.people)
        commutes = await asyncio.to_thread(compatible_commutes, self.env.map, near, roles, first)
        newcomers = []
        for number, (entry, commute) in enumerate(zip(self.names[first:], commutes, strict=False), first):
            name, _, language = entry.partition(":")
            phone = self.env.telegram.phone(FIRST_ID + number, name, language=language or "en")
            newcomers.append(Neighbour(phone, commute))
        await asyncio.gather(*(register(it.phone, it.commute) for it in newcomers))
        self.people |= {it.phone.id: it for it in newcomers}
        return newcomers

    async def answer_when_due(self) -> None:
        """Let each neighbour answer whose thinking time, of a few seconds, has passed."""
        for neighbour in self._with_unread():
            if neighbour.answers_at is None:
                neighbour.answers_at = time.monotonic() + self._rng.uniform(*THINKING_SECONDS)
            elif neighbour.answers_at <= time.monotonic():
                await self._answer(neighbour)

    async def answer_all(self) -> None:
        """Answer until nothing is unread, since one answer may bring somebody else an offer."""
        while waiting := self._with_unread():
            await self._answer(waiting[0])

    def _with_unread(self) -> list[Neighbour]:
        return [it for it in self.people.values() if it.automatic and it.unread]

    async def _answer(self, neighbour: Neighbour) -> None:
        neighbour.answers_at = None
        unread = neighbour.unread
        neighbour.read_up_to = max((it.shown for it in unread), default=neighbour.read_up_to)
        for message in unread:
            # A card comes back with each edit, and what was said stays said.
            if (button := _default_button(neighbour, message)) and button.data not in neighbour.pressed:
                neighbour.pressed.add(button.data)
                decline = find_button(message, Verb.DECLINE)
                chosen = decline if decline and await self._should_decline(neighbour) else button
                await chosen.press(neighbour.phone)
        asked = await self.env.database.read(conversations.get, neighbour.phone.id)
        if asked and asked.form == FormName.CAR:
            await neighbour.phone.send(f"{self._rng.choice(CARS)}, DEMO {neighbour.phone.id}")

    async def _should_decline(self, neighbour: Neighbour) -> bool:
        """To show a rematch, each visitor who drives is turned down once, if somebody can take the seat."""
        read = self.env.database.read
        drivers = {ride.driver_id for ride in await read(rides.open_for, neighbour.phone.id)}
        if not (visitors := drivers - self.people.keys() - self._declined_drivers):
            return False
        self._declined_drivers |= visitors
        hours = (neighbour.commute.arrive, neighbour.commute.leave)
        for other in self.people.values():
            alike = (
                other.commute.role is Role.PASSENGER and (other.commute.arrive, other.commute.leave) == hours
            )
            if alike and not await read(rides.open_for, other.phone.id):
                return True
        return False


def _default_button(neighbour: Neighbour, message: ChatMessage) -> InlineButton | None:
    drives = neighbour.commute.role is Role.DRIVER
    setting_off = find_button(message, Verb.SIGNAL, Signal.ON_MY_WAY) if drives else None
    opinion = find_button(message, Verb.RATE, Opinion.FINE if drives else Opinion.AGAIN)
    payment = find_button(message, Verb.SETTLE)
    waiting = find_button(message, Verb.WAIT)
    return find_button(message, Verb.ACCEPT) or setting_off or waiting or opinion or payment
