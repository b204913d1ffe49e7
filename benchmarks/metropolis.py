"""Plans too large for one table: 10,000 who walk and go home, 100,000, and a Dask cluster."""

import argparse
import os
import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.community import BOTH_WAYS, PORTO_10000, Run, command, files_of, people_of
from benchmarks.generated_rosters import enlarged, with_trips_home
from benchmarks.harness import Scorecard, print_table, timed
from bot.planning.large_network import network_for
from bot.planning.routing import Routing
from geo import open_map
from geo.roads.driving import Cost
from matching.community import plan_community
from matching.community.parts import planner
from matching.community.solving import load_kernels

SHARING = ("--return-car", "any", "--walk", "400")
MEGABYTES_A_GIGABYTE = 1e9 / (1 << 20)
LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "worker_dashboard_address": "127.0.0.1:0",
}


def _show(title: str, runs: dict[str, Run]) -> None:
    rows = [
        (name, f"{it.seconds:.0f} s", f"{it.megabytes:,.0f} MB", f"{it.saved:.2%}", f"{it.gap:.2%}")
        for name, it in runs.items()
    ]
    print_table(title, ["work", "took", "memory", "distance saved", "above bound"], rows)


def _record(card: Scorecard, work: str, run: Run, seconds: int, gigabytes: float) -> None:
    card.record(
        work,
        target=f"{seconds} s and {gigabytes} GB",
        measured=f"{run.seconds:.0f} s and {run.megabytes / MEGABYTES_A_GIGABYTE:.2f} GB",
        met=run.seconds <= seconds and run.megabytes <= gigabytes * MEGABYTES_A_GIGABYTE,
    )


@cache
def _as_a_whole() -> Run:
    return command(PORTO_10000, 60)


def town(card: Scorecard, _: Path) -> None:
    run = _as_a_whole()
    _show(PORTO_10000, {"sparse tables": run, "in parts": command(PORTO_10000, 60, flags=["--low-memory"])})
    _record(card, "10,000", run, 60, 0.8)
    card.record("10,000", target="1.3% above the bound", measured=f"{run.gap:.2%}", met=run.gap <= 0.013)


def sharing(card: Scorecard, folder: Path) -> None:
    command(BOTH_WAYS, 0.1, "typical", SHARING)
    run = command(with_trips_home(files_of(PORTO_10000)[0], folder / "both.csv"), 120, "typical", SHARING)
    _show("Both trips, typical traffic and walks", {"10,000": run})
    _record(card, "10,000 with both trips, traffic and walks", run, 120, 1.5)


def city(card: Scorecard, folder: Path, seconds: int) -> None:
    run, smaller = (
        command(enlarged(*files_of(PORTO_10000), 100_000, folder / "city.csv"), seconds),
        _as_a_whole(),
    )
    _show("A metropolis", {"10,000": smaller, "100,000": run})
    _record(card, "100,000", run, 900, 6)
    card.record(
        "100,000",
        target=f"saves more than {smaller.saved:.1%}",
        measured=f"{run.saved:.1%}",
        met=run.saved > smaller.saved,
    )


def dask(card: Scorecard, folder: Path, size: int) -> None:
    """The first pass alone, and with no time limit, so that both clusters do the same work."""
    from distributed import Client, LocalCluster

    roster, map_file = files_of(PORTO_10000)
    people = people_of(enlarged(roster, map_file, size, folder / "dask.csv"))
    roads = network_for(people, open_map(map_file), Routing(Cost.DISTANCE), low_memory=True)
    planner.MOST_PASSES, rows, seconds = 0, [], []
    plan_community(people[:2], roads)
    for workers in (1, 2):
        with (
            LocalCluster(n_workers=workers, threads_per_worker=1, memory_limit=0, **LOOPBACK) as cluster,  # type: ignore[no-untyped-call]
            Client(cluster) as client,  # type: ignore[no-untyped-call]
        ):
            client.run(load_kernels)
            executor, before = client.get_executor(pure=False), sum(os.times()[:2])
            plan, taken = timed(partial(plan_community, people, roads, stranded_weight=1, executor=executor))
        seconds.append(taken)
        rows.append(
            (workers, f"{taken:.1f} s", f"{sum(os.times()[:2]) - before:.1f} s", f"{plan.cost / 1000:,.0f}")
        )
    header = ["workers", "took", "processor time outside the workers", "plan, km"]
    print_table(f"The first plan of {size:,} on Dask", header, rows)
    gain = seconds[0] / seconds[1]
    card.record(
        "two workers against one", target="1.6 times as fast", measured=f"{gain:.2f}", met=gain >= 1.6
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="any of town, sharing, city, dask; all by default")
    parser.add_argument("--city-seconds", type=int, default=300, help="the time limit for 100,000")
    parser.add_argument("--dask-people", type=int, default=100_000)
    chosen = parser.parse_args()
    # A child's peak memory starts from its parent's, so the part that solves in this process comes last.
    parts: dict[str, Callable[[Scorecard, Path], None]] = {
        "town": town,
        "sharing": sharing,
        "city": partial(city, seconds=chosen.city_seconds),
        "dask": partial(dask, size=chosen.dask_people),
    }
    if unknown := set(chosen.parts) - set(parts):
        parser.error(f"unknown part: {', '.join(sorted(unknown))}")
    command(BOTH_WAYS, 0.1)
    card = Scorecard()
    with TemporaryDirectory() as folder:
        for name in (it for it in parts if it in (chosen.parts or parts)):
            parts[name](card, Path(folder))
    return card.finish()


if __name__ == "__main__":
    sys.exit(main())
