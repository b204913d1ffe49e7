"""Checks a bot's SQLite file against what its members' phones saw, with none of the bot's own queries.

A trigger keeps a copy of every message that the bot commits itself to, so what it owes is known exactly.
"""

import json
import shutil
import sqlite3
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

_TRIGGER = """
    CREATE TABLE owed (id INTEGER PRIMARY KEY, chat_id, content, topic);
    CREATE TRIGGER note_owed AFTER INSERT ON outbox
    BEGIN INSERT INTO owed VALUES (new.id, new.chat_id, new.content, new.topic); END;
"""
_WORK_LEFT = """
    SELECT (SELECT count(*) FROM inbox WHERE chat_id IS NOT NULL) + (SELECT count(*) FROM outbox)
         + (SELECT count(*) FROM jobs WHERE due_at <= strftime('%Y-%m-%d %H:%M:%f', 'now'))
"""
_TRIPS_TAKEN = """
    WITH taken AS (
        SELECT member_id, driver_id, ride_id, capacity, date, way.name AS direction
        FROM seats JOIN rides ON rides.id = ride_id
        JOIN (SELECT DISTINCT direction AS name FROM bookings) AS way ON instr(directions, way.name)
        WHERE seats.state IN ('held', 'offered', 'accepted')
    )
"""
# Each query finds what must never be.
_INVARIANTS = {
    "the file is damaged": "SELECT * FROM pragma_integrity_check WHERE integrity_check <> 'ok'",
    "a row refers to nothing": "SELECT * FROM pragma_foreign_key_check",
    "a member has two seats for one trip": f"""
        {_TRIPS_TAKEN} SELECT 1 FROM taken GROUP BY member_id, date, direction HAVING count(*) > 1""",
    "a car has more passengers than seats": f"""
        {_TRIPS_TAKEN} SELECT 1 FROM taken WHERE member_id <> driver_id
        GROUP BY ride_id, direction HAVING count(*) > capacity""",
    "a passenger has no driver": f"""
        {_TRIPS_TAKEN} SELECT ride_id, direction FROM taken
        EXCEPT SELECT ride_id, direction FROM taken WHERE member_id = driver_id""",
    "a seat is not booked": f"""
        {_TRIPS_TAKEN} SELECT member_id, ride_id, direction FROM taken
        EXCEPT SELECT member_id, ride_id, direction FROM bookings""",
    "an offer will never expire": """
        SELECT 1 FROM seats WHERE state = 'offered' AND 'expire:' || id NOT IN (SELECT key FROM jobs)""",
    "the evening run is off the schedule": """
        SELECT 1 FROM communities WHERE 'evening:' || id NOT IN (SELECT key FROM jobs)""",
}


class SentMessage(NamedTuple):
    """A message's HTML, and what its buttons send."""

    text: str
    data: tuple[str, ...]


class Delivery(NamedTuple):
    """How many of one chat's messages went wrong in each way."""

    missing: int
    repeated: int
    unexpected: int


def start_audit(file: Path) -> None:
    """Add the trigger that copies each outgoing message."""
    with closing(sqlite3.connect(file)) as connection:
        connection.executescript(_TRIGGER)


def has_work(file: Path) -> bool:
    """Whether an update, a message or a due job is waiting."""
    with closing(sqlite3.connect(file)) as connection:
        return _has_work(connection)


def inspect_after_crash(file: Path) -> tuple[bool, list[str]]:
    """Whether a killed bot left work undone, and the invariants that its file breaks."""
    with _copy_of(file) as connection:
        return _has_work(connection), broken_invariants(connection)


def broken_invariants(connection: sqlite3.Connection) -> list[str]:
    return [fault for fault, query in _INVARIANTS.items() if connection.execute(query).fetchone()]


def check_delivery(
    connection: sqlite3.Connection,
    arrived: Mapping[int, Sequence[SentMessage]],
    on_screen: Mapping[int, Sequence[SentMessage]],
) -> list[Delivery]:
    """For each chat, what arrived against what was owed, in order, and its cards as they stand at the end."""
    rows = connection.execute("SELECT id, chat_id, content, topic FROM owed ORDER BY id").fetchall()
    last_of_topic = {topic: message_id for message_id, _, _, topic in rows}
    plain = defaultdict(list)
    cards: defaultdict[int, dict[str, list[tuple[SentMessage, bool]]]] = defaultdict(dict)
    for message_id, chat_id, content, topic in rows:
        if not (message := json.loads(content)).get("text"):
            continue
        data = tuple(button["data"] for row in message["buttons"] for button in row if button["data"])
        sent = SentMessage(message["text"], data)
        if keyed := message.get("keyed"):
            cards[chat_id].setdefault(keyed["key"], []).append((sent, keyed["only_edit"]))
        else:
            # A newer message on a topic replaces what is still undelivered about it.
            plain[chat_id].append((sent, topic is not None and last_of_topic[topic] != message_id))
    found = []
    for chat_id in {*plain, *cards, *arrived}:
        versions = {sent for card in cards[chat_id].values() for sent, _ in card}
        others = compare(plain[chat_id], [it for it in arrived.get(chat_id, ()) if it not in versions])
        own = compare_cards(cards[chat_id], on_screen.get(chat_id, ()))
        found.append(Delivery(*map(sum, zip(others, own, strict=True))))
    return found


def compare_cards(
    owed: Mapping[str, Sequence[tuple[SentMessage, bool]]], on_screen: Sequence[SentMessage]
) -> Delivery:
    """Each version of a card comes with whether it was only to be shown in place of an earlier one."""
    missing = repeated = 0
    for versions in owed.values():
        shown = [it for it in on_screen if it in {sent for sent, _ in versions}]
        missing += versions[-1][0] not in shown and not all(only_edit for _, only_edit in versions)
        repeated += max(len(shown) - 1, 0)
    return Delivery(missing, repeated, 0)


def compare(owed: Sequence[tuple[SentMessage, bool]], arrived: Sequence[SentMessage]) -> Delivery:
    """Each owed message comes with whether it was outdated, and so need not have arrived."""
    position = missing = repeated = 0
    for index, (message, is_outdated) in enumerate(owed):
        copies = 0
        is_owed_again = index + 1 < len(owed) and owed[index + 1][0] == message
        while position < len(arrived) and arrived[position] == message and not (copies and is_owed_again):
            position, copies = position + 1, copies + 1
        missing += copies == 0 and not is_outdated
        repeated += max(copies - 1, 0)
    return Delivery(missing, repeated, len(arrived) - position)


def _has_work(connection: sqlite3.Connection) -> bool:
    return bool(connection.execute(_WORK_LEFT).fetchone()[0])


@contextmanager
def _copy_of(file: Path) -> Iterator[sqlite3.Connection]:
    """Opening the file itself would recover it, which is the restarted bot's part."""
    with TemporaryDirectory() as scratch:
        for part in file.parent.glob(f"{file.name}*"):
            shutil.copy(part, scratch)
        with closing(sqlite3.connect(Path(scratch, file.name))) as connection:
            yield connection
