import json
import math
from itertools import pairwise

import numpy as np
import pytest

from matching import best_pool
from tests.matching.exhaustive import cheapest_pool


def on_a_plane(candidates, seed):
    points = np.random.default_rng(seed).uniform(0, 1000, (2 * candidates + 2, 2))
    return np.linalg.norm(points[:, None] - points, axis=2)


def at_shared_places(candidates, seed):
    points = np.random.default_rng(seed).integers(0, 3, (2 * candidates + 2, 2))
    return np.abs(points[:, None] - points).sum(axis=2).astype(float)


def at_random(candidates, seed):
    return np.random.default_rng(seed).uniform(0, 1000, (2 * candidates + 2,) * 2)


def with_ties_and_gaps(candidates, seed):
    return np.random.default_rng(seed).choice([0, 1, 2, 5, math.inf, math.inf], (2 * candidates + 2,) * 2)


def with_copied_stops(candidates, seed):
    chance = np.random.default_rng(seed)
    kinds = chance.integers(0, 4, 2 * candidates + 2)
    return chance.integers(0, 9, (4, 4)).astype(np.float32)[np.ix_(kinds, kinds)]


def assert_is_route(pool, costs, passengers):
    pickups = [stop for stop in pool.stops[1:] if stop % 2 == 0]
    assert (pool.stops[0], pool.stops[-1]) == (0, 1)
    assert len(set(pool.stops)) == len(pool.stops) == 2 * passengers + 2
    assert all(pool.stops.index(stop) < pool.stops.index(stop + 1) for stop in pickups)
    assert pool.cost == pytest.approx(sum(costs[leg] for leg in pairwise(pool.stops)))


@pytest.mark.parametrize(
    ("matrix", "metric"),
    [
        (on_a_plane, True),
        (at_shared_places, True),
        (on_a_plane, False),
        (at_shared_places, False),
        (at_random, False),
        (with_ties_and_gaps, False),
        (with_copied_stops, False),
    ],
)
def test_the_pool_is_as_cheap_as_an_exhaustive_search_finds(matrix, metric):
    for seed in range(120):
        candidates, passengers = 1 + seed % 6, seed // 6 % 4
        costs = matrix(candidates, seed)

        pool = best_pool(costs, passengers, metric=metric)

        assert (pool.cost if pool else math.inf) == pytest.approx(cheapest_pool(costs, passengers)), seed
        if pool:
            assert pool.proven
            assert_is_route(pool, costs, passengers)


@pytest.mark.parametrize("name", [f"prob{size}{letter}" for size in (5, 10) for letter in "abcde"])
def test_a_published_tour_reaches_its_best_known_cost(data, name):
    lines = (data / "tsppd" / f"{name}.txt").read_text().splitlines()
    depot, *nodes = (fields for line in lines if len(fields := line.split()) > 1)
    by_id = {node[0]: node for node in nodes}
    stops = [depot, depot, *(stop for node in nodes if node[3] == "0" for stop in (node, by_id[node[4]]))]
    points = np.array([stop[1:3] for stop in stops], float)
    costs = np.round(np.linalg.norm(points[:, None] - points, axis=2))

    pool = best_pool(costs, len(nodes) // 2)

    assert pool.cost == json.loads((data / "tsppd" / f"{name}.sol").read_text())["cost"]
    assert pool.proven


@pytest.mark.parametrize("metric", [True, False])
def test_with_no_time_there_is_still_a_pool_but_no_proof(metric):
    costs = on_a_plane(300, seed=1)

    pool = best_pool(costs, 14, metric=metric, time_limit=0)

    assert not pool.proven
    assert_is_route(pool, costs, 14)


def test_more_passengers_than_candidates_is_no_pool():
    assert best_pool(on_a_plane(2, seed=0), 3) is None


def test_any_layout_of_the_matrix_gives_the_same_pool_and_is_left_alone():
    costs = np.round(at_random(5, seed=3))
    frozen = costs.copy()
    frozen.flags.writeable = False
    layouts = [costs.tolist(), costs.astype(int), costs.astype(np.float32), np.asfortranarray(costs), frozen]

    assert {best_pool(layout, 3) for layout in layouts} == {best_pool(costs, 3)}
    assert (costs == frozen).all()


@pytest.mark.parametrize(
    ("costs", "options", "message"),
    [
        ([[0, math.nan], [1, 0]], {}, "from 0 to 1 is NaN"),
        ([[0, 1], [-1, 0]], {}, "from 1 to 0 is negative"),
        ([[0, 1, 2], [1, 0, 2]], {}, "square"),
        ([[0, 1], [1]], {}, "square"),
        ([["a", "b"], ["c", "d"]], {}, "real numbers"),
        (np.zeros((3, 3)), {}, "two for each candidate"),
        (np.zeros((0, 0)), {}, "two rows for the driver"),
        (np.zeros((4, 4)), {"passengers": -1}, "whole number"),
        (np.zeros((4, 4)), {"passengers": 1.5}, "whole number"),
        (np.zeros((4, 4)), {"solver": "magic"}, "Unknown solver 'magic'"),
        (np.zeros((4, 4)), {"time_limit": math.nan}, "time limit"),
    ],
)
def test_bad_input_is_named(costs, options, message):
    with pytest.raises(ValueError, match=message):
        best_pool(costs, **{"passengers": 1, **options})
