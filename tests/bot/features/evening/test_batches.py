from bot.features.evening import batches
from bot.features.rides import pictures
from tests.bot.features.steps import has_offer
from tests.bot.town import a_driver, accept, living_on_route


async def test_a_large_plan_is_routed_and_drawn_outside_the_chats_process(town, monkeypatch):
    driver, passenger, late_driver, _ = await town.register(
        a_driver(),
        living_on_route(),
        a_driver(name="Eve", arrive="13:00", leave="22:00"),
        living_on_route(name="Ana", arrive="13:00", leave="22:00"),
    )
    monkeypatch.setattr(batches, "FEWEST_A_PROCESS", 2)
    monkeypatch.setattr(batches, "MOST_PROCESSES", 1)

    with monkeypatch.context() as here:
        here.delattr(pictures, "_draw")
        await town.at("2026-12-21 19:00")
        await town.service.settle()

    for phone in (driver, late_driver):
        assert "you drive 1 passenger" in phone.last_message.text
        assert phone.last_message.picture
    await accept(driver)
    assert has_offer(passenger)
