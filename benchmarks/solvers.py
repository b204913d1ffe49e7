"""One driver's best pool on the Porto map, over the grid of Xia et al.

python -m benchmarks.solvers [grid] [bot] [peers] [van] [heuristics] [--plot FILE]
"""

import argparse
import csv
import math
import sys
from collections.abc import Mapping
from functools import cache, partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from benchmarks.harness import Scorecard, Timed, data_folder, print_table, timed
from geo import open_map
from matching import Pool, best_pool, warm_up
from matching.cars import best_cars
from matching.commuter import DAY_SECONDS, Commuter
from matching.network import Network

CANDIDATES = range(50, 1001, 50)
PASSENGERS = range(1, 8)
POPULATIONS = ("commuters", "scattered")
HEURISTICS = ("annealing", "tabu")
PEERS = ("enumeration", "ilp")
VAN_SEATS = 10
CELL_SECONDS = 2
# Our own time at K = 50 is too short to take once.
REPEATS = 25

Costs = NDArray[np.float32]
Grid = NDArray[np.float64]


class Driver(NamedTuple):
    """Scattered people have both places at random points of the streets, as in the paper. Commuters are
    drawn from a roster with 100 workplaces."""

    population: str
    seed: int


DRIVERS = {population: [Driver(population, seed) for seed in range(1, 6)] for population in POPULATIONS}
FIRST_DRIVER = DRIVERS["scattered"][0]


@cache
def _table(driver: Driver) -> Costs:
    """Driving seconds among the places of one driver and 1,000 candidates."""
    porto = open_map(data_folder() / "maps" / "porto-metro.osm.pbf")
    chance, people = np.random.default_rng(driver.seed), 1 + CANDIDATES[-1]
    if driver.population == "scattered":
        return porto.table(chance.choice(porto.streets.points, 2 * people)).cost
    with (data_folder() / "rosters" / "porto-10000.csv").open(newline="") as file:
        places = [[row[end].split(",") for end in ("home", "work")] for row in csv.DictReader(file)]
    return porto.table(chance.choice(np.array(places, float), people, replace=False).reshape(-1, 2)).cost


def costs_for(driver: Driver, candidates: int) -> Costs:
    stops = 2 + 2 * candidates
    return np.ascontiguousarray(_table(driver)[:stops, :stops])


def solved(costs: Costs, passengers: int, solver: str = "auto") -> Timed[Pool]:
    pool, seconds = timed(partial(best_pool, costs, passengers, solver=solver, metric=True))
    if pool is None:
        sys.exit(f"{solver} found no pool of {passengers}")
    return Timed(pool, seconds)


def solved_grid(driver: Driver, solver: str = "auto") -> list[Timed[Pool]]:
    tables = (costs_for(driver, candidates) for candidates in CANDIDATES)
    return [solved(costs, passengers, solver) for costs in tables for passengers in PASSENGERS]


def grid(card: Scorecard, population: str) -> None:
    """Prove a pool for each number of candidates and passengers."""
    rows, totals, proven = [], [], 0
    for driver in DRIVERS[population]:
        pools, seconds = zip(*solved_grid(driver), strict=True)
        sure = sum(pool.proven for pool in pools)
        rows.append((driver.seed, f"{sure} of {len(pools)}", _ms(sum(seconds)), _ms(max(seconds))))
        totals.append(sum(seconds))
        proven += sure
    print_table(
        f"The grid by branch and bound, {population}", ["driver", "proven", "all cells", "slowest cell"], rows
    )
    cells = len(DRIVERS[population]) * len(CANDIDATES) * len(PASSENGERS)
    card.record(
        f"140 cells, {population}",
        target="all proven, under 1 s a driver",
        measured=f"{proven} of {cells} proven, {_ms(max(totals))} at most",
        met=proven == cells and max(totals) < 1,
    )


