"""Long work in another process, so that the chat stays quick and the memory is given back."""

import asyncio
import multiprocessing
import os
import pickle
import sys
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import TypeVar

from bot.core.executors import follow_parent
from bot.core.garbage import collect_garbage_rarely

T = TypeVar("T")

_NICEST = 19
# The chat waits for whoever holds the database's lock, so a writer must never starve.
_NICE_WRITER = 5


class SolverDiedError(ChildProcessError):
    """The job that asked is tried again."""


async def run_in_subprocess(work: Callable[[], T], *, writes: bool = False) -> T:
    """`work` and its result must pickle. The process ends with the call, however that ends."""
    spawn = multiprocessing.get_context("spawn")
    ours, theirs = spawn.Pipe(duplex=False)
    process = spawn.Process(target=_run_child, args=(pickle.dumps(work), theirs), name="carpool-solver")
    # Not on a thread, which waits for the GIL between making the child and handing it its work.
    # A child that is orphaned in between prints a traceback.
    process.start()
    theirs.close()
    # The loop's few threads are for the chat's searches, which must not wait minutes for one.
    listener = ThreadPoolExecutor(1)
    try:
        _lower_priority(process.pid, writes=writes)
        answer: T | SolverDiedError = await asyncio.wrap_future(listener.submit(ours.recv))
    except EOFError:
        raise SolverDiedError("the solver process died before it was done") from None
    finally:
        process.kill()
        listener.shutdown(wait=False)
        await asyncio.to_thread(process.join)
    if isinstance(answer, SolverDiedError):
        raise answer
    return answer


def _lower_priority(pid: int | None, *, writes: bool) -> None:
    """Set from here, so that it holds for the process's imports too, and for the threads that they start."""
    if pid is None or sys.platform == "win32":
        return
    with suppress(OSError):
        os.setpriority(os.PRIO_PROCESS, pid, _NICE_WRITER if writes else _NICEST)
        if sys.platform == "linux" and not writes:
            # A process that is merely nice finishes its time slice before the chat gets the core.
            os.sched_setscheduler(pid, os.SCHED_IDLE, os.sched_param(0))


def _run_child(work: bytes, pipe: Connection) -> None:
    """The work comes pickled, so that its imports follow this set-up."""
    follow_parent()
    collect_garbage_rarely()
    try:
        pipe.send(pickle.loads(work)())
    except Exception as error:
        # Without the exception's message, which may name members.
        frames = "".join(traceback.format_tb(error.__traceback__))
        pipe.send(SolverDiedError(f"the solver raised {type(error).__name__} at\n{frames}"))
