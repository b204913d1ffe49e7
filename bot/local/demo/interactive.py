"""The state behind the demo's page: visitors' phones, generated neighbours and clock jumps."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
from datetime import time
from functools import partial

from bot.features.evening.day_plan import PlanInput, solve
from bot.features.evening.solver_process import SolverDiedError, run_in_subprocess
from bot.local.demo import staff
from bot.local.demo.clock_jumps import Jump, advance_clock, jump_targets, next_trip
from bot.local.demo.commutes import Commute, typical_trip
from bot.local.demo.driving import drive
from bot.local.demo.environment import ORGANISER_ID, DemoEnvironment
from bot.local.demo.examples import Examples, examples_for
from bot.local.demo.neighbours import FIRST_ID, Neighbourhood
from bot.local.phone import Phone
from geo.place import Point
from matching.commuter import Commuter, Role
from storage.models.member import Commute as SavedCommute
from storage.models.ride import Ride
from storage.people import members
from storage.rides import rides

TICK_SECONDS = 0.25
STEP_SECONDS = 0.6
# Two full cars on an earlier shift, so that the town has a life of its own and takes nobody from the visitor.
EARLY_SHIFT = (Role.DRIVER, Role.PASSENGER, Role.PASSENGER) * 2
# There is somebody to spare for a rematch, yet the best plan always needs the visitor in a car.
NEIGHBOUR_ROLES_FOR = {
    Role.DRIVER: (Role.PASSENGER,) * 4,
    Role.PASSENGER: (Role.DRIVER, Role.DRIVER, Role.PASSENGER),
    Role.EITHER: (Role.PASSENGER,) * 3 + (Role.DRIVER,),
}


class InteractiveDemo:
    """What the page shows and acts on. A visitor is a phone that the person at the page has added.

    Hints and jumps follow `visitor`, the one whose phone was opened last. `busy` is the text to show during a
    slow step.
    """

    def __init__(self, env: DemoEnvironment, examples: Examples) -> None:
        self.env = env
        self.examples = examples
        self.neighbourhood = Neighbourhood(env)
        self.organiser = env.telegram.phone(ORGANISER_ID, "Organiser")
        self.visitors: list[Phone] = []
        self.visitor: Phone | None = None
        self.busy = ""
        self._lock = asyncio.Lock()
        self._commutes_seen: set[Commute] = set()

    @classmethod
    async def create(cls, env: DemoEnvironment) -> "InteractiveDemo":
        """A demo in which the early shift has registered, and the organiser has opened /admin."""
        demo = cls(env, await asyncio.to_thread(examples_for, env.map))
        work, home = await asyncio.to_thread(typical_trip, env.map, 1)
        await demo.neighbourhood.register_near(
            Commute(Role.DRIVER, home, work, arrive=time(7), leave=time(15, 30)), EARLY_SHIFT
        )
        await demo.organiser.send("/admin")
        return demo

    @property
    def phones(self) -> dict[int, Phone]:
        neighbours = (it.phone for it in self.neighbourhood.people.values())
        return {phone.id: phone for phone in (self.organiser, *self.visitors, *neighbours)}

    async def send_survey(self) -> None:
        async with self.visitor_action():
            self.busy = "The bot is reading the spreadsheet…"
            await self.organiser.send_document(
                staff.FILE_NAME, await asyncio.to_thread(staff.staff_survey, self.env.map)
            )

    async def open_invitation(self) -> Phone:
        """The next of the roster's links, on a new phone."""
        links = staff.invitation_links(self.organiser)
        if not links:
            raise ValueError("Make the links first.")
        return await self.add_visitor("Sam", "en", links[len(self.visitors) % len(links)])

    async def add_visitor(self, name: str, language: str, link: str | None = None) -> Phone:
        if (user_id := ORGANISER_ID + 1 + len(self.visitors)) == FIRST_ID:
            raise ValueError("The demo has no more phones.")
        self.visitors.append(phone := self.env.telegram.phone(user_id, name, language=language))
        self.visitor = phone
        async with self.visitor_action():
            await (phone.open_link(link) if link else phone.send("/start"))
        return phone

    def select_visitor(self, phone_ids: list[int]) -> None:
        """Make the first visitor among these phones the current one."""
        visitors = {phone.id: phone for phone in self.visitors}
        self.visitor = next((visitors[key] for key in phone_ids if key in visitors), self.visitor)

    @asynccontextmanager
    async def visitor_action(self) -> AsyncIterator[None]:
        """Hold the lock during a visitor's action, and then register neighbours for any new commute."""
        async with self._lock:
            try:
                yield
                await self._add_neighbours()
            finally:
                self.busy = ""

    async def jump(self, jump: Jump) -> None:
        async with self.visitor_action():
            self.busy = "Time is passing…"
            await self.neighbourhood.answer_all()
            ends = await jump_targets(self.env, await self.visitor_rides())
            if jump not in ends:
                raise ValueError("No ride is arranged yet.")
            await advance_clock(self.env, self.neighbourhood, ends[jump], self.visitors)
            if jump is Jump.DRIVE and self.env.clock.now() >= ends[jump]:
                await self._drive()

    async def visitor_rides(self) -> list[Ride]:
        """The current visitor's open rides, earliest first."""
        found = await self.env.database.read(rides.open_for, self.visitor.id) if self.visitor else []
        return sorted(found, key=lambda ride: ride.date)

    async def run_neighbours(self) -> None:
        """Let the neighbours answer, for ever."""
        while True:
            await asyncio.sleep(TICK_SECONDS)
            async with self._lock:
                await self.neighbourhood.answer_when_due()

    async def warm_up_solver(self) -> None:
        """Plan a day and throw it away, so that the solver is compiled before the first jump."""
        commuters = [
            Commuter(key, it.commute.home, it.commute.work, 7 * 3600, 15 * 3600, it.commute.role)
            for key, it in self.neighbourhood.people.items()
        ]
        # If it fails, so will the evening run, which logs why.
        with suppress(SolverDiedError):
            await run_in_subprocess(partial(solve, self.env.settings, PlanInput(commuters)))

    async def _drive(self) -> None:
        if found := next_trip(self.env, await self.visitor_rides()):
            self.busy = "The driver is sharing their live location…"
            async for _ in drive(self.env, self.phones[found[0].driver_id], found[1]):
                await asyncio.sleep(STEP_SECONDS)

    async def _add_neighbours(self) -> None:
        found = await self.env.database.read(members.get_many, [phone.id for phone in self.visitors])
        for member in found.values():
            if member.commute and (commute := _matching_fields(member.commute)) not in self._commutes_seen:
                self._commutes_seen.add(commute)
                self.busy = "Generated neighbours are registering along your way…"
                await self.neighbourhood.register_near(commute, NEIGHBOUR_ROLES_FOR[commute.role])


def _matching_fields(saved: SavedCommute) -> Commute:
    """The commute without its seats and flexibility, which do not change who would suit it."""
    commute = Commute(Role(saved.role), Point(*saved.home.point), Point(*saved.work.point), days=saved.days)
    return replace(commute, arrive=saved.hours.arrive, leave=saved.hours.leave)
