"""A time limit for a whole command, of which the search gets what the rest leaves."""

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

# However slow the preparation was, a plan worth having needs some searching.
LEAST_SHARE_FOR_SEARCH = 0.2


class Budget:
    def __init__(self, seconds: float, clock: Callable[[], float] = time.monotonic) -> None:
        self._seconds, self._clock = seconds, clock
        self._ends = clock() + seconds

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For work that is done once on a machine, such as importing a map."""
        started = self._clock()
        yield
        self._excuse(self._clock() - started)

    def compiling_excused(self) -> AbstractContextManager[object]:
        """Numba compiles only in the first run after installing, which should not get a worse plan for it."""
        from numba.core.event import install_timer

        timer: AbstractContextManager[object] = install_timer("numba:compile", self._excuse)
        return timer

    def for_search(self, *, reserve_seconds: float) -> float:
        """The seconds that a search may take now, if so many are needed after it."""
        return max(self._ends - self._clock() - reserve_seconds, LEAST_SHARE_FOR_SEARCH * self._seconds)

    def _excuse(self, seconds: float) -> None:
        self._ends += seconds
