"""The paper's four solvers against a search of every permutation."""

import math
import time
from itertools import combinations, pairwise, permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from matching.deadline import Deadline
from matching.solvers import annealing, enumeration, ilp, tabu
from matching.solvers.problem import Problem, Windows

EXACT = [enumeration, ilp]
HEURISTIC = [annealing, tabu]


def each(solvers):
    return pytest.mark.parametrize("solver", solvers, ids=lambda solver: solver.__name__.split(".")[-1])


def cost_of(problem, stops):
    return math.inf if stops is None else sum(problem.costs[leg] for leg in pairwise(stops))


def team_of(stops):
    return {stop // 2 - 1 for stop in stops[1:-1]}


def is_pool(problem, stops):
    team = team_of(stops)
    return (
        (stops[0], stops[-1], len(team)) == (0, 1, problem.passengers)
        and sorted(stops[1:-1]) == [stop for k in sorted(team) for stop in (2 + 2 * k, 3 + 2 * k)]
        and all(stops.index(2 + 2 * k) < stops.index(3 + 2 * k) for k in team)
        and (problem.allows is None or problem.allows(stops))
    )


def optimum(problem):
    routes = (
        (0, *order, 1)
        for team in combinations(range(problem.candidates), problem.passengers)
        for order in permutations([stop for k in team for stop in (2 + 2 * k, 3 + 2 * k)])
    )
    return min((cost_of(problem, stops) for stops in routes if is_pool(problem, stops)), default=math.inf)


def plane(candidates, seed=0):
    points = np.random.default_rng(seed).random((2 + 2 * candidates, 2)) * 1000
    return np.linalg.norm(points[:, None] - points, axis=2)


def with_rules(costs, passengers, random):
    """Forced candidates, clashes and windows, and one rule that only `allows` knows."""
    stops, candidates = len(costs), len(costs) // 2 - 1
    forced = tuple(random.permutation(candidates)[: random.integers(2)].tolist())
    clashes = np.triu(random.random((candidates, candidates)) < 0.15, 1)
    earliest = random.integers(-5, 12, stops).astype(float)
    windows = Windows(random.integers(0, 4, costs.shape).astype(float), earliest, earliest + 16)

    def allows(route):
        team, clock = sorted(team_of(route)), earliest[0]
        for origin, stop in pairwise(route):
            clock = max(clock + windows.seconds[origin, stop], earliest[stop])
            if clock > windows.latest[stop]:
                return False
        short_rides = all(route.index(3 + 2 * k) - route.index(2 + 2 * k) <= 2 + k for k in team)
        return short_rides and set(forced) <= set(team) and not clashes[np.ix_(team, team)].any()

    return Problem(costs, passengers, forced, allows, windows=windows, clashes=clashes | clashes.T)


@st.composite
def problems(draw):
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    passengers = draw(st.integers(1, 3))
    stops = 2 + 2 * draw(st.integers(passengers, 4))
    costs = random.integers(0, draw(st.sampled_from([1, 3, 1000])), (stops, stops)).astype(float)
    costs *= draw(st.sampled_from([1, 1e-9, 1e12]))
    blocked = random.random(costs.shape) < draw(st.sampled_from([0, 0.3, 0.6]))
    costs[blocked] = draw(st.sampled_from([math.inf, 1e25]))
    return with_rules(costs, passengers, random) if draw(st.booleans()) else Problem(costs, passengers)


@each(EXACT)
@given(problem=problems())
@settings(max_examples=120)
def test_exact_solvers_prove_the_optimum_of_any_matrix(solver, problem):
    stops, proven = solver.solve(problem)

    assert proven
    assert cost_of(problem, stops) == pytest.approx(optimum(problem), rel=1e-8, abs=0)
    assert stops is None or is_pool(problem, stops)


@each(HEURISTIC)
@given(problem=problems())
@settings(max_examples=25)
def test_heuristics_give_only_real_pools_and_claim_no_proof(solver, problem):
    stops, proven = solver.solve(problem)

    assert not proven
    assert stops is None or (is_pool(problem, stops) and cost_of(problem, stops) < math.inf)


def test_the_integer_program_cuts_off_refused_routes_of_a_large_team():
    cheapest, second = (0, 2, 4, 6, 8, 10, 3, 5, 7, 9, 11, 1), (0, 2, 4, 6, 8, 10, 3, 5, 7, 11, 9, 1)
    costs = np.full((12, 12), 50.0)
    costs[second[:-1], second[1:]] = 2
    costs[cheapest[:-1], cheapest[1:]] = 1

    assert ilp.solve(Problem(costs, 5, allows=lambda route: tuple(route) != cheapest)) == (second, True)


@each(HEURISTIC)
@pytest.mark.parametrize("ruled", [False, True])
def test_heuristics_come_close_to_the_optimum(solver, ruled):
    problem = with_rules(plane(14), 3, np.random.default_rng(1)) if ruled else Problem(plane(14), 3)

    found = cost_of(problem, solver.solve(problem).stops)

    assert found <= 1.02 * cost_of(problem, enumeration.solve(problem).stops) < math.inf


@each(HEURISTIC)
def test_the_seed_alone_decides_a_heuristic(solver):
    costs = np.random.default_rng(0).random((402, 402))

    first, again, other = (solver.solve(Problem(costs, 5, seed=seed)).stops for seed in (1, 1, 2))

    assert first == again != other


@each(EXACT + HEURISTIC)
@pytest.mark.parametrize("seconds", [0, 0.2])
def test_a_time_limit_gives_the_best_pool_so_far(solver, seconds):
    problem = Problem(plane(60), 7, deadline=Deadline(time.monotonic() + seconds))

    stops, proven = solver.solve(problem)

    assert is_pool(problem, stops)
    assert not proven


def test_an_integer_program_too_large_for_memory_is_refused():
    with pytest.raises(ValueError, match="use another solver"):
        ilp.solve(Problem(np.ones((1002, 1002)), 7))
