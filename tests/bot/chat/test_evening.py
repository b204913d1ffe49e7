import asyncio

from bot.rides import evening
from tests.bot.town import a_driver, choose, heard, living_further_on, living_off_route, living_on_route

OFFER = ["Accept", "Decline"]


async def test_the_evening_run_offers_tomorrows_pools_once_and_tells_the_rest_why_not(town):
    driver, passenger, night_owl = await town.register(
        a_driver(), living_on_route(), living_off_route(arrive="13:00", leave="21:00")
    )
    await town.at("2026-12-21 18:59")
    assert "registered" in driver.last_message.text

    await town.at("2026-12-21 19:00")

    assert "Tue 22 Dec: you drive 1 passenger" in driver.last_message.text
    assert passenger.last_message.buttons == OFFER
    assert "other times" in night_owl.last_message.text
    told = [phone.last_message for phone in (driver, passenger, night_owl)]
    await choose(town.admin, "/admin", "Run matching now")
    assert "2 of 3" in town.admin.last_message.text
    assert [phone.last_message for phone in (driver, passenger, night_owl)] == told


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
    solve = evening.plan_day

    async def solve_slowly(*task):
        plan = await solve(*task)
        town.telegram.settle = lambda: asyncio.sleep(0)
        before = leaving.last_message
        await leaving.tap("Yes, delete everything")
        await leaving.wait_for("erased", after=before.id)
        return plan

    monkeypatch.setattr(evening, "plan_day", solve_slowly)
    await town.at("2026-12-21 19:00")

    assert "you drive 1 passenger" in driver.last_message.text
    assert staying.last_message.buttons == OFFER


async def test_a_kept_pool_needs_no_confirmation_and_a_day_can_still_be_skipped(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    await passenger.tap("Keep this pool")
    assert "would like to share" in driver.last_message.text
    await driver.tap("Keep this pool")

    await town.at("2026-12-22 19:00")
    assert "Wed 23 Dec: you ride with Dan" in passenger.last_message.text
    assert "standing pool" in passenger.last_message.text
    await choose(passenger, "/rides", "Can’t make it", "The whole day")
    skipped = passenger.last_message
    await town.at("2026-12-23 19:00")

    (next_day,) = heard(passenger, skipped)
    assert "Thu 24 Dec: you ride with Dan" in next_day
    await choose(driver, "/week", "End standing pool")
    assert "has ended your standing pool" in passenger.last_message.text
