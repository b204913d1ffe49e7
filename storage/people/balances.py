"""What members owe each other, and each one's totals. Both outlive the rides that made them."""

from collections.abc import Collection
from dataclasses import asdict, dataclass, replace

from sqlalchemy import Connection, bindparam, delete, func, or_, select

from storage.errors import Conflict
from storage.statements import select_in, upsert
from storage.tables.people import balances, tallies

_OF_MEMBER = (
    select(balances)
    .where(or_(balances.c.first_id == bindparam("id"), balances.c.second_id == bindparam("id")))
    .where(balances.c.cents != 0)
    .order_by(*balances.primary_key)
)
_FIRST_OWES = select(balances).where(balances.c.cents > 0)
_SECOND_OWES = select(balances).where(balances.c.cents < 0)


@dataclass(frozen=True)
class Debt:
    """What one member owes another, in the currency's smallest unit."""

    debtor_id: int
    creditor_id: int
    currency: str
    cents: int

    def other_than(self, member_id: int) -> int:
        return self.creditor_id if member_id == self.debtor_id else self.debtor_id


@dataclass(frozen=True)
class Totals:
    """A member's days, distance and savings in one currency, over all their rides."""

    member_id: int
    currency: str
    days_driven: int
    days_ridden: int
    metres: int
    saved_metres: int
    saved_cents: int


def charge(connection: Connection, debt: Debt) -> None:
    upsert(connection, balances, _balance(debt), adding=["cents"])


def settle(connection: Connection, debt: Debt) -> None:
    """Clear a balance, provided that it still stands at this very amount."""
    if not connection.execute(delete(balances).filter_by(**_balance(debt))).rowcount:
        raise Conflict


def debts_of(connection: Connection, member_id: int) -> list[Debt]:
    """What the member owes and is owed."""
    return [
        Debt(first, second, currency, cents) if cents > 0 else Debt(second, first, currency, -cents)
        for first, second, currency, cents in connection.execute(_OF_MEMBER, {"id": member_id})
    ]


def debts_onward(connection: Connection, member_id: int, most_members: int) -> list[Debt]:
    """What the member owes, what those creditors owe, and so on, as far as so many members."""
    found: list[Debt] = []
    seen, debtors = {member_id}, {member_id}
    while debtors and len(seen) <= most_members:
        owing = select_in(connection, _FIRST_OWES, balances.c.first_id, debtors)
        debts = [Debt(*row) for row in owing]
        owing = select_in(connection, _SECOND_OWES, balances.c.second_id, debtors)
        debts += [Debt(row.second_id, row.first_id, row.currency, -row.cents) for row in owing]
        found += debts
        debtors = {debt.creditor_id for debt in debts} - seen
        seen |= debtors
    return found


def reduce(connection: Connection, debt: Debt, cents: int) -> None:
    """Take so much off a balance, provided that it still stands at this very amount."""
    settle(connection, debt)
    if cents < debt.cents:
        charge(connection, replace(debt, cents=debt.cents - cents))


def add_totals(connection: Connection, totals: Totals) -> None:
    row = asdict(totals)
    upsert(connection, tallies, row, adding=row.keys() - {"member_id", "currency"})


def totals_of(connection: Connection, member_id: int) -> list[Totals]:
    return [Totals(*row) for row in connection.execute(select(tallies).filter_by(member_id=member_id))]


def driving_balances(connection: Connection, member_ids: Collection[int]) -> dict[int, int]:
    """How many more days each has driven than ridden."""
    query = select(tallies.c.member_id, func.sum(tallies.c.days_driven - tallies.c.days_ridden))
    rows = select_in(connection, query.group_by(tallies.c.member_id), tallies.c.member_id, member_ids)
    return {row[0]: int(row[1]) for row in rows}


def _balance(debt: Debt) -> dict[str, object]:
    first, second = sorted((debt.debtor_id, debt.creditor_id))
    cents = debt.cents if first == debt.debtor_id else -debt.cents
    return {"first_id": first, "second_id": second, "currency": debt.currency, "cents": cents}
