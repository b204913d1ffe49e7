"""A member with their open form and community, read in one statement for each update."""

from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select

from storage.models.member import Member
from storage.people.communities import LATEST_FIRST, Community, from_row
from storage.people.conversations import STATE, Conversation
from storage.people.members import parsed
from storage.tables.people import communities, conversations, members, memberships

_BY_ID = (
    select(members.c.profile, conversations.c.state, communities)
    .select_from(members.outerjoin(conversations).outerjoin(memberships).outerjoin(communities))
    .where(members.c.id == bindparam("id"))
    .order_by(*LATEST_FIRST)
)


class Session(NamedTuple):
    """A member, their open form, and the community that they joined last."""

    member: Member
    conversation: Conversation | None
    community: Community | None


def get(connection: Connection, member_id: int) -> Session | None:
    row = connection.execute(_BY_ID, {"id": member_id}).first()
    if row is None:
        return None
    profile, state, *community = row
    return Session(
        parsed(profile),
        STATE.validate_json(state) if state else None,
        from_row(community) if row.id else None,
    )
