"""Two statements that most repositories need."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from sqlalchemy import Connection, Row, Select, Table
from sqlalchemy.sql.elements import ColumnElement

from storage import backend

# Both databases refuse a statement with more than about 32,000 parameters.
BATCH = 5000


def select_among(
    connection: Connection, query: Select[Any], column: ColumnElement[Any], values: Collection[Any]
) -> Iterator[Row[Any]]:
    """The rows of `query` whose `column` is one of any number of `values`."""
    listed = list(values)
    for start in range(0, len(listed), BATCH):
        yield from connection.execute(query.where(column.in_(listed[start : start + BATCH])))


def put(
    connection: Connection,
    table: Table,
    row: Mapping[str, Any],
    *,
    replacing: Collection[str] = (),
    adding: Collection[str] = (),
) -> None:
    """Insert `row`. Where it clashes with another, only replace or add to the columns named."""
    statement = backend.upsert(connection, table)
    changes: dict[str, Any] = {name: statement.excluded[name] for name in replacing}
    changes |= {name: table.c[name] + statement.excluded[name] for name in adding}
    if changes:
        statement = statement.on_conflict_do_update(index_elements=list(table.primary_key), set_=changes)
    else:
        statement = statement.on_conflict_do_nothing()
    connection.execute(statement, dict(row))
