from datetime import date
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.features.rides import states
from bot.features.rides.states import IllegalMoveError
from storage.models.ride import Ride, RideState, Seat, SeatState

BOTH = frozenset({"to_work", "to_home"})
SEAT_MOVES = """
    held>offered held>withdrawn
    offered>accepted offered>declined offered>expired offered>withdrawn
    accepted>offered accepted>declined accepted>withdrawn
"""
RIDE_MOVES = "proposed>confirmed proposed>cancelled confirmed>proposed confirmed>done confirmed>cancelled"

taken = st.sampled_from([SeatState.HELD, SeatState.OFFERED, SeatState.ACCEPTED])
ways = st.frozensets(st.sampled_from(sorted(BOTH)), min_size=1)


def ride_with(driver, *passengers, state=RideState.PROPOSED):
    seated = enumerate([(driver, BOTH), *passengers])
    seats = tuple(Seat(f"seat {number}", number, *it) for number, it in seated)
    return Ride("ride", "everyone", date(2026, 12, 22), 0, 4, "EUR", seats, state=state)


@pytest.mark.parametrize(("old", "new"), list(product(SeatState, repeat=2)))
def test_a_seat_moves_only_as_listed(old, new):
    ride = ride_with(old)
    if f"{old}>{new}" in SEAT_MOVES.split():
        assert states.move_seats(ride, ride.seats, new).driver.state is new
    else:
        with pytest.raises(IllegalMoveError):
            states.move_seats(ride, ride.seats, new)


@pytest.mark.parametrize(("old", "new"), list(product(RideState, repeat=2)))
def test_a_ride_moves_only_as_listed(old, new):
    ride = ride_with(SeatState.ACCEPTED, state=old)
    if old is new or f"{old}>{new}" in RIDE_MOVES.split():
        assert states.move_ride(ride, new).state is new
    else:
        with pytest.raises(IllegalMoveError):
            states.move_ride(ride, new)


@given(taken, st.lists(st.tuples(taken, ways), min_size=1, max_size=4), st.data())
def test_whoever_gives_up_whichever_trips_the_ride_stays_whole_until_it_is_cancelled(driver, riders, data):
    ride = states.settle(ride_with(driver, *riders))
    while ride.open:
        assert ride.passengers
        assert all(seat.directions and seat.directions <= ride.driver.directions for seat in ride.passengers)
        assert any(seat.state is not SeatState.HELD for seat in ride.taken)
        confirmed = ride.driver.accepted and any(seat.accepted for seat in ride.passengers)
        assert (ride.state is RideState.CONFIRMED) == confirmed

        seat = data.draw(st.sampled_from(ride.taken))
        given_up = data.draw(ways) & seat.directions or seat.directions
        ride = states.settle(states.give_up(ride, seat, given_up, SeatState.DECLINED))

        assert not (left := ride.seat_of(seat.member_id)) or left.directions == seat.directions - given_up
    assert (ride.state, ride.taken) == (RideState.CANCELLED, ())
