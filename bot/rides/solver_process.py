"""Planning a community in another process, so that the chat stays quick and the memory is given back."""

import asyncio
import multiprocessing
import os
import traceback
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection

from bot.planning.network import build_network
from bot.planning.sources import follow_parent, open_executor, open_roads, routing_of
from bot.rides.search import STRANDED_WEIGHT
from bot.settings import Settings
from matching.commuter import Commuter
from matching.plan import Plan


class SolverDiedError(ChildProcessError):
    """The job that asked is tried again."""


@dataclass(frozen=True)
class Task:
    settings: Settings
    commuters: Sequence[Commuter]
    regulars: Sequence[tuple[str, Sequence[str]]]
    driving_balance: Mapping[str, float]


async def plan_apart(task: Task) -> Plan:
    """The process ends with the call, however that ends."""
    spawn = multiprocessing.get_context("spawn")
    ours, theirs = spawn.Pipe(duplex=False)
    process = spawn.Process(target=_answer, args=(task, theirs), name="carpool-solver")
    await asyncio.to_thread(process.start)
    theirs.close()
    try:
        answer: Plan | SolverDiedError = await asyncio.to_thread(ours.recv)
    except EOFError:
        raise SolverDiedError("the solver process died before it had a plan") from None
    finally:
        process.kill()
        await asyncio.to_thread(process.join)
    if isinstance(answer, SolverDiedError):
        raise answer
    return answer


def _answer(task: Task, pipe: Connection) -> None:
    follow_parent()
    if hasattr(os, "nice"):
        os.nice(10)
    try:
        pipe.send(_plan(task))
    except Exception as error:
        # Without the exception's message, which may name members.
        frames = "".join(traceback.format_tb(error.__traceback__))
        pipe.send(SolverDiedError(f"the solver raised {type(error).__name__} at\n{frames}"))


def _plan(task: Task) -> Plan:
    # Imported here, so that the bot's own process never loads the LP solver.
    from matching.community import plan_community

    roads, _ = open_roads(task.settings)
    network = build_network(task.commuters, roads, routing_of(task.settings))
    with open_executor(task.settings) as executor:
        return plan_community(
            task.commuters,
            network,
            stranded_weight=STRANDED_WEIGHT,
            time_limit=task.settings.run_seconds,
            regulars=task.regulars,
            driving_balance=task.driving_balance,
            executor=executor,
        )
