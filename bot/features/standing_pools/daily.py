"""Makes a regular car's ride for a date, with those of it who travel and fit. Nobody is asked."""

import asyncio
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from bot.core.communities import community_of
from bot.core.region import Region
from bot.core.settings import MOST_EXTRA_MINUTES
from bot.core.unit_of_work import UnitOfWork
from bot.features.rides import states
from bot.features.rides.day import Day
from bot.features.rides.exact_stops import arrange, offerable
from bot.features.rides.publish import publish
from matching.commuter import Role
from storage.models.ride import Ride, SeatState
from storage.people import balances, members
from storage.rides import rides, standing_pools

Riders = Mapping[int, frozenset[str]]


async def drivers_of(unit: UnitOfWork, member_id: int) -> list[int]:
    """Whose regular cars the member is in, their own included."""
    return list(
        dict.fromkeys(
            it.driver_id for it in await unit.read(standing_pools.of_member, member_id) if it.agreed
        )
    )


async def confirm(unit: UnitOfWork, driver_id: int, when: date) -> bool:
    """Seat the regulars who have no car yet, those of longest standing first. Returns whether any were."""
    driver = await unit.read(members.get, driver_id)
    if driver is None or not driver.active:
        return False
    seats = [
        it
        for it in await unit.read(standing_pools.of_member, driver_id)
        if it.agreed and it.driver_id == driver_id
    ]
    day = await Day.load(
        unit, await community_of(unit, driver), when, [driver_id, *(it.passenger_id for it in seats)]
    )
    riders = {
        it.passenger_id: trips
        for it in seats
        if it.passenger_id in day.travellers and day.member(it.passenger_id).active
        if (free := day.free(it.passenger_id)) and free.role is not Role.DRIVER
        if (trips := it.trips.intersection(free.directions))
    }
    if not riders or driver_id not in day.travellers:
        return False
    if booked := {it.ride_id for it in day.travellers[driver_id].bookings.values()}:
        before = next(iter(await unit.read(rides.get_many, booked)))
        if not before.open or not (before.driver_id == driver_id or before.standing):
            return False
        day = await Day.of(unit, before, riders)
        after = await asyncio.to_thread(_with_latecomers, unit.region, day, before, riders)
        return after != before and bool(await publish(unit, day, before, after, bulk=True))
    turns = await _by_turn(unit, day, driver_id, riders)
    ride = await asyncio.to_thread(_new_ride, unit.region, day, driver_id, riders, turns)
    return ride is not None and bool(await publish(unit, day, None, ride, bulk=True))


async def _by_turn(unit: UnitOfWork, day: Day, driver_id: int, riders: Riders) -> list[int]:
    """Those who could drive and have had fewer turns than the driver, the fewest first."""
    willing = [
        key for key, trips in riders.items() if day.role(key) is Role.EITHER and trips == day.wanted(key)
    ]
    if day.role(driver_id) is not Role.EITHER or not willing:
        return []
    turns = dict.fromkeys([driver_id, *willing], 0) | await unit.read(
        balances.driving_balances, [driver_id, *willing]
    )
    for key in turns:
        ahead = {ride.date: ride.driver_id == key for ride in await unit.read(rides.open_for, key)}
        turns[key] += sum(1 if drives else -1 for drives in ahead.values())
    return sorted((key for key in willing if turns[key] < turns[driver_id]), key=turns.__getitem__)


def _new_ride(region: Region, day: Day, driver_id: int, riders: Riders, turns: Sequence[int]) -> Ride | None:
    free = day.free(driver_id)
    if free is None or free.role is Role.PASSENGER:
        return None
    for key in turns:
        others = {**riders, driver_id: frozenset(free.directions)}
        del others[key]
        # Not marked as standing until it fits, since this driver's own limit at the wheel must hold.
        if ride := offerable(region, day, _seating(day.empty_ride(key, SeatState.ACCEPTED), others)):
            return replace(ride, standing=True)
    empty = replace(day.empty_ride(driver_id, SeatState.ACCEPTED), standing=True)
    possible = {key: ways for key, trips in riders.items() if (ways := trips & empty.driver.directions)}
    fitted = arrange(region, day, _seating(empty, possible))
    fitted = replace(fitted, seats=fitted.taken, trips=())
    return offerable(region, day, fitted) if fitted.passengers else None


def _with_latecomers(region: Region, day: Day, ride: Ride, riders: Riders) -> Ride:
    if day.usual_minutes(ride.driver_id) is not None and day.travellers[ride.driver_id].partners >= set(
        riders
    ):
        # The driver has agreed to these detours.
        day = replace(day, allowed_minutes={ride.driver_id: MOST_EXTRA_MINUTES})
    for key, trips in riders.items():
        if not ride.seat_of(key) and trips <= states.free_directions(ride):
            ride = offerable(region, day, _seating(ride, {key: trips})) or ride
    return ride


def _seating(ride: Ride, riders: Riders) -> Ride:
    for key, trips in riders.items():
        ride = states.add_passenger(ride, key, trips, SeatState.ACCEPTED)
    return ride
