from icalendar import Calendar

from tests.bot.features.timetables import times_in
from tests.bot.town import (
    a_driver,
    accept,
    living_further_on,
    living_on_route,
)


async def test_a_reminder_comes_and_lateness_gives_the_others_new_times(town):
    driver, first, second = await town.pool(a_driver(), living_on_route(), living_further_on())
    pickup = times_in(second.last_message)[0]

    await town.at("2026-12-22 07:20")
    assert f"picks you up at {pickup}" in second.last_message.text
    await driver.tap("On my way")
    assert second.last_message.text.startswith("Dan Drover is on the way.")
    await first.tap("10 minutes late")
    assert times_in(second.last_message)[0] == pickup
    question = driver.last_message
    wait = question.data_of("I’ll wait")
    await driver.press(wait, question)

    hours, minutes = map(int, pickup.split(":"))
    assert times_in(second.last_message)[0] == "{:02}:{:02}".format(*divmod(hours * 60 + minutes + 10, 60))
    await driver.press(wait, question)
    assert "already done" in driver.last_message.text


async def test_at_night_only_the_loss_of_the_coming_mornings_ride_rings(town):
    driver, passenger = await town.pool(a_driver(seats=1), living_on_route())
    await driver.press("match:2026-12-24")
    await accept(driver)
    await accept(passenger)
    await town.at("2026-12-21 23:00")
    await driver.send("/rides")
    tomorrow, thursday = driver.messages[-2:]
    asleep = len(passenger.rings)

    await driver.tap("Can’t make it", thursday)
    await driver.tap("The whole day")
    assert "can’t drive you on Thu 24 Dec" in passenger.last_message.text
    assert passenger.rings[asleep:] == []
    await driver.tap("Can’t make it", tomorrow)
    await driver.tap("The whole day")
    assert ["Tue 22 Dec" in it.text for it in passenger.rings[asleep:]] == [True]

    await town.at("2026-12-22 07:01")
    assert "Thu 24 Dec" in passenger.rings[-1].text


async def test_a_member_without_a_username_is_reached_through_the_bot_and_text_stays_text(town):
    name, words = "<b>A & B_*", "<i>=1+1</i> {name} & co"
    driver, passenger = await town.pool(a_driver(), living_on_route(name=name))
    assert passenger.account.username is None
    assert f"Pick up {name}," in driver.last_message.text

    await driver.tap("Message the car")
    await driver.send(words)
    await driver.tap("Add to calendar")

    assert passenger.last_message.text.endswith(words)
    assert name in Calendar.from_ical(driver.last_message.document.content).walk("VEVENT")[0]["description"]
