"""A community's daily counts. They name nobody."""

from collections import Counter
from collections.abc import Mapping
from datetime import date

from sqlalchemy import Connection, func, select

from storage.statements import upsert
from storage.tables.people import figures


def add(connection: Connection, community_id: str, day: date, amounts: Mapping[str, int]) -> None:
    for name, amount in amounts.items():
        row = {"community_id": community_id, "date": day, "name": name, "amount": amount}
        upsert(connection, figures, row, adding=["amount"])


def replace(connection: Connection, community_id: str, day: date, amounts: Mapping[str, int]) -> None:
    for name, amount in amounts.items():
        row = {"community_id": community_id, "date": day, "name": name, "amount": amount}
        upsert(connection, figures, row, replacing=["amount"])


def since(connection: Connection, community_id: str, first: date) -> Counter[str]:
    query = (
        select(figures.c.name, func.sum(figures.c.amount))
        .where(figures.c.community_id == community_id, figures.c.date >= first)
        .group_by(figures.c.name)
    )
    return Counter({name: int(amount) for name, amount in connection.execute(query)})


def by_date(connection: Connection, community_id: str) -> dict[date, Counter[str]]:
    query = select(figures).where(figures.c.community_id == community_id)
    found: dict[date, Counter[str]] = {}
    for row in connection.execute(query.order_by(figures.c.date)):
        found.setdefault(row.date, Counter())[row.name] = row.amount
    return found
