import numpy as np
import pytest
from geopy.distance import geodesic

from geo.roads.driving import Cost, Driving
from geo.roads.straight import StraightLines
from tests.geo.roads.properties import assert_metric

NEWPORT, CARDIFF = (51.588, -2.998), (51.481, -3.179)


def test_an_estimate_is_the_geodesic_with_bends_at_town_speed():
    table = StraightLines().table([NEWPORT], to=[CARDIFF], driving=Driving(speeds=(("all", 0.5),)))

    metres = 1.35 * geodesic(NEWPORT, CARDIFF).meters
    assert (table.metres[0, 0], table.seconds[0, 0]) == pytest.approx((metres, metres * 3.6 / 20), rel=0.005)
    assert StraightLines().estimated


@pytest.mark.parametrize("cost", Cost)
def test_estimates_are_metric_even_along_one_line(cost):
    draw = np.random.default_rng(0)
    in_line = np.column_stack([draw.uniform(51, 52, 80), np.full(80, -3)])

    assert_metric(StraightLines().table([*in_line, *draw.normal(NEWPORT, 0.1, (80, 2))], cost).cost)


def test_the_date_line_is_no_obstacle():
    assert StraightLines().table([(0, 179.99), (0, -179.99)]).metres[0, 1] == pytest.approx(3002, abs=1)
