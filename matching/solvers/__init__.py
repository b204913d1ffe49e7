"""The solvers behind `best_pool`. All but the built-in one are modules with `solve(Problem) -> Answer`."""

from importlib import import_module
from typing import TYPE_CHECKING

# `carpool --help` lists the names below, and must not wait for numpy.
if TYPE_CHECKING:
    from matching.solvers.problem import Solver

_BUILT_IN = ("auto", "branch-and-bound")
MODULE_SOLVERS = ("enumeration", "ilp", "annealing", "tabu")
SOLVER_NAMES = _BUILT_IN + MODULE_SOLVERS


def module_solver(name: str) -> "Solver | None":
    """None stands for the built-in branch and bound, which takes the rules themselves and not a `Problem`."""
    if name not in SOLVER_NAMES:
        raise ValueError(f"Unknown solver {name!r}: choose from {', '.join(SOLVER_NAMES)}")
    if name in _BUILT_IN:
        return None
    solve: Solver = import_module(f"{__name__}.{name}").solve
    return solve
