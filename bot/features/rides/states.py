"""The states of a ride and of a seat, and the only moves between them."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from bot.core.ids import new_id
from storage.models.ride import Ride, RideState, Seat, SeatState

RIDE_MOVES = {
    RideState.PROPOSED: {RideState.CONFIRMED, RideState.CANCELLED},
    # Back to proposed when the only passenger who accepted has left and another is being asked.
    RideState.CONFIRMED: {RideState.PROPOSED, RideState.DONE, RideState.CANCELLED},
    RideState.DONE: set(),
    RideState.CANCELLED: set(),
}
SEAT_MOVES = {
    SeatState.HELD: {SeatState.OFFERED, SeatState.WITHDRAWN},
    SeatState.OFFERED: {SeatState.ACCEPTED, SeatState.DECLINED, SeatState.EXPIRED, SeatState.WITHDRAWN},
    # Back on offer when a driver is asked again.
    SeatState.ACCEPTED: {SeatState.OFFERED, SeatState.DECLINED, SeatState.WITHDRAWN},
    SeatState.DECLINED: set(),
    SeatState.EXPIRED: set(),
    SeatState.WITHDRAWN: set(),
}


class IllegalMoveError(Exception):
    """A fault in the program: use cases check the state before they move it."""


def move_ride(ride: Ride, state: RideState) -> Ride:
    if state is not ride.state and state not in RIDE_MOVES[ride.state]:
        raise IllegalMoveError(f"a ride cannot go from {ride.state} to {state}")
    return replace(ride, state=state)


def move_seats(ride: Ride, seats: Iterable[Seat], state: SeatState) -> Ride:
    for seat in seats:
        if state not in SEAT_MOVES[seat.state]:
            raise IllegalMoveError(f"a seat cannot go from {seat.state} to {state}")
        ride = with_seat(ride, replace(seat, state=state))
    return ride


def with_seat(ride: Ride, changed: Seat) -> Ride:
    """The ride with `changed` in place of the seat of that id."""
    return replace(ride, seats=tuple(changed if seat.id == changed.id else seat for seat in ride.seats))


def add_passenger(
    ride: Ride, member_id: int, directions: Collection[str], state: SeatState = SeatState.HELD
) -> Ride:
    """`publish` offers a held seat as soon as its passenger's day is real."""
    return replace(ride, seats=(*ride.seats, Seat(new_id(), member_id, state, frozenset(directions))))


def give_up(ride: Ride, seat: Seat, directions: Collection[str], state: SeatState) -> Ride:
    """Take trips from a seat, which ends in `state` if they were its last.

    A driver's are lost to everybody.
    """
    if seat.member_id == ride.driver_id:
        for passenger in ride.passengers:
            ride = give_up(ride, passenger, directions, SeatState.WITHDRAWN)
    if kept := seat.directions.difference(directions):
        return with_seat(ride, replace(seat, directions=kept))
    return move_seats(ride, [seat], SeatState.WITHDRAWN if seat.state is SeatState.HELD else state)


def without_absent(ride: Ride) -> Ride:
    """The trips at their old times, without the stops of those who have left.

    Fewer stops make nobody late.
    """
    trips = []
    for trip in ride.trips:
        aboard = {seat.member_id for seat in ride.taken if trip.direction in seat.directions}
        visits = tuple(visit for visit in trip.visits if visit.member_id in aboard)
        # The car may now take another way than the one that was timed.
        trips.append(trip if visits == trip.visits else replace(trip, visits=visits, timing=None))
    return replace(ride, trips=tuple(trip for trip in trips if len(trip.visits) > 1))


def settle(ride: Ride) -> Ride:
    """Bring the ride's own state in line with its seats."""
    nobody_asked = all(seat.state is SeatState.HELD for seat in ride.taken)
    if nobody_asked or not ride.driver.taken or not ride.passengers:
        emptied = move_seats(ride, ride.taken, SeatState.WITHDRAWN)
        return move_ride(replace(emptied, trips=()), RideState.CANCELLED)
    return move_ride(ride, RideState.CONFIRMED if ride.agreed else RideState.PROPOSED)


def free_directions(ride: Ride) -> set[str]:
    """The driver's trips that have a seat left."""
    return {
        way
        for way in ride.driver.directions
        if sum(way in seat.directions for seat in ride.passengers) < ride.capacity
    }


def limit(ride: Ride, passengers: int) -> Ride:
    """A driver who chose their team is not sent more people later."""
    return replace(ride, capacity=passengers)


def stops_of(ride: Ride, seat: Seat) -> object:
    """The part of the timetable that a member says yes to, to the minute: a driver's is all of it."""
    return [
        (
            visit.member_id,
            (visit.member_id != seat.member_id and visit.public) or visit.car_points,
            f"{visit.gets_in:%H%M}",
            f"{visit.gets_out:%H%M}",
        )
        for trip in ride.trips
        for visit in trip.visits
        if seat.member_id in (ride.driver_id, visit.member_id)
    ]
