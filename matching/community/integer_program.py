"""Closes a small group's gap, by an integer program over every pool that could be in a better plan.

A plan that holds a pool costs at least the bound plus what that pool falls short of its members' duals.
So the pools that fall short by more than the gap can be left out, and HiGHS chooses among the rest.
"""

import highspy
import numpy as np
from scipy.sparse import csc_array, vstack

from matching.community.columns import Columns
from matching.community.pricing import PricingLimits
from matching.community.relaxation import Relaxation
from matching.cores import Cores
from matching.deadline import Deadline
from matching.kernel import Integers

LIMITS = PricingLimits(pools=300, steps=2_000_000)
# Beyond these, HiGHS rarely finishes, and the time is better spent on the local search.
MOST_POOLS = 8000
MOST_NODES = 500


def close_gap(
    relaxation: Relaxation, plan: Columns, deadline: Deadline, cores: Cores
) -> tuple[Columns, float]:
    """A plan and a bound that are at least as good as before."""
    graph, duals, bound = relaxation.graph, relaxation.bounding_duals, relaxation.bound
    everybody = graph.alone.sum()
    gap = everybody - plan.value.sum() - bound
    with deadline.share(0.5).halt_flag() as halt:
        found = relaxation.pricer.price(graph, duals, LIMITS, margin=gap, halt=halt, cores=cores)
    columns = found.columns.distinct()
    shortfall = duals.shortfall(columns)
    order = np.argsort(shortfall)
    # Every pool that falls short by less than this is in the program.
    complete = min([-found.excess["omitted"].max(), *shortfall[order[MOST_POOLS:][:1]]])
    columns = plan.plus(columns.take(order[:MOST_POOLS]))
    chosen, most_value = _pack(columns, graph.links, plan.size, deadline)
    best = max(plan, chosen, key=lambda pools: pools.value.sum())
    return best, max(bound, min(everybody - most_value, bound + complete))


def _pack(columns: Columns, links: Integers, first: int, deadline: Deadline) -> tuple[Columns, float]:
    """The best packing found, starting from the `first` pools, and a value that none exceeds."""
    if not columns.size:
        return columns, 0.0
    start = np.arange(columns.size) < first
    if deadline.passed:
        return columns.take(start), np.inf
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", 0.0)
    highs.setOptionValue("mip_max_nodes", MOST_NODES)
    highs.setOptionValue("time_limit", deadline.seconds_left)
    # HiGHS's tolerances are absolute, and costs may be cents or millimetres.
    unit = (np.abs(columns.value).max() or 1.0) / 1e4
    highs.passModel(_program(columns, links, unit))
    highs.setSolution(columns.size, np.arange(columns.size, dtype=np.int32), start.astype(np.float64))
    highs.run()
    solution, info = highs.getSolution(), highs.getInfo()
    if not solution.value_valid or highs.getModelStatus() not in _TRUSTED:
        return columns.take(start), np.inf
    return columns.take(np.array(solution.col_value) > 0.5), -info.mip_dual_bound * unit


_TRUSTED = (
    highspy.HighsModelStatus.kOptimal,
    highspy.HighsModelStatus.kTimeLimit,
    highspy.HighsModelStatus.kSolutionLimit,
)


def _program(columns: Columns, links: Integers, unit: float) -> highspy.HighsLp:
    """A row a member, who is in one pool at most, and a row a link, whose trips both ride or neither."""
    first = np.flatnonzero(links > np.arange(len(links)))
    riding = columns.incidence(len(links), first_seat=1).T.tocsr()
    rows = csc_array(vstack([columns.incidence(len(links)).T, riding[first] - riding[links[first]]]))
    program = highspy.HighsLp()
    program.num_row_, program.num_col_ = rows.shape
    program.col_cost_ = -columns.value / unit
    program.col_lower_, program.col_upper_ = np.zeros(columns.size), np.ones(columns.size)
    program.row_lower_ = np.zeros(rows.shape[0])
    program.row_upper_ = np.append(np.ones(len(links)), np.zeros(len(first)))
    program.integrality_ = [highspy.HighsVarType.kInteger] * columns.size
    matrix = program.a_matrix_
    matrix.start_, matrix.index_, matrix.value_ = rows.indptr, rows.indices, rows.data
    return program
