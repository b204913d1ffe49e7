"""The integer program of Xia et al., solved by HiGHS.

Rules that the program does not state are enforced afterwards: a route that `Problem.allows` refuses is
cut off, and the program is solved again. It is a relaxation, so its optimum, once allowed, is proven.
"""

import math
from itertools import pairwise

import highspy
import numpy as np

from matching.solvers.enumeration import LARGEST_QUICK_TEAM, best_order
from matching.solvers.moves import Moves, Route
from matching.solvers.problem import Answer, Problem
from matching.solvers.step_model import Rows, StepModel, usable_arcs

# HiGHS takes about a kilobyte for each variable.
MOST_VARIABLES = 3_000_000
# It cannot be interrupted while it loads and prepares a program, which goes at about this pace.
VARIABLES_PER_SECOND = 100_000
# Its tolerances are absolute, so costs are scaled to make the dearest arc this much.
DEAREST_ARC = 1e6
# An optimum this far below the dearest arc is blurred by them, and is sought again without such arcs.
BLURRED = 1e-3

# The first three phases ignore the time limit, and were seen to run seven times past it.
OPTIONS: dict[str, str | bool | float] = {
    "presolve": "off",
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_rel_gap": 0.0,
}

Status = highspy.HighsModelStatus


def solve(problem: Problem) -> Answer:
    start = Moves(problem).start(greedy=True)
    best = _priced(problem, start.stops if start else None)
    while True:
        usable = usable_arcs(problem, best.cost)
        variables = int(usable.sum()) * (2 * problem.passengers - 1)
        if variables > MOST_VARIABLES and math.isinf(problem.deadline.at):
            raise ValueError(
                f"The integer program would have {variables:,} variables, and the limit is "
                f"{MOST_VARIABLES:,}: use another solver or fewer candidates"
            )
        if variables > min(MOST_VARIABLES, VARIABLES_PER_SECOND * problem.deadline.seconds_left):
            return _answer(best, proven=False)
        dearest = problem.costs.max(initial=0, where=usable)
        best, proven = _improve(StepModel(problem, usable), best, dearest or 1)
        if not (proven and 0 < best.cost < BLURRED * dearest):
            return _answer(best, proven)


def _improve(model: StepModel, best: Route, dearest: float) -> tuple[Route, bool]:
    problem = model.problem
    highs = _load(model, dearest)
    while not problem.deadline.passed:
        highs.setOptionValue("time_limit", problem.deadline.seconds_left)
        highs.setOptionValue("objective_bound", best.cost / dearest * DEAREST_ARC)
        highs.run()
        status, solution = highs.getModelStatus(), highs.getSolution()
        if status == Status.kInfeasible or not solution.value_valid:
            return best, status == Status.kInfeasible
        found = _priced(problem, model.stops_of(solution.col_value))
        if found.cost >= best.cost or problem.allows is None or problem.allows(found.stops):
            return min(best, found), status == Status.kOptimal
        if problem.passengers > LARGEST_QUICK_TEAM:
            _add(highs, model.not_this_route(found.stops))
            continue
        # Trying a small team's every order is far quicker than refusing them one solve at a time.
        best = min(best, _priced(problem, best_order(problem, found.team).stops))
        _add(highs, model.not_this_team(found.team))
    return best, False


def _load(model: StepModel, dearest: float) -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    for option, value in OPTIONS.items():
        highs.setOptionValue(option, value)
    highs.setOptionValue("random_seed", model.problem.seed % 2**31)
    arcs = np.arange(model.arcs, dtype=np.int32)
    highs.addVars(
        model.width, np.zeros(model.width), np.where(np.arange(model.width) < model.arcs, 1, np.inf)
    )
    costs = model.problem.costs[model.origin, model.destination] / dearest * DEAREST_ARC
    highs.changeColsCost(model.arcs, arcs, costs)
    highs.changeColsIntegrality(
        model.arcs, arcs, np.full(model.arcs, highspy.HighsVarType.kInteger, np.uint8)
    )
    for rows in model.constraints():
        _add(highs, rows)
    return highs


def _add(highs: highspy.Highs, rows: Rows) -> None:
    matrix, height = rows.matrix, rows.matrix.shape[0]
    lower, upper = (np.full(height, limit, dtype=np.float64) for limit in (rows.lower, rows.upper))
    highs.addRows(height, lower, upper, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)


def _priced(problem: Problem, stops: tuple[int, ...] | None) -> Route:
    """No route at all costs `inf`, like one that lacks a road."""
    if stops is None:
        return Route(math.inf, ())
    return Route(float(sum(problem.costs[leg] for leg in pairwise(stops))), stops)


def _answer(best: Route, proven: bool) -> Answer:
    return Answer(best.stops if math.isfinite(best.cost) else None, proven)
