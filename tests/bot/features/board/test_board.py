"""The pinned board in a Telegram group."""

from tests.bot.features.steps import on_sqlite_only
from tests.bot.town import a_driver, accept, ask, choose, living_on_route


async def group_of(town, *residents):
    group = town.telegram.group("Usk House", town.admin)
    await group.add_bot()
    phones = [town.phone(it.name) for it in residents]
    for phone, resident in zip(phones, residents, strict=True):
        await group.join(phone)
        await phone.open_link(board(group).links[0])
        await town.register(resident, phone=phone)
    return group, *phones


def board(group):
    (pinned,) = group.chat.pinned
    return pinned


async def test_the_board_lists_only_those_who_chose_it_and_follows_their_rides(town):
    group, driver, passenger = await group_of(town, a_driver(), living_on_route())
    posted = len(group.messages)
    assert "No free seat or wanted ride" in board(group).text

    for phone in (driver, passenger):
        await choose(phone, "/profile", "Communities", "Show me on the board")
    text = board(group).text
    assert "Tue–Fri · 08:00–17:00 · 3 seats" in text
    assert "Rides wanted" in text
    assert not {"Dan", "Mei"} & set(text.split())

    await ask(driver)
    await accept(driver, passenger)
    assert "Tue · 08:00–17:00 · 2 seats" in board(group).text

    await choose(passenger, "/profile", "Communities", "Take me off")
    await group.leave(driver)
    assert "No free seat or wanted ride" in board(group).text
    assert len(group.messages) == posted


@on_sqlite_only
async def test_the_board_drops_what_is_over_and_comes_back_on_request(town):
    group, driver = await group_of(town, a_driver())
    await choose(driver, "/profile", "Communities", "Show me on the board")
    assert "trip home only" in board(group).text

    await town.at("2026-12-22 00:01")
    assert "trip home only" not in board(group).text

    await group.send(driver, "/board")
    assert board(group) is group.messages[-1]
    assert list(group.menu) == ["board", "start"]


@on_sqlite_only
async def test_the_organiser_is_asked_once_when_an_ordinary_member_adds_the_bot(town):
    await town.admin.send("/admin")
    member = town.phone()
    group = town.telegram.group("Usk <House>", member)
    await group.add_bot()
    await group.send(member, "/start")
    assert (group.chat.pinned, len(town.admin.rings)) == ([], 1)

    await town.admin.tap("Make it a community")
    await member.open_link(board(group).links[0])

    assert "You have joined Usk <House>" in member.messages[0].text
