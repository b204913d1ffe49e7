"""A member asks for a match."""

import asyncio
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from itertools import islice

from bot import week
from bot.context import Context
from bot.refusal import RefusedError, Why
from bot.region import Region
from bot.rides import reach, regulars, search, states
from bot.rides.day import Day, commute_of
from bot.rides.publish import publish
from bot.rides.search import Option
from bot.views.no_match import NoMatch
from matching.commuter import Commuter, Direction, Role
from matching.plan import Cause
from storage import communities, days, rides
from storage.communities import Community
from storage.days import Wait
from storage.member import Member
from storage.ride import Ride, SeatState

# Unless the member names the day, one whose first trip is nearer than this is taken as begun.
TOO_SOON = timedelta(minutes=30)
DAYS_OFFERED = 6


@dataclass(frozen=True)
class Offered:
    """The offer is on its way."""


@dataclass(frozen=True)
class AlreadyRiding:
    rides: list[Ride]


@dataclass(frozen=True)
class NotTravelling:
    """The member has no trip left that day."""


Outcome = Offered | AlreadyRiding | NotTravelling | NoMatch


def coming_days(member: Member, community: Community, context: Context) -> list[date]:
    return list(islice(week.days_ahead(commute_of(member), community.zone, context.now), DAYS_OFFERED))


async def waits(context: Context, member: Member, community: Community) -> list[Wait]:
    """The coming days for which the member is in line."""
    first = week.today(community.zone, context.now) - week.DAY
    found = await context.unit.read(days.waits_of, member.id, first)
    return [it for it in found if week.trips_ahead(commute_of(member), it.date, community.zone, context.now)]


async def usual_day(context: Context, member: Member, community: Community) -> date | None:
    """The next day not yet begun, unless the member got a lift to work and has no way home."""
    for day in coming_days(member, community, context):
        if min(week.trips_on(commute_of(member), day, community.zone).values()) > context.now + TOO_SOON:
            return day
        snapshot = await Day.load(context, community, day, [member.id])
        traveller = snapshot.travellers[member.id]
        needs_lift = snapshot.role(member.id) is Role.PASSENGER and snapshot.unbooked(member.id)
        if needs_lift and traveller.bookings:
            return day
    return None


async def team_sizes(context: Context, member: Member, community: Community, when: date) -> range:
    """The numbers of passengers that the member could choose between, if they are free to drive that day."""
    day = await Day.load(context, community, when, [member.id])
    free = day.changing(member.id, sitting_out=frozenset()).free(member.id)
    return range(1, free.seats + 1) if free and free.role is not Role.PASSENGER else range(0)


async def ask(
    context: Context, member: Member, community: Community, when: date, *, size: int | None = None
) -> Outcome:
    """Offer the member the best pool or car, or put them in line with the reason."""
    if member.suspended:
        raise RefusedError(Why.SUSPENDED)
    if not await context.unit.read(communities.of_member, member.id):
        raise RefusedError(Why.NO_COMMUNITY)
    if not week.trips_ahead(commute_of(member), when, community.zone, context.now):
        return NotTravelling()
    context.unit.write(days.take_part, when, member.id, list(Direction))
    day = (await Day.around(context, community, when, member)).changing(member.id, sitting_out=frozenset())
    traveller = day.travellers[member.id]
    booked = await context.unit.read(rides.get_many, {it.ride_id for it in traveller.bookings.values()})
    if await _show_held(context, member, booked):
        return Offered()
    if (commuter := day.free(member.id)) is None:
        return AlreadyRiding([ride for ride in booked if ride.open])
    if traveller.in_standing_pool and await regulars.ride_early(context, member, community, when):
        return Offered()
    outcome = await match(context, day, commuter, size=size, by=member.id)
    turned_down = await context.unit.read(days.turned_down_by, when, member.id)
    if isinstance(outcome, NoMatch) and turned_down:
        # A driver who asks again would rather have those whom they turned down than nobody.
        await context.deployment.perform(partial(_think_again, driver_id=member.id, when=when))
        return await ask(context, member, community, when, size=size)
    return outcome


async def _think_again(context: Context, driver_id: int, when: date) -> None:
    context.unit.write(days.take_back_refusals, when, driver_id)


async def _show_held(context: Context, member: Member, booked: list[Ride]) -> bool:
    """Offer the member the seats that are held for them, if there are any."""
    held = [(ride, it) for ride in booked if (it := ride.seat_of(member.id)) and it.state is SeatState.HELD]
    for ride, seat in held:
        offered = states.move_seats(ride, [seat], SeatState.OFFERED)
        await publish(context, await Day.of(context, ride), ride, offered, by=member.id)
    return bool(held)


async def match(
    context: Context, day: Day, commuter: Commuter, *, size: int | None = None, by: int | None = None
) -> Offered | NoMatch:
    """Offer a free member their best option, or put them in line with the reason."""
    offers = await asyncio.to_thread(best_offers, context.region, day, commuter, size)
    if offers:
        await offer(context, day, commuter, offers, by=by)
        return Offered()
    reason = await asyncio.to_thread(search.reason_for, context.region, day, commuter)
    context.unit.write(days.wait, day.place_in_line(commuter, reason.cause))
    return NoMatch(day.date, commuter.role, tuple(commuter.directions), reason, size)


async def offer(
    context: Context,
    day: Day,
    commuter: Commuter,
    offers: list[Ride],
    *,
    by: int | None = None,
    bulk: bool = False,
) -> None:
    """Whatever the offers leave uncovered, the member waits in line for."""
    for ride in offers:
        await publish(context, day, day.rides.get(ride.driver_id), ride, by=by, bulk=bulk)
    own = [seat for ride in offers if (seat := ride.seat_of(int(commuter.id)))]
    if set(commuter.directions).difference(*(seat.directions for seat in own)):
        context.unit.write(days.wait, day.place_in_line(commuter, Cause.TRIP_HOME))


def best_offers(region: Region, day: Day, commuter: Commuter, size: int | None = None) -> list[Ride]:
    """One ride or, for someone without a car whom no car takes both ways, one for each way that has any."""
    may_ride = commuter.role is Role.PASSENGER or (commuter.role is Role.EITHER and size is None)
    drivers = reach.drivers_for(region, day, commuter) if may_ride else set()
    options = _as_driver(region, day, int(commuter.id), size) if commuter.role is not Role.PASSENGER else []
    if options := options + _as_passenger(region, day, commuter, drivers):
        return [max(options, key=lambda option: option.gain).ride]
    offers: list[Ride] = []
    if commuter.role is Role.PASSENGER and len(commuter.directions) > 1:
        for direction in commuter.directions:
            if one_way := day.commuter(int(commuter.id), [direction], Role.PASSENGER):
                drivers -= {ride.driver_id for ride in offers}
                offers += [option.ride for option in _as_passenger(region, day, one_way, drivers)]
    return offers


def _as_driver(region: Region, day: Day, driver_id: int, size: int | None) -> list[Option]:
    ride = day.empty_ride(driver_id, SeatState.OFFERED)
    if size is not None:
        if size > ride.capacity:
            return []
        ride = states.limit(ride, size)
    pools = search.best_pools(region, day, ride, day.free_candidates(), newcomers=SeatState.HELD, size=size)
    return list(islice(pools, 1))


def _as_passenger(region: Region, day: Day, passenger: Commuter, drivers: set[int]) -> list[Option]:
    option = search.best_car(region, day, passenger, sorted(drivers), newcomer=SeatState.OFFERED)
    return [option] if option else []
