"""Forgetting what is no longer needed."""

from collections.abc import Collection
from datetime import datetime

from sqlalchemy import Connection, delete, select

from storage.aliases import AliasState
from storage.outbox import Letter
from storage.statements import select_among
from storage.tables.people import aliases, conversations, members, reports
from storage.tables.queues import outbox
from storage.tables.rides import refusals, rides, sit_outs, waiting


def purge(connection: Connection, before: datetime) -> None:
    """Drop older rides and all that was noted about those days, with forms and reports left unfinished."""
    for table in (rides, refusals, sit_outs, waiting):
        connection.execute(delete(table).where(table.c.date < before.date()))
    connection.execute(delete(reports).where(reports.c.created_at < before))
    abandoned = select(conversations.c.member_id).where(conversations.c.changed_at < before)
    connection.execute(delete(members).where(members.c.home_lat.is_(None), members.c.id.in_(abandoned)))
    connection.execute(delete(conversations).where(conversations.c.changed_at < before))
    talking = select(conversations.c.member_id)
    connection.execute(
        delete(aliases).where(aliases.c.state == AliasState.SUGGESTED, aliases.c.owner_id.not_in(talking))
    )


def undelivered(connection: Connection, topics: Collection[str]) -> list[Letter]:
    """Without their attachments."""
    query = select(outbox.c.chat_id, outbox.c.content, outbox.c.due_at, outbox.c.topic)
    return [Letter(**row._asdict()) for row in select_among(connection, query, outbox.c.topic, topics)]
