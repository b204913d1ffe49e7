"""A Telegram group as a community, with the updates that Telegram really sends."""

from dataclasses import replace
from datetime import date

import pytest

from storage.people import communities
from storage.rides import daily_counts
from tests.bot.features.steps import card, on_sqlite_only
from tests.bot.town import a_driver, accept, ask, living_on_route


@pytest.fixture
def group(town):
    return town.telegram.group("Campus", town.admin)


async def join(town, group, *residents):
    link = next(it.links[0] for it in group.messages if "Join the carpool" in it.buttons)
    phones = [town.phone(it.name) for it in residents]
    for phone, resident in zip(phones, residents, strict=True):
        await group.join(phone)
        await town.register(replace(resident, link=link), phone=phone)
    return phones


async def of_groups(town):
    return [it for it in await town.database.read(communities.get_all) if it.group_id]


@on_sqlite_only
@pytest.mark.parametrize("status_first", [False, True])
async def test_an_upgraded_group_stays_one_community_and_its_leavers_leave(town, group, status_first):
    await town.admin.send("/start")
    await group.add_bot()
    (leaver,) = await join(town, group, a_driver())

    await group.migrate(status_first=status_first)
    await group.leave(leaver)

    assert [it.group_id for it in await of_groups(town)] == [group.id]
    assert "You have left the Telegram group" in leaver.last_message.text


async def test_a_community_that_an_upgrade_once_split_is_joined_again_at_the_start(town, group):
    await town.admin.send("/start")
    await group.add_bot()
    _, leaver = await join(town, group, a_driver(), living_on_route(name="Lea Leaver"))
    (first,) = await of_groups(town)
    await group.migrate(silently=True)
    second = replace(first, id="second", group_id=group.id)
    await town.database.commit(lambda it: communities.save(it, second))
    for half in (first, second):
        await town.database.commit(lambda it, key=half.id: daily_counts.add(it, key, date.min, {"cars": 2}))
    link = f"https://t.me/{town.telegram.bot.username}?start=group-second"
    await group.join(passenger := town.phone("Mei"))
    await town.register(living_on_route(link=link), phone=passenger)
    await group.leave(leaver)

    await town.restart()

    assert [(it.id, it.group_id) for it in await of_groups(town)] == [(first.id, group.id)]
    assert (await town.database.read(daily_counts.since, first.id, date.min))["cars"] == 4
    assert card(town.admin, "not in its Telegram group").text.splitlines()[1:] == ["Lea Leaver"]
    await ask(passenger)
    assert "Dan" in passenger.last_message.text
    await accept(passenger)
    await (late := town.phone()).open_link(link)
    assert "can’t see you in it" in late.last_message.text
    await group.join(late)
    await late.open_link(link)
    assert card(late, "You have joined Campus")


@on_sqlite_only
async def test_a_bot_that_is_no_admin_warns_and_still_sees_a_leaver_who_is_announced(town, group):
    await town.admin.send("/start")
    await group.add_bot()
    (leaver,) = await join(town, group, a_driver())

    await group.add_bot(admin=False)
    await group.send(town.admin, "/start")
    await group.leave(leaver)

    assert card(town.admin, "I may miss who leaves")
    assert "make me an admin" in card(group, "can carpool").text
    assert "You have left the Telegram group" in leaver.last_message.text


@on_sqlite_only
@pytest.mark.parametrize("is_organiser", [True, False])
async def test_an_anonymous_admin_counts_as_the_organiser_only_if_the_organiser_is_one(town, is_organiser):
    await town.admin.send("/start")
    owner = town.admin if is_organiser else town.phone()
    group = town.telegram.group("Campus", owner)
    group.chat.anonymous.add(owner.id)
    await group.add_bot(by=town.phone())

    await group.send(owner, "/start")

    assert len(await of_groups(town)) == is_organiser


@on_sqlite_only
async def test_a_command_for_another_bot_is_ignored(town, group):
    await group.add_bot()
    before = list(group.messages)

    for text in ("/help@OtherBot", "/board@OtherBot", "/helpful"):
        await group.send(town.admin, text)
    assert group.messages == before

    await group.send(town.admin, f"/help@{town.telegram.bot.username.upper()}")
    assert len(group.messages) == len(before) + 1
