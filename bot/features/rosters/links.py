"""Makes a roster's personal links, and lets each be used once."""

import secrets
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from bot.core.errors import Refusal, RefusedError
from bot.core.ids import new_id
from bot.core.members import save_member
from bot.core.unit_of_work import UnitOfWork
from bot.features.communities import membership
from bot.features.rosters.upload import Invitee
from storage.models.member import Member
from storage.people import companions, roster_rows
from storage.people.communities import Community
from storage.people.companions import Companion
from storage.people.roster_rows import Answers, RosterRow

PREFIX = "r-"
VALID_FOR = timedelta(days=30)


async def outdated(unit: UnitOfWork, community: Community, invitees: Sequence[Invitee]) -> list[RosterRow]:
    """The unused links of earlier uploads whose people are not invited by this one."""
    keys = {it.key for it in invitees}
    return [
        it
        for it in await unit.read(roster_rows.of_community, community.id)
        if it.answers and it.key not in keys
    ]


async def issue(
    unit: UnitOfWork, community: Community, invitees: Sequence[Invitee], *, keep_others: bool
) -> dict[str, str | None]:
    """By key, each invitee's code, or None if they have joined. Whoever has a link keeps it."""
    known = {it.key: it for it in await unit.read(roster_rows.of_community, community.id)}
    if not keep_others:
        unit.at_commit(roster_rows.remove, [it.code for it in await outdated(unit, community, invitees)])
    codes: dict[str, str | None] = {}
    for invitee in (it for it in invitees if it.answers):
        earlier = known.get(invitee.key)
        code = earlier.code if earlier else PREFIX + secrets.token_urlsafe(16)
        answers = None if earlier and earlier.answers is None else invitee.answers
        unit.at_commit(
            roster_rows.save,
            RosterRow(code, community.id, invitee.key, answers, invitee.never_with, unit.now + VALID_FOR),
        )
        codes[invitee.key] = code if answers else None
    return codes


async def open_link(unit: UnitOfWork, member: Member, code: str) -> tuple[Member, RosterRow, Answers]:
    """The first to open a link has it, so that passing it on afterwards shows nobody their home."""
    row = await unit.read(roster_rows.get, code)
    if (
        row is None
        or row.answers is None
        or row.expires_at <= unit.now
        or row.member_id not in (None, member.id)
    ):
        raise RefusedError(Refusal.LINK_USED)
    member = member if member.version else save_member(unit, member)
    if row.member_id is None:
        unit.write(roster_rows.claim, code, member.id)
    return member, row, row.answers


async def use(unit: UnitOfWork, member: Member, row: RosterRow) -> None:
    """Join the row's community, drop its answers, and keep apart those whom the roster says."""
    others = [it for it in await unit.read(roster_rows.of_community, row.community_id) if it.answers is None]
    for other in others:
        for one, two in ((row, other), (other, row)):
            ids = [member.id if it is row else it.member_id for it in (one, two)]
            if two.key in one.never_with and ids[0] and ids[1] and ids[0] != ids[1]:
                unit.write(companions.block, Companion(new_id(), ids[0], ids[1]))
    unit.write(roster_rows.save, replace(row, answers=None))
    membership.join(unit, member, row.community_id)
