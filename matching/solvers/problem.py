"""What a solver is asked, and what it answers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matching.deadline import Deadline


class Windows(NamedTuple):
    """When the car may be at each stop, and the least `seconds` from one stop's moment to the next one's."""

    seconds: NDArray[np.float64]
    earliest: NDArray[np.float64]
    latest: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Problem:
    """Find the cheapest route from stop 0 to stop 1 that carries exactly `passengers` candidates.

    Candidate k is picked up at stop 2 + 2k and dropped off at 3 + 2k. `costs` is non-negative, with
    `inf` for no road, and need not be metric. There are at least `passengers` candidates.

    `allows` judges a complete route by every rule beyond that: times, ride limits, clashes, the trip
    home and the forced candidates. It is None when there are no such rules. `windows`, and `clashes`
    between pairs of candidates, restate some of those rules for solvers that can look ahead with them.
    """

    costs: NDArray[np.float64]
    passengers: int
    forced: tuple[int, ...] = ()
    allows: Callable[[Sequence[int]], bool] | None = None
    deadline: Deadline = field(default_factory=Deadline)
    seed: int = 0
    windows: Windows | None = None
    clashes: NDArray[np.bool_] | None = None

    @property
    def candidates(self) -> int:
        return len(self.costs) // 2 - 1


class Answer(NamedTuple):
    """`stops` is None if no route was found. With `proven`, no route is cheaper, or none exists."""

    stops: tuple[int, ...] | None
    proven: bool


Solver = Callable[[Problem], Answer]
