"""Times a trip from its members' taps. The taps are deleted once the trip has been counted."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from bot.core import jobs
from bot.core.errors import Refusal, RefusedError
from bot.core.seats import seat_by_id
from bot.core.unit_of_work import UnitOfWork
from bot.features.places.kerbs import walk_seconds
from bot.features.punctuality import learning
from storage.models.member import Member
from storage.models.ride import Ride, SharedTrip
from storage.rides import daily_counts, rides, taps
from storage.rides.taps import Tap, TapKind

# The names of a community's daily counts. Each car that goes to work counts once.
TIMED_CARS = "timed-cars"
CARS_ON_TIME = "cars-on-time"
CARS_AS_EXPECTED = "cars-as-expected"

AS_EXPECTED_WITHIN = timedelta(minutes=5)
# A driver who taps long before the time has not left, or will only wait at the first kerb.
EARLIEST_TAP = timedelta(minutes=5)
# Taps are taken for long after a trip should have ended, or the slowest drives would go uncounted.
COUNT_AFTER = timedelta(minutes=90)
# An arrival before this share of the member's time in the car has passed is a slip.
QUICKEST_SHARE = 0.4
MOST_TAPS_A_MEMBER = 16


async def note_tap(unit: UnitOfWork, ride: Ride, trip: SharedTrip, member_id: int, kind: TapKind) -> None:
    """Keep a tap that says where the car is. Only the driver's do, until somebody gets out."""
    of_the_car = member_id == ride.driver_id or kind is TapKind.ARRIVED
    if not of_the_car or not trip.starts - EARLIEST_TAP <= unit.now < trip.ends + COUNT_AFTER:
        return
    own = [it for it in await unit.read(taps.of_trip, ride.id, trip.direction) if it.member_id == member_id]
    if kind is TapKind.ARRIVED and any(it.kind == kind for it in own):
        raise RefusedError(Refusal.ALREADY_DONE)
    if len(own) < MOST_TAPS_A_MEMBER:
        unit.write(taps.add, Tap(ride.id, trip.direction, member_id, kind, unit.now))
        unit.schedule(jobs.count_trip(ride.id, trip.direction, trip.ends + COUNT_AFTER))


async def note_arrival(unit: UnitOfWork, member: Member, seat_id: str, direction: str) -> None:
    """Unlike other buttons of a ride, this one works for a while after the ride is finished."""
    ride, seat = await seat_by_id(unit, member, seat_id)
    trip = ride.trip(direction)
    if trip is None or seat not in ride.agreed or not (own := trip.visit_of(member.id)):
        raise RefusedError(Refusal.SEAT_GIVEN_UP)
    if unit.now >= trip.ends + COUNT_AFTER:
        raise RefusedError(Refusal.RIDE_OVER)
    if unit.now < own.gets_in + (own.gets_out - own.gets_in) * QUICKEST_SHARE:
        raise RefusedError(Refusal.TOO_EARLY)
    await note_tap(unit, ride, trip, member.id, TapKind.ARRIVED)


async def count_trip(unit: UnitOfWork, ride_id: str, direction: str) -> None:
    """Add a trip to its community's sums. However many taps it has, it is one drive and one car."""
    ride = await unit.read(rides.get, ride_id)
    found = await unit.read(taps.of_trip, ride_id, direction)
    unit.write(taps.clear, ride_id, direction)
    if ride is None or (trip := ride.trip(direction)) is None:
        return
    arrivals = {it.member_id: it.at for it in found if it.kind == TapKind.ARRIVED}
    # The driver's visit comes first, and so their word is preferred.
    arrived = next((visit for visit in trip.visits if visit.member_id in arrivals), None)
    passed = _stops_passed(trip, found)
    if arrived:
        at = arrivals[arrived.member_id]
        walk = arrived.arrives - arrived.gets_out + timedelta(seconds=walk_seconds(arrived.kerbs[1]))
        # The tap may have come before a long walk or after it.
        if not walk:
            passed[arrived.order[1]] = at
        if arrived.due:
            counts = {
                TIMED_CARS: 1,
                CARS_ON_TIME: int(at <= arrived.due),
                CARS_AS_EXPECTED: int(abs(at - arrived.gets_out - walk) <= AS_EXPECTED_WITHIN),
            }
            unit.write(daily_counts.add, ride.community_id, ride.date, counts)
    # Waiting for somebody who is late says nothing of the roads.
    waited = any(visit.late_minutes for visit in trip.visits[1:])
    if trip.timing and len(passed) > 1 and not waited:
        first, last, timing = min(passed), max(passed), trip.timing
        seconds = (passed[last] - passed[first]).total_seconds() - (timing.stood[last] - timing.stood[first])
        expected = timing.driven[last] - timing.driven[first]
        learning.learn(unit, ride.community_id, ride.date, timing.level, expected, seconds)


def _stops_passed(trip: SharedTrip, found: Sequence[Tap]) -> dict[int, datetime]:
    """When the driver left and reached each pickup, by the stop's position, where their taps tell."""
    passed = {}
    at_pickups = [it.at for it in found if it.kind == TapKind.AT_PICKUP]
    # A tap does not name its pickup, so they are known only if there is one for each.
    if len(at_pickups) == len(pickups := _pickup_positions(trip)):
        passed = dict(zip(pickups, at_pickups, strict=True))
    if left := [it.at for it in found if it.kind == TapKind.LEFT]:
        passed[0] = min(left, key=lambda at: abs(at - trip.starts))
    return passed


def _pickup_positions(trip: SharedTrip) -> list[int]:
    """The first stop at each place where a passenger gets in, other than where the car starts."""
    first_at: dict[tuple[float, float], int] = {}
    for visit in sorted(trip.visits, key=lambda visit: visit.order):
        first_at.setdefault(visit.car_points[0], visit.order[0])
    return [position for position in first_at.values() if position]
