import numpy as np
import pytest
from geopy.distance import geodesic

from bot.planning.corridor import within
from matching.commuter import Commuter


def living(name, start, metres, bearing):
    home = geodesic(meters=metres).destination(start, bearing)
    return Commuter(name, (home.latitude, home.longitude), (0.0, 0.0), arrive=8 * 3600)


def names(people):
    return [person.id for person in people]


@pytest.mark.parametrize("place", [(51.58, -3.0), (-33.9, 151.2), (-16.8, 179.999)])
@pytest.mark.parametrize("bearing", [0, 90, 225])
def test_the_edge_round_a_place_is_where_geodesy_puts_it(place, bearing):
    people = [living("in", place, 1999, bearing), living("out", place, 2001, bearing)]

    assert names(within(people, np.array([place]), 2000)) == ["in"]


def test_the_middle_of_a_long_segment_counts_as_much_as_its_ends():
    road = np.array([(51.5, -3.0), (51.6, -3.0)])
    people = [living("in", (51.55, -3.0), 95, 90), living("out", (51.55, -3.0), 105, 270)]

    assert names(within(people, road, 100)) == ["in"]


def test_separate_stretches_of_a_road_are_not_joined():
    stretches = [[(51.50, -3.0), (51.51, -3.0)], [(51.59, -3.0), (51.595, -3.0), (51.60, -3.0)]]
    people = [living("between", (51.55, -3.0), 0, 0), living("beside", (51.6, -3.0), 50, 90)]

    assert names(within(people, stretches, 100)) == ["beside"]
    assert within(people, [], 100) == []
