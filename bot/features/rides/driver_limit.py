"""The extra time that a member gives at the wheel, where they have set no limit on their own trips."""

import math
from dataclasses import replace

from matching.commuter import Commuter
from storage.models.member import Preferences
from storage.models.ride import Ride
from storage.people.communities import Community


def usual_minutes(preferences: Preferences, community: Community) -> int | None:
    """The community's limit, or what the member has raised it to. None if their own limit holds instead."""
    if preferences.max_extra_minutes is not None:
        return None
    raised = preferences.driving_extra_minutes
    return community.driver_extra_minutes if raised is None else raised


def in_ride(driver: Commuter[int], ride: Ride, *, at_doors: bool, slack: int) -> Commuter[int]:
    """The driver with their limit in a ride, which never takes back a detour that the ride already makes.

    So a ride survives a lower limit, and a regular car a day of heavier traffic.
    """
    regular = ride.standing and not ride.trips and all(seat.accepted for seat in ride.taken)
    usual = driver.max_driving_extra_seconds
    given = detour_minutes(ride if at_doors else public_part(ride))
    seconds = None if usual is None or regular else max(usual, 60 * given) + slack
    return replace(driver, max_driving_extra_seconds=seconds)


def detour_minutes(ride: Ride) -> int:
    """The driver's extra time on the longer of the day's detours, stops included, rounded up."""
    return max((math.ceil(trip.detour.total_seconds() / 60) for trip in ride.trips), default=0)


def public_part(ride: Ride) -> Ride:
    """The ride with only those trips whose figures may bear on what a stranger is offered."""
    return replace(ride, trips=tuple(trip for trip in ride.trips if trip.provisional))
