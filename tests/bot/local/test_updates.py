import asyncio
from datetime import timedelta

import pytest
from aiohttp import web
from aiohttp.test_utils import RawTestServer
from telegram.error import BadRequest, Conflict


def texts(updates):
    return [update.message.text for update in updates]


def pass_time(telegram, **span):
    telegram.clock.jump_to(telegram.clock.now() + timedelta(**span))


async def test_an_update_comes_again_until_an_offset_confirms_it(client, ana):
    await ana.send("one")
    await ana.send("two")
    first, _ = await client.get_updates()

    assert texts(await client.get_updates()) == ["one", "two"]
    assert texts(await client.get_updates(first.update_id + 1)) == ["two"]
    assert texts(await client.get_updates()) == ["two"]


async def test_ids_that_start_afresh_are_not_confirmed_by_the_old_offset(telegram, client, ana):
    old_offset, telegram.updates.next_id = telegram.updates.next_id, 5
    await ana.send("after a quiet week")

    assert texts(await client.get_updates(old_offset)) == ["after a quiet week"]


async def test_of_two_long_polls_the_older_fails_and_the_newer_gets_the_update(client, ana):
    polls = [asyncio.create_task(client.get_updates(timeout=30)) for _ in range(2)]
    (older,), (newer,) = await asyncio.wait(polls, return_when=asyncio.FIRST_COMPLETED)
    await ana.send("hello")

    assert isinstance(older.exception(), Conflict)
    assert texts(await newer) == ["hello"]


async def test_presses_wait_150_seconds_and_messages_a_day(telegram, client, ana):
    await ana.press("accept")
    await ana.send("hello")

    pass_time(telegram, seconds=140)
    assert len(await client.get_updates()) == 2
    pass_time(telegram, seconds=11)
    assert texts(await client.get_updates()) == ["hello"]
    pass_time(telegram, days=1)
    assert await client.get_updates() == ()


async def test_a_press_is_answered_once_and_soon(telegram, client, ana):
    await ana.press("a")
    await ana.press("b")
    prompt, late = [update.callback_query for update in await client.get_updates()]

    with pytest.raises(BadRequest, match="too_long"):
        await prompt.answer("x" * 201)
    await prompt.answer("Done")
    with pytest.raises(BadRequest, match="too old"):
        await prompt.answer("Again")
    pass_time(telegram, seconds=20)
    with pytest.raises(BadRequest, match="too old"):
        await late.answer("Late")
    assert ana.toasts == ["Done"]


async def test_chat_member_updates_come_only_on_request_which_is_remembered(telegram, client, ana):
    group = telegram.group("Staff", ana)
    await group.add_bot()
    await group.join(telegram.phone(1, "Unseen"))
    await client.get_updates(allowed_updates=["chat_member"])
    await client.get_updates()
    await group.join(telegram.phone(2, "Seen"))

    added, joined = await client.get_updates()
    assert added.my_chat_member.new_chat_member.status == "administrator"
    assert joined.chat_member.new_chat_member.user.first_name == "Seen"


async def test_a_start_link_carries_its_payload(client, ana):
    await ana.open_link(f"{client.link}?start=join_42")

    (update,) = await client.get_updates()
    assert update.message.text == "/start join_42"
    assert list(update.message.parse_entities(["bot_command"]).values()) == ["/start"]
    with pytest.raises(ValueError, match="payload"):
        await ana.open_link(f"{client.link}?start={'x' * 65}")


async def test_updates_can_be_repeated_and_reordered(telegram, client, ana):
    telegram.updates.repeat = telegram.updates.reorder = True
    await ana.send("one")
    await ana.send("two")

    assert texts(await client.get_updates()) == ["two", "one"]
    assert texts(await client.get_updates(telegram.updates.next_id)) == ["two", "one"]
    assert await client.get_updates(telegram.updates.next_id) == ()


async def test_a_webhook_gets_the_secret_and_each_update_in_order_until_it_accepts(telegram, client, ana):
    posts, statuses = asyncio.Queue(), iter([500, 500, 200, 200])

    async def receive(request):
        update = await request.json()
        posts.put_nowait((update["message"]["text"], request.headers["X-Telegram-Bot-Api-Secret-Token"]))
        return web.Response(status=next(statuses))

    async with RawTestServer(receive, host="127.0.0.1") as hook:
        await client.set_webhook(str(hook.make_url("/hook")), secret_token="s3cret")
        await ana.send("one")
        await ana.send("two")

        assert [await posts.get() for _ in range(4)] == [("one", "s3cret")] * 3 + [("two", "s3cret")]
    with pytest.raises(Conflict, match="webhook is active"):
        await client.get_updates()


@pytest.mark.parametrize(
    ("url", "secret"),
    [("http://bot.invalid/", "ok"), ("https://bot.invalid:8080/", "ok"), ("https://bot.invalid/", "not ok")],
)
async def test_a_bad_webhook_is_refused(client, url, secret):
    with pytest.raises(BadRequest):
        await client.set_webhook(url, secret_token=secret)

    assert (await client.get_webhook_info()).url == ""
