"""Messages that a member did not ask for. They respect quiet hours."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime

from bot.core import workdays
from bot.core.communities import community_of
from bot.core.messages.message import Message
from bot.core.unit_of_work import UnitOfWork
from locales.localizer import Localizer
from storage.models.member import Member
from storage.people import members
from storage.people.communities import Community


def topic_from(member_id: int) -> str:
    """For messages that quote or name a member, so that they can be dropped if that member is erased."""
    return f"from:{member_id}"


def localizer_for(member: Member, community: Community) -> Localizer:
    """The member's language, with the community's time zone and distance unit."""
    return Localizer(member.language, community.zone, community.distance_unit)


def notify(
    unit: UnitOfWork,
    member: Member,
    community: Community,
    message: Message,
    *,
    about: date | None = None,
    bulk: bool = False,
    stale_at: datetime | None = None,
    topic: str | None = None,
    wakes: bool = False,
) -> None:
    """Send an unasked message. It waits out quiet hours, unless it is `about` the next departure's day.

    It then makes no sound, unless it `wakes`.
    """
    if member.unreachable:
        return
    held_until = workdays.quiet_until(member.preferences.quiet_hours, community.zone, unit.now)
    if held_until and about and member.commute:
        next_day = next(workdays.days_ahead(member.commute, community, unit.now), about)
        if about <= next_day:
            held_until, message = None, replace(message, silent=message.silent or not wakes)
    unit.send(member.id, message, bulk=bulk, not_before=held_until, stale_at=stale_at, topic=topic)


async def tell(
    unit: UnitOfWork, member: Member, view: Callable[[Localizer], Message], *, topic: str | None = None
) -> None:
    """Send an unasked message that concerns no ride, in the member's language. It rings if it has buttons."""
    community = await community_of(unit, member)
    message = view(localizer_for(member, community))
    notify(unit, member, community, replace(message, silent=not message.buttons), topic=topic)


async def tell_admins(unit: UnitOfWork, view: Callable[[Localizer], Message], *, topic: str) -> None:
    for admin in await admins(unit):
        await tell(unit, admin, view, topic=topic)


async def admins(unit: UnitOfWork) -> list[Member]:
    """The organisers of everything who have ever opened the bot, which cannot write first."""
    listed = await unit.read(members.get_many, unit.settings.admins)
    return list((listed | {it.id: it for it in await unit.read(members.organisers) if it.admin}).values())
