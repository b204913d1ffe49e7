"""The bot is upgraded on a busy evening, and its members go on with the buttons that they have.

`0.1.0-busy.sql` is what that release's own handlers stored by 19:10 on Tuesday 22 December, and the
`.jsonl` beside it has the buttons that its chats were showing. Everybody in them is generated.

| community | who | how things stand for Wednesday |
|---|---|---|
| Acme | Dan, Mei | A standing pool. Mei says that she has paid Tuesday's €0.84. An announcement is queued |
| Birch | Eve, Tom, Ana | Eve has accepted the evening's offer. Tom has his, and Ana's is in the outbox |
| Cedar | Cal, Lia | Lia asked for a car, and neither has answered |
| Dale | Gus, Ida | A ride is agreed, and Gus has asked to keep the pool. Ida owes €0.84 |
| Elm | Vic, Wyn | Wyn is in line, and Vic has just registered |
| Fir | Hal, Joy, Kit | Hal has dropped Joy, whose rematch is queued. Kit has free seats |
"""

import json
import logging
import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest
from alembic import command
from sqlalchemy import MetaData, create_engine, insert, select, text
from sqlalchemy.ext.asyncio import create_async_engine

from bot.core.clock import JumpingClock
from bot.core.settings import Settings
from bot.local import markup
from bot.local.chats import ChatMessage
from bot.local.server import LocalTelegram
from storage import migrations
from tests.bot.town import WORK, Town, accept

RELEASED = Path(__file__).parent.parent / "storage" / "released"
UPGRADED_AT = datetime(2026, 12, 22, 19, 12, tzinfo=UTC)
SHOWN = [json.loads(line) for line in (RELEASED / "0.1.0-busy.jsonl").read_text("utf-8").splitlines()]


def copy_as_released(connection, source):
    """Into the release's own schema, so that the later migrations meet its rows on PostgreSQL too."""
    config, schema = migrations._config(), MetaData()
    config.attributes["connection"] = connection
    command.upgrade(config, "0002")
    with (engine := create_engine(f"sqlite:///{source}")).connect() as reading:
        schema.reflect(reading)
        for table in (it for it in schema.sorted_tables if it.name != "alembic_version"):
            stored = [it for it in table.columns if not it.computed]
            for row in reading.execute(select(*stored)).mappings():
                values = {
                    key: it.replace(tzinfo=UTC) if isinstance(it, datetime) else it for key, it in row.items()
                }
                for column in stored:
                    column.type.timezone = isinstance(row[column.name], datetime)
                connection.execute(insert(table).values(values))
    engine.dispose()
    connection.execute(text("SELECT setval(pg_get_serial_sequence('outbox', 'id'), max(id)) FROM outbox"))


@pytest.fixture(params=["sqlite", "postgresql"])
async def released_target(request, tmp_path):
    with closing(sqlite3.connect(path := tmp_path / "carpool.db")) as connection:
        connection.executescript((RELEASED / "0.1.0-busy.sql").read_text("utf-8"))
    if request.param == "sqlite":
        return path
    cluster = request.getfixturevalue("cluster")
    url = cluster.url(cluster.create())
    engine = create_async_engine(url.replace("://", "+asyncpg://"))
    async with migrations.turn(), engine.begin() as connection:
        await connection.run_sync(copy_as_released, path)
    await engine.dispose()
    return url


def show_again(telegram, shown):
    phone = telegram.phone(shown["chat"], shown["name"], started=True)
    while phone.chat.new_id() < shown["id"] - 1:
        pass
    photo = {"file_id": "old", "file_unique_id": "old", "width": 512, "height": 512}
    message = ChatMessage(phone.chat, telegram.bot, telegram.now, markup.plain(shown["text"]))
    message.attachment = {"photo": [photo]} if shown["photo"] else {}
    message.keyboard = [[{"text": label, "callback_data": it}] for label, it in shown["buttons"].items()]
    return phone, phone.chat.add(message)


