import pytest

from tests.geo.roads.sketch import Sketch


@pytest.mark.parametrize(("limit", "may_stop"), [("70", True), ("80", False), ("50 mph", False)])
def test_no_meeting_point_is_in_the_lane_of_a_road_of_80_km_an_hour(tmp_path, limit, may_stop):
    sketch = Sketch("a s  b c\n  g\n  h  d")
    sketch.ways("asbc", name="Main Road", highway="secondary", maxspeed=limit).ways("hdb", name="Long Close")
    sketch.lines("hgs", highway="footway")
    sketch = sketch.node("s", highway="bus_stop", name="Library").open(tmp_path)

    (walks,) = sketch.map.meeting_points(sketch.at("h"), 300)

    assert any("Library" in it.to.label for it in walks) == may_stop
