from storage.rides import rides
from tests.bot.town import (
    a_driver,
    ask,
    choose,
    drivers_accept,
    heard,
    living_on_route,
    mark,
    open_town,
)


async def test_a_passenger_is_offered_no_ride_to_work_until_a_way_home_appears(town):
    _, passenger = await town.register(a_driver(leave="No trip home"), living_on_route())

    await ask(passenger)

    assert "No car" in passenger.last_message.text
    await town.register(a_driver(name="Eve", arrive="Trip home only"))
    await drivers_accept(passenger)
    assert "to work with Dan, and home with Eve" in passenger.last_message.text


async def test_a_passenger_with_their_own_way_home_is_taken_to_work(town):
    _, passenger = await town.register(a_driver(leave="No trip home"), living_on_route())
    await ask(passenger)

    await passenger.tap("I have my own way home")
    await drivers_accept(passenger)

    assert "a seat in Dan’s car" in passenger.last_message.text
    assert "no ride home" not in passenger.last_message.text


async def test_when_the_driver_drops_the_evening_the_passenger_is_rematched_for_that_trip_alone(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    await town.register(a_driver(name="Eve"))
    confirmed = mark(passenger)

    await choose(driver, "/rides", "Can’t make it", "Trip home")

    await drivers_accept(passenger)
    kept, *_, offer = heard(passenger, confirmed)
    assert "can’t take you home after all" in kept
    assert "Trip to work" in kept
    assert "to work with Dan Drover, and home with Eve" in offer


async def test_if_saving_the_return_trip_fails_neither_trip_is_saved(sqlite_target, alderford, monkeypatch):
    async with open_town(sqlite_target, map=alderford) as town:
        driver, passenger = await town.register(a_driver(seats=1), living_on_route())
        whole = rides._booking_rows

        def broken(ride):
            return [row | {"number": 99} if row["direction"] == "to_home" else row for row in whole(ride)]

        monkeypatch.setattr(rides, "_booking_rows", broken)
        await driver.send("/match")

        assert "something went wrong" in driver.last_message.text
        assert await town.database.read(rides.ever_with, passenger.id) == []


async def test_a_changed_time_that_no_longer_fits_frees_the_seat_and_tells_both(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    confirmed = mark(passenger)

    await choose(passenger, "/week", "Change one date", "Tomorrow", "09:30", "18:00")

    assert "no longer in this car" in driver.last_message.text
    assert any("no longer fits" in text for text in heard(passenger, confirmed))
