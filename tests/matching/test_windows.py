from dataclasses import replace

import pytest

from matching.commuter import Commuter, Direction, MeetingPoint
from matching.network import Network
from matching.windows import may_be_in_time

PLACES = [(0.0, 0.0), (0.0, 1.0), (0.0, 2.0)]
LEGS = [[0, 600, 900], [600, 0, 600], [900, 600, 0]]
NETWORK = Network.of(PLACES, cost=LEGS, seconds=LEGS, metres=LEGS, metric=True)


@pytest.mark.parametrize(
    ("flex_seconds", "later_seconds", "expected"),
    [(300, 0, True), (290, 0, False), (300, 1200, True), (300, 1210, False), (300, -10, False)],
)
def test_a_pair_is_in_time_if_the_detour_fits_both_windows(flex_seconds, later_seconds, expected):
    driver = Commuter("d", PLACES[0], PLACES[2], 30_000, flex_seconds=flex_seconds)
    passenger = Commuter("p", PLACES[1], PLACES[2], 30_000 + later_seconds, flex_seconds=1200)

    assert may_be_in_time([(driver, passenger)], Direction.TO_WORK, NETWORK).tolist() == [expected]


def test_pairs_are_judged_together_and_a_walk_can_put_one_in_time():
    driver = Commuter("d", PLACES[0], PLACES[2], 30_000, flex_seconds=0)
    at_the_door = Commuter("p", PLACES[1], PLACES[2], 30_000, flex_seconds=1200)
    near, far = (
        replace(at_the_door, home_points=(MeetingPoint("corner", PLACES[0], 300, seconds),))
        for seconds in (900, 910)
    )

    pairs = [(driver, it) for it in (far, at_the_door, near)]

    assert may_be_in_time(pairs, Direction.TO_WORK, NETWORK).tolist() == [False, False, True]
