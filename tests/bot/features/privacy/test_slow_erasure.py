import asyncio

from bot.features.privacy import erasure
from storage.queues import jobs
from tests.bot.features.steps import on_sqlite_only
from tests.bot.town import a_driver, accept, ask, living_on_route


@on_sqlite_only
async def test_a_member_who_is_being_erased_is_not_offered_the_seat_that_they_leave(town, monkeypatch):
    passenger = await town.register(living_on_route())
    await ask(passenger)
    driver = await town.register(a_driver())
    await accept(driver)
    reword = erasure._reword_undelivered

    async def after_the_rematch(*arguments):
        while await town.database.read(jobs.count_due, town.clock.now()):  # noqa: ASYNC110
            await asyncio.sleep(0.01)
        await reword(*arguments)

    monkeypatch.setattr(erasure, "_reword_undelivered", after_the_rematch)

    await passenger.send("/delete")
    await passenger.tap("Yes, delete everything")

    assert "Everything is erased" in passenger.last_message.text
