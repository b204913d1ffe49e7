"""The solvers behind `best_pool`. Each of the paper's is a module with `solve(Problem) -> Answer`."""

from importlib import import_module
from typing import TYPE_CHECKING

# `carpool --help` lists the names below, and must not wait for numpy.
if TYPE_CHECKING:
    from matching.solvers.problem import Solver

OUR_SOLVERS = ("auto", "branch-and-bound")
PAPER_SOLVERS = ("enumeration", "ilp", "annealing", "tabu")
SOLVER_NAMES = OUR_SOLVERS + PAPER_SOLVERS


def paper_solver(name: str) -> "Solver | None":
    """None stands for our branch and bound, which takes the rules themselves and not a `Problem`."""
    if name not in SOLVER_NAMES:
        raise ValueError(f"Unknown solver {name!r}: choose from {', '.join(SOLVER_NAMES)}")
    if name in OUR_SOLVERS:
        return None
    solve: Solver = import_module(f"{__name__}.{name}").solve
    return solve
