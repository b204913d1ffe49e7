"""The OSRM source against a real osrm-routed, and our own roads against OSRM's."""

import json
from urllib.request import urlopen

import numpy as np
import pytest

from benchmarks.osrm import street_spots
from geo import MapError
from geo.roads.driving import Driving, Prices
from geo.roads.osrm import OsrmServer
from geo.roads.source import RoadsUnavailableError
from tests.geo.roads.properties import length
from tests.geo.roads.sketch import Sketch

NO_TOLLS = Driving(avoid_tolls=True)
# A toll road a-b with a free way round, and a second toll road t-u that is the only way to u-v.
TURNPIKE = (
    Sketch("sa         bt  u v\n c         d")
    .ways("sa bt acdb uv")
    .ways("ab tu", highway="primary", toll="yes")
)


@pytest.fixture(scope="module")
def prepared_turnpike(osrm, tmp_path_factory):
    folder = tmp_path_factory.mktemp("turnpike")
    (folder / "turnpike.osm").write_text(TURNPIKE.xml())
    return osrm.prepare(folder / "turnpike.osm", folder)


@pytest.fixture(scope="module")
def server(osrm, prepared_turnpike):
    with osrm.serving(prepared_turnpike, max_table_size=3) as url:
        yield OsrmServer(url)


@pytest.fixture(scope="module")
def newport_url(osrm, data, tmp_path_factory):
    prepared = osrm.prepare(data / "maps/newport-wales.osm.pbf", tmp_path_factory.mktemp("newport"))
    with osrm.serving(prepared) as url:
        yield url


def test_a_table_beyond_the_server_s_limit_comes_in_blocks(server):
    along = np.array([0, 1, 11, 12, 15, 17, 1, 0]) * 100

    table = server.table(TURNPIKE.at("sabtuvas"))

    assert table.metres == pytest.approx(abs(along[:, None] - along), rel=0.005)
    assert table.cost is table.seconds
    assert not table.metric


@pytest.mark.parametrize(("rows", "columns"), [(130, 115), (2, 500), (500, 1)])
def test_blocks_land_where_the_server_s_own_answer_has_them(newport_url, real_map, rows, columns):
    town = real_map("newport-wales.osm.pbf")
    starts, ends = street_spots(town, rows, seed=1), street_spots(town, columns, seed=2)

    table = OsrmServer(newport_url).table(starts, to=ends)

    for row, column in np.random.default_rng(0).integers(0, (rows, columns), (20, 2)):
        pair = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in (starts[row], ends[column]))
        with urlopen(f"{newport_url}/table/v1/driving/{pair}") as answer:
            assert table.seconds[row, column] == pytest.approx(json.load(answer)["durations"][0][1])


def test_avoiding_tolls_goes_round_and_a_null_is_no_road(server):
    table = server.table(TURNPIKE.at("s"), "distance", to=TURNPIKE.at("tv"), driving=NO_TOLLS)

    assert table.cost[0] == pytest.approx([1400, np.inf], rel=0.005)
    assert table.seconds[0, 1] == np.inf


def test_a_route_follows_the_roads_and_is_straight_where_there_is_none(server):
    line = server.route(TURNPIKE.at("stv"), driving=NO_TOLLS)

    assert length(line) == pytest.approx(1400 + 500, rel=0.005)
    assert line[[0, -1]] == pytest.approx(np.array(TURNPIKE.at("sv")), abs=1e-5)


def test_a_point_that_osrm_would_silently_move_far_is_refused(server):
    assert [server.reaches((lat, 0)) for lat in (0.01, 0.02, 200)] == [True, False, False]
    for ask in (server.table, server.route):
        with pytest.raises(MapError, match=r"near 3.0, 0.0 is more than 50 km"):
            ask([(0, 0), (3, 0)])


def test_costs_are_measured_along_osrm_s_route_but_tolls_cannot_be_priced(server):
    points = TURNPIKE.at("st")
    free = server.table(points)

    rush = server.table(points, "mix", driving=Driving(Prices(1, 0, 36), speeds=(("all", 0.5),)))

    assert rush.seconds == pytest.approx(2 * free.seconds)
    assert rush.cost == pytest.approx(free.metres / 1000 + rush.seconds / 100)
    with pytest.raises(ValueError, match="cannot price tolls"):
        server.table(points, "mix")


def test_one_point_or_none_is_a_fair_question(server):
    assert server.table(TURNPIKE.at("s")).cost.tolist() == [[0]]
    assert server.table([]).cost.shape == (0, 0)
    assert len(server.route(TURNPIKE.at("s"))) == 1


def test_a_server_that_has_gone_down_is_reported_as_such(osrm, prepared_turnpike):
    with osrm.serving(prepared_turnpike) as url:
        assert OsrmServer(url).reaches((0, 0))

    with pytest.raises(RoadsUnavailableError, match="cannot reach the OSRM server: Connection refused"):
        OsrmServer(url).reaches((0, 0))


def test_our_routes_in_newport_are_as_long_as_osrm_s(newport_url, real_map):
    town = real_map("newport-wales.osm.pbf")
    points = street_spots(town, 150, seed=3)

    ours, theirs = town.table(points).metres, OsrmServer(newport_url).table(points).metres

    gaps = abs(ours[theirs > 0] / theirs[theirs > 0] - 1)
    assert np.median(gaps) < 0.05
    assert np.quantile(gaps, 0.9) < 0.15
