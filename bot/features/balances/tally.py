"""Adds a finished ride to its community's daily counts, which name nobody and outlast the ride."""

from collections import Counter
from collections.abc import Set
from datetime import date

from bot.core.unit_of_work import UnitOfWork
from bot.features.balances import cost_split
from storage.models.ride import Ride
from storage.people import communities
from storage.rides import daily_counts

# The names are stored. A passenger counts once a day, with their first car.
PASSENGERS_CARRIED = "passengers carried"
CARS_LEFT = "cars left at home"
RIDES_GIVEN = "rides given"
CARS = "cars"
TRIPS, PEOPLE_ON_TRIPS = "trips", "people on trips"
METRES_SAVED, CENTS_SAVED = "metres saved", "cents saved"
# Each member counts once a month, on the day of their first ride in it.
RIDERS, NEW_RIDERS, RIDERS_WHO_STAYED = "riders", "new riders", "riders who stayed"


async def count_ride(unit: UnitOfWork, ride: Ride, counted: Set[int], without_car: Set[int]) -> None:
    """Those `counted` have had another car that day."""
    passengers = {seat.member_id for seat in ride.passengers} - counted
    counts = Counter(
        {
            PASSENGERS_CARRIED: len(passengers),
            CARS_LEFT: len(passengers - without_car),
            RIDES_GIVEN: len(passengers & without_car),
            CARS: 1,
            TRIPS: len(ride.trips),
            PEOPLE_ON_TRIPS: sum(len(trip.visits) for trip in ride.trips),
            METRES_SAVED: cost_split.saved_metres(ride),
            CENTS_SAVED: cost_split.saved_cents(ride),
        }
    )
    last_rides = await unit.read(
        communities.last_rode, ride.community_id, [it.member_id for it in ride.taken]
    )
    for member_id, last in last_rides.items():
        if last is None or _month(last) < _month(ride.date):
            unit.write(communities.note_ride, ride.community_id, member_id, last, ride.date)
            stayed = last is not None and _month(last) + 1 == _month(ride.date)
            counts.update({RIDERS: 1, NEW_RIDERS: int(last is None), RIDERS_WHO_STAYED: int(stayed)})
    unit.write(daily_counts.add, ride.community_id, ride.date, counts)


def _month(day: date) -> int:
    return 12 * day.year + day.month
