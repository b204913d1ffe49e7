"""What a solver is asked, and what it answers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matching.deadline import Deadline


@dataclass(frozen=True, eq=False)
class Problem:
    """Find the cheapest route from stop 0 to stop 1 that carries exactly `passengers` candidates.

    Candidate k is picked up at stop 2 + 2k and dropped off at 3 + 2k. `costs` is non-negative, with
    `inf` for no road, and need not be metric. There are at least `passengers` candidates.

    `allows` judges a complete route by every rule beyond that: times, ride limits, clashes, the trip
    home and the forced candidates. It is None when there are no such rules.
    """

    costs: NDArray[np.float64]
    passengers: int
    forced: tuple[int, ...] = ()
    allows: Callable[[Sequence[int]], bool] | None = None
    deadline: Deadline = field(default_factory=Deadline)
    seed: int = 0

    @property
    def candidates(self) -> int:
        return len(self.costs) // 2 - 1


class Answer(NamedTuple):
    """`stops` is None if no route was found. With `proven`, no route is cheaper, or none exists."""

    stops: tuple[int, ...] | None
    proven: bool


Solver = Callable[[Problem], Answer]
