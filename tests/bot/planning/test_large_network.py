import pickle
import random
from dataclasses import replace
from datetime import date
from itertools import product

import pytest

from bot.planning import large_network, remembered
from bot.planning.large_network import TablesOnDemand, network_for
from bot.planning.network import RoadTables, build_network
from bot.planning.remembered import RememberedRoads
from bot.planning.routing import Routing
from geo import open_map
from geo.traffic import TYPICAL
from matching.commuter import Commuter, Direction
from tests.bot.matching_command import match, row


class Counted:
    """Roads that count the cells asked of them."""

    def __init__(self, roads):
        self.roads, self.cells, self.closures = roads, 0, roads.closures

    def table(self, *arguments, **options):
        table = self.roads.table(*arguments, **options)
        self.cells += table.cost.size
        return table


@pytest.fixture(scope="module")
def town(alderford):
    return open_map(alderford)


@pytest.fixture(scope="module")
def people(town):
    chance, points = random.Random(0), [tuple(it) for it in town.streets.points.tolist()]
    hours = [(6, 14), (8, 17), (11, 21)]
    return [
        Commuter(f"g{number}", *chance.sample(points, 2), *(3600 * it for it in chance.choice(hours)))
        for number in range(60)
    ]


def in_traffic(cost="time"):
    return Routing(cost, traffic=TYPICAL, day=date(2027, 1, 5), leg_seconds=30)


def legs(network, some):
    places = [place for it in some for place in it.places]
    return [
        network.leg(it, way, *ends)
        for it in some[:4]
        for way in Direction
        for ends in product(places, places)
    ]


@pytest.mark.parametrize("cost", ["time", "distance", "mix"])
def test_tables_made_on_demand_or_in_another_process_are_the_full_tables(town, people, cost, monkeypatch):
    monkeypatch.setattr(large_network, "MOST_TABLE_BYTES", 1000)
    full, source = build_network(people, town, in_traffic(cost)), network_for(people, town, in_traffic(cost))

    part = pickle.loads(pickle.dumps(source.recipe(people[:9])))()

    assert isinstance(source, TablesOnDemand)
    assert legs(part, people[:9]) == legs(full, people[:9])
    assert part.cells.nbytes <= source.table_bytes(people[:9])
    for one, way in product(people, Direction):
        assert source.alone(one, way) == full.alone(one, way)
        assert source.least_cost(one, way) <= min(full.leg(it, way, *one.ends(way)).cost for it in people)


def test_a_roster_that_fits_gets_full_tables(town, people):
    assert isinstance(network_for(people, town, Routing()), RoadTables)


def test_the_command_plans_in_parts_and_says_that_the_bound_is_weak(tmp_path, monkeypatch):
    monkeypatch.setattr(large_network, "LOW_TABLE_BYTES", 0)
    rows = [row(f"g{it}", "either", home=f"51.5, {-3 + it / 500}", leave="17:00") for it in range(12)]

    whole, parts = (match(tmp_path, rows, "--json", *flags) for flags in ([], ["--low-memory"]))

    assert parts.json["bound"] <= whole.json["cost"] == pytest.approx(parts.json["cost"], rel=0.02)
    assert "planned in parts" in parts.err
    assert "planned in parts" not in whole.err


@pytest.mark.parametrize("most_places", [50, 1500])
def test_remembered_roads_give_the_same_legs_whatever_was_asked_before(
    town, people, most_places, monkeypatch
):
    monkeypatch.setattr(remembered, "MOST_PLACES", most_places)
    roads, chance = RememberedRoads(town), random.Random(0)

    for _ in range(25):
        some = chance.sample(people, chance.choice([2, 12, 20]))
        some[0] = replace(some[0], max_metres=chance.choice([None, 9000]))
        routing = replace(in_traffic(), leg_seconds=chance.choice([0, 30, 30]))

        assert legs(roads.network(some, routing), some) == legs(build_network(some, town, routing), some)


def test_a_search_among_the_same_neighbours_asks_the_roads_only_about_a_newcomer(town, people):
    roads = RememberedRoads(counted := Counted(town))
    roads.network(people[1:], in_traffic())
    first, counted.cells = counted.cells, 0

    roads.network(people[5:20], in_traffic())
    assert counted.cells == 0
    roads.network(people, in_traffic())
    assert 0 < counted.cells < first / 10
