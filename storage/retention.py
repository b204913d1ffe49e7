"""Deleting rows that are older than the retention period."""

from datetime import datetime

from sqlalchemy import Connection, delete, select

from storage.people.aliases import AliasState
from storage.tables.people import aliases, conversations, detour_requests, members, offsets, reports
from storage.tables.queues import keyed_messages
from storage.tables.rides import refusals, rides, sit_outs, waiting


def purge(connection: Connection, before: datetime) -> None:
    """Drop older rides and all that was noted about those days, with forms and reports left unfinished."""
    for table in (rides, refusals, sit_outs, waiting, offsets, detour_requests):
        connection.execute(delete(table).where(table.c.date < before.date()))
    connection.execute(delete(reports).where(reports.c.created_at < before))
    connection.execute(delete(keyed_messages).where(keyed_messages.c.changed_at < before))
    abandoned = select(conversations.c.member_id).where(conversations.c.changed_at < before)
    connection.execute(
        delete(members).where(members.c.home_lat.is_(None), ~members.c.organiser, members.c.id.in_(abandoned))
    )
    connection.execute(delete(conversations).where(conversations.c.changed_at < before))
    talking = select(conversations.c.member_id)
    connection.execute(
        delete(aliases).where(aliases.c.state == AliasState.SUGGESTED, aliases.c.owner_id.not_in(talking))
    )
