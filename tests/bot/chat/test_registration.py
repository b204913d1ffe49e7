import pytest

from storage import members
from tests.bot.town import WORK, a_driver, ask, choose, living_on_route, open_town

MARKET = "Market Square"
OFF_THE_MAP = (48.85, 2.35)


async def stored(town, phone):
    return await town.database.read(members.get, phone.id)


async def at_the_home_question(town):
    phone = town.phone()
    await choose(phone, "/start", "I ride")
    return phone


async def test_a_driver_registers_in_eight_answers(town):
    phone = town.phone()
    await choose(phone, "/start", "I drive", "2")
    await phone.send(MARKET)
    await phone.send(WORK)
    for label in ("Mon–Fri", "08:30", "17:30", "30 min"):
        await phone.tap(label)

    assert "You’re registered" in phone.last_message.text
    commute = (await stored(town, phone)).commute
    assert (commute.role, commute.seats, commute.home.label, commute.work.label) == (
        "driver",
        2,
        MARKET,
        WORK,
    )
    assert (commute.days, str(commute.hours.arrive), commute.flex_minutes) == (
        {0, 1, 2, 3, 4},
        "08:30:00",
        30,
    )


async def test_the_seats_question_makes_plain_that_a_companion_does_not_count(town):
    phone = town.phone()
    await choose(phone, "/start", "I drive")

    assert "five seats with you and a companion leave 3" in phone.last_message.text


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


async def test_whatever_arrives_in_the_middle_of_a_question_gets_a_reply_and_the_question_again(town):
    phone = town.phone()
    started = await phone.send("/start")
    stale = phone.last_message
    await phone.tap("I drive")
    interruptions = [
        phone.send_sticker,
        phone.send_photo,
        phone.send_contact,
        lambda: phone.send_location(*OFF_THE_MAP),
        lambda: phone.edit("/delete", started),
        lambda: phone.press("answer:role:passenger", stale),
        *(
            lambda text=text: phone.send(text)
            for text in ("/help", "/match", "/start", "/nonsense", "99", "\x00x")
        ),
    ]

    for interrupt in interruptions:
        before = phone.last_message
        await interrupt()
        assert phone.last_message is not before
        assert "How many free seats" in phone.last_message.text


async def test_back_returns_through_every_step_and_cancel_leaves(town):
    phone = await at_the_home_question(town)
    for answer in (MARKET, WORK, "weekdays", "8", "17"):
        await phone.send(answer)

    for step in range(6, 1, -1):
        await (phone.tap("Back") if step % 2 else phone.send("back"))
        assert f"Step {step} of 7" in phone.last_message.text
    await phone.tap("Cancel")

    assert "Cancelled" in phone.last_message.text
    assert (await stored(town, phone)).commute is None


async def test_a_restart_continues_at_the_same_question(town):
    phone = await at_the_home_question(town)
    await phone.send(MARKET)

    await town.restart()
    for answer in (WORK, "weekdays", "8", "17", "20"):
        await phone.send(answer)

    assert f"Home: {MARKET}" in phone.last_message.text


async def test_days_can_be_ticked_one_by_one(town):
    phone = await town.register(living_on_route())

    await choose(phone, "/profile", "Days", "✓ Tue", "Sun", "Done")

    assert "Days: Mon, Wed, Thu, Fri, Sun" in phone.last_message.text


async def test_times_are_understood_as_people_type_them(town):
    phone = await town.register(living_on_route())
    arrivals = {
        "8": "08:00",
        "8am": "08:00",
        "8.30": "08:30",
        "0830": "08:30",
        "8h30": "08:30",
        "８：３０": "08:30",
    }
    departures = {
        "17:00": "17:00",
        "5 PM": "17:00",
        "5": "17:00",
        "4.30": "16:30",
        "12": "12:00",
        "05:00": "05:00",
    }

    for field, times in (("Arrival", arrivals), ("Departure", departures)):
        for typed, meant in times.items():
            await choose(phone, "/profile", field)
            await phone.send(typed)
            hours = (await stored(town, phone)).commute.hours
            assert f"{hours.arrive if field == 'Arrival' else hours.leave:%H:%M}" == meant, typed


async def test_changing_one_answer_keeps_the_rest(town):
    phone = await town.register(living_on_route())

    await choose(phone, "/profile", "Role", "Either", "1")

    assert "Either, with 1 free seat\n" in phone.last_message.text
    assert f"Home: {MARKET}" in phone.last_message.text


async def test_only_ones_own_contact_is_taken_as_a_phone_number(town):
    phone = await town.register(living_on_route())
    await choose(phone, "/profile", "About me", "Phone")

    await phone.send_contact("+447700900999", own=False)
    await phone.send("+447700900998")
    assert "only your own number" in phone.last_message.text
    await phone.send_contact("447700900123")

    assert "Phone: +447700900123" in phone.last_message.text
    assert phone.keys == []


async def test_the_language_can_be_changed_in_the_middle_of_registration(town):
    phone = await at_the_home_question(town)

    await choose(phone, "/language", "Español")

    assert "¿" in phone.last_message.text
    assert phone.menu["match"] != town.admin.menu["match"]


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
