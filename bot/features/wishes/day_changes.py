"""Makes the changes to some dates that a member has confirmed."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date, time
from itertools import groupby

from bot.core import jobs, workdays
from bot.core.errors import Refusal, RefusedError
from bot.core.members import commute_of, refresh_boards
from bot.core.unit_of_work import UnitOfWork
from bot.features.offers import answers
from bot.features.profile.editing import update_commute
from bot.features.rides.two_cars import Place
from bot.features.travel import trips
from bot.features.week.editing import add_override
from bot.features.wishes.date_runs import runs
from matching.commuter import Direction, Role
from storage.models.member import Commute, DateOverride, Hours, Member
from storage.models.ride import SeatState
from storage.people.communities import Community
from storage.rides import days, rides, waitlist
from storage.rides.waitlist import WaitlistEntry


def still_ahead(unit: UnitOfWork, member: Member, community: Community, dates: Sequence[date]) -> list[date]:
    """A button may be pressed days after it was sent."""
    today, commute = workdays.today(community.zone, unit.now), commute_of(member)
    ahead = [it for it in dates if it >= today or workdays.trips_ahead(commute, it, community, unit.now)]
    if not ahead:
        raise RefusedError(Refusal.OLD_BUTTON)
    return ahead


def hours_for(commute: Commute, day: date, community: Community) -> Hours:
    """On a day off, those that the member would usually work."""
    return workdays.hours_on(commute, day, community) or commute.weekday_hours.get(
        day.weekday(), commute.hours
    )


async def take_off(
    unit: UnitOfWork, member: Member, community: Community, dates: Sequence[date], trip: Direction | None
) -> None:
    """Whole days become days off. Of a day that has begun, what is left is given up."""
    commute, whole = commute_of(member), []
    for day in dates:
        if trip or workdays.has_begun(commute, day, community, unit.now):
            given_up = [trip] if trip else list(Direction)
            unit.write(days.sit_out, day, member.id, given_up)
            await _give_up(unit, await _places(unit, member, day), given_up)
        else:
            whole.append(day)
    refresh_boards(unit, member)
    for first, last in runs(whole):
        member = add_override(unit, member, community, DateOverride(first, last, None))


def set_hours(
    unit: UnitOfWork,
    member: Member,
    community: Community,
    dates: Sequence[date],
    new: Mapping[Direction, time],
) -> Member:
    """Each date keeps whichever of its times is not `new`."""
    commute = commute_of(member)

    def changed(day: date) -> Hours:
        hours = hours_for(commute, day, community)
        return Hours(new.get(Direction.TO_WORK, hours.arrive), new.get(Direction.TO_HOME, hours.leave))

    for hours, alike in groupby(dates, changed):
        for first, last in runs(list(alike)):
            member = add_override(unit, member, community, DateOverride(first, last, hours))
    return member


async def travel_as(
    unit: UnitOfWork, member: Member, community: Community, dates: Sequence[date], role: Role
) -> Member:
    """Ride, or drive, on those dates. A day off is a working day again, and a seat in the other role goes."""
    commute, today = commute_of(member), workdays.today(community.zone, unit.now)
    member = set_hours(
        unit, member, community, [it for it in dates if not workdays.hours_on(commute, it, community)], {}
    )
    roles = {day: it for day, it in commute.role_by_date.items() if day >= today - workdays.DAY}
    roles = {day: it for day, it in (roles | dict.fromkeys(dates, role)).items() if it != commute.role}
    if roles != commute.role_by_date:
        member = update_commute(unit, member, role_by_date=roles)
    for day in dates:
        places = await _places(unit, member, day)
        wrong = [it for it in places if (it.ride.driver_id == member.id) is (role is Role.PASSENGER)]
        await _give_up(unit, wrong, list(Direction))
        unit.write(days.clear_sit_outs, day, member.id, list(Direction))
    for day in dates[1:] if role is Role.PASSENGER else ():
        if (day - today).days <= max(unit.settings.days_ahead, 1):
            unit.write(
                waitlist.add, WaitlistEntry(member.id, day, waitlist.UNTOLD, unit.now, without_car=True)
            )
    unit.schedule(jobs.review(member.id, unit.now))
    return member


async def _places(unit: UnitOfWork, member: Member, day: date) -> list[Place]:
    own = await unit.read(rides.open_for, member.id)
    return [Place(ride, seat) for ride in own if ride.date == day and (seat := ride.seat_of(member.id))]


async def _give_up(unit: UnitOfWork, places: Sequence[Place], directions: Collection[str]) -> None:
    for place in places:
        if left := answers.cancellable(unit, [place]).intersection(directions):
            await answers.give_up(unit, [place], left, SeatState.DECLINED)
            ride = await unit.read(rides.get, place.ride.id)
            if ride and ride.trips and ride.trips[-1].ends <= unit.now:
                # While the morning's ride is open, its driver cannot be given a seat home.
                await trips.finish(unit, ride.id)
