"""What a use case works with: one unit of work, in one deployment."""

import secrets
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import TypeVar

from bot import week
from bot.clock import Clock
from bot.message import Message
from bot.region import Region
from bot.settings import Settings
from bot.unit import Unit, run_unit
from locales.voice import Voice
from storage import communities, members
from storage.communities import EVERYONE, Community
from storage.database import Database
from storage.member import Member

T = TypeVar("T")


def new_id() -> str:
    """Short enough for a button, and not to be guessed.

    Made here so that a message can carry it before the commit.
    """
    return secrets.token_urlsafe(9)


def topic_from(member_id: int) -> str:
    """For messages that quote or name a member, so that they can be dropped if that member is erased."""
    return f"from:{member_id}"


def voice_for(member: Member, community: Community) -> Voice:
    return Voice(member.language, community.zone, community.distance_unit)


@dataclass(frozen=True)
class Deployment:
    settings: Settings
    region: Region
    database: Database
    clock: Clock
    online_since: Callable[[], datetime]

    @cached_property
    def everyone(self) -> Community:
        settings = self.settings
        return Community(
            id=EVERYONE,
            name="",
            timezone=settings.timezone.key,
            run_time=settings.run_time,
            currency=settings.currency,
            distance_unit=settings.distance_unit,
            price_per_km=settings.price_per_km,
            toll_per_km=settings.toll_per_km,
        )

    async def perform(self, action: Callable[["Context"], Awaitable[T]]) -> T:
        """Run `action` in a unit of work of its own."""
        return await run_unit(self.database, self.clock, lambda unit: action(Context(unit, self)))


@dataclass(frozen=True)
class Context:
    unit: Unit
    deployment: Deployment

    @property
    def now(self) -> datetime:
        return self.unit.now

    @property
    def settings(self) -> Settings:
        return self.deployment.settings

    @property
    def region(self) -> Region:
        return self.deployment.region

    def save(self, member: Member) -> Member:
        saved = replace(member, version=member.version + 1)
        self.unit.write(members.save, saved)
        return saved

    async def community(self, community_id: str) -> Community:
        return await self.unit.read(communities.get, community_id) or self.deployment.everyone

    async def community_of(self, member: Member) -> Community:
        """The one whose clock and units the member lives by: the latest they joined."""
        joined = await self.unit.read(communities.of_member, member.id)
        return joined[0] if joined else self.deployment.everyone

    def notify(
        self,
        member: Member,
        community: Community,
        message: Message,
        *,
        about: date | None = None,
        bulk: bool = False,
        stale_at: datetime | None = None,
        topic: str | None = None,
        starts: tuple[str, timedelta] | None = None,
    ) -> None:
        """Send an unasked message.

        It waits out quiet hours, unless it is `about` the day of the next departure.
        """
        if member.unreachable:
            return
        held_until = week.quiet_until(member.preferences.quiet_hours, community.zone, self.now)
        if held_until and about and member.commute:
            next_day = next(week.days_ahead(member.commute, community.zone, self.now), about)
            held_until = held_until if about > next_day else None
        self.unit.send(
            member.id,
            message,
            bulk=bulk,
            not_before=held_until,
            stale_at=stale_at,
            topic=topic,
            starts=starts,
        )

    async def tell(
        self, member: Member, view: Callable[[Voice], Message], *, topic: str | None = None
    ) -> None:
        """Send an unasked message that concerns no ride."""
        community = await self.community_of(member)
        self.notify(member, community, view(voice_for(member, community)), topic=topic)

    async def tell_admins(self, view: Callable[[Voice], Message], *, topic: str) -> None:
        """Those who have ever opened the bot, that is: it cannot write first."""
        for admin in (await self.unit.read(members.get_many, self.settings.admins)).values():
            await self.tell(admin, view, topic=topic)
