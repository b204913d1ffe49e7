"""Generated commuters live through the days, all tapping at once, and the audit follows every round."""

import asyncio
from collections import Counter
from datetime import datetime, time, timedelta

from tests.bot.simulation import events
from tests.bot.simulation.audit import Audit
from tests.bot.simulation.inbox import Heard, Inbox

EVENING_RUN = time(19)
# When people look at their phones: around each shift's two trips, at noon, and after the run.
MOMENTS = [
    *(time(5, 35), time(6, 30), time(7, 1), time(7, 25), time(7, 45), time(9), time(12), time(12, 20)),
    *(
        time(16, 35),
        time(17, 3),
        time(18, 30),
        EVENING_RUN,
        time(19, 25),
        time(20, 5),
        time(21, 15),
        time(23),
    ),
]
CHANCE_TO_LOOK = 0.85
CHANCE_TO_COME_BACK = 0.05
SHARE_WITH_PREFERENCES = 0.4


class World:
    def __init__(self, town, people, streets, events_a_day):
        self.town, self.streets, self.zone = town, streets, town.settings.timezone
        self.by_id = {person.id: person for person in people}
        self.inboxes = {person: Inbox(person) for person in people}
        self.audit = Audit(self)
        self.done = Counter()
        self._chance_of_event = events_a_day / len(MOMENTS)
        self._arrived = []
        town.telegram.on_message = town.telegram.on_edit = lambda it: self._arrived.append(Heard.of(it))
        # A round's inputs are all sent before the bot is waited for, so they race as real ones do.
        town.telegram.settle = lambda: asyncio.sleep(0)

    @property
    def now(self):
        return self.town.clock.now()

    @property
    def today(self):
        return self.now.astimezone(self.zone).date()

    @property
    def last_planned(self):
        return self.today + timedelta(days=self.now.astimezone(self.zone).time() >= EVENING_RUN)

    @property
    def present(self):
        return [person for person in self.inboxes if not (person.deleted or person.blocking)]

    async def register(self):
        for person in self.inboxes:
            await self._enter(person, person.registration())
            if person.dice.random() < SHARE_WITH_PREFERENCES:
                await self._enter(person, events.state_a_preference(person, self))
        await self._settle()

    async def live(self, days):
        for day in [self.today + timedelta(days=offset) for offset in range(days)]:
            for moment in (datetime.combine(day, at, self.zone) for at in MOMENTS):
                if moment > self.now:
                    await self._pass(moment)

    async def balances(self):
        """Everybody's reply to /balance."""
        remaining = [person for person in self.inboxes if not person.deleted]
        for person in remaining:
            await self._enter(person, [*["(unblock)"] * person.blocking, "/balance"])
        await self.town.service.settle()
        return {
            person: next(it.text for it in reversed(self.phone(person).messages) if " owe" in it.text)
            for person in remaining
        }

    async def _pass(self, moment):
        self.town.clock.jump_to(moment)
        if moment.time() == EVENING_RUN:
            self.audit.expect_answers(moment.date() + timedelta(days=1))
        await self._settle()
        for person in self.inboxes:
            await (self._happen(person) if self._has_event(person) else self._answer(person))
        await self._settle()
        for person in self.present:
            await self._answer(person)
        await self._settle()

    def _has_event(self, person):
        away = person.blocking or person.paused
        chance = CHANCE_TO_COME_BACK if away else self._chance_of_event
        return not person.deleted and person.dice.random() < chance

    async def _happen(self, person):
        (event,) = person.dice.choices(list(events.EVENTS), list(events.EVENTS.values()))
        if person.blocking or person.paused:
            event = events.come_back
        self.done[event.__name__] += 1
        if event not in (events.ask, events.cancel):
            self.audit.excuse(person)
        await self._enter(person, event(person, self))

    async def _answer(self, person):
        inbox = self.inboxes[person]
        # The bot asks again if a confirmation of /delete is left for later, so that one is not.
        unanswered = list(inbox.unanswered.values())
        leaving = any(data.startswith("erase:") for heard in unanswered for data in heard.buttons)
        if person.deleted or person.blocking or (person.dice.random() > CHANCE_TO_LOOK and not leaving):
            return
        inbox.unanswered = {}
        for heard in unanswered:
            is_there = heard.message in heard.message.chat.messages
            if is_there and not person.deleted and (data := events.reaction(person, heard)):
                self.done[data.partition(":")[0]] += 1
                inbox.left_out = False
                await self.phone(person).press(data, heard.message)

    async def _enter(self, person, inputs):
        phone = self.phone(person)
        for it in inputs:
            if isinstance(it, tuple):
                await phone.send_location(*it)
            elif it == "(block)":
                self.inboxes[person].cards.clear()
                await phone.block()
            elif it == "(unblock)":
                self.inboxes[person].stale_up_to = phone.last_message.shown
                await phone.unblock()
            elif it.startswith(("form:", "which:", "skip:", "end-pool")):
                await phone.press(it, inaccessible=True)
            else:
                await phone.send(it)

    async def _settle(self):
        await self.town.service.settle()
        while self._arrived:
            heard = self._arrived.pop(0)
            self.inboxes[self.by_id[heard.message.chat.id]].read(heard, self.today)
        self.audit.check()

    def phone(self, person):
        return self.town.telegram.phone(person.id, person.name)
