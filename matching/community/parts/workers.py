"""Runs parts side by side. A part whose worker dies, or is late, is planned here."""

import logging
import math
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import TypeVar

from matching.community.parts.solving import Part, Solved, solve_part
from matching.commuter import Id

Key = TypeVar("Key")

# A part that was due may still be finishing in haste.
GRACE_SECONDS = 5.0

logger = logging.getLogger(__name__)


def solve_parts(
    parts: Iterable[tuple[Key, Part[Id]]], executor: Executor, at_once: int
) -> Iterator[tuple[Key, Solved]]:
    """In any order. `parts` is read only as there is room, since each holds its tables."""
    running: dict[Future[Solved], tuple[Key, Part[Id]]] = {}
    for key, part in parts:
        try:
            running[executor.submit(solve_part, part)] = key, part
        except Exception as error:
            yield key, _solve_here(part, error)
        del part
        while len(running) >= at_once:
            yield _next_solved(running)
    while running:
        yield _next_solved(running)


def _next_solved(running: dict[Future[Solved], tuple[Key, Part[Id]]]) -> tuple[Key, Solved]:
    oldest = next(iter(running))
    seconds = max(running[oldest][1].due + GRACE_SECONDS - time.time(), 0)
    done, _ = wait(running, seconds if math.isfinite(seconds) else None, FIRST_COMPLETED)
    future = next(iter(done), oldest)
    key, part = running.pop(future)
    try:
        return key, future.result(0)
    except Exception as error:
        future.cancel()
        return key, _solve_here(part, error)


def _solve_here(part: Part[Id], error: Exception) -> Solved:
    """Executors have no common error for a lost worker. A fault of ours recurs here."""
    logger.warning("A worker gave no plan (%s), so its part is planned here", type(error).__name__)
    return solve_part(part)
