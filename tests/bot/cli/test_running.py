"""The organiser's commands: serve's refusals, check, backup, restore and move."""

import asyncio
import sqlite3
import sys
from contextlib import closing
from datetime import time

import pytest

from benchmarks.bot_process import environment
from benchmarks.generated_members import add_community, commute
from geo.town import write_town
from storage.database import Database
from storage.people import members


def from_the_future(target):
    with closing(sqlite3.connect(target)) as connection, connection:
        connection.execute("UPDATE alembic_version SET version_num = '9999'")


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ({"telegram_bot_token": ""}, "TELEGRAM_BOT_TOKEN is not set"),
        ({"telegram_bot_token": "1:wrong"}, "does not accept TELEGRAM_BOT_TOKEN"),
        ({"timezone": "Wales"}, "CARPOOL_TIMEZONE: 'Wales' is not a time zone"),
        ({"map": "broken.osm.pbf"}, "broken.osm.pbf"),
        ({"database": "carpool.db"}, "newer release"),
    ],
)
async def test_serve_stops_with_one_clear_line(telegram, tmp_path, sqlite_target, setting, cause):
    (tmp_path / "broken.osm.pbf").write_text("<html>404 Not Found</html>")
    from_the_future(sqlite_target)
    env, pipe = environment(telegram, **{"database": "new.db"} | setting), asyncio.subprocess.PIPE

    serve = await asyncio.create_subprocess_exec(
        sys.executable, "-m", "bot", "serve", cwd=tmp_path, env=env, stdout=pipe, stderr=pipe
    )
    output, errors = await serve.communicate()

    (line,) = errors.decode().splitlines()
    assert (serve.returncode, output) == (2, b"")
    assert cause in line


async def test_check_passes_with_only_a_token_says_what_else_to_set_and_creates_nothing(carpool, tmp_path):
    status, output, _ = await carpool("check")

    assert status == 0
    assert all(
        it in output for it in ("local_carpool_bot", "CARPOOL_MAP", "CARPOOL_TIMEZONE", "CARPOOL_ADMINS")
    )
    assert list(tmp_path.iterdir()) == []


async def test_check_finds_nothing_to_say_of_a_whole_set_up(carpool, database_target, tmp_path):
    write_town(tmp_path / "town.osm.pbf")

    status, output, _ = await carpool(
        "check", database=database_target, map="town.osm.pbf", timezone="UTC", admins=1, holidays="GB"
    )

    verdicts = [line.split()[:2] for line in output.splitlines()]
    assert (status, verdicts) == (0, [["ok", it] for it in ("settings", "token", "database", "map")])


async def test_check_reports_every_fault_at_once(carpool, sqlite_target):
    from_the_future(sqlite_target)

    status, output, errors = await carpool(
        "check", timezone="Wales", admins="@ana", telegram_bot_token="1:wrong", map="missing.osm.pbf"
    )

    faults = [line for line in output.splitlines() if line.startswith("FAULT")]
    remedies = ["IANA name", "numeric Telegram user ids", "@BotFather", "Upgrade", "missing.osm.pbf"]
    assert [remedy in fault for remedy, fault in zip(remedies, faults, strict=True)] == [True] * 5
    assert (status, errors) == (2, "carpool: not ready to serve; fix: settings, token, database, map\n")


async def test_check_tells_an_outage_from_a_wrong_token(carpool, telegram):
    with telegram.outage():
        status, output, _ = await carpool("check")

    assert status == 2
    assert f"no answer from {telegram.url}" in output
    assert telegram.token not in output


async def test_a_member_survives_a_backup_a_lost_disk_a_restore_and_a_move(
    carpool, database_target, tmp_path
):
    theirs = commute("driver", 3, (51.5, -3.0), (51.6, -2.9), time(8))
    async with await Database.open(tmp_path / "live.db") as database:
        await add_community(database, "works", [(2**52, theirs)])
        _, printed, _ = await carpool("backup", database="live.db")
    (tmp_path / "live.db").unlink()

    restored, *_ = await carpool("restore", printed.strip(), database="live.db")
    moved, *_ = await carpool("move", database_target, database="live.db")

    assert (restored, moved) == (0, 0)
    async with await Database.open(database_target) as database:
        assert (await database.read(members.get, 2**52)).commute == theirs