@pytest.fixture
async def town(released_target, alderford, caplog):
    """With today's default traffic and days ahead. `old` has each person's phone and earlier messages."""
    clock = JumpingClock(UPGRADED_AT)
    usual = {it: Settings.model_fields[it].default for it in ("traffic", "days_ahead")}
    async with LocalTelegram(clock) as telegram:
        town = Town(telegram, clock, released_target, {"map": alderford, **usual})
        town.phones, town.old = {}, []
        for shown in SHOWN:
            town.phones[shown["name"]], message = show_again(telegram, shown)
            town.old += [(town.phones[shown["name"]], message, *it) for it in shown["buttons"].items()]
        try:
            await town.start()
            yield town
        finally:
            await town.stop()
    records = [*caplog.get_records("setup"), *caplog.get_records("call")]
    assert [it.getMessage() for it in records if it.levelno >= logging.ERROR] == []
    assert telegram.refused == []


async def tap_old(town, name, label):
    """On the last message of the release that had it. Gives all that the bot then said to that person."""
    phone, message, _, data = next(
        it for it in reversed(town.old) if it[0].id == town.phones[name].id and it[2] == label
    )
    before = phone.last_message.shown
    await phone.press(data, message)
    return " ".join(it.text for it in phone.messages if it.shown > before)


async def test_offers_pools_jobs_and_balances_carry_on(town):
    phones = town.phones
    assert "The north gate is shut" in phones["Mei"].last_message.text
    assert "3 of 3 travelling" in phones["Olga"].last_message.text
    assert "a seat in Eve’s car" in phones["Ana"].last_message.text

    assert "you ride with Eve Elgar" in await tap_old(town, "Tom", "Accept")
    await tap_old(town, "Lia", "Accept")
    assert "regular car with Gus Grant" in await tap_old(town, "Ida", "Keep this pool")
    assert "€0.84 with Mei Marsh is settled" in await tap_old(town, "Dan", "Mei Marsh has paid me")
    await phones["Dan"].send("I have a new car")
    assert "I have a new car" in phones["Mei"].last_message.text
    await accept(*(phones[name] for name in ("Ana", "Cal", "Kit", "Joy")))

    await town.at("2026-12-23 07:25")
    assert "Dan Drover picks you up at 07:50" in phones["Mei"].last_message.text
    rings = phones["Mei"].rings
    await town.at("2026-12-23 19:01")
    assert not any("Thu 24 Dec" in it.text for it in phones["Mei"].rings if it not in rings)
    for name, driver in {"Mei": "Dan Drover", "Ida": "Gus Grant"}.items():
        assert f"Thu 24 Dec: you ride with {driver}" in phones[name].last_message.text
    # The release priced a day from Market Square at €0.84, and Ida still owes Tuesday's.
    owed = {"Mei": "Dan Drover €0.84", "Ida": "Gus Grant €1.68", "Lia": "Cal Cole €0.84", "Joy": "Kit Kerr"}
    for name, debt in owed.items():
        await phones[name].send("/balance")
        assert f"You owe {debt}" in phones[name].last_message.text


async def test_a_registration_goes_on_from_any_step(town):
    home = "Westfield Park and Ride"
    steps = ["I drive", "2", home, WORK, "Mon–Fri", "08:00", "17:00", "20 min"]
    left = {f"New{at}": steps[at:] for at in range(len(steps))}
    left |= {"Unsure": ["Yes", *steps[3:]], "Unknown": steps[2:]}
    for name, (first, *rest) in left.items():
        phone = town.phones[name]
        await (phone.send(first) if first in (home, WORK) else tap_old(town, name, first))
        for answer in rest:
            await phone.send(answer)
        done = next(it for it in phone.messages if "You’re registered" in it.text)
        assert ("Market Square" if name == "Unsure" else home) in done.text
        assert "Days: Mon–Fri\nHours: 08:00–17:00\nFlexibility: 20 min" in done.text


async def test_every_kind_of_old_button_is_understood(town):
    kinds = {}
    for phone, message, _, data in town.old:
        verb, *arguments = data.split(":")
        kinds[verb, *(arguments[:1] if verb in ("do", "form", "answer") else ())] = phone, message, data
    # What takes something away comes last, or the other buttons would have nothing to act on.
    last = ["decline", "give-up", "skip", "end-pool", "pause", "leave", "revoke", "speak", "erase"]

    for kind in sorted(kinds, key=lambda it: last.index(it[0]) if it[0] in last else -1):
        phone, message, data = kinds[kind]
        before = phone.last_message.shown
        await phone.press(data, message)
        said = [it.text for it in phone.messages if it.shown > before]
        assert said, data
        assert not any("out of date" in it for it in said), data
