"""Planning a community in another process, so that the chat stays quick and the memory is given back."""

import asyncio
import multiprocessing
import os
import signal
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait

from bot.planning.network import build_network
from bot.planning.sources import open_executor, open_roads, routing_of
from bot.rides.search import STRANDED_WEIGHT
from bot.settings import Settings
from matching.community import plan_community
from matching.commuter import Commuter
from matching.plan import Plan


class SolverDiedError(OSError):
    """The job that asked is tried again."""


@dataclass(frozen=True)
class Task:
    settings: Settings
    commuters: Sequence[Commuter]
    regulars: Sequence[tuple[str, tuple[str, ...]]]
    driving_balance: Mapping[str, float]


async def plan_apart(task: Task) -> Plan:
    """The process ends with the call, however that ends."""
    spawn = multiprocessing.get_context("spawn")
    ours, theirs = spawn.Pipe(duplex=False)
    process = spawn.Process(target=_plan, args=(task, theirs), name="carpool-solver")
    await asyncio.to_thread(process.start)
    theirs.close()
    try:
        plan: Plan = await asyncio.to_thread(ours.recv)
    except EOFError:
        raise SolverDiedError("the solver process died before it had a plan") from None
    finally:
        process.kill()
        await asyncio.to_thread(process.join)
    return plan


def _plan(task: Task, answer: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(10)
    roads, _ = open_roads(task.settings)
    network = build_network(task.commuters, roads, routing_of(task.settings))
    with open_executor(task.settings) as executor:
        plan = plan_community(
            task.commuters,
            network,
            stranded_weight=STRANDED_WEIGHT,
            time_limit=task.settings.run_seconds,
            regulars=task.regulars,
            driving_balance=task.driving_balance,
            executor=executor,
        )
    answer.send(plan)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        wait([parent.sentinel])
        os._exit(1)
