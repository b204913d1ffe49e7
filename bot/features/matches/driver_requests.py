"""Asks a driver before a passenger joins their regular car, or takes them beyond their usual minutes.

Nothing is held meanwhile, so a slow driver keeps nobody waiting: the next is asked too, and the first yes
has the passenger. A yes holds for that passenger alone.
"""

import asyncio
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

from bot.core import jobs, workdays
from bot.core.communities import community_of
from bot.core.errors import Refusal, RefusedError
from bot.core.ids import new_id
from bot.core.members import commute_of, save_member
from bot.core.notifications import notify, topic_from
from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from bot.features.matches import driver_request_views as views
from bot.features.matches import reach
from bot.features.matches.best_offer import as_passenger
from bot.features.matches.driver_request_views import Outcome
from bot.features.rides import day_cards, driver_limit, states
from bot.features.rides.day import Day
from bot.features.rides.publish import publish_all
from bot.features.standing_pools import pools
from matching.commuter import Commuter, Role
from storage.models.member import Member
from storage.models.ride import Ride, SeatState
from storage.people import members
from storage.rides import detour_requests, waitlist
from storage.rides.detour_requests import DetourAnswer, DetourRequest

MORE_MINUTES = 10
MOST_PASSENGERS_TRIED = 5


async def propose(
    unit: UnitOfWork,
    day: Day,
    member: Commuter[int],
    offers: Sequence[Ride],
    *,
    lost_car: bool = False,
    bulk: bool = False,
) -> None:
    """Publish a member's offer, or first ask any driver whose regular car it would change.

    A back-up for one day, and a seat for today, cannot wait for that.
    """
    traveller = day.travellers[member.id]
    is_urgent = lost_car or traveller.partners or day.date <= workdays.today(day.community.zone, unit.now)
    changed = [it for it in offers if it.driver_id != member.id and _is_regular(day, it)]
    known = await unit.read(detour_requests.about, member.id) if changed and not is_urgent else None
    unasked = [it for it in changed if known is not None and it.driver_id not in _granted(known, day.date)]
    if not unasked:
        await publish_all(unit, day, offers, bulk=bulk)
    elif not _any_open(unit, known or ()):
        for ride in unasked:
            _ask(unit, day, ride, member.id)
    seated = {
        way for ride in offers if not unasked and (seat := ride.seat_of(member.id)) for way in seat.directions
    }
    if not seated.issuperset(member.directions) and not traveller.waiting:
        unit.write(waitlist.add, day.waitlist_entry(member, waitlist.UNTOLD))


async def ask_for_minutes(
    unit: UnitOfWork, day: Day, passenger: Commuter[int], only: int | None = None
) -> bool:
    """Ask whoever would carry this passenger with more minutes. True while any such question is open."""
    if passenger.role is not Role.PASSENGER:
        return False
    known = await unit.read(detour_requests.about, passenger.id)
    if _any_open(unit, known):
        return True
    waiting = await unit.read(detour_requests.not_granted, day.travellers.keys(), day.date)
    spared = {it.driver_id for it in waiting if it.date == day.date}
    granted = _granted(known, day.date)
    hoped = {
        key: usual + MORE_MINUTES
        for key in day.travellers
        if key not in spared | granted.keys()
        and only in (None, key)
        and (usual := day.usual_minutes(key)) is not None
    }
    offers = await asyncio.to_thread(_offers, unit.region, day, passenger, hoped | granted) if hoped else []
    needed = [it for it in offers if it.driver_id in hoped and _is_beyond_limit(day, it)]
    for ride in needed:
        _ask(unit, day, ride, passenger.id)
    return bool(needed)


async def ask_driver(unit: UnitOfWork, day: Day, driver_id: int, waiting: Sequence[Commuter[int]]) -> None:
    """For the first of those `waiting` whom this driver would carry with more minutes."""
    carless = [it for it in waiting if it.role is Role.PASSENGER]
    in_reach = await asyncio.to_thread(reach.passengers_for, unit.region, day, driver_id, carless)
    for passenger in in_reach[:MOST_PASSENGERS_TRIED]:
        if await ask_for_minutes(unit, day, passenger, only=driver_id):
            return