def _people_and_roads(driver: Driver, seats: int) -> tuple[list[Commuter[int]], Network]:
    """With so much time to spare that no rule binds, as in the paper."""
    costs = _table(driver)
    places = [(0.0, float(row)) for row in range(len(costs))]
    people = [
        Commuter(number, home, work, DAY_SECONDS, seats=seats, flex_seconds=DAY_SECONDS)
        for number, (home, work) in enumerate(zip(places[::2], places[1::2], strict=True))
    ]
    return people, Network.of(places, cost=costs, seconds=costs, metres=costs, metric=True)


def bots_search(card: Scorecard, population: str) -> None:
    """The same grid by `best_cars`, which the bot calls. It also keeps times, seats and preferences."""
    rows, proven, agreeing = [], 0, 0
    for driver in DRIVERS[population]:
        (at_the_wheel, *others), network = _people_and_roads(driver, PASSENGERS[-1])
        search = partial(best_cars, at_the_wheel, network=network, time_limit=CELL_SECONDS)
        runs = [timed(partial(search, others[:k], passengers=c)) for k in CANDIDATES for c in PASSENGERS]
        pools, bare = zip(*solved_grid(driver), strict=True)
        sure = [(it.cars[0].to_work, pool) for (it, _), pool in zip(runs, pools, strict=True) if it.proven]
        proven += len(sure)
        agreeing += sum(
            bool(trip and math.isclose(trip.cost, pool.cost, rel_tol=1e-6)) for trip, pool in sure
        )
        seconds = [it.seconds for it in runs]
        times = map(_ms, (sum(seconds), median(seconds), max(seconds), sum(bare)))
        rows.append((driver.seed, f"{len(sure)} of {len(runs)}", *times))
    header = ["driver", "proven", "all cells", "median cell", "slowest cell", "best_pool, all cells"]
    print_table(f"The grid by the bot's search, {population}", header, rows)
    card.record(
        f"the bot's search, {population}",
        target="each proven optimum is best_pool's",
        measured=f"{agreeing} of {proven}",
        met=agreeing == proven > 0,
    )


def peers(card: Scorecard, population: str) -> None:
    """Our search against the other exact solvers."""
    rows = []
    ratios: dict[str, list[float]] = {peer: [] for peer in PEERS}
    agree = dict.fromkeys(PEERS, True)
    for driver in DRIVERS[population]:
        costs = costs_for(driver, 50)
        runs = [solved(costs, 3) for _ in range(REPEATS)]
        ours, our_seconds = runs[0].result, median(run.seconds for run in runs)
        row = [str(driver.seed), f"{ours.cost:,.1f} s", _ms(our_seconds)]
        for peer in PEERS:
            pool, seconds = solved(costs, 3, peer)
            agree[peer] &= pool.proven and math.isclose(pool.cost, ours.cost)
            ratios[peer].append(seconds / our_seconds)
            row += [f"{seconds:.2f} s", f"{ratios[peer][-1]:,.0f}×"]
        rows.append(row)
    header = ["driver", "optimum", "branch and bound", "enumeration", "ratio", "integer program", "ratio"]
    print_table(f"K = 50, C = 3, {population}", header, rows)
    for peer in PEERS:
        card.record(
            f"K = 50, C = 3 against {peer}, {population}",
            target="1,000× faster, same optimum",
            measured=f"{min(ratios[peer]):,.0f}× to {max(ratios[peer]):,.0f}×, "
            + ("same" if agree[peer] else "DIFFERENT"),
            met=agree[peer] and min(ratios[peer]) >= 1000,
        )


