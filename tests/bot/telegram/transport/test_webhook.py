"""Updates by webhook, to one worker and to several."""

import asyncio
from contextlib import AsyncExitStack

import aiohttp
import pytest

from benchmarks.bot_process import BotProcess
from bot.core.settings import SettingsError
from bot.local.rate_limits import RateLimits
from bot.local.server import LocalTelegram
from bot.telegram.transport.webhook import SECRET_HEADER
from storage.queues import inbox
from tests.bot.telegram.transport.parrot import SERVE_PARROT
from tests.bot.telegram.transport.watching import texts, until
from tests.databases import free_port

SECRET = "known-to-telegram"
HELLO = {
    "update_id": 1,
    "message": {"message_id": 1, "date": 1, "chat": {"id": 1, "type": "private"}, "text": "hello"},
}


@pytest.fixture
async def hooked(stopped):
    port = free_port()
    url = f"http://127.0.0.1:{port}/telegram"
    async with stopped.running(webhook_url=url, webhook_port=port, webhook_secret=SECRET) as rig:
        yield rig


async def post(rig, secret, **body):
    headers = {SECRET_HEADER: secret} if secret else {}
    async with aiohttp.request("POST", rig.telegram.webhook.url, headers=headers, **body) as response:
        await rig.service.settle()
        return response.status


async def test_an_update_posted_twice_is_handled_once(hooked):
    hooked.telegram.updates.repeat = True

    await hooked.ana.send("one")
    await hooked.ana.send("two")

    assert texts(hooked.ana) == ["one", "two"]


async def test_a_call_without_the_secret_changes_nothing(hooked):
    assert [await post(hooked, secret, json=HELLO) for secret in (None, "guess", "señal")] == [403] * 3
    assert texts(hooked.ana) == []

    assert await post(hooked, SECRET, json=HELLO) == 200
    assert texts(hooked.ana) == ["hello"]


async def test_a_body_that_is_no_update_is_refused(hooked):
    bodies = (b"", b"\xff", b"[]", b'{"update_id": "1"}', b'{"update_id": 1e99}', b"[" * 100_000)

    assert [await post(hooked, SECRET, data=body) for body in bodies] == [400] * len(bodies)
    assert await hooked.database.read(inbox.count_waiting) == 0


async def test_a_broken_proxy_counts_as_an_outage(hooked, caplog):
    webhook = hooked.telegram.webhook
    hooked.telegram.settle = lambda: asyncio.sleep(0)
    async with LocalTelegram() as wrong_server:
        webhook.workers = [wrong_server.url]
        await hooked.ana.send("hello")
        await until(lambda: webhook.last_error)

        await hooked.service.probe()
        assert not hooked.context.telegram.is_up
        assert "cannot reach CARPOOL_WEBHOOK_URL (Wrong response from the webhook: 404" in caplog.text
        webhook.workers = []

    await hooked.ana.wait_for("hello")
    assert hooked.context.telegram.is_up


async def test_a_webhook_that_another_program_removed_is_named_in_the_log(hooked, caplog):
    await hooked.service.bot.delete_webhook()

    await hooked.service.probe()

    assert "another program changed this token's webhook" in caplog.text


async def test_an_address_that_telegram_refuses_stops_start_up(stopped):
    with pytest.raises(SettingsError, match=r"CARPOOL_WEBHOOK_URL.*(?i:https)"):
        async with stopped.running(webhook_url="http://carpool.example", webhook_port=free_port()):
            pass


async def test_going_back_to_polling_removes_the_webhook_and_keeps_what_waited(stopped):
    async with stopped.running(webhook_url="https://carpool.example", webhook_port=free_port()):
        pass
    await stopped.ana.send("waited")

    async with stopped.running() as rig:
        await rig.service.settle()

    assert texts(stopped.ana) == ["waited"]


async def three_workers(exits, telegram, folder, target):
    """The first to start is the one that sends."""
    ports = [free_port() for _ in range(3)]
    telegram.webhook.workers = [f"http://127.0.0.1:{port}" for port in ports]
    alike = {"database": target, "webhook_url": "https://carpool.example", "send_rate": 30, "chat_rate": 1}
    first, *others = [
        BotProcess(telegram, folder, SERVE_PARROT, webhook_port=port, **alike) for port in ports
    ]
    await exits.enter_async_context(first)
    await telegram.phone(99, "Probe").send("up?")
    await telegram.phone(99, "Probe").wait_for("up?")
    return [first, *await asyncio.gather(*map(exits.enter_async_context, others))]


async def test_three_workers_keep_order_and_rate_when_the_sender_is_killed(postgresql_target, tmp_path):
    async with LocalTelegram() as telegram, AsyncExitStack() as exits:
        telegram.rates = RateLimits()
        sender, *others = await three_workers(exits, telegram, tmp_path, postgresql_target)
        phones = [telegram.phone(number, "Generated") for number in range(1, 25)]
        # The slow update comes first, so a worker that jumped the queue would be found out.
        sent = ["sleep 0.2", "one", "two", "three"]
        for text in sent:
            for phone in phones:
                await phone.send(text)
        await until(lambda: sum(len(phone.messages) for phone in phones) >= 20)

        await sender.kill()
        await asyncio.gather(*(phone.wait_for("three", seconds=60) for phone in phones))

    for phone in phones:
        assert list(dict.fromkeys(texts(phone))) == sent
        assert len(phone.messages) <= len(sent) + 1
    assert telegram.refused == []
    assert sum("takes over sending" in worker.log for worker in others) == 1


async def test_the_url_is_registered_with_its_last_slash(stopped):
    port = free_port()
    url = f"http://127.0.0.1:{port}/telegram/"

    async with stopped.running(webhook_url=url, webhook_port=port) as rig:
        assert rig.telegram.webhook.url == url
