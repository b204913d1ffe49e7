"""A week with a regular car, played through the real chat."""

import asyncio
from dataclasses import replace
from datetime import time, timedelta

from rich.console import Console

from bot.local.demo.chat_actions import answers_for, find_button, newest_button, register
from bot.local.demo.clock_jumps import Jump, advance_clock, jump_targets, next_trip
from bot.local.demo.commutes import Commute, compatible_commutes
from bot.local.demo.driving import drive
from bot.local.demo.environment import DemoEnvironment
from bot.local.demo.examples import examples_for, mistyped
from bot.local.demo.neighbours import FIRST_ID, Neighbourhood
from bot.local.demo.transcript import Transcript
from bot.local.phone import Phone
from bot.telegram.buttons import Terms, Verb
from matching.commuter import Role
from storage.models.ride import Ride, SeatState
from storage.rides import rides

SEATS = 2
LATE_ARRIVAL, LATE_DEPARTURE = time(10, 30), time(18)


async def play_tour(env: DemoEnvironment, console: Console) -> None:
    """Play the tour and print it. Raises ValueError if the map is too small for it."""
    examples = await asyncio.to_thread(examples_for, env.map)
    commute = Commute(Role.DRIVER, examples.home.point, examples.work.point, SEATS)
    town = Neighbourhood(env, names=("Mei", "Tom", "Ana"))
    phones = {it.phone.id: it.phone for it in await town.register_near(commute, [Role.PASSENGER] * 3)}
    tour = _Tour(env, say := Transcript(console), driver := env.telegram.phone(FIRST_ID - 1, "Alex"))
    say.follow(driver, *phones.values())
    say.remark(f"Map: {env.title}. The bot is real, and the people are generated.")
    say.remark("It is Sunday afternoon. Mei, Tom and Ana have registered, and need a ride.")

    say.chapter("1. Alex registers, and is offered passengers at once")
    typed = {it.point: mistyped(env.map, it) for it in examples}
    for answer in ("/start", *answers_for(commute)):
        await (tour.answer(answer) if isinstance(answer, str) else tour.answer_place(typed[answer]))

    say.chapter("2. They agree once, the driver first")
    await tour.tap(driver, Verb.ACCEPT)
    await tour.answer("Blue hatchback, DEMO 1")
    willing, unwilling = (phones[member_id] for member_id in await tour.unanswered(SEATS))
    await tour.tap(willing, Verb.ACCEPT)

    say.chapter(f"3. {unwilling.account.first_name} declines, and the seat is rematched")
    await tour.tap(unwilling, Verb.DECLINE)
    (replacement,) = (phones[member_id] for member_id in await tour.unanswered(1))
    if newest_button(replacement, Verb.WALK):
        say.remark("A short walk to a meeting point can spare the car a detour.")
        await tour.tap(replacement, Verb.WALK)
    await tour.tap(replacement, Verb.ACCEPT)
    await tour.unanswered(0)
    await tour.tap(driver, Verb.ACCEPT, Terms.KEEP)

    name = willing.account.first_name
    say.chapter(f"4. On Monday morning {name} sees the car come")
    await tour.jump(Jump.REMINDER, willing)
    if found := next_trip(env, await tour.rides()):
        async for _ in drive(env, driver, found[1]):
            say.print_new_messages(willing, is_reply=False)

    say.chapter(f"5. {name} stays late, and goes home in another car")
    late = env.telegram.phone(FIRST_ID - 2, "Sam")
    (way,) = await asyncio.to_thread(compatible_commutes, env.map, commute, [Role.DRIVER])
    await register(late, replace(way, arrive=LATE_ARRIVAL, leave=LATE_DEPARTURE))
    say.follow(willing, late)
    await tour.tap(willing, Verb.LEAVE_WHEN)
    await tour.tap(willing, Verb.LEAVE_AT, f"{LATE_DEPARTURE:%H:%M}")
    await tour.tap(late, Verb.ACCEPT)
    await tour.tap(willing, Verb.ACCEPT)

    say.chapter("6. The rest of the week needs no answer, and a day is skipped in one tap")
    await tour.jump(Jump.EVENING, replacement)
    await tour.tap(replacement, Verb.GIVE_UP)
    say.remark("To play it yourself, run carpool demo without --tour.")


class _Tour:
    def __init__(self, env: DemoEnvironment, transcript: Transcript, driver: Phone) -> None:
        self.transcript = transcript
        self._env = env
        self._driver = driver

    async def answer(self, text: str) -> None:
        driver = self._driver
        if driver.messages and (button := find_button(driver.last_message, Verb.ANSWER, text)):
            await self.transcript.tap(driver, button)
        else:
            await driver.send(text)
            self.transcript.print_new_messages(driver)

    async def answer_place(self, text: str) -> None:
        await self.answer(text)
        if best_guess := find_button(self._driver.last_message, Verb.ANSWER, "1"):
            await self.transcript.tap(self._driver, best_guess)

    async def tap(self, phone: Phone, verb: Verb, last_argument: str | None = None) -> None:
        if (button := newest_button(phone, verb, last_argument)) is None:
            raise self._too_small_error()
        await self.transcript.tap(phone, button)

    async def rides(self) -> list[Ride]:
        return await self._env.database.read(rides.open_for, self._driver.id)

    async def jump(self, jump: Jump, watched: Phone) -> None:
        """Only what the last minute brings to the watched phone is shown."""
        until, nobody = (await jump_targets(self._env, await self.rides()))[jump], Neighbourhood(self._env)
        await advance_clock(self._env, nobody, until - timedelta(minutes=1), ())
        self.transcript.follow(watched)
        await advance_clock(self._env, nobody, until, ())
        self.transcript.print_new_messages(watched, is_reply=False)

    async def unanswered(self, count: int) -> list[int]:
        """The passengers who have yet to answer, of whom the story needs that many."""
        found = await self.rides()
        unanswered = [
            seat.member_id for ride in found for seat in ride.passengers if seat.state is SeatState.OFFERED
        ]
        if not found or len(unanswered) != count:
            raise self._too_small_error()
        return unanswered

    def _too_small_error(self) -> ValueError:
        return ValueError(
            f"the tour cannot go on: {self._env.title} has too few roads for four people to share a way"
        )
