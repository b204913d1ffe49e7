import asyncio
import re

from storage import rides
from tests.bot.town import a_driver, ask, choose, heard, living_further_on, living_off_route, living_on_route

OFFER = ["Accept", "Decline"]


def a_second_driver(**answers):
    return a_driver(name="Eve Elgar", home="Millbrook Shopping Centre", **answers)


async def test_a_declined_seat_goes_to_the_next_best_passenger(town):
    driver, near, far = await town.register(a_driver(seats=1), living_on_route(), living_off_route())
    await driver.send("/match")
    await driver.tap("Accept")

    await near.tap("Decline")

    assert far.last_message.buttons == OFFER
    assert "Tom takes the seat" in driver.last_message.text


async def test_a_confirmed_driver_has_stops_a_picture_and_a_link_and_each_passenger_their_place(town):
    driver, first, second = await town.pool(a_driver(), living_on_route(), living_further_on())

    card = driver.last_message
    assert re.search(r"1\. Pick up Mei Marsh, Market Square\n.*2\. Pick up Ana Archer, Town Hall", card.text)
    assert re.search(r"1\. Drop off Ana Archer, Town Hall\n.*2\. Drop off Mei Marsh", card.text)
    assert re.search(r"km, (against .* km|no further than) alone", card.text)
    assert card.picture
    assert len(re.findall(r"54\.\d{6},", card.links[0])) == 4
    for number, phone in enumerate((first, second), start=1):
        time = re.search(r"(\d\d:\d\d)  Pickup", phone.last_message.text)[1]
        assert f"{time}  {number}. Pick up" in card.text
        assert f"pickup {number} of 2" in phone.last_message.text


async def test_a_driver_chooses_the_size_of_the_team_and_is_sent_no_more(town):
    driver, near, other = await town.register(a_driver(), living_on_route(), living_further_on())

    await choose(driver, "/match", "1")
    assert "you drive 1 passenger." in driver.last_message.text
    await driver.tap("Accept")
    unasked = next(phone for phone in (near, other) if phone.last_message.buttons != OFFER)
    await ask(unasked)

    assert "No car" in unasked.last_message.text


async def test_a_driver_can_take_another_option_before_anybody_is_asked(town):
    driver, near, far = await town.register(a_driver(seats=1), living_on_route(), living_off_route())

    await choose(driver, "/match", "Other options", "Pool 1", "Accept")

    assert far.last_message.buttons == OFFER
    assert "registered" in near.last_message.text


async def test_a_passenger_gets_a_free_seat_in_a_car_already_formed(town):
    driver, _ = await town.pool(a_driver(), living_on_route())
    late_comer = await town.register(living_further_on())

    await choose(late_comer, "/match", "Accept")

    assert "Confirmed" in late_comer.last_message.text
    assert "you drive 2 passengers" in driver.last_message.text


async def test_no_match_says_why_and_one_tap_applies_what_would_help(town):
    _, passenger = await town.register(a_driver(arrive="07:30", leave="17:25"), living_on_route(flex="10"))

    await ask(passenger)

    assert "other times" in passenger.last_message.text
    assert "would give you 1 match." in passenger.last_message.text
    await passenger.tap("Allow")
    assert passenger.last_message.buttons == OFFER


async def test_of_two_who_go_for_the_last_seat_at_once_one_has_it_and_the_other_is_matched_anew(town):
    *_, one, other = await town.register(
        a_driver(seats=1), a_second_driver(seats=1), living_on_route(), living_further_on()
    )

    await asyncio.gather(one.send("/match"), other.send("/match"))
    await asyncio.gather(one.tap("Accept"), other.tap("Accept"))

    awaited = {re.search(r"waiting for (\w+)", phone.last_message.text)[1] for phone in (one, other)}
    assert awaited == {"Dan", "Eve"}


async def test_two_drivers_who_ask_at_once_do_not_get_the_same_passenger(town):
    *drivers, _ = await town.register(a_driver(seats=1), a_second_driver(seats=1), living_on_route())

    await asyncio.gather(*(driver.send("/match") for driver in drivers))

    assert sorted("Pick up Mei" in driver.last_message.text for driver in drivers) == [False, True]


