"""Questions are answered, and around a ride everything else is for the car."""

import pytest

from tests.bot.features.steps import card, on_sqlite_only
from tests.bot.town import a_driver, heard, living_further_on, living_on_route, mark

pytestmark = on_sqlite_only


@pytest.fixture
async def car(town):
    phones = await town.pool(a_driver(), living_on_route(), living_further_on())
    await town.at("2026-12-22 07:25")
    return phones


async def test_questions_are_just_answered(car):
    driver, passenger, _ = car
    told = mark(driver)
    for question, answer in [
        ("who is driving me today?", "you ride with Dan"),
        ("where's the car", "Dan is due at your stop at 07:"),
        ("do i have a ride on friday", "no ride on Fri 25 Dec"),
        ("how much do i owe", "owe"),
        ("how does this work", "/match"),
        ("cheers", "You’re welcome"),
    ]:
        await passenger.send(question)
        assert answer in passenger.last_message.text
    assert heard(driver, told) == []


async def test_a_passenger_asks_the_driver_to_wait_for_the_minutes_that_they_typed(car):
    driver, passenger, _ = car
    await passenger.send("runing 7 min late sorry")
    await passenger.tap(passenger.last_message.buttons[0])
    await driver.tap("I’ll wait")

    assert "Dan Drover will wait" in passenger.last_message.text
    assert "Mei Marsh is 7 minutes late" in driver.last_message.text


async def test_im_here_reaches_the_driver_with_its_words(car):
    driver, passenger, _ = car
    await passenger.send("I'm here, by the gate")

    assert "Mei Marsh is at the pickup point.\nI'm here, by the gate" in driver.last_message.text


async def test_other_words_photos_and_voice_notes_go_to_the_car(car):
    driver, passenger, other = car
    await passenger.send("I have a <big> suitcase with me")
    assert all(it.last_message.text.endswith("a <big> suitcase with me") for it in (driver, other))

    photo = await passenger.send_photo("this door")
    assert (driver.last_message.attachment, driver.last_message.text[-9:]) == (photo.attachment, "this door")
    voice = await driver.send_voice()
    assert passenger.last_message.attachment == voice.attachment


async def test_a_passengers_pin_goes_to_the_driver_alone(car):
    driver, passenger, other = car
    told = mark(other)
    await passenger.send_location(51.5, -3.0)

    assert driver.last_message.attachment["location"] == {"latitude": 51.5, "longitude": -3.0}
    assert heard(other, told) == []


async def test_away_from_a_ride_words_reach_the_car_only_by_a_tap_or_as_a_reply(town):
    driver, passenger = await town.pool(a_driver(), living_on_route())
    told = mark(driver)
    await passenger.send("I left my scarf on the back seat")
    assert heard(driver, told) == []

    await passenger.tap("Send this to the car")
    await driver.send("yes", reply_to=card(driver, "my scarf"))

    assert passenger.last_message.text == "Dan Drover, about Tue 22 Dec:\nyes"


async def test_a_reply_that_says_im_sick_goes_back_and_offers_to_cancel(car):
    driver, passenger, _ = car
    await driver.send("where are you?")
    await passenger.send("sorry, I'm sick", reply_to=card(passenger, "where are you?"))

    assert driver.last_message.text.endswith("sorry, I'm sick")
    assert passenger.last_message.buttons[0] == "Cancel Tue 22 Dec"


async def test_the_question_about_the_car_takes_a_car_and_no_wish(town):
    driver, _ = await town.pool(a_driver(), living_on_route())
    await driver.send("green Skoda Fabia, YK21 ZRT")
    assert "green Skoda Fabia" in driver.last_message.text

    await driver.press("form:car:")
    await driver.send("can't make it tomorrow")
    assert driver.last_message.buttons[0] == "Cancel Tue 22 Dec"


async def test_a_doubtful_message_gets_the_likeliest_things(town):
    member = await town.register(a_driver())
    await member.send("thursday car")

    assert "not sure" in member.last_message.text
    assert 2 <= len(member.last_message.buttons) - 1 <= 3
