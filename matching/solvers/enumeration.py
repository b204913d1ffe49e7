"""Try every team in every order (Xia et al., section 3.3.1), in plain Python and with no pruning."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise

from matching.solvers.problem import Answer, Problem

ROUTES_BETWEEN_CLOCK_CHECKS = 256
# Four passengers have 2,520 orders, and five have 113,400.
LARGEST_QUICK_TEAM = 4


def solve(problem: Problem) -> Answer:
    costs = [row.data for row in problem.costs]
    best, best_cost = None, math.inf
    for tried, route in enumerate(_routes(problem), start=1):
        cost = 0.0
        for origin, destination in pairwise(route):
            cost += costs[origin][destination]
        if cost < best_cost and (problem.allows is None or problem.allows(route)):
            best, best_cost = route, cost
        if tried % ROUTES_BETWEEN_CLOCK_CHECKS == 0 and problem.deadline.passed:
            return Answer(best, proven=False)
    return Answer(best, proven=True)


def best_order(problem: Problem, team: Sequence[int]) -> Answer:
    """The cheapest allowed route that carries exactly these candidates."""
    return solve(replace(problem, forced=tuple(team)))


def _routes(problem: Problem) -> Iterator[tuple[int, ...]]:
    others = [candidate for candidate in range(problem.candidates) if candidate not in problem.forced]
    for order in _orders(problem.passengers):
        for chosen in combinations(others, problem.passengers - len(problem.forced)):
            team = problem.forced + chosen
            yield (0, *[2 + 2 * team[seat] + gets_out for seat, gets_out in order], 1)


def _orders(seats: int) -> Iterator[tuple[tuple[int, bool], ...]]:
    """Every sequence of (seat, whether its passenger gets out) with each pickup before its drop-off."""
    if seats == 0:
        yield ()
        return
    gets_in, gets_out = (seats - 1, False), (seats - 1, True)
    for order in _orders(seats - 1):
        for first in range(len(order) + 1):
            for second in range(len(order), first - 1, -1):
                yield (*order[:first], gets_in, *order[first:second], gets_out, *order[second:])
