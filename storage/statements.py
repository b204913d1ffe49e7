"""Two statements that most repositories need."""

from collections.abc import Collection, Iterator, Mapping
from functools import cache, lru_cache
from typing import Any

from sqlalchemy import Connection, Insert, Select, Table, bindparam
from sqlalchemy.sql.elements import ColumnElement

from storage import backend

# Both databases refuse a statement with more than about 32,000 parameters.
BATCH = 5000


def select_among(
    connection: Connection,
    query: Select[Any],
    column: ColumnElement[Any],
    values: Collection[Any],
    **others: Any,
) -> Iterator[Any]:
    """The rows of `query` whose `column` is one of any number of `values`. `others` are its parameters."""
    listed = list(values)
    for start in range(0, len(listed), BATCH):
        yield from connection.execute(
            _among(query, column), others | {"among": listed[start : start + BATCH]}
        )


@lru_cache
def _among(query: Select[Any], column: ColumnElement[Any]) -> Select[Any]:
    """Building a statement costs more than running it, so a query that is a constant is built once."""
    return query.where(column.in_(bindparam("among", expanding=True)))


def put(
    connection: Connection,
    table: Table,
    row: Mapping[str, Any],
    *,
    replacing: Collection[str] = (),
    adding: Collection[str] = (),
) -> None:
    """Insert `row`. Where it clashes with another, only replace or add to the columns named."""
    connection.execute(
        _putting(connection.dialect.name, table, frozenset(replacing), frozenset(adding)), dict(row)
    )


@cache
def _putting(dialect: str, table: Table, replacing: frozenset[str], adding: frozenset[str]) -> Insert:
    statement = backend.upsert(dialect, table)
    changes: dict[str, Any] = {name: statement.excluded[name] for name in sorted(replacing)}
    changes |= {name: table.c[name] + statement.excluded[name] for name in sorted(adding)}
    if not changes:
        return statement.on_conflict_do_nothing()
    return statement.on_conflict_do_update(index_elements=list(table.primary_key), set_=changes)
