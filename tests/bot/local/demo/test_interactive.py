from datetime import time

import numpy as np
import pytest

from bot.local.demo.chat_actions import answer_question, answers_for, newest_button
from bot.local.demo.clock_jumps import Jump
from bot.local.demo.commutes import Commute
from bot.local.demo.page_state import page_state
from bot.telegram.buttons import Verb
from geo.place import Point
from geo.sphere import metres_between
from matching.commuter import Role


async def visitor_with(demo, commute, language="en"):
    phone = await demo.add_visitor("Alex", language)
    async with demo.visitor_action():
        for answer in answers_for(commute):
            await answer_question(phone, answer)
    return phone


def any_commute(town, seed, role, **answers):
    rng = np.random.default_rng(seed)
    home, *others = town.snap(rng.choice(town.streets.points, 20))
    work = next(other for other in others if metres_between(home, other) > 1500)
    return Commute(role, Point(*home), Point(*work), **answers)


async def test_whatever_their_commute_a_lone_visitor_gets_a_confirmed_ride(demo):
    visitors = [
        ("en", Role.DRIVER, {"seats": 1, "flex_minutes": 10}),
        ("es", Role.PASSENGER, {"arrive": time(22), "leave": time(6)}),
        ("ru", Role.EITHER, {"days": frozenset({2, 5}), "leave": None}),
        ("zh-hans", Role.DRIVER, {"seats": 6, "arrive": None}),
    ]
    for seed, (language, role, answers) in enumerate(visitors):
        phone = await visitor_with(demo, any_commute(demo.env.map, seed, role, **answers), language)

        await demo.neighbourhood.answer_all()
        await newest_button(phone, Verb.ACCEPT).press(phone)
        await demo.neighbourhood.answer_all()

        first, *later = await demo.visitor_rides()
        assert phone.id in [seat.member_id for seat in first.agreed]
        assert later


async def test_a_jump_stops_when_a_visitor_gets_an_offer(demo):
    phone = await visitor_with(demo, any_commute(demo.env.map, 7, Role.PASSENGER))
    await demo.neighbourhood.answer_all()
    await phone.tap("Only this day")

    for _ in range(2):
        await demo.jump(Jump.TOMORROW)

    assert f"{demo.env.clock.now():%A %H}" == "Monday 19"
    assert newest_button(phone, Verb.ACCEPT)


async def test_there_is_no_reminder_to_jump_to_without_a_ride(demo):
    before = demo.env.clock.now()

    with pytest.raises(ValueError, match="No ride"):
        await demo.jump(Jump.REMINDER)

    assert demo.env.clock.now().hour == before.hour
    assert not demo.busy


async def test_the_hint_follows_the_visitor_whose_phone_is_shown(demo):
    registered = await visitor_with(demo, any_commute(demo.env.map, 7, Role.PASSENGER))
    newcomer = await demo.add_visitor("Kim", "en")

    for phone, hint in ((registered, "reading their offers"), (newcomer, "Answer the bot")):
        demo.select_visitor([phone.id])
        assert hint in (await page_state(demo, [phone.id]))["hint"]


async def test_a_neighbour_confirms_a_visitors_payment(demo):
    phone = await visitor_with(demo, any_commute(demo.env.map, 7, Role.PASSENGER))
    await demo.neighbourhood.answer_all()
    await phone.tap("Accept")
    await demo.jump(Jump.ARRIVAL)
    await phone.send("/balance")

    await newest_button(phone, Verb.PAID).press(phone)
    await demo.neighbourhood.answer_all()

    assert "is settled" in phone.last_message.text


async def test_a_neighbour_who_drives_waits_for_a_late_visitor(demo):
    phone = await visitor_with(demo, any_commute(demo.env.map, 0, Role.PASSENGER))
    await demo.neighbourhood.answer_all()
    await newest_button(phone, Verb.ACCEPT).press(phone)
    await demo.jump(Jump.REMINDER)

    await phone.tap("10 minutes late")
    await demo.neighbourhood.answer_all()

    assert "will wait" in phone.last_message.text
