import json

import pytest

from tests.bot.features.figures import cents
from tests.bot.features.steps import card, has_offer, on_sqlite_only
from tests.bot.town import a_driver, accept, ask, choose, drivers_accept, heard, living_on_route, mark

EVENING_RUN = "2026-12-21 20:01"
BOTH = "to work with Dan, and home with Eve"


def eve(name="Eve Elgar"):
    return a_driver(name=name, arrive="10:00", leave="19:00")


@pytest.fixture
async def trio(town):
    """Dan starts with Mei and leaves before her. Eve starts later, and leaves with her."""
    return await town.register(a_driver(), eve(), living_on_route(leave="19:00"))


@pytest.fixture
async def agreed(trio):
    mei = trio[2]
    await ask(mei)
    await accept(mei)
    return trio


async def live_seats(phone):
    await phone.send("/export")
    rides = json.loads(next(it for it in reversed(phone.messages) if it.document).document.content)["rides"]
    return sorted((*it["trips"], it["seats"][-1]) for it in rides if it["trips"])


async def test_the_evening_run_sends_one_card_for_two_cars_and_one_tap_accepts_both(town, trio):
    dan, late, mei = trio
    registered = mark(mei)

    await town.at(EVENING_RUN)

    await accept(dan)
    assert not has_offer(mei)
    await accept(late)
    assert [BOTH in it for it in heard(mei, registered)] == [False, True]
    assert "Trip home" not in dan.last_message.text
    assert "Trip to work" not in late.last_message.text
    await accept(mei)
    assert "Confirmed" in mei.last_message.text
    assert await live_seats(mei) == [("to_home", "accepted"), ("to_work", "accepted")]


@on_sqlite_only
@pytest.mark.parametrize("asker", range(3))
async def test_whoever_asks_the_passenger_is_offered_both_cars_at_once(trio, asker):
    mei = trio[2]
    registered = mark(mei)

    await ask(trio[asker])

    await drivers_accept(mei)
    assert [BOTH in it for it in heard(mei, registered) if "asked its driver" not in it] == [True]


@on_sqlite_only
@pytest.mark.parametrize("answer", ["Decline", None])
async def test_a_no_or_silence_frees_both_seats(town, trio, answer):
    mei = trio[2]
    await ask(mei)
    offer = mark(mei)

    await (mei.tap(answer) if answer else town.later(hours=2))

    assert heard(mei, offer)
    assert await live_seats(mei) == []


@on_sqlite_only
async def test_if_the_way_home_is_never_agreed_the_ride_to_work_is_taken_back(trio):
    dan, late, mei = trio
    await mei.send("/match")
    await accept(dan)

    await late.tap("Decline")

    assert "I have my own way home" in mei.last_message.buttons
    assert await live_seats(mei) == []


@on_sqlite_only
async def test_a_way_home_that_is_lost_later_leaves_the_choice_with_the_passenger(town, agreed):
    _, late, mei = agreed

    await choose(late, "/rides", "Can’t make it", "The whole day")

    assert "Skip this day" in mei.last_message.buttons
    assert "You have no ride home yet" in mei.last_message.text
    await town.at("2026-12-22 07:20")
    assert "You have no ride home yet" in mei.last_message.text


@on_sqlite_only
async def test_a_lost_way_home_is_replaced_without_touching_the_morning(town, agreed):
    dan, late, mei = agreed
    ana = await town.register(eve("Ana Archer"))
    settled = mark(dan)

    await choose(late, "/rides", "Can’t make it", "The whole day")
    await accept(ana, mei)

    assert "home with Ana Archer" in mei.last_message.text
    assert heard(dan, settled) == []


@on_sqlite_only
async def test_an_answer_to_a_card_whose_other_car_has_changed_accepts_nothing(town, trio):
    _, late, mei = trio
    await ask(mei)
    first = mei.last_message.data_of("Accept")
    await town.register(eve("Ana Archer"))
    await late.block()

    await drivers_accept(mei)
    await mei.press(first)

    assert "accepted" not in {state for _, state in await live_seats(mei)}


@on_sqlite_only
async def test_the_day_is_one_card_one_calendar_file_and_one_cancellation(agreed):
    dan, late, mei = agreed
    before = mark(mei)

    await mei.send("/rides")
    assert len(heard(mei, before)) == 1
    await mei.tap("Add to calendar")
    assert mei.last_message.document.content.count(b"BEGIN:VEVENT") == 2
    await choose(mei, "/rides", "Can’t make it", "The whole day")

    assert all(
        "Mei Marsh can’t make it" in it.last_message.text or "Mei can’t" in it.last_message.text
        for it in (dan, late)
    )


@on_sqlite_only
async def test_each_driver_is_owed_their_part_and_the_day_counts_once(town, agreed):
    mei = agreed[2]
    share = cents(mei.last_message, "Your share is")

    await town.at("2026-12-22 19:55")
    await mei.send("/balance")

    assert sum(cents(mei.last_message, f"You owe {name}") for name in ("Dan Drover", "Eve Elgar")) == share
    await mei.send("/stats")
    assert "Days as a passenger: 1" in mei.last_message.text


@on_sqlite_only
async def test_two_cars_can_be_kept_as_a_standing_pool(town, agreed):
    for phone in agreed:
        await choose(phone, "/rides", "Keep this pool")

    await town.at("2026-12-22 20:01")

    assert not has_offer(agreed[2])
    assert (
        "Wed 23 Dec: to work with Dan Drover, and home with Eve Elgar" in card(agreed[2], "Wed 23 Dec").text
    )


@on_sqlite_only
async def test_one_car_both_ways_is_preferred_to_two_that_are_no_better(town):
    *_, mei = await town.register(
        a_driver(leave="19:00", name="Sam"), a_driver(), eve(), living_on_route(leave="19:00")
    )

    await ask(mei)

    assert "a seat in Sam’s car" in mei.last_message.text


async def test_a_passenger_for_whom_only_a_car_home_is_asked_hears_that_the_morning_has_none(town):
    _, passenger = await town.register(a_driver(arrive="11:00"), living_on_route())

    await passenger.send("/match")

    assert "a car home" in passenger.last_message.text
    assert "no ride to work yet" in passenger.last_message.text
