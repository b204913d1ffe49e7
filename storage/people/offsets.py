"""Debts that were cancelled in a circle, and those that are kept out of one because they may be paid."""

from collections.abc import Collection
from dataclasses import asdict, dataclass
from datetime import date

from sqlalchemy import Connection, bindparam, delete, insert, select

from storage.people.balances import Debt
from storage.statements import select_in, upsert
from storage.tables.people import offsets, payment_claims

_OF_MEMBER = (
    select(offsets)
    .where(offsets.c.member_id == bindparam("id"), offsets.c.date >= bindparam("since"))
    .order_by(offsets.c.date)
)


@dataclass(frozen=True)
class Offset:
    """One member's part in a circle: so much less is owed to them by one, and by them to another."""

    id: str
    member_id: int
    debtor_id: int
    creditor_id: int
    currency: str
    cents: int
    date: date


def add(connection: Connection, offset: Offset) -> None:
    connection.execute(insert(offsets), asdict(offset))


def of_member(connection: Connection, member_id: int, since: date) -> list[Offset]:
    return [Offset(*row) for row in connection.execute(_OF_MEMBER, {"id": member_id, "since": since})]


def claim(connection: Connection, debt: Debt) -> None:
    """The debtor says that they have paid."""
    upsert(connection, payment_claims, _claim(debt))


def end_claim(connection: Connection, debt: Debt) -> None:
    connection.execute(delete(payment_claims).filter_by(**_claim(debt)))


def claimed(connection: Connection, debtor_ids: Collection[int]) -> set[tuple[int, int, str]]:
    """As debtor, creditor and currency."""
    rows = select_in(connection, select(payment_claims), payment_claims.c.debtor_id, debtor_ids)
    return {(row.debtor_id, row.creditor_id, row.currency) for row in rows}


def _claim(debt: Debt) -> dict[str, object]:
    return {"debtor_id": debt.debtor_id, "creditor_id": debt.creditor_id, "currency": debt.currency}
