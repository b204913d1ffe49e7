"""How many threads may fill one table."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_alone = ContextVar("alone", default=False)


def table_threads() -> int:
    return 1 if _alone.get() else os.cpu_count() or 1


@contextmanager
def one_thread_a_table() -> Iterator[None]:
    """For a caller that already keeps every core busy, or has been given only one."""
    token = _alone.set(True)
    try:
        yield
    finally:
        _alone.reset(token)
