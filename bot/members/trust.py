"""Favourites, blocks, reports and suspensions."""

from bot.context import Context, new_id, topic_from
from bot.members import profile
from bot.refusal import RefusedError, Why
from bot.views import companions as view
from bot.views import organiser
from storage import companions, members, reports, standing
from storage.companions import Companion, Opinion
from storage.member import Member
from storage.reports import Report


async def companion(context: Context, member: Member, companion_id: str) -> tuple[Companion, Member]:
    """The one gate to another member: the two must have agreed to share a car."""
    found = await context.unit.read(companions.get, companion_id)
    other = (
        await context.unit.read(members.get, found.other_id)
        if found and found.member_id == member.id
        else None
    )
    if found is None or other is None:
        raise RefusedError(Why.OLD_BUTTON)
    return found, other


async def named_companions(context: Context, member: Member) -> list[tuple[Companion, str]]:
    """Those blocked come first, so that a block can always be lifted."""
    known = await context.unit.read(companions.of_member, member.id)
    others = await context.unit.read(members.get_many, known)
    named = [(known[key], other.name) for key, other in others.items()]
    return sorted(named, key=lambda pair: (pair[0].opinion is not Opinion.NEVER, pair[1]))


async def rate(context: Context, member: Member, companion_id: str, opinion: Opinion) -> Member:
    found, other = await companion(context, member, companion_id)
    context.unit.write(companions.rate, found.id, opinion)
    if opinion is Opinion.NEVER:
        profile.update(context, member)
        for seat in await context.unit.read(standing.of_member, member.id):
            if seat.other_than(member.id) == other.id:
                context.unit.write(standing.end, seat)
    return other


async def report(context: Context, member: Member, companion_id: str, text: str) -> None:
    other = await rate(context, member, companion_id, Opinion.NEVER)
    filed = Report(new_id(), member.id, other.id, text, context.now)
    context.unit.write(reports.add, filed)
    await context.tell_admins(
        lambda say: organiser.report(say, filed, member.name, other.name), topic=topic_from(member.id)
    )


async def open_reports(context: Context, limit: int) -> list[tuple[Report, str, str]]:
    """The oldest, each with the names of who made it and whom it is about."""
    found = await context.unit.read(reports.oldest, limit)
    people = await context.unit.read(
        members.get_many, {key for it in found for key in (it.reporter_id, it.about_id)}
    )
    return [(it, people[it.reporter_id].name, people[it.about_id].name) for it in found]


async def judge(context: Context, report_id: str, *, suspend: bool) -> Member | None:
    """Close a report. Returns whoever is suspended by it."""
    filed = await context.unit.read(reports.get, report_id)
    if filed is None:
        raise RefusedError(Why.ALREADY_DONE)
    context.unit.write(reports.close, filed.id)
    return await set_suspended(context, filed.about_id, suspended=True) if suspend else None


async def set_suspended(context: Context, member_id: int, *, suspended: bool) -> Member | None:
    member = await context.unit.read(members.get, member_id)
    if member is None or member.suspended is suspended:
        return member
    await context.tell(member, lambda say: view.suspension(say, suspended=suspended))
    return profile.update(context, member, suspended=suspended)
