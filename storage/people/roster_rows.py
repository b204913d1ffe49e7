"""The rows of an organiser's roster, each waiting for its person to open their link."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from pydantic import JsonValue, TypeAdapter
from sqlalchemy import Connection, delete, select, update

from storage.errors import Conflict
from storage.models.member import Commute, Preferences
from storage.statements import upsert
from storage.tables.people import members, roster_rows


@dataclass(frozen=True)
class Answers:
    """What a row says.

    If it is no whole `commute`, the readable parts are `typed`, by their questions' keys.
    """

    name: str
    commute: Commute | None
    preferences: Preferences
    typed: dict[str, JsonValue] = field(default_factory=dict)


@dataclass(frozen=True)
class RosterRow:
    """`key` is a hash of whom the row is about, and `never_with` holds other rows' keys.

    `member_id` is whoever opened the link first. Once they have joined, the `answers` are dropped.
    """

    code: str
    community_id: str
    key: str
    answers: Answers | None
    never_with: frozenset[str]
    expires_at: datetime
    member_id: int | None = None


_ANSWERS = TypeAdapter(Answers)


def save(connection: Connection, row: RosterRow) -> None:
    """A row that is there already keeps whoever has opened it."""
    values = vars(row) | {
        "answers": row.answers and _ANSWERS.dump_json(row.answers).decode(),
        "never_with": " ".join(sorted(row.never_with)),
    }
    upsert(connection, roster_rows, values, replacing=["answers", "never_with", "expires_at"])


def claim(connection: Connection, code: str, member_id: int) -> None:
    unopened = update(roster_rows).filter_by(code=code, member_id=None)
    if not connection.execute(unopened.values(member_id=member_id)).rowcount:
        raise Conflict


def get(connection: Connection, code: str) -> RosterRow | None:
    row = connection.execute(select(roster_rows).filter_by(code=code)).first()
    return _from_row(row) if row else None


def of_community(connection: Connection, community_id: str) -> list[RosterRow]:
    return [
        _from_row(row) for row in connection.execute(select(roster_rows).filter_by(community_id=community_id))
    ]


def of_member(connection: Connection, member_id: int) -> list[RosterRow]:
    return [_from_row(row) for row in connection.execute(select(roster_rows).filter_by(member_id=member_id))]


def remove(connection: Connection, codes: Collection[str]) -> None:
    for code in codes:
        connection.execute(delete(roster_rows).filter_by(code=code))


def purge(connection: Connection, now: datetime) -> None:
    """Drop the rows that have expired unused, and whoever only opened one."""
    expired = (roster_rows.c.expires_at <= now, roster_rows.c.answers.is_not(None))
    opened = members.c.id.in_(select(roster_rows.c.member_id).where(*expired))
    connection.execute(delete(members).where(opened, members.c.home_lat.is_(None), ~members.c.organiser))
    connection.execute(delete(roster_rows).where(*expired))


def _from_row(row: Any) -> RosterRow:
    answers = _ANSWERS.validate_json(row.answers) if row.answers else None
    never_with = frozenset(row.never_with.split())
    return RosterRow(row.code, row.community_id, row.key, answers, never_with, row.expires_at, row.member_id)