async def test_an_unanswered_offer_expires_and_everybody_concerned_is_told(town):
    driver, near, far = await town.register(a_driver(seats=1), living_on_route(), living_off_route())
    await choose(driver, "/match", "Accept")

    await town.later(minutes=58)
    assert near.last_message.buttons == OFFER
    await town.later(minutes=3)

    assert "expired" in near.last_message.text
    assert "Mei didn’t answer in time" in driver.last_message.text
    assert far.last_message.buttons == OFFER


async def test_silence_during_downtime_is_not_a_refusal(town):
    driver, near = await town.register(a_driver(seats=1), living_on_route())
    await choose(driver, "/match", "Accept")

    await town.stop()
    town.clock.jump_to(town.clock.now().replace(hour=15))
    await town.start()
    await near.tap("Accept")

    assert "Confirmed" in near.last_message.text


async def test_when_the_driver_cancels_each_passenger_is_told_once_and_matched_anew(town):
    driver, confirmed, undecided = await town.register(a_driver(), living_on_route(), living_further_on())
    await ask(driver)
    await driver.tap("Accept")
    await confirmed.tap("Accept")
    await town.register(a_second_driver())
    last_seen = {phone: phone.last_message for phone in (confirmed, undecided)}

    await choose(driver, "/rides", "Can’t make it", "The whole day")

    for phone, message in last_seen.items():
        assert sum("can’t drive you" in text for text in heard(phone, message)) == 1
        assert "Eve’s car" in phone.last_message.text


async def test_a_button_pressed_twice_or_after_the_ride_is_off_changes_nothing(town):
    driver, passenger = await town.register(a_driver(seats=1), living_on_route())
    await choose(driver, "/match", "Accept")
    accept, decline = map(passenger.last_message.data_of, OFFER)
    await passenger.press(accept)
    confirmed = driver.last_message

    for data in (accept, decline):
        await passenger.press(data)
        assert "already done" in passenger.last_message.text
    assert driver.last_message is confirmed

    await choose(driver, "/rides", "Can’t make it", "The whole day")
    await passenger.press(accept)
    assert "no longer in that ride" in passenger.last_message.text


async def test_accepting_an_offer_that_has_changed_shows_it_anew_and_accepts_nothing(town):
    driver, first, second = await town.register(a_driver(), living_on_route(), living_off_route())
    await ask(driver)
    await driver.tap("Accept")
    old = first.last_message.data_of("Accept")
    await second.tap("Decline")

    await first.press(old)

    assert "The offer has changed" in first.last_message.text
    assert first.last_message.buttons == OFFER


async def test_a_passenger_whose_pickup_moves_is_told_the_new_time(town):
    driver, staying, leaving = await town.register(a_driver(), living_on_route(), living_off_route())
    await ask(driver)
    await driver.tap("Accept")
    await staying.tap("Accept")
    old = re.search(r"(\S+)  Pickup", staying.last_message.text)[1]

    await leaving.tap("Decline")

    new = re.search(r"(\S+)  Pickup", staying.last_message.text)[1]
    assert new > old
    assert f"Your pickup is now at {new}, not {old}." in staying.last_message.text
    assert "Confirmed" in staying.last_message.text


async def test_a_declined_pairing_is_not_offered_again_that_date_but_is_the_next(town):
    driver, passenger = await town.register(a_driver(seats=1), living_on_route())
    await choose(driver, "/match", "Accept")
    await passenger.tap("Decline")
    assert "no passengers on Tue 22 Dec" in driver.last_message.text

    for phone in (driver, passenger):
        await ask(phone)
        assert "yet" in phone.last_message.text
    await passenger.tap("Another day")
    await passenger.tap("Wed 23 Dec")

    assert passenger.last_message.buttons == OFFER


async def test_a_driver_who_deletes_the_account_or_blocks_the_bot_leaves_nobody_stranded(town):
    driver, *passengers = await town.pool(a_driver(), living_on_route(), living_further_on())
    second = await town.register(a_second_driver())
    since = [phone.last_message for phone in passengers]

    await choose(driver, "/delete", "Yes, delete everything")

    for phone, message in zip(passengers, since, strict=True):
        assert "Tue 22 Dec" in heard(phone, message)[0]
        assert "Eve’s car" in phone.last_message.text
    await second.block()
    for phone in passengers:
        assert "Eve can’t drive you" in phone.messages[-2].text
        assert "in line" in phone.last_message.text


