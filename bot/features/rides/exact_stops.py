"""Arranges a ride: between public points while anybody has yet to accept, and then between doors.

This is the only place where a door bears on a time, a price or a seat. Call it off the event loop.
"""

from dataclasses import replace

from bot.core.region import Region
from bot.features.balances import cost_split
from bot.features.rides import states
from bot.features.rides.day import NOTICE, Day
from bot.features.rides.driver_limit import public_part
from bot.features.rides.timetable import route_ride
from storage.models.ride import Ride, SeatState

# If the doors would break a limit by no more than this, the times that were agreed stand.
SLACK_SECONDS = 120


def is_agreed(ride: Ride) -> bool:
    """By everybody in it. A driver who is being asked again knows the doors already."""
    knows = ride.driver.accepted or (bool(ride.trips) and not any(it.provisional for it in ride.trips))
    return knows and all(seat.accepted for seat in ride.passengers)


def arrange(region: Region, day: Day, ride: Ride, *, doubtful: int | None = None) -> Ride:
    """Route the ride for the seats now taken, and withdraw those that do not fit.

    Those who accepted are fitted first, and the `doubtful` member, whose plans changed, last.
    """
    if is_agreed(ride):
        return _between_doors(region, day, ride, doubtful)
    public = route_ride(region, day, ride, doubtful=doubtful)
    if public.agreed == ride.agreed:
        return public
    # Those who have agreed may fit between their doors, though not between their public points.
    unagreed = [seat for seat in ride.passengers if not seat.accepted]
    agreed = _between_doors(region, day, states.move_seats(ride, unagreed, SeatState.WITHDRAWN), doubtful)
    return agreed if agreed.agreed != public.agreed else public


def offerable(region: Region, day: Day, ride: Ride) -> Ride | None:
    """The ride arranged, if everybody fits, there is time to answer, and nobody would pay more than alone.

    A car that has trips already must save no less with its newcomers, or the rest would pay for them.
    """
    if is_agreed(ride):
        judged = arranged = _between_doors(region, day, ride, None)
        before = ride
    else:
        judged = public_part(arranged := route_ride(region, day, ride))
        before = _as_it_was(region, day, ride) if arranged.taken == ride.taken else ride
    fixed = day.fixed_directions(ride)
    in_time = all(trip.direction in fixed or trip.starts >= day.now + NOTICE for trip in arranged.trips)
    aboard = all(arranged.visits_of(seat.member_id).keys() == seat.directions for seat in ride.passengers)
    pays = cost_split.is_fair(judged) and cost_split.saved_cents(judged) >= cost_split.saved_cents(before)
    return arranged if aboard and in_time and pays else None


def _as_it_was(region: Region, day: Day, ride: Ride) -> Ride:
    """Without its newcomers, and between public points."""
    if all(trip.provisional for trip in ride.trips):
        return ride
    old = tuple(seat for seat in ride.taken if seat is ride.driver or ride.visits_of(seat.member_id))
    return public_part(route_ride(region, day, replace(ride, seats=old)))


def _between_doors(region: Region, day: Day, ride: Ride, doubtful: int | None) -> Ride:
    def is_whole(routed: Ride) -> bool:
        return routed.taken == ride.taken

    def holds(routed: Ride) -> bool:
        return is_whole(routed) and cost_split.is_fair(routed)

    doors = day.at_their_doors()
    anybody_walks = any(it.walk_metres for seat in ride.passengers if (it := day.seated(ride, seat)))
    was_shown = anybody_walks and any(trip.provisional for trip in ride.trips)
    if was_shown and holds(as_shown := route_ride(region, doors, ride, same_stops=True)):
        return as_shown
    exact = route_ride(region, doors, ride, doubtful=doubtful)
    if holds(exact) or not holds(public := route_ride(region, day, ride)):
        return exact
    is_near = is_whole(route_ride(region, day.at_their_doors(SLACK_SECONDS), ride))
    return public if is_near else exact
