"""Who pays what, trip by trip.

Each passenger pays for the detour made for them, and the rest of the drive is split in proportion to what
each member would still spend alone. Every minute of detour then takes a tenth off the driver's share, as long
as the passengers keep half of what they save.
"""

from collections import Counter
from collections.abc import Mapping

from storage.models.ride import Ride, SharedTrip

# A driver who makes a detour this long pays nothing, if the passengers save enough.
FREE_DRIVE_SECONDS = 600


def split(total: int, weights: Mapping[int, int]) -> dict[int, int]:
    """Whole parts of `total` by weight. What rounding leaves goes to the largest remainders."""
    whole = sum(weights.values())
    if not whole:
        return dict.fromkeys(weights, 0)
    parts = {key: total * weight // whole for key, weight in weights.items()}
    by_remainder = sorted(weights, key=lambda key: -(total * weights[key] % whole))
    for key in by_remainder[: total - sum(parts.values())]:
        parts[key] += 1
    return parts


def car_cents(ride: Ride) -> int:
    """What the shared car costs for the day."""
    return sum(trip.drive.cents for trip in ride.trips)


def alone_cents(ride: Ride) -> Counter[int]:
    """What each member's trips would cost them driving alone."""
    cents: Counter[int] = Counter()
    for trip in ride.trips:
        cents.update({visit.member_id: visit.alone.cents for visit in trip.visits})
    return cents


def saved_cents(ride: Ride) -> int:
    return alone_cents(ride).total() - car_cents(ride)


def excess_cents(ride: Ride) -> int:
    """How much more than alone the driver pays for the day. Only a change to a pool can leave any."""
    return max(shares(ride)[ride.driver_id] - alone_cents(ride)[ride.driver_id], 0)


def is_fair(ride: Ride) -> bool:
    """Whether nobody pays more than alone. No other pool is proposed."""
    return not excess_cents(ride)


def charges_detours(ride: Ride) -> bool:
    """False for a ride that was first priced by the day and without detours. It stays so to its end."""
    return all(visit.detour_cents is not None for trip in ride.trips for visit in trip.visits)


def shares(ride: Ride) -> dict[int, int]:
    """Each member's part of the day, adding up to the car's cost."""
    if not charges_detours(ride):
        return _in_proportion(car_cents(ride), alone_cents(ride), ride.driver_id)
    parts = Counter({ride.driver_id: 0})
    for trip in ride.trips:
        parts.update(trip_shares(trip))
    return dict(parts)


def trip_cents(ride: Ride, member_id: int, direction: str) -> int:
    """A member's part of one of their trips."""
    visits, trip = ride.visits_of(member_id), ride.trip(direction)
    if trip is None or direction not in visits:
        return 0
    if charges_detours(ride):
        return trip_shares(trip)[member_id]
    by_trip = split(shares(ride)[member_id], dict(enumerate(it.alone.cents for it in visits.values())))
    return by_trip[list(visits).index(direction)]


def trip_shares(trip: SharedTrip) -> dict[int, int]:
    """Each member's part of one trip. None is negative, and no passenger's is more than alone."""
    driver = trip.visits[0]
    alone = {visit.member_id: visit.alone.cents for visit in trip.visits}
    detours = _detours(trip)
    left = {key: cents - detours.get(key, 0) for key, cents in alone.items()}
    parts = Counter(_in_proportion(trip.drive.cents - sum(detours.values()), left, driver.member_id))
    parts.update(detours)
    savings = {key: alone[key] - parts[key] for key in detours}
    seconds = min(max(trip.drive.seconds - driver.alone.seconds, 0), FREE_DRIVE_SECONDS)
    for_time = min(parts[driver.member_id] * seconds // FREE_DRIVE_SECONDS, sum(savings.values()) // 2)
    parts.update(split(for_time, savings))
    parts[driver.member_id] -= for_time
    return dict(parts)


def _detours(trip: SharedTrip) -> dict[int, int]:
    """Each passenger's part of the car's detour. Neighbours who are fetched in one go share theirs."""
    driver, *passengers = trip.visits
    own = {visit.member_id: visit.detour_cents or 0 for visit in passengers}
    parts = split(min(max(trip.drive.cents - driver.alone.cents, 0), sum(own.values())), own)
    return {visit.member_id: min(parts[visit.member_id], visit.alone.cents) for visit in passengers}


def _in_proportion(cents: int, most: Mapping[int, int], driver_id: int) -> dict[int, int]:
    """In proportion to the `most` that each may pay. What that leaves uncovered is the driver's."""
    parts = split(min(cents, sum(most.values())), most)
    parts[driver_id] = parts.get(driver_id, 0) + cents - sum(parts.values())
    return parts


def refund_cents(ride: Ride) -> int:
    """What the passengers pay the driver."""
    return car_cents(ride) - shares(ride)[ride.driver_id]


def alone_metres(ride: Ride) -> Counter[int]:
    metres: Counter[int] = Counter()
    for trip in ride.trips:
        metres.update({visit.member_id: visit.alone.metres for visit in trip.visits})
    return metres


def saved_metres(ride: Ride) -> int:
    return alone_metres(ride).total() - sum(trip.drive.metres for trip in ride.trips)
