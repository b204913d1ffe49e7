from dataclasses import replace
from datetime import UTC, date, datetime
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from bot.features.balances import cost_split
from storage.models.member import SavedPlace
from storage.models.ride import Drive, Ride, SharedTrip, Visit

DRIVER = 0
PLACE = SavedPlace("1 High Street", "High Street", (0, 0))
NOON = datetime(2026, 12, 22, 12, tzinfo=UTC)


def trip_of(car, own, riders, minutes=0):
    """What the car costs, what its driver would spend alone, and each rider's cost alone and detour."""
    visits = (
        Visit(key, PLACE, PLACE, NOON, NOON, (0, 1), Drive(0, 0, alone), detour_cents=detour)
        for key, (alone, detour) in {DRIVER: (own, 0), **riders}.items()
    )
    return SharedTrip("to_work", tuple(visits), Drive(0, 60 * minutes, car))


def ride_of(*trips):
    return Ride("ride", "everyone", date(2026, 12, 22), DRIVER, 12, "EUR", (), trips)


def shares_of(*trips):
    return cost_split.shares(ride_of(*trips))


def as_released(trip):
    return replace(trip, visits=tuple(replace(it, detour_cents=None) for it in trip.visits))


cents = st.integers(0, 5) | st.integers(0, 2000) | st.integers(0, 10**7)
riders = st.dictionaries(st.integers(1, 12), st.tuples(cents, cents), min_size=1, max_size=5)
one_trip = st.builds(trip_of, cents, cents, riders, st.integers(-5, 30))
days = st.lists(one_trip, min_size=1, max_size=2)
trips = days | days.map(lambda day: [as_released(it) for it in day])


def test_without_a_detour_everybody_saves_the_same_percentage():
    assert shares_of(trip_of(500, 500, {1: (300, 0), 2: (200, 0)})) == {DRIVER: 250, 1: 150, 2: 100}


def test_the_example_in_the_manual():
    trip = trip_of(500, 400, {1: (300, 0), 2: (400, 100)}, minutes=5)

    # 100 is the second's detour. The other 400 go 4:3:3, and five minutes halve the driver's 160.
    assert shares_of(trip) == {DRIVER: 80, 1: 160, 2: 260}


def test_neighbours_share_the_one_detour_that_fetches_both():
    assert shares_of(trip_of(400, 300, {1: (350, 100), 2: (350, 100)})) == {DRIVER: 100, 1: 150, 2: 150}


def test_a_one_way_passenger_has_no_part_in_the_other_trip():
    both, alone = {1: (90, 0), 2: (90, 0)}, {1: (90, 0)}

    assert shares_of(trip_of(90, 90, both), trip_of(90, 90, alone)) == {DRIVER: 75, 1: 75, 2: 30}


def test_a_ride_priced_by_the_release_keeps_its_split_of_the_whole_day():
    there = trip_of(600, 500, {1: (300, 100), 2: (200, 0)}, minutes=5)
    back = trip_of(600, 500, {1: (500, 100)}, minutes=5)

    assert shares_of(as_released(there), as_released(back)) == {DRIVER: 600, 1: 480, 2: 120}


@given(trips)
def test_shares_add_up_to_the_cent_and_nobody_makes_a_profit(trips):
    shares = shares_of(*trips)

    assert shares.keys() == {visit.member_id for trip in trips for visit in trip.visits}
    assert sum(shares.values()) == sum(trip.drive.cents for trip in trips)
    assert min(shares.values()) >= 0


@given(trips)
def test_no_passenger_pays_more_than_alone_nor_the_driver_of_a_pool_that_may_be_offered(trips):
    ride = ride_of(*trips)

    overcharged = {
        key
        for key, share in cost_split.shares(ride).items()
        if share > sum(visit.alone.cents for trip in trips if (visit := trip.visit_of(key)))
    }

    assert overcharged == (set() if cost_split.is_fair(ride) else {DRIVER})


@given(one_trip)
def test_a_trip_that_saves_anything_can_be_offered(trip):
    assert cost_split.is_fair(ride_of(trip)) == (
        trip.drive.cents <= sum(it.alone.cents for it in trip.visits)
    )


@given(cents, cents, riders, st.integers(0, 15))
def test_more_minutes_never_cost_the_driver_more_and_passengers_keep_half_their_saving(
    car, own, riders, minutes
):
    none, some, more = (shares_of(trip_of(car, own, riders, it)) for it in (0, minutes, minutes + 1))

    assert more[DRIVER] <= some[DRIVER] <= none[DRIVER]
    for key, (alone, _) in riders.items():
        assert alone - more[key] >= (alone - none[key]) // 2


@given(
    st.integers(-(10**7), 10**7), st.dictionaries(st.integers(), cents).filter(lambda it: any(it.values()))
)
def test_a_split_is_within_one_of_the_exact_proportion_even_of_a_loss(total, weights):
    parts = cost_split.split(total, weights)

    assert sum(parts.values()) == total
    for key, weight in weights.items():
        assert abs(parts[key] - Fraction(total * weight, sum(weights.values()))) < 1
