"""Changes a member's hours for a weekday or for some dates."""

from datetime import date, time, timedelta

from bot.core import workdays
from bot.core.errors import Refusal, RefusedError
from bot.core.members import commute_of
from bot.core.unit_of_work import UnitOfWork
from bot.features.profile.editing import update_commute
from matching.commuter import Direction
from storage.models.member import DateOverride, Hours, Member
from storage.people.communities import Community

MOST_OVERRIDES = 100
OTHER_DEPARTURES = [timedelta(minutes=it) for it in (-120, -60, -30, 30, 60, 90, 120, 180)]


def set_weekday_hours(unit: UnitOfWork, member: Member, weekday: int, hours: Hours) -> Member:
    commute = commute_of(member)
    special = {
        day: it for day, it in (commute.weekday_hours | {weekday: hours}).items() if it != commute.hours
    }
    return update_commute(unit, member, weekday_hours=special, days=commute.days | {weekday})


def add_override(unit: UnitOfWork, member: Member, community: Community, change: DateOverride) -> Member:
    """Other hours, or days off. Earlier changes that this one covers are dropped, as are those gone by."""
    kept = [
        it
        for it in overrides_ahead(unit, member, community)
        if not change.first <= it.first <= it.last <= change.last
    ]
    if len(kept) >= MOST_OVERRIDES:
        raise RefusedError(Refusal.TOO_MANY_CHANGES)
    return update_commute(unit, member, changes=(*kept, change))


def overrides_ahead(unit: UnitOfWork, member: Member, community: Community) -> list[DateOverride]:
    """The member's dated changes that are not over."""
    yesterday = workdays.today(community.zone, unit.now) - workdays.DAY
    return [it for it in commute_of(member).changes if it.last >= yesterday]


def next_whole_day(unit: UnitOfWork, member: Member, community: Community) -> date | None:
    """The first date after today on which the member travels."""
    today = workdays.today(community.zone, unit.now)
    return next(
        (day for day in workdays.days_ahead(commute_of(member), community, unit.now) if day > today),
        None,
    )


def other_departures(unit: UnitOfWork, member: Member, community: Community, day: date) -> list[time]:
    """Times around the member's own at which they could still leave work that day."""
    trips = workdays.trips_on(commute_of(member), day, community)
    if (leaves := trips.get(Direction.TO_HOME)) is None or unit.now > leaves + max(OTHER_DEPARTURES):
        raise RefusedError(Refusal.RIDE_OVER)
    first = max(unit.now, trips.get(Direction.TO_WORK, unit.now))
    return [(leaves + it).astimezone(community.zone).time() for it in OTHER_DEPARTURES if leaves + it > first]


def move_departure(unit: UnitOfWork, member: Member, community: Community, day: date, at: time) -> None:
    hours = workdays.hours_on(commute_of(member), day, community)
    if hours is None or day < workdays.today(community.zone, unit.now) - workdays.DAY:
        raise RefusedError(Refusal.RIDE_OVER)
    add_override(
        unit, member, community, DateOverride(day, day, Hours(hours.arrive, at.replace(tzinfo=None)))
    )
