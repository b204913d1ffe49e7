"""Planning a whole community: distance from the bound, the peers, the gain over one by one, and growth."""

import argparse
import json
import multiprocessing
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from itertools import product
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any, NamedTuple

from benchmarks.harness import Scorecard, data_folder, peak_megabytes, print_table, timed
from bot.planning.network import build_network
from bot.planning.routing import Routing
from bot.roster.aliases import open_geocoder
from bot.roster.reading import read_roster
from geo import open_map
from geo.roads.driving import Cost
from matching import warm_up
from matching.cars import best_cars
from matching.community import local_search, plan_community
from matching.community.solving import load_kernels
from matching.commuter import Commuter, Role
from matching.costs import solo_cost
from matching.network import Network

FIXED_ROLES, BALTIMORE, PORTO_10000 = "porto-1000-fixed-roles", "baltimore-county-census", "porto-10000"
BOTH_WAYS = "porto-1000-both-ways"
SMALL_TARGETS = {FIXED_ROLES: 0.01, "porto-1000": 0.02, "porto-1000-one-site": 0.03}
SMALL_SECONDS, SHORT_SECONDS, LONG_SECONDS = 10, 60, 300
PEER_SECONDS = 10 * SMALL_SECONDS
TRAFFIC_RUNS = {"porto-1000": SMALL_SECONDS, BOTH_WAYS: SMALL_SECONDS, PORTO_10000: SHORT_SECONDS}
GROWTH = (100, 1000, 10_000)


class Run(NamedTuple):
    """What one `carpool match` gave, and what it took."""

    cost: float
    bound: float
    solo_cost: float
    seconds: float
    megabytes: float
    cars: list[dict[str, Any]]

    @property
    def gap(self) -> float:
        return self.cost / self.bound - 1

    @property
    def saved(self) -> float:
        return 1 - self.cost / self.solo_cost


def files_of(roster: str | Path) -> tuple[Path, Path]:
    """A roster of the data folder by its name, or a generated one by its path, and its map."""
    region = "baltimore-county-nw" if roster == BALTIMORE else "porto-metro"
    file = roster if isinstance(roster, Path) else data_folder() / "rosters" / f"{roster}.csv"
    return file, data_folder() / "maps" / f"{region}.osm.pbf"


def people_of(roster: str | Path) -> Sequence[Commuter]:
    return read_roster(files_of(roster)[0], open_geocoder(None, None), describe=False).commuters


def network_of(roster: str, people: Sequence[Commuter]) -> Network:
    return build_network(people, open_map(files_of(roster)[1]), Routing(Cost.DISTANCE))


def command(roster: str | Path, time_limit: float, traffic: str = "none", flags: Sequence[str] = ()) -> Run:
    """The whole `carpool match`, from the start of its process to the end."""
    roster_file, map_file = files_of(roster)
    options = (
        f"--cost distance --stranded-weight 1 --traffic {traffic} --json --time-limit {time_limit}".split()
    )
    arguments = [
        sys.executable,
        "-m",
        "bot",
        "match",
        str(roster_file),
        "--map",
        str(map_file),
        *options,
        *flags,
    ]

    def run() -> tuple[bytes, int]:
        with (
            TemporaryFile() as log,
            subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=log) as process,
        ):
            assert process.stdout
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
            if status:
                log.seek(0)
                sys.exit(f"carpool match failed on {roster}:\n{log.read().decode()}")
        return output, usage.ru_maxrss

    (output, peak), seconds = timed(run)
    plan = json.loads(output)
    megabytes = peak / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    return Run(plan["cost"], plan["bound"], plan["solo_cost"], seconds, megabytes, plan["cars"])


@cache
def prepare(roster: str, traffic: str = "none") -> None:
    """Importing the map, preparing its levels of traffic and compiling are not what is measured."""
    command(roster, 0.1, traffic)


@cache
def measured(roster: str, time_limit: float) -> Run:
    """One warm run, shared by the parts that report it."""
    prepare(BALTIMORE if roster == BALTIMORE else FIXED_ROLES)
    return command(roster, time_limit)


def print_runs(title: str, runs: Sequence[tuple[str, int]]) -> None:
    header = ["roster", "limit", "took", "memory", "all alone, km", "plan, km", "bound, km", "above bound"]
    rows = []
    for roster, time_limit in runs:
        run = measured(roster, time_limit)
        kilometres = (f"{metres / 1000:,.0f}" for metres in (run.solo_cost, run.cost, run.bound))
        spent = f"{time_limit} s", f"{run.seconds:.1f} s", f"{run.megabytes:,.0f} MB"
        rows.append([roster, *spent, *kilometres, f"{run.gap:.2%}"])
    print_table(title, header, rows)


def record_gap(card: Scorecard, roster: str, time_limit: int, most: float) -> None:
    run = measured(roster, time_limit)
    card.record(
        roster,
        target=f"at most {most:.0%} above the bound, in {time_limit} s and 4 GB",
        measured=f"{run.gap:.2%}, in {run.seconds:.1f} s and {run.megabytes / 1024:.1f} GB",
        met=run.gap <= most and run.seconds <= time_limit and run.megabytes < 4e9 / (1 << 20),
    )


def small(card: Scorecard) -> None:
    """The three rosters of 1,000 against their targets."""
    print_runs("1,000 people", [(roster, SMALL_SECONDS) for roster in SMALL_TARGETS])
    for roster, most in SMALL_TARGETS.items():
        record_gap(card, roster, SMALL_SECONDS, most)


