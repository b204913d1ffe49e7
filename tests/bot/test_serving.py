"""The real `carpool serve`, with its processes killed under it."""

import asyncio
from contextlib import AsyncExitStack, suppress
from datetime import UTC, datetime, time

import psutil

from benchmarks.audit import SentMessage, compare, compare_cards
from benchmarks.bot_process import BotProcess
from benchmarks.crashes import play_round
from benchmarks.generated_members import add_community, commute, midday_settings, trigger_evening_run
from bot.local.server import LocalTelegram
from geo.town import write_town
from storage.database import Database
from storage.queues import jobs, outbox
from tests.bot.telegram.transport.watching import until
from tests.databases import free_port

WORK = (51.6, -2.9)
ONLY_DRIVERS = [1, 0] * 3


async def three_cars(telegram, database):
    """A driver and a passenger on each of three ways to work."""
    commutes = []
    for north, east in [(0.1, 0), (-0.1, 0), (0, 0.15)]:
        for role, seats, share in [("driver", 1, 1), ("passenger", 0, 0.8)]:
            home = (WORK[0] + north * share, WORK[1] + east * share)
            commutes.append(commute(role, seats, home, WORK, time(8)))
    await add_community(database, "works", enumerate(commutes, start=1))
    return [telegram.phone(number, "Generated", started=True) for number in range(1, len(commutes) + 1)]


def solver_of(worker):
    with suppress(psutil.NoSuchProcess):
        return next((it for it in worker.process.children() if "spawn_main" in str(it.cmdline())), None)


def work_due(connection):
    return jobs.count_due(connection, datetime.now(UTC)) or outbox.count_due(connection, datetime.now(UTC))


async def offers_after_the_run(database, phones):
    """How many different offers each phone has, once the run is over and all is delivered."""
    async with asyncio.timeout(600):
        while await database.read(work_due):  # noqa: ASYNC110 - the work is another process's
            await asyncio.sleep(0.05)
    return [
        len({it.data_of("Accept") for it in phone.messages if "Accept" in it.buttons}) for phone in phones
    ]


async def test_kill_9_at_random_moments_loses_nothing_and_does_nothing_twice(tmp_path):
    write_town(town := tmp_path / "town.osm.pbf")

    outcome = await play_round(
        tmp_path, town, 12, {"registration": 1, "evening run": 1, "answers": 1}, seed=0
    )

    assert outcome.faults == []
    assert outcome.counts["kills"] == 3
    assert min(outcome.counts["accepts"], outcome.counts["declines"]) > 0


def test_the_crash_audit_notices_a_lost_a_repeated_and_a_misplaced_message():
    one, two, three = (SentMessage(text, ()) for text in "123")
    owed = [(one, False), (two, False), (three, False)]

    assert compare(owed, [one, two, three]) == (0, 0, 0)
    assert compare(owed, [one, three]).missing == 1
    assert compare(owed, [one, two, two, three]).repeated == 1
    assert compare(owed, [one, three, two]).unexpected == 1


def test_the_crash_audit_notices_a_card_that_is_out_of_date_or_left_behind():
    one, two = (SentMessage(text, ()) for text in "12")
    owed = {"day": [(one, False), (two, False)]}

    assert compare_cards(owed, [two]) == (0, 0, 0)
    assert compare_cards(owed, [one]).missing == 1
    assert compare_cards(owed, []).missing == 1
    assert compare_cards(owed, [one, two]).repeated == 1


async def test_an_evening_run_whose_solver_dies_is_logged_and_made_again(tmp_path, sqlite_target):
    async with (
        LocalTelegram() as telegram,
        await Database.open(sqlite_target) as database,
        BotProcess(telegram, tmp_path, database=sqlite_target, **midday_settings()) as worker,
    ):
        phones = await three_cars(telegram, database)
        await trigger_evening_run(database, "works")
        await until(lambda: solver_of(worker))

        solver_of(worker).kill()
        await until(lambda: "A job of kind evening failed, and will be tried again" in worker.log)
        await phones[0].send("/help")
        await phones[0].wait_for("/match")

        assert await offers_after_the_run(database, phones) == ONLY_DRIVERS
    assert "SolverDiedError" in worker.log


async def test_three_workers_make_the_evening_run_once_though_one_dies_in_it(postgresql_target, tmp_path):
    async with LocalTelegram() as telegram, AsyncExitStack() as exits:
        database = await exits.enter_async_context(await Database.open(postgresql_target))
        port = free_port()
        alike = {
            "database": postgresql_target,
            "webhook_url": f"http://127.0.0.1:{port}",
            "webhook_port": port,
        }
        workers = [BotProcess(telegram, tmp_path, **alike, **midday_settings()) for _ in range(3)]
        await asyncio.gather(*map(exits.enter_async_context, workers))
        phones = await three_cars(telegram, database)
        await trigger_evening_run(database, "works")
        await until(lambda: any(map(solver_of, workers)))

        (solving,) = filter(solver_of, workers)
        await solving.kill()

        assert await offers_after_the_run(database, phones) == ONLY_DRIVERS
        assert [len(phone.messages) for phone in phones[::2]] == [1] * 3
        for phone in phones[::2]:
            await phone.tap("Accept")
        await asyncio.gather(*(phone.wait_for("a seat in", seconds=60) for phone in phones[1::2]))
    assert not any("Traceback" in worker.log for worker in workers)
