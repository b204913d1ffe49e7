from tests.bot.features.steps import has_offer
from tests.bot.town import (
    a_driver,
    ask,
    choose,
    drivers_accept,
    living_further_on,
    living_on_route,
)


async def join_the_line(town, *phones):
    for phone in phones:
        await ask(phone)
        assert "You’re in line" in phone.last_message.text
        await town.later(minutes=1)


async def test_a_new_seat_goes_to_someone_without_a_car_before_someone_who_could_drive(town):
    # Smoking keeps the two out of one car, so both have to wait.
    with_car = await town.register(living_on_route(role="either"))
    await choose(with_car, "/profile", "Preferences", "Smoking", "Smoke-free")
    without_car = await town.register(living_further_on())
    await choose(without_car, "/profile", "Preferences", "Smoking", "I smoke")
    await join_the_line(town, with_car, without_car)

    await town.register(a_driver(seats=1))

    await drivers_accept(with_car)
    assert has_offer(without_car)
    assert "You’re in line" in with_car.last_message.text
    await town.register(a_driver(name="Eve", seats=1))
    await drivers_accept(with_car)
    assert "a seat in Eve’s car" in with_car.last_message.text


async def test_a_new_seat_goes_to_whoever_has_waited_longest_and_asking_again_keeps_ones_place(town):
    better_fit, first_in_line = await town.register(living_on_route(), living_further_on())
    await join_the_line(town, first_in_line, better_fit, first_in_line)
    await better_fit.send("/rides")
    assert "still looking for a match for Tue 22 Dec" in better_fit.last_message.text

    await town.register(a_driver(seats=1))

    await drivers_accept(better_fit)
    assert has_offer(first_in_line)
    assert not has_offer(better_fit)