def with_traffic(card: Scorecard) -> None:
    """Slower roads leave time for fewer detours, and each level of traffic needs its own table."""
    rows = []
    for roster, choice in product(TRAFFIC_RUNS, ("none", "typical")):
        prepare(BOTH_WAYS, choice)
        run = command(roster, TRAFFIC_RUNS[roster], choice)
        spent = f"{run.seconds:.1f} s", f"{run.megabytes:,.0f} MB"
        shares = f"{run.saved:.1%}", f"{run.gap:.2%}"
        rows.append([roster, f"{TRAFFIC_RUNS[roster]} s", choice, *spent, *shares])
    header = ["roster", "limit", "traffic", "took", "memory", "distance saved", "above bound"]
    print_table("With and without traffic", header, rows)


def large(roster: str, card: Scorecard) -> None:
    """A large roster at a short and a long limit."""
    print_runs(roster, [(roster, SHORT_SECONDS), (roster, LONG_SECONDS)])
    record_gap(card, roster, LONG_SECONDS, 0.05)
    short = measured(roster, SHORT_SECONDS)
    excess = short.cost / measured(roster, LONG_SECONDS).cost - 1
    card.record(
        roster,
        target=f"within 2% of the {LONG_SECONDS} s plan, in {SHORT_SECONDS} s",
        measured=f"{excess:+.2%}, in {short.seconds:.1f} s",
        met=excess <= 0.02 and short.seconds <= SHORT_SECONDS,
    )


def peers(card: Scorecard) -> None:
    """Our plan against VROOM's and PyVRP's."""
    from benchmarks import fleet_peers

    ours, people = measured(FIXED_ROLES, SMALL_SECONDS), people_of(FIXED_ROLES)
    network = network_of(FIXED_ROLES, people)
    fleet = fleet_peers.fleet_of(people, network)

    def row(name: str, seconds: float, stated: float, cost: float) -> list[str]:
        kilometres = (f"{metres / 1000:,.1f}" for metres in (stated, cost))
        return [name, f"{seconds:.0f} s", *kilometres, f"{cost / ours.bound - 1:.2%}"]

    rows = [row("ours", ours.seconds, ours.cost, ours.cost)]
    for name, solve in {"VROOM": fleet_peers.solve_with_vroom, "PyVRP": fleet_peers.solve_with_pyvrp}.items():
        answer, seconds = timed(partial(solve, fleet, PEER_SECONDS))
        cost = fleet_peers.cost_by_our_rules(answer, people, network)
        rows.append(row(name, seconds, answer.cost, cost))
        card.record(
            f"{name}, given {PEER_SECONDS} s",
            target="our plan costs less",
            measured=f"theirs is {cost / ours.cost - 1:+.2%}",
            met=ours.cost < cost,
        )
    header = ["solver", "took", "as it reports, km", "by our rules, km", "above our bound"]
    print_table(f"Peers on {FIXED_ROLES}", header, rows)


def one_by_one(people: Sequence[Commuter], network: Network) -> float:
    """The cost when each driver, in the roster's order, takes the pool that saves most."""
    free, cost = {person.id: person for person in people}, 0.0
    for driver in people:
        if driver.id in free and driver.role is not Role.PASSENGER:
            for car in best_cars(driver, free.values(), network, stranded_weight=1).cars:
                assert car.to_work
                cost += car.to_work.cost
                for member in (car.driver, *car.passengers):
                    del free[member]
    return cost + sum(solo_cost(person, network) for person in free.values())


def baseline(card: Scorecard) -> None:
    """Planning together against serving drivers one by one."""
    rows = []
    for roster in SMALL_TARGETS:
        ours, people = measured(roster, SMALL_SECONDS), people_of(roster)
        cost = one_by_one(people, network_of(roster, people))
        kilometres = (f"{metres / 1000:,.0f}" for metres in (ours.solo_cost, cost, ours.cost))
        rows.append([roster, *kilometres, f"{1 - ours.cost / cost:.1%}"])
    header = ["roster", "all alone, km", "one by one, km", "together, km", "less driving"]
    print_table("Against serving drivers one by one", header, rows)


def first_bounded_plan(size: int) -> list[str]:
    """Runs in a process of its own, for its peak memory. Local search would fill any time, so it is off."""
    local_search.MOST_IDLE_ROUNDS = 0
    warm_up()
    load_kernels()
    people = people_of(PORTO_10000)[:size]
    network, table_seconds = timed(lambda: network_of(PORTO_10000, people))
    plan, seconds = timed(lambda: plan_community(people, network, stranded_weight=1))
    times = f"{table_seconds:.1f} s", f"{seconds:.1f} s"
    return [f"{size:,}", *times, f"{peak_megabytes():,.0f} MB", f"{plan.cost / plan.bound - 1:.2%}"]


def growth(card: Scorecard) -> None:
    """Time and memory as the roster grows."""
    prepare(FIXED_ROLES)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as processes:
        rows = list(processes.map(first_bounded_plan, GROWTH))
    header = ["people", "road tables", "first plan and bound", "memory", "above bound"]
    print_table(f"Growth, on the first rows of {PORTO_10000}", header, rows)


# A child's peak memory starts from its parent's, so the parts that solve in this process come last.
PARTS: dict[str, Callable[[Scorecard], None]] = {
    "small": small,
    "traffic": with_traffic,
    "growth": growth,
    "baltimore": partial(large, BALTIMORE),
    "porto": partial(large, PORTO_10000),
    "baseline": baseline,
    "peers": peers,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"unknown part: {', '.join(sorted(unknown))}")
    card = Scorecard()
    for name, part in PARTS.items():
        if name in parts:
            part(card)
    return card.finish()


if __name__ == "__main__":
    sys.exit(main())
