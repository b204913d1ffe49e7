import pytest

from tests.bot.features.registering import MARKET, at_the_home_question, stored
from tests.bot.town import WORK, a_driver, ask, choose, living_on_route, open_town


async def test_a_misspelt_address_is_shown_on_a_map_and_confirmed(town):
    phone = await at_the_home_question(town)

    await phone.send("2 mill raod")

    assert "2 Mill Road" in phone.last_message.text
    assert phone.last_message.picture
    await phone.tap("No, try again")
    assert "Where do you live" in phone.last_message.text
    await phone.send("2 mill raod")
    await phone.send("yes")
    assert "Where do you work" in phone.last_message.text


async def test_a_street_that_exists_twice_is_asked_about(town):
    phone = await at_the_home_question(town)

    await phone.send("2 Church Lane")

    offered = " ".join(phone.last_message.buttons)
    assert "Westfield" in offered
    assert "Kingsmead" in offered
    await phone.tap("Kingsmead")
    assert "Kingsmead" in phone.messages[-2].text


async def test_nonsense_and_then_a_pin_can_be_matched_and_the_pin_stays_put(town):
    _, neighbour = await town.register(a_driver(), living_on_route(days="Sun"))
    lat, lon = (await stored(town, neighbour)).commute.home.point
    pin = (lat + 0.00021, lon - 0.00013)
    phone = await at_the_home_question(town)

    await phone.send("zzqx vvwk")
    assert "can’t find" in phone.last_message.text
    await phone.send_location(*pin)
    for answer in (WORK, "weekdays", "8", "5", "20"):
        await phone.send(answer)
    await ask(phone)

    assert (await stored(town, phone)).commute.home.point == pin
    assert "a seat in Dan’s car" in phone.last_message.text


async def test_an_unknown_place_can_be_pinned_and_named_for_oneself_alone(town):
    other = await town.register(living_on_route())
    pin = (await stored(town, other)).commute.home.point
    phone = await at_the_home_question(town)
    await phone.send("Xanadu Towers")
    await phone.send_location(*pin)

    await phone.tap("Remember it as")
    await phone.tap("Back")
    await phone.send("xanadu towers")
    await choose(other, "/profile", "Home")
    await other.send("xanadu towers")

    assert "Where do you work" in phone.last_message.text
    assert "can’t find" in other.last_message.text


@pytest.mark.parametrize(
    ("work", "complaint"),
    [
        ("zzqx vvwk", "can’t find"),
        (MARKET, "the same place"),
        ("48.85, 2.35", "outside the area"),
        ("https://maps.app.goo.gl/abc", "holds no coordinates"),
        ("a" * 3000, "too long"),
    ],
    ids=["unknown", "home", "far", "link", "long"],
)
async def test_a_bad_work_address_is_named_and_home_is_kept(town, work, complaint):
    phone = await at_the_home_question(town)
    await phone.send(MARKET)

    await phone.send(work)

    assert "Work: " in phone.last_message.text
    assert complaint in phone.last_message.text
    for answer in (WORK, "weekdays", "8", "17", "20"):
        await phone.send(answer)
    assert f"Home: {MARKET}" in phone.last_message.text


async def test_without_a_map_pins_work_and_estimates_say_so(sqlite_target):
    async with open_town(sqlite_target) as town:
        work = (51.60, -2.90)
        driver, _ = await town.register(
            a_driver(home=(51.60, -3.00), work=work), living_on_route(home="51.60, -2.98", work=work)
        )
        await ask(driver)
        assert "straight-line estimates" in driver.last_message.text

        await choose(driver, "/profile", "Home")
        await driver.send("2 Mill Road")
        assert "no map" in driver.last_message.text


async def test_a_number_that_can_only_be_guessed_asks_for_a_pin_or_a_corner(town):
    phone = await town.register(a_driver())
    await choose(phone, "/profile", "Home")

    await phone.send("2999 High Street")
    assert "type the nearest corner" in phone.last_message.text
    assert phone.last_message.picture

    await phone.send("High Street & Forge Road")
    assert any("Home: High Street & Forge Road" in it.text for it in phone.messages)
