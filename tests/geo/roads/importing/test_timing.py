"""What the import tells a model of travel times, and how long ferries take."""

import numpy as np
import pytest

from geo.roads.driving import Driving, RoadClass
from geo.roads.segments import HIGHWAYS, NO_OTHER_ROAD
from tests.geo.roads.sketch import Sketch


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """A side street that bends at k, passes a stop sign at p, and ends at the signals x of a main road."""
    sketch = Sketch("w    x    e\n     p\n  s  k").ways("wxe", highway="primary", maxspeed="50").ways("skpx")
    sketch.node("x", highway="traffic_signals").node("p", highway="stop")
    return sketch.open(tmp_path_factory.mktemp("timing"))


def segment(town, letters):
    [path] = town.map.paths(town.at(letters[0]), town.at(letters[1]))
    [row] = path.segments
    return type(town.map.segments)(*(column[row] for column in town.map.segments))


def test_a_side_street_ends_in_a_turn_on_to_a_better_road(town):
    side = segment(town, "sx")

    assert (HIGHWAYS[side.highway], side.end_degree, side.end_class) == ("residential", 3, RoadClass.PRIMARY)
    assert (side.end_turn_degrees, side.metres) == pytest.approx((90, 500), abs=0.1)
    assert (side.start_class, side.start_turn_degrees) == (NO_OTHER_ROAD, 180)
    assert (side.signals, side.stop_signs, side.give_ways) == (0.5, 1, 0)
    assert np.isnan(side.limit_kmh)


def test_a_main_road_goes_straight_on_past_a_lesser_one(town):
    main = segment(town, "wx")

    assert (main.end_class, main.limit_kmh, main.free_kmh) == (RoadClass.RESIDENTIAL, 50, 40)
    assert (main.end_turn_degrees, main.free_seconds) == pytest.approx((0, 45 + 2), abs=0.1)


def strait(**tags):
    """A ferry crosses 1.5 km from b to c, between two roads of 1 km."""
    sketch = Sketch("a         b       m      c         d").ways("ab cd", maxspeed="45")
    return sketch.lines("bmc", **{"route": "ferry", "motor_vehicle": "yes", **tags})


@pytest.mark.parametrize(
    ("tags", "minutes"),
    [
        ({"duration": "00:15"}, 15 + 10),
        ({"duration": "20", "interval": "00:30"}, 20 + 15),
        ({"duration": "PT1H5M", "interval": "04:00"}, 65 + 30),
        ({"duration": "soon"}, 6 + 10),
    ],
    ids=str,
)
def test_a_car_ferry_takes_its_crossing_and_a_wait(tmp_path, tags, minutes):
    town = strait(**tags).open(tmp_path)

    assert town.seconds("ad") == pytest.approx(200 + 60 * minutes, abs=0.1)
    assert town.seconds("ad", driving=Driving(speeds=(("all", 0.5),))) == pytest.approx(
        400 + 60 * minutes, abs=0.1
    )
    assert town.kerb("m") == "c"


@pytest.mark.parametrize("tags", [{"motor_vehicle": "no"}, {"motor_vehicle": "", "foot": "yes"}], ids=str)
def test_a_ferry_that_takes_no_cars_is_no_way_at_all(tmp_path, tags):
    assert strait(**tags).open(tmp_path).seconds("ad") == np.inf


def test_a_ferry_sails_only_in_its_hours(tmp_path):
    town = strait(opening_hours="07:00-19:00").open(tmp_path)

    assert town.metres("ad", driving=town.at_time("2027-01-11 08:00")) == 3500
    assert town.seconds("ad", driving=town.at_time("2027-01-11 06:00")) == np.inf


def test_a_ferry_to_a_port_beyond_the_map_is_left_out(tmp_path):
    sketch = Sketch("a  b     m     c").ways("ab").lines("bm mc", route="ferry", motorcar="yes")

    assert sketch.open(tmp_path).map.bounds.east == pytest.approx(sketch.places["b"][1])
