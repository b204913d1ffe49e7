"""All that every update needs to know about who sent it, in one statement."""

from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select

from storage.communities import LATEST_FIRST, Community
from storage.conversations import STATE, Conversation
from storage.member import Member
from storage.members import PROFILE
from storage.tables.people import communities, conversations, members, memberships

_BY_ID = (
    select(members.c.profile, conversations.c.state, communities)
    .select_from(members.outerjoin(conversations).outerjoin(memberships).outerjoin(communities))
    .where(members.c.id == bindparam("id"))
    .order_by(*LATEST_FIRST)
)


class Speaker(NamedTuple):
    """`community` is the one that they joined last."""

    member: Member
    conversation: Conversation | None
    community: Community | None


def get(connection: Connection, member_id: int) -> Speaker | None:
    row = connection.execute(_BY_ID, {"id": member_id}).first()
    if row is None:
        return None
    profile, state, *community = row
    return Speaker(
        PROFILE.validate_json(profile),
        STATE.validate_json(state) if state else None,
        Community(*community) if row.id else None,
    )
