"""Asks a driver for a few more minutes, when those would carry somebody who has no other way.

A yes holds for that passenger and date alone, unless the driver makes it their limit.
"""

import asyncio
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from bot.core import jobs
from bot.core.communities import community_of
from bot.core.errors import Refusal, RefusedError
from bot.core.ids import new_id
from bot.core.members import save_member
from bot.core.notifications import notify, topic_from
from bot.core.region import Region
from bot.core.unit_of_work import UnitOfWork
from bot.features.matches import detour_views, reach
from bot.features.matches.best_offer import as_passenger
from bot.features.matches.detour_views import Outcome
from bot.features.rides import driver_limit, states
from bot.features.rides.day import Day
from bot.features.rides.publish import publish_day
from matching.commuter import Commuter, Role
from storage.models.member import Member
from storage.models.ride import Ride
from storage.people import members
from storage.rides import detour_requests
from storage.rides.detour_requests import DetourAnswer, DetourRequest

MORE_MINUTES = 10
# After a no, or no answer, a driver hears no more of that passenger for this long.
NOT_AGAIN_FOR = timedelta(days=14)
MOST_PASSENGERS_TRIED = 5


async def ask_for(unit: UnitOfWork, day: Day, passenger: Commuter[int], only: int | None = None) -> bool:
    """Ask whoever would carry this passenger with more minutes. True while any such question is open."""
    if passenger.role is not Role.PASSENGER:
        return False
    known = await unit.read(detour_requests.around, passenger.id, day.date, unit.now - NOT_AGAIN_FOR)
    if any(it.answer is None for it in _about(known, passenger.id, day)):
        return True
    # A driver is asked once a date.
    spared = {it.driver_id for it in known if it.date == day.date or not it.granted}
    granted = _granted(known, passenger.id, day)
    hoped = {
        key: usual + MORE_MINUTES
        for key in day.travellers
        if key not in spared and only in (None, key) and (usual := day.usual_minutes(key)) is not None
    }
    offers = await asyncio.to_thread(_offers, unit.region, day, passenger, hoped | granted) if hoped else []
    needed = [it for it in offers if it.driver_id in hoped and _is_beyond_limit(day, it)]
    for ride in needed:
        _ask(unit, day, ride, passenger.id)
    return bool(needed)


async def ask_driver(unit: UnitOfWork, day: Day, driver_id: int, waiting: Sequence[Commuter[int]]) -> None:
    """For the first of those `waiting` whom this driver would carry with more minutes."""
    carless = [it for it in waiting if it.role is Role.PASSENGER]
    for passenger in (await asyncio.to_thread(reach.passengers_for, unit.region, day, driver_id, carless))[
        :MOST_PASSENGERS_TRIED
    ]:
        if await ask_for(unit, day, passenger, only=driver_id):
            return


async def answer(unit: UnitOfWork, driver: Member, request_id: str, given: DetourAnswer) -> Outcome | None:
    """None if the driver's reply is the offer of that ride."""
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
    return await _seat(unit, request)


async def _seat(unit: UnitOfWork, request: DetourRequest) -> Outcome | None:
    member = await unit.read(members.get, request.passenger_id)
    if member is None or not member.candidate:
        return Outcome.NOT_NEEDED
    day = await Day.around(unit, await community_of(unit, member), request.date, member)
    if (passenger := day.free(member.id)) is None:
        return Outcome.NOT_NEEDED
    known = await unit.read(detour_requests.around, member.id, day.date, unit.now)
    if offers := await asyncio.to_thread(
        _offers, unit.region, day, passenger, _granted(known, member.id, day)
    ):
        own = [it for it in offers if it.driver_id == request.driver_id]
        offers = [states.ask_everybody(it) if it in own and not it.version else it for it in offers]
        await publish_day(unit, day, member.id, offers, by=request.driver_id)
        return None if own else Outcome.NOT_NEEDED
    others_open = any(it.answer is None for it in _about(known, member.id, day))
    return Outcome.AWAITING_OTHER_CAR if others_open else Outcome.NOT_NEEDED


def _offers(region: Region, day: Day, passenger: Commuter[int], minutes: dict[int, int]) -> list[Ride]:
    day = replace(day, allowed_minutes=minutes)
    offer = as_passenger(region, day, passenger, reach.drivers_for(region, day, passenger))
    return offer.rides if offer else []


def _about(requests: Sequence[DetourRequest], passenger_id: int, day: Day) -> list[DetourRequest]:
    return [it for it in requests if (it.passenger_id, it.date) == (passenger_id, day.date)]


def _granted(requests: Sequence[DetourRequest], passenger_id: int, day: Day) -> dict[int, int]:
    return {it.driver_id: it.minutes for it in _about(requests, passenger_id, day) if it.granted}


def _is_beyond_limit(day: Day, ride: Ride) -> bool:
    before = day.rides.get(ride.driver_id)
    allowed = max(
        day.usual_minutes(ride.driver_id) or 0, driver_limit.detour_minutes(before) if before else 0
    )
    return driver_limit.detour_minutes(ride) > allowed


def _ask(unit: UnitOfWork, day: Day, ride: Ride, passenger_id: int) -> None:
    driver, minutes = day.member(ride.driver_id), driver_limit.detour_minutes(ride)
    request = DetourRequest(new_id(), driver.id, passenger_id, day.date, minutes, unit.now)
    unit.write(detour_requests.add, request)
    message = detour_views.question(
        day.localizer(driver.id),
        request,
        ride,
        day.member(passenger_id).first_name,
        day.usual_minutes(driver.id) or 0,
    )
    first_trip = min(it.gets_in for it in ride.visits_of(passenger_id).values())
    notify(
        unit,
        driver,
        day.community_of(driver.id),
        message,
        stale_at=first_trip,
        topic=topic_from(passenger_id),
    )
