"""People who have agreed to share a car, and what each thinks of the other."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from sqlalchemy import Connection, Row, bindparam, select, update

from storage.statements import is_one_of, select_in, upsert
from storage.tables.people import companions


class Opinion(StrEnum):
    """Whether a member would ride with a companion again."""

    AGAIN = "again"
    FINE = "fine"
    NEVER = "never"


RATED = select(companions).where(is_one_of(companions.c.opinion, Opinion.AGAIN, Opinion.NEVER))
_OF_MEMBER = select(companions).where(companions.c.member_id == bindparam("id"))


@dataclass(frozen=True)
class Companion:
    """One member's view of another. Buttons carry its `id`, which keeps Telegram ids out of them."""

    id: str
    member_id: int
    other_id: int
    opinion: Opinion | None = None


def add(connection: Connection, companion: Companion) -> None:
    """Nothing changes if they have met before."""
    row = {"id": companion.id, "member_id": companion.member_id, "other_id": companion.other_id}
    upsert(connection, companions, row)


def block(connection: Connection, companion: Companion) -> None:
    """Whether or not they have met."""
    add(connection, companion)
    pair = update(companions).filter_by(member_id=companion.member_id, other_id=companion.other_id)
    connection.execute(pair.values(opinion=Opinion.NEVER))


def get(connection: Connection, companion_id: str) -> Companion | None:
    row = connection.execute(select(companions).where(companions.c.id == companion_id)).first()
    return _companion(row) if row else None


def of_member(connection: Connection, member_id: int) -> dict[int, Companion]:
    rows = connection.execute(_OF_MEMBER, {"id": member_id})
    return {row.other_id: _companion(row) for row in rows}


def with_opinions(connection: Connection, member_ids: Collection[int]) -> list[Companion]:
    return [_companion(row) for row in select_in(connection, RATED, companions.c.member_id, member_ids)]


def rate(connection: Connection, companion_id: str, opinion: Opinion) -> None:
    connection.execute(update(companions).where(companions.c.id == companion_id).values(opinion=opinion))


def _companion(row: Row[Any]) -> Companion:
    return Companion(row.id, row.member_id, row.other_id, Opinion(row.opinion) if row.opinion else None)
