import re

from storage.rides import rides
from tests.bot.town import a_driver, accept, ask, choose, living_further_on, living_off_route, living_on_route


async def test_a_confirmed_driver_has_stops_a_picture_and_a_link_and_each_passenger_their_place(town):
    driver, first, second = await town.pool(a_driver(), living_on_route(), living_further_on())

    card = driver.last_message
    assert re.search(r"1\. Pick up Mei Marsh, Market Square\n.*2\. Pick up Ana Archer, Town Hall", card.text)
    assert re.search(r"1\. Drop off Ana Archer, Town Hall\n.*2\. Drop off Mei Marsh", card.text)
    assert re.search(r"Trip to work · [\d.]+ km \(\+\d min\)", card.text)
    assert card.picture
    assert len(re.findall(r"54\.\d{6},", card.links[0])) == 3
    for number, phone in enumerate((first, second), start=1):
        time = re.search(r"(\d\d:\d\d)  Pickup", phone.last_message.text)[1]
        assert f"{time}  {number}. Pick up" in card.text
        assert f"pickup {number} of 2" in phone.last_message.text


async def test_a_passenger_whose_pickup_moves_is_told_the_new_time(town):
    driver, staying, leaving = await town.register(a_driver(), living_on_route(), living_off_route())
    await ask(driver)
    await accept(driver)
    await accept(staying)
    old = re.search(r"(\S+)  Pickup", staying.last_message.text)[1]

    await leaving.tap("Decline")

    new = re.search(r"(\S+)  Pickup", staying.last_message.text)[1]
    assert new > old
    assert f"Your pickup is now at {new}, not {old}." in staying.last_message.text
    assert "Confirmed" in staying.last_message.text


async def test_no_search_is_promised_for_a_trip_that_was_given_up(town):
    _, passenger = await town.pool(a_driver(), living_on_route())

    await choose(passenger, "/rides", "Can’t make it", "Trip home")
    after_giving_up = passenger.last_message.text
    await passenger.send("/rides")

    for card in (after_giving_up, passenger.last_message.text):
        assert "Trip to work" in card
        assert "keep looking" not in card


async def test_passengers_who_never_meet_are_not_named_to_each_other(town):
    _, first, second = await town.pool(
        a_driver(flex="45"),
        living_on_route(
            home="Westfield Park and Ride", work="Market Square", arrive="07:45", leave="17:10", flex="45"
        ),
        living_further_on(flex="45"),
    )
    (ride,) = await town.database.read(rides.open_for, first.id)
    await first.send("/rides")

    assert len(ride.agreed) == 3
    assert not ride.meet(first.id, second.id)
    assert "Also in the car" not in first.last_message.text
