import asyncio
from datetime import UTC, datetime

from bot.features.evening import run
from tests.bot.features.steps import has_offer
from tests.bot.town import (
    a_driver,
    accept,
    choose,
    living_further_on,
    living_off_route,
    living_on_route,
    mark,
    open_town,
)
from tests.storage.queries import job_by_key


async def test_the_evening_run_offers_tomorrows_pools_once_and_tells_the_rest_why_not(town):
    driver, passenger, night_owl = await town.register(
        a_driver(), living_on_route(), living_off_route(arrive="13:00", leave="21:00")
    )
    await town.at("2026-12-21 18:59")
    assert "registered" in driver.last_message.text

    await town.at("2026-12-21 19:00")

    assert "Tue 22 Dec: you drive 1 passenger" in driver.last_message.text
    await accept(driver)
    assert has_offer(passenger)
    assert "other times" in night_owl.last_message.text
    told = [mark(phone) for phone in (driver, passenger, night_owl)]
    await choose(town.admin, "/admin", "Run matching now")
    assert "2 of 3" in town.admin.last_message.text
    assert [mark(phone) for phone in (driver, passenger, night_owl)] == told


async def test_a_confirmed_ride_stays_as_it_is(town):
    _, passenger = await town.pool(a_driver(seats=1), living_off_route())
    await town.register(living_on_route(), a_driver(name="Eve"))
    confirmed = passenger.last_message

    await town.at("2026-12-21 19:00")

    assert passenger.last_message is confirmed


async def test_someone_who_leaves_while_the_plan_is_solved_is_left_out_of_it(town, monkeypatch):
    driver, staying, leaving = await town.register(a_driver(), living_on_route(), living_further_on())
    await town.at("2026-12-21 18:59")
    await leaving.send("/delete")
    solve = run.plan_day

    async def solve_slowly(*task):
        plan = await solve(*task)
        town.telegram.settle = lambda: asyncio.sleep(0)
        before = leaving.last_message
        await leaving.tap("Yes, delete everything")
        await leaving.wait_for("erased", after=before.id)
        return plan

    monkeypatch.setattr(run, "plan_day", solve_slowly)
    await town.at("2026-12-21 19:00")

    assert "you drive 1 passenger" in driver.last_message.text
    await accept(driver)
    await town.service.settle()
    assert has_offer(staying)


async def test_a_run_set_for_half_past_two_happens_once_when_that_time_comes_twice(sqlite_target):
    night = datetime(2026, 10, 25, 0, 0, tzinfo=UTC)
    async with open_town(sqlite_target, night, timezone="Europe/Berlin", run_time="02:30") as town:
        due = [(await town.database.read(job_by_key, "evening:everyone")).due_at]
        await town.later(minutes=31)
        due.append((await town.database.read(job_by_key, "evening:everyone")).due_at)

        assert due == [datetime(2026, 10, 25, 0, 30, tzinfo=UTC), datetime(2026, 10, 26, 1, 30, tzinfo=UTC)]
