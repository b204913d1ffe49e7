"""Statement builders that the repositories share: upserts, and IN lists of any length."""

import json
from collections.abc import Collection, Iterator, Mapping
from functools import cache, lru_cache
from typing import Any

from sqlalchemy import Connection, Insert, Select, Table, bindparam, func, literal, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.sql.elements import ColumnElement

# Both databases refuse a statement with more than about 32,000 parameters.
_BATCH = 5000
_LONG = 50


def is_one_of(column: ColumnElement[Any], *constants: object) -> ColumnElement[bool]:
    """Given plain values, `in_` would rewrite the statement's text each time that it runs."""
    return column.in_([literal(it, column.type) for it in constants])


def select_in(
    connection: Connection,
    query: Select[Any],
    column: ColumnElement[Any],
    values: Collection[Any],
    **others: Any,
) -> Iterator[Any]:
    """The rows of `query` whose `column` is one of any number of `values`. `others` are its parameters."""
    listed = list(values)
    if len(listed) > _LONG and connection.dialect.name == "sqlite":
        yield from connection.execute(_in_json(query, column), others | {"among": json.dumps(listed)}).all()
        return
    for start in range(0, len(listed), _BATCH):
        yield from connection.execute(
            _with_in_clause(query, column), others | {"among": listed[start : start + _BATCH]}
        ).all()


@lru_cache
def _with_in_clause(query: Select[Any], column: ColumnElement[Any]) -> Select[Any]:
    """Building a statement costs more than running it, so a query that is a constant is built once."""
    return query.where(column.in_(bindparam("among", expanding=True)))


@lru_cache
def _in_json(query: Select[Any], column: ColumnElement[Any]) -> Select[Any]:
    """One parameter in place of a thousand, which take longer to bind than their rows take to find."""
    return query.where(column.in_(select(func.json_each(bindparam("among")).table_valued("value"))))


def upsert(
    connection: Connection,
    table: Table,
    row: Mapping[str, Any],
    *,
    replacing: Collection[str] = (),
    adding: Collection[str] = (),
) -> None:
    """Insert `row`. Where it clashes with another, only replace or add to the columns named."""
    connection.execute(
        _upsert_statement(connection.dialect.name, table, frozenset(replacing), frozenset(adding)), dict(row)
    )


@cache
def _upsert_statement(
    dialect: str, table: Table, replacing: frozenset[str], adding: frozenset[str]
) -> Insert:
    statement = _dialect_insert(dialect, table)
    changes: dict[str, Any] = {name: statement.excluded[name] for name in sorted(replacing)}
    changes |= {name: table.c[name] + statement.excluded[name] for name in sorted(adding)}
    if not changes:
        return statement.on_conflict_do_nothing()
    return statement.on_conflict_do_update(index_elements=list(table.primary_key), set_=changes)


def insert_new(connection: Connection, table: Table) -> sqlite.Insert | postgresql.Insert:
    """An INSERT that skips rows whose key is taken."""
    return _insert_new(connection.dialect.name, table)


@cache
def _insert_new(dialect: str, table: Table) -> sqlite.Insert | postgresql.Insert:
    return _dialect_insert(dialect, table).on_conflict_do_nothing()


def _dialect_insert(dialect: str, table: Table) -> sqlite.Insert | postgresql.Insert:
    """An INSERT that takes `on_conflict_do_update` and `on_conflict_do_nothing` on either database."""
    return sqlite.insert(table) if dialect == "sqlite" else postgresql.insert(table)
