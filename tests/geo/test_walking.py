import networkx as nx
import numpy as np
import pytest

from geo import MapError, open_map
from geo.sphere import metres_between
from tests.geo.roads.sketch import Sketch


def estate(tmp_path, **path_tags):
    """By road, h is 900 m from the bus stop s. The path from h is 200 m."""
    sketch = Sketch("a s  b c\n  g\n  h  d")
    sketch.ways("asbc", name="Main Road", highway="secondary").ways("hdb", name="Long Close")
    sketch.lines("hgs", **{"highway": "footway", **path_tags})
    return sketch.node("s", highway="bus_stop", name="Library")


def walks(sketch, letter, metres, listed=()):
    (found,) = sketch.map.meeting_points(sketch.at(letter), metres, listed)
    return {it.to.label: round(it.metres, -1) for it in found}


def test_walks_take_paths_and_points_have_names_to_say_aloud(tmp_path):
    sketch = estate(tmp_path).open(tmp_path)

    assert walks(sketch, "h", 600) == {
        "Bus stop, Library, Main Road": 200,
        "Corner of Main Road and Long Close": 500,
    }
    assert walks(sketch, "h", 199) == {}


@pytest.mark.parametrize("tags", [{"foot": "no"}, {"highway": "cycleway"}, {"highway": "motorway"}])
def test_a_way_that_is_closed_to_walkers_is_not_walked(tmp_path, tags):
    sketch = estate(tmp_path, **tags).open(tmp_path)

    assert walks(sketch, "h", 700)["Corner of Main Road and Long Close"] == 500
    assert walks(sketch, "h", 400) == {}


def test_a_locked_gate_bars_a_path(tmp_path):
    sketch = estate(tmp_path).node("g", barrier="gate", locked="yes").open(tmp_path)

    assert walks(sketch, "h", 400) == {}


def test_stairs_take_longer(tmp_path):
    (folder := tmp_path / "stairs").mkdir()
    flat, stairs = estate(tmp_path).open(tmp_path), estate(tmp_path, highway="steps").open(folder)

    seconds = [it.map.meeting_points(it.at("h"), 300)[0][0].seconds for it in (flat, stairs)]

    assert seconds == pytest.approx([200 / 1.27, 200 / 0.6], abs=2)


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "trunk", "maxspeed": "100"},
        {"parking__both__restriction": "no_stopping"},
        {"bridge": "yes"},
    ],
)
def test_no_point_is_where_a_car_cannot_safely_stop(tmp_path, tags):
    sketch = (
        estate(tmp_path).ways("asbc", **{"name": "Main Road", "highway": "secondary", **tags}).open(tmp_path)
    )

    assert not any(label.startswith("Bus stop") for label in walks(sketch, "h", 1000))


def test_a_turning_into_a_street_without_a_name_is_told_from_a_named_corner(tmp_path):
    sketch = Sketch("a b  c d\n  e  f").ways("abcd", name="Main Road").ways("be", name="Mill Lane").ways("cf")

    assert walks(sketch.open(tmp_path), "f", 150) == {"Turning on Main Road, 300 m east of Mill Lane": 100}


def test_a_listed_point_takes_the_place_of_the_maps_own_and_one_far_from_any_street_is_refused(tmp_path):
    sketch = estate(tmp_path).open(tmp_path)

    assert walks(sketch, "h", 300, [("The pump", sketch.places["s"])]) == {"The pump": 200}
    with pytest.raises(MapError, match="safely stop"):
        sketch.map.listed_point("A field", (0.02, 0.02))


def test_a_walk_is_drawn_along_its_ways(tmp_path):
    sketch = estate(tmp_path, foot="no").open(tmp_path)

    line = sketch.map.walk(*sketch.at("hs"))

    assert metres_between(line[:-1], line[1:]).sum() == pytest.approx(800, abs=2)


def test_on_a_real_map_walks_are_as_long_as_networkx_finds_them(data):
    town = open_map(data / "maps" / "newport-wales.osm.pbf")
    edges, graph = town.walking._edges, nx.Graph()
    for ends, metres in zip(
        edges.vertex[edges.is_public].tolist(), edges.metres[edges.is_public], strict=True
    ):
        graph.add_edge(*ends, weight=metres)
    mapped = map(town.walking.mapped_point_at, town.walking._joins.via)
    corners = [it for it in mapped if it.kind == "corner"]
    vertex_at = dict(
        zip(
            map(tuple, edges.ends[edges.is_public].reshape(-1, 2).round(7).tolist()),
            edges.vertex[edges.is_public].ravel().tolist(),
            strict=True,
        )
    )
    doors, compared = [it.point for it in corners[::25] if it.point in vertex_at], []

    for door, found in zip(doors, town.meeting_points(doors, 500), strict=True):
        reach = nx.single_source_dijkstra_path_length(graph, vertex_at[door], 600)
        compared += [(it.metres, reach[vertex_at[it.to.point]]) for it in found if it.to.point in vertex_at]

    ours, theirs = np.array(compared).T
    assert len(ours) > 200
    assert ours == pytest.approx(theirs, abs=1.5)
