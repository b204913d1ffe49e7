"""Makes one community of two."""

from sqlalchemy import Connection, delete, select, update

from storage.errors import Conflict
from storage.statements import upsert
from storage.tables import people, punctuality, rides

_COUNTS = {people.figures: "amount", punctuality.leg_counts: "legs"}
# Each with the column that a community holds once.
_ONCE_EACH = {people.memberships: "member_id", people.member_links: "member_id", people.roster_rows: "key"}


def merge(connection: Connection, source_id: str, target_id: str) -> None:
    """Give the target all that the source has, and delete the source. Counts add up."""
    for table, count in _COUNTS.items():
        for row in connection.execute(select(table).filter_by(community_id=source_id)).mappings().all():
            upsert(connection, table, {**row, "community_id": target_id}, adding=[count])
        connection.execute(delete(table).filter_by(community_id=source_id))
    for table, name in _ONCE_EACH.items():
        held = select(table.c[name]).filter_by(community_id=target_id).correlate(None)
        connection.execute(delete(table).filter_by(community_id=source_id).where(table.c[name].in_(held)))
    for table in (*_ONCE_EACH, people.invitations, rides.rides):
        connection.execute(update(table).filter_by(community_id=source_id).values(community_id=target_id))
    if not connection.execute(delete(people.communities).filter_by(id=source_id)).rowcount:
        raise Conflict
