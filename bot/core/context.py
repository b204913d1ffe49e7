"""The long-lived objects of one running process."""

from dataclasses import dataclass, field
from functools import cached_property

from bot.core.clock import Clock
from bot.core.metrics import Metric
from bot.core.outages import DatabaseRetry, TelegramStatus
from bot.core.region import Region
from bot.core.settings import Settings
from storage.database import Database, Write
from storage.people.communities import EVERYONE, Community, Scheme


@dataclass(frozen=True)
class AppContext:
    """What all units of work in a process share. None of it belongs to one update or job."""

    settings: Settings
    region: Region
    database: Database
    clock: Clock
    retry: DatabaseRetry = field(default_factory=DatabaseRetry, init=False)
    metrics: dict[Metric, float] = field(default_factory=lambda: dict.fromkeys(Metric, 0.0), init=False)

    @cached_property
    def telegram(self) -> TelegramStatus:
        return TelegramStatus(self.clock)

    @cached_property
    def everyone(self) -> Community:
        """The open community, which the settings describe."""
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
            driver_extra_minutes=settings.driver_extra_minutes,
            walk_metres=settings.walk_metres,
            ride_home_text=settings.ride_home_text,
            members_invite=not settings.closed,
            scheme=Scheme(holidays=settings.holidays),
        )

    async def commit_with_retry(self, write: Write) -> None:
        """Commit one write outside any unit of work, waiting out any trouble with the database."""
        await self.retry(lambda: self.database.commit(write))
