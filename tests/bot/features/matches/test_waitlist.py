from tests.bot.features.steps import has_offer
from tests.bot.town import (
    a_driver,
    accept,
    ask,
    choose,
    living_further_on,
    living_off_route,
    living_on_route,
)


async def test_someone_waiting_in_line_is_offered_a_seat_as_soon_as_one_appears(town):
    passenger = await town.register(living_on_route())
    await ask(passenger)
    assert "in line" in passenger.last_message.text

    driver = await town.register(a_driver())

    assert "you drive 1 passenger" in driver.last_message.text
    assert not has_offer(passenger)
    await accept(driver)
    assert has_offer(passenger)


async def test_a_freed_seat_goes_to_whoever_is_in_line_before_a_better_fit_who_is_not(town):
    _, aboard = await town.pool(a_driver(seats=1), living_on_route())
    in_line, _ = await town.register(living_off_route(), living_further_on())
    await ask(in_line)

    await choose(aboard, "/rides", "Can’t make it", "The whole day")

    assert has_offer(in_line)