def van(card: Scorecard, population: str) -> None:
    """Prove a full van among the most candidates."""
    runs = [solved(costs_for(driver, CANDIDATES[-1]), VAN_SEATS) for driver in DRIVERS[population]]
    rows = [
        (driver.seed, f"{pool.cost:,.1f} s", "yes" if pool.proven else "no", _ms(seconds))
        for driver, (pool, seconds) in zip(DRIVERS[population], runs, strict=True)
    ]
    print_table(f"A van: K = 1,000, C = 10, {population}", ["driver", "optimum", "proven", "time"], rows)
    slowest = max(run.seconds for run in runs)
    met = slowest < 1 and all(run.result.proven for run in runs)
    card.record(
        f"K = 1,000, C = 10, {population}",
        target="proven within 1 s",
        measured=f"{_ms(slowest)} at most",
        met=met,
    )


def heuristics(plot: Path | None) -> None:
    """How far annealing and tabu search end from the optimum."""
    shape = len(CANDIDATES), len(PASSENGERS)
    optima = np.reshape([run.result.cost for run in solved_grid(FIRST_DRIVER)], shape)
    gaps: dict[str, Grid] = {}
    rows = []
    for solver in HEURISTICS:
        runs = solved_grid(FIRST_DRIVER, solver)
        gap = gaps[solver] = np.reshape([run.result.cost for run in runs], shape) / optima - 1
        seconds = np.reshape([run.seconds for run in runs], shape)
        if gap.min() < -1e-9:
            sys.exit(f"{solver} beat an optimum that was claimed as proven")
        for seats, own, taken in zip(PASSENGERS, gap.T, seconds.T, strict=True):
            optimal = f"{(own < 1e-9).sum()} of {len(own)}"
            rows.append((solver, seats, optimal, f"{own.mean():.2%}", f"{own.max():.2%}", _ms(taken.mean())))
    header = ["solver", "C", "optimal", "mean above", "worst", "mean time"]
    print_table("The heuristics over the first scattered driver's grid", header, rows)
    if plot:
        draw_gaps(gaps, plot)


def draw_gaps(gaps: Mapping[str, Grid], file: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 4.6), layout="constrained")
    panels = figure.subplots(len(gaps), sharex=True)
    worst = max(100 * gap.max() for gap in gaps.values())
    for panel, (solver, gap) in zip(panels, gaps.items(), strict=True):
        percent = np.ma.masked_less(100 * gap.T, 1e-7)
        cells = panel.pcolormesh(
            CANDIDATES, PASSENGERS, percent, cmap="Oranges", vmin=-worst / 10, vmax=worst, edgecolors="white"
        )
        panel.set(ylabel="passengers C", yticks=PASSENGERS, facecolor="#dcefe9")
        panel.set_title(
            f"{solver.capitalize()}: optimal (green) in {(gap < 1e-9).sum()} of {gap.size}", loc="left"
        )
    panels[-1].set(xlabel="candidates K", xticks=CANDIDATES[1::2])
    figure.colorbar(cells, ax=panels, label="% above the optimum").ax.set_ylim(0, worst)
    figure.savefig(file, dpi=100)


def _ms(seconds: float) -> str:
    return f"{seconds * 1000:,.{2 if seconds < 0.01 else 0}f} ms"


def main() -> int:
    targets = {
        "grid": (grid, POPULATIONS),
        "bot": (bots_search, POPULATIONS),
        "peers": (peers, ["scattered"]),
        "van": (van, POPULATIONS),
    }
    known = [*targets, "heuristics"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(known)}; all by default")
    parser.add_argument("--plot", type=Path, help="where to save the heuristics' picture")
    arguments = parser.parse_args()
    parts = arguments.parts or known
    if unknown := set(parts) - set(known):
        parser.error(f"unknown part: {', '.join(sorted(unknown))}")
    # Compiling and importing are not what is measured.
    for solver in ("auto", *PEERS, *HEURISTICS):
        solved(costs_for(FIRST_DRIVER, 3), 2, solver)
    warm_up()
    card = Scorecard()
    for part in parts:
        if part in targets:
            measure, populations = targets[part]
            for population in populations:
                measure(card, population)
    if "heuristics" in parts:
        heuristics(arguments.plot)
    return card.finish()


if __name__ == "__main__":
    sys.exit(main())