async def answer(unit: UnitOfWork, driver: Member, request_id: str, given: DetourAnswer) -> Outcome:
    request = await unit.read(detour_requests.get, request_id)
    if request is None or request.driver_id != driver.id:
        raise RefusedError(Refusal.OLD_BUTTON)
    if request.answer is not None:
        raise RefusedError(Refusal.ALREADY_DONE)
    unit.write(detour_requests.answer, request.id, given)
    if given is DetourAnswer.NO:
        unit.schedule(jobs.rematch(request.passenger_id, request.date, unit.now, expected=False))
        return Outcome.DECLINED
    if given is DetourAnswer.ALWAYS:
        minutes = max(request.minutes, driver.preferences.driving_extra_minutes or 0)
        save_member(
            unit, replace(driver, preferences=replace(driver.preferences, driving_extra_minutes=minutes))
        )
    member = await unit.read(members.get, request.passenger_id)
    if member is None or not member.candidate:
        return Outcome.NOT_NEEDED
    community = await community_of(unit, member)
    later = workdays.days_within(commute_of(member), community, unit.now, unit.settings.days_ahead)
    for when in [
        request.date,
        *(it for it in later if it > request.date and given is not DetourAnswer.THAT_DAY),
    ]:
        if outcome := await _seat(unit, member, replace(request, answer=given), when):
            return outcome
    return Outcome.NOT_NEEDED


async def _seat(unit: UnitOfWork, member: Member, request: DetourRequest, when: date) -> Outcome | None:
    day = await Day.around(unit, await community_of(unit, member), when, member)
    if (passenger := day.free(member.id)) is None or day.travellers[member.id].busy:
        return None
    known = await unit.read(detour_requests.about, member.id)
    offers = await asyncio.to_thread(_offers, unit.region, day, passenger, _granted(known, request.date))
    own = next((it for it in offers if it.driver_id == request.driver_id), None)
    if own is None or (seat := own.seat_of(member.id)) is None:
        return Outcome.AWAITING_OTHER_CAR if _any_open(unit, known) else None
    if request.answer != DetourAnswer.THAT_DAY:
        await pools.agree(unit, own.driver_id, member.id, seat.directions, by=own.driver_id)
    if not own.version:
        offers[offers.index(own)] = states.move_seats(own, [own.driver], SeatState.ACCEPTED)
    granted = _granted(known, request.date)
    if unasked := [it for it in offers if it.driver_id not in granted and _is_regular(day, it)]:
        for ride in unasked:
            _ask(unit, day, ride, member.id)
        return Outcome.AWAITING_OTHER_CAR
    await publish_all(unit, day, offers)
    return Outcome.OFFERED


def _offers(region: Region, day: Day, passenger: Commuter[int], minutes: Mapping[int, int]) -> list[Ride]:
    limits = {key: day.usual_minutes(key) for key in minutes if key in day.travellers}
    day = replace(
        day, allowed_minutes={key: max(it, minutes[key]) for key, it in limits.items() if it is not None}
    )
    offer = as_passenger(region, day, passenger, reach.drivers_for(region, day, passenger))
    return offer.rides if offer else []


def _granted(requests: Sequence[DetourRequest], when: date) -> dict[int, int]:
    return {it.driver_id: it.minutes for it in requests if it.granted and it.date == when}


def _any_open(unit: UnitOfWork, requests: Sequence[DetourRequest]) -> bool:
    since = unit.now - timedelta(minutes=unit.settings.offer_minutes)
    return any(it.answer is None and it.asked_at > since for it in requests)


def _is_regular(day: Day, ride: Ride) -> bool:
    before = day.rides.get(ride.driver_id)
    return before is not None and before.driver.accepted and day.is_regular(before, ride.driver_id)


def _is_beyond_limit(day: Day, ride: Ride) -> bool:
    before, usual = day.rides.get(ride.driver_id), day.usual_minutes(ride.driver_id)
    agreed = driver_limit.detour_minutes(driver_limit.public_part(before)) if before else 0
    return usual is not None and driver_limit.detour_minutes(driver_limit.public_part(ride)) > max(
        usual, agreed
    )


def _ask(unit: UnitOfWork, day: Day, ride: Ride, passenger_id: int) -> None:
    driver, minutes = day.member(ride.driver_id), driver_limit.detour_minutes(ride)
    request = DetourRequest(new_id(), driver.id, passenger_id, day.date, minutes, unit.now)
    unit.write(detour_requests.add, request)
    limit = day.usual_minutes(driver.id) if _is_beyond_limit(day, ride) else None
    message = views.question(
        day.localizer(driver.id), request, ride, day.member(passenger_id).first_name, limit
    )
    first_trip = min(it.gets_in for it in ride.visits_of(passenger_id).values())
    notify(
        unit,
        driver,
        day.community_of(driver.id),
        message,
        about=day.date,
        stale_at=first_trip,
        topic=topic_from(passenger_id),
    )
    slow_at = unit.now + day_cards.time_to_answer(unit, day, driver.id)
    unit.schedule(jobs.rematch(passenger_id, day.date, slow_at, expected=False))