async def test_nobody_can_act_on_another_persons_ride(town):
    driver, passenger = await town.pool(a_driver(seats=1), living_on_route())
    stranger = await town.register(living_off_route(days="Sun"))
    seat = passenger.last_message.data_of("Add to calendar").partition(":")[2]
    told = driver.last_message, passenger.last_message
    forged = [
        *(f"{verb}:{seat}" for verb in ("calendar", "keep", "which", "form:to-the-car")),
        *(f"{verb}:{seat}:0" for verb in ("accept", "decline", "instead")),
        *(f"give-up:{seat}:", f"late:{seat}:to_work:10", f"signal:{seat}:to_work:here", f"options:{seat}:0:"),
        *("accept", "accept:x:y", "size:9999-12-31:", "size:2026-12-22:-1", "form:register:", "::", "é"),
    ]

    for data in forged:
        await stranger.press(data)
        assert "out of date" in stranger.last_message.text, data

    assert (driver.last_message, passenger.last_message) == told


async def test_someone_waiting_in_line_is_offered_a_seat_as_soon_as_one_appears(town):
    passenger = await town.register(living_on_route())
    await ask(passenger)
    assert "in line" in passenger.last_message.text

    driver = await town.register(a_driver())

    assert passenger.last_message.buttons == OFFER
    assert "you drive 1 passenger" in driver.last_message.text


async def test_a_freed_seat_goes_to_whoever_is_in_line_before_a_better_fit_who_is_not(town):
    _, aboard = await town.pool(a_driver(seats=1), living_on_route())
    in_line, _ = await town.register(living_off_route(), living_further_on())
    await ask(in_line)

    await choose(aboard, "/rides", "Can’t make it", "The whole day")

    assert in_line.last_message.buttons == OFFER


async def test_a_paused_member_is_no_candidate_until_they_resume(town):
    driver, passenger = await town.register(a_driver(seats=1), living_on_route())
    await choose(passenger, "/profile", "Pause matching")

    await ask(driver)
    assert "No passengers" in driver.last_message.text
    await passenger.tap("Resume matching")
    await ask(driver)

    assert "Pick up Mei" in driver.last_message.text


async def test_someone_who_will_do_either_can_ride_instead_of_driving(town):
    _, either, _ = await town.register(a_driver(), a_second_driver(role="either"), living_on_route())

    await choose(either, "/match", "1", "Other options", "Ride instead")

    assert "a seat in Dan’s car" in either.last_message.text


async def test_nobody_joins_a_confirmed_car_whose_detour_the_others_would_pay_for(town):
    driver, _ = await town.pool(a_driver(flex="45"), living_on_route(flex="45"))
    confirmed = driver.last_message
    aside = await town.register(
        living_off_route(home="Northgate School", work="Alderford University", flex="45")
    )

    await ask(aside)

    assert "would cost more than sharing saves" in aside.last_message.text
    assert driver.last_message is confirmed


async def test_a_driver_who_declined_gets_others_first_and_then_the_same_people_again(town):
    driver, *_ = await town.register(a_driver(seats=1), living_on_route(), living_further_on())
    offered = []

    for _ in range(3):
        await ask(driver)
        offered.append(re.search(r"Pick up (\w+)", driver.last_message.text)[1])
        await driver.tap("Decline")

    assert offered == ["Mei", "Ana", "Mei"]


async def test_a_driver_cannot_take_back_a_passengers_no(town):
    driver, unwilling, willing = await town.pool(a_driver(), living_on_route(), living_further_on())
    for phone in (unwilling, driver):
        await choose(phone, "/rides", "Can’t make it", "The whole day")
    await ask(unwilling)

    await ask(driver)
    await driver.tap("Accept")

    assert "a seat in Dan’s car" in willing.last_message.text
    assert "No car" in unwilling.last_message.text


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


async def test_the_week_marks_confirmed_rides_and_drops_a_day_that_is_over(town):
    driver, _ = await town.pool(a_driver(), living_on_route())
    await driver.send("/week")
    assert "Today" in driver.last_message.text

    await town.at("2026-12-21 18:00")
    await driver.send("/week")

    assert "Today" not in driver.last_message.text
    assert re.findall(r"(\w+ \d+ Dec).*🚗", driver.last_message.text) == ["Tue 22 Dec"]
