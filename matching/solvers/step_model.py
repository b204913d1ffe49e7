"""The step-indexed integer program of Xia et al. (section 3.3.2), as sparse matrices.

x[i, j, r] is 1 if step r of the route goes from stop i to stop j. Two kinds of continuous variable follow
the x: whether stop j is entered at step r, which keeps the other rows short, and the time of each stop.
Numbers in comments are those of the paper's constraints. Its (4) and (5), which fix the route's ends,
hold because no other first or last arc has a variable.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from matching.search.closure import close
from matching.solvers.problem import Problem, Windows

Indices = NDArray[np.intp]

# Wider than any rounding, so the windows never cut off a route that `Problem.allows` would take.
SLACK_SECONDS = 0.01


class Rows(NamedTuple):
    """The constraints lower <= matrix @ variables <= upper."""

    matrix: sparse.csr_array
    lower: ArrayLike
    upper: ArrayLike


def usable_arcs(problem: Problem, ceiling: float) -> NDArray[np.bool_]:
    """The pairs of stops that can follow each other in a route that costs at most `ceiling`."""
    stops, ceiling = np.arange(len(problem.costs)), ceiling * (1 + 1e-9)
    floor = problem.costs.copy()
    np.fill_diagonal(floor, 0)
    if not close(floor, problem.deadline):
        floor.fill(0)
    # A route that passes a home goes on to its workplace, and one that passes a workplace came from its home.
    before, after, ride = floor[0].copy(), floor[:, 1].copy(), floor.diagonal(1)[2::2]
    before[3::2], after[2::2] = before[2::2] + ride, ride + after[3::2]
    through = before[:, None] + problem.costs + after
    usable: NDArray[np.bool_] = np.isfinite(through) & (through <= ceiling)
    usable[stops, stops] = usable[stops[3::2], stops[2::2]] = False
    if problem.windows:
        seconds, earliest, latest = problem.windows
        usable &= earliest[:, None] + seconds <= latest + SLACK_SECONDS
    return usable


class StepModel:
    """`origin`, `destination` and `step` have one entry for each variable x."""

    def __init__(self, problem: Problem, usable: NDArray[np.bool_]) -> None:
        self.problem = problem
        self.steps = 2 * problem.passengers + 1
        stops = np.arange(len(usable))
        homes, works, inner = stops[2::2], stops[3::2], stops[2:]
        ends = [(stops[:1], homes), *[(inner, inner)] * (self.steps - 2), (works, stops[1:2])]
        blocks = []
        for step, (origins, destinations) in enumerate(ends):
            rows, columns = np.nonzero(usable[np.ix_(origins, destinations)])
            blocks.append((origins[rows], destinations[columns], np.full(len(rows), step)))
        self.origin, self.destination, self.step = map(np.concatenate, zip(*blocks, strict=True))
        self.arcs = len(self.step)
        self._entered = self.arcs + np.arange(len(stops) * self.steps).reshape(len(stops), self.steps)
        self._time = self.arcs + self._entered.size + np.arange(self.steps + 1)
        self.width = int(self._time[-1]) + 1

    def constraints(self) -> list[Rows]:
        problem, entered, steps = self.problem, self._entered, self.steps
        enters = self._arcs_by(self.destination * steps + self.step, entered.size)
        leaves = self._arcs_by(self.origin * steps + self.step, entered.size)
        pickups = self._sums(entered[2::2])
        so_far = sparse.csr_array(sparse.kron(sparse.eye_array(problem.candidates), np.tri(steps)))
        aboard = so_far @ (self._each(entered[2::2]) - self._each(entered[3::2]))
        rows = [
            Rows(enters - self._each(entered), 0, 0),
            # (10) One arc a step.
            Rows(self._sums(entered.T), 1, 1),
            # (9) A stop entered at one step is left at the next.
            Rows(self._each(entered[2:, :-1]) - leaves[(entered[2:, 1:] - self.arcs).ravel()], 0, 0),
            # (7, 8) No home twice; by the next rows, no workplace either.
            Rows(pickups, np.isin(np.arange(problem.candidates), problem.forced), 1),
            # (6) Nobody gets out before getting in. The car ends empty, which gives (2) and (3).
            Rows(aboard, 0, np.tile([*[np.inf] * (steps - 1), 0], problem.candidates)),
        ]
        if problem.clashes is not None:
            # If a candidate is chosen, their own weight leaves no room for anybody they clash with.
            weights = problem.clashes.astype(np.float64)
            np.fill_diagonal(weights, problem.passengers)
            rows.append(Rows(sparse.csr_array(weights) @ pickups, 0, problem.passengers))
        return rows + (self._timetable(problem.windows) if problem.windows else [])

    def stops_of(self, values: Sequence[float]) -> tuple[int, ...]:
        return (0, *self.destination[np.asarray(values[: self.arcs]) > 0.5].tolist())

    def not_this_route(self, stops: Sequence[int]) -> Rows:
        entries = self._entered[list(stops[1:]), np.arange(self.steps)]
        return Rows(self._sums(entries[None]), 0, self.steps - 1)

    def not_this_team(self, team: Sequence[int]) -> Rows:
        return Rows(self._sums(self._entered[2::2][list(team)].reshape(1, -1)), 0, len(team) - 1)

    def _timetable(self, windows: Windows) -> list[Rows]:
        seconds, earliest, latest = windows
        # Variables are non-negative, so time counts from the driver's earliest start.
        opens, closes = earliest - earliest[0], latest - earliest[0]
        last, this = self._each(self._time[:-1]), self._each(self._time[1:])
        driving = self._arcs_by(self.step, self.steps, seconds[self.origin, self.destination])
        return [
            Rows(this - last - driving, 0, np.inf),
            Rows(this - self._sums(self._entered.T, opens), 0, np.inf),
            Rows(this - self._sums(self._entered.T, closes), -np.inf, SLACK_SECONDS),
        ]

    def _arcs_by(self, rows: Indices, height: int, weights: ArrayLike = 1.0) -> sparse.csr_array:
        """Adds each x, times its weight, into its row."""
        values = np.broadcast_to(np.asarray(weights, dtype=np.float64), self.arcs)
        return sparse.csr_array((values, (rows, np.arange(self.arcs))), shape=(height, self.width))

    def _sums(self, variables: Indices, weights: ArrayLike = 1.0) -> sparse.csr_array:
        """Adds up each row of `variables`."""
        values = np.broadcast_to(np.asarray(weights, dtype=np.float64), variables.shape).flatten()
        starts = np.arange(0, variables.size + 1, variables.shape[1])
        return sparse.csr_array((values, variables.flatten(), starts), shape=(len(variables), self.width))

    def _each(self, variables: Indices) -> sparse.csr_array:
        return self._sums(variables.reshape(-1, 1))
