"""Column generation, and the lower bound that it proves.

Take any duals of zero or more. A plan saves at most all the duals plus the excess of each of its cars,
and a driver has one car at most. So nothing can save more than the duals plus each driver's largest
excess. That holds whatever the duals are; good duals only make it tight. Transfers
change nothing in that, since a passenger who is charged one on a trip gets it back on the other.
"""

import numpy as np

from matching.community.columns import Columns
from matching.community.duals import Duals, solve_duals
from matching.community.pair_graph import PairGraph
from matching.community.pricing import Pricer, PricingLimits
from matching.community.progress import Progress
from matching.cores import Cores
from matching.deadline import Deadline
from matching.kernel import Flags, Floats

# Each round's temperature, as a share of a typical member's cost, and how many passengers a driver tries.
Rounds = tuple[tuple[float, int], ...]
ROUNDS: Rounds = (
    (0.05, 8),
    (0.05, 12),
    (0.04, 16),
    (0.03, 20),
    (0.02, 28),
    (0.015, 40),
    (0.01, 60),
    (0.007, 90),
    (0.005, 140),
    (0.003, 220),
)
# Among thousands, a driver has more candidates than those try, and the first exact pass would prove little.
WIDE_ROUNDS: Rounds = (*ROUNDS[:7], (0.005, 220), (0.002, 2000))
EXACT_TEMPERATURES = (0.0015, 0.0007, 0.0003, 0.0002, 0.0001)
FIRST_DUAL_SHARE = 0.3
# Sweeps see only the pools that had a share at their start. A longer run drifts to duals that the rest beat.
SWEEPS_AT_ONCE = 10
HEURISTIC_STEPS = 20_000
# An exact pass comes back to the hard drivers, such as those of vans, when it has done all the others.
EXACT_STEPS = (100_000, 20_000_000)
BIDDING = 0.4
EXACT_POOLS = 4
# How far to go from the safe duals to the best known ones, if time is short.
BLENDS = (1.0, 0.85, 0.7, 0.5, 0.3)
SAMPLE_STRIDE = 40
SMALLEST_SAMPLE = 8
# Another exact pass is not worth its time for less than this share of the bound.
SMALL_GAIN = 1e-4


class Relaxation:
    """The linear relaxation of one group: the pools generated so far, and their duals.

    No plan's cost, less its bonuses, is under `bound`. `bounding_duals` are those that proved it.
    """

    def __init__(self, graph: PairGraph, cores: Cores) -> None:
        self.graph, self.pricer, self._cores = graph, Pricer(graph), cores
        self.columns = Columns.blank(0, self.pricer.seats)
        self.duals = Duals.without_transfers(FIRST_DUAL_SHARE * graph.alone)
        self.bounding_duals = self._safe_duals = _safe_duals(graph)
        self.bound = self._bound(self.bounding_duals, _excess_bound(graph, self.bounding_duals))

    def generate(self, deadline: Deadline, progress: Progress, rounds: Rounds = ROUNDS) -> None:
        """Lower the temperature, pricing among ever more neighbours."""
        with deadline.halt_flag() as halt:
            for done, (share, neighbours) in enumerate(rounds):
                if halt[0]:
                    return
                progress("Finding good cars", done / len(rounds))
                temperature, limits = (
                    share * self.graph.scale,
                    PricingLimits(8, neighbours, HEURISTIC_STEPS, BIDDING),
                )
                found = self.pricer.price(
                    self.graph, self.duals, limits, margin=4 * temperature, halt=halt, cores=self._cores
                )
                self._add_columns(found.columns, temperature, sweeps=100)

    def tighten(self, first: Deadline, others: Deadline, progress: Progress) -> None:
        """Price exactly while the bound gains by it, and while another pass fits before `others`."""
        for done, share in enumerate(EXACT_TEMPERATURES):
            progress("Bounding the cost", done / len(EXACT_TEMPERATURES))
            temperature = share * self.graph.scale
            blend = 1.0 if done else self._affordable_blend(temperature, first)
            duals, started = self.duals.blend(self._safe_duals, blend), Deadline.after(0)
            with (others if done else first).halt_flag() as halt:
                columns, excess = self._price_exactly(duals, temperature, halt)
            gain = self._bound(duals, excess) - self.bound
            if gain > 0:
                self.bound, self.bounding_duals = self.bound + gain, duals
            if blend < 1:
                return
            self._add_columns(columns, temperature, sweeps=300)
            promised = self._bound(self.duals, np.zeros(0)) - self.bound
            if promised < SMALL_GAIN * self.bound or others.seconds_left <= started.seconds_ago:
                return

    def _affordable_blend(self, margin: float, deadline: Deadline) -> float:
        """Higher duals prove less, but sooner. Find how low they can be by pricing a sample of drivers."""
        sample = self.graph.drivers[::SAMPLE_STRIDE].copy()
        if len(sample) < SMALLEST_SAMPLE:
            return 1.0
        for blend in BLENDS:
            with deadline.share(0.8 * self._cores.count / SAMPLE_STRIDE).halt_flag() as halt:
                duals = self.duals.blend(self._safe_duals, blend)
                limits = PricingLimits(EXACT_POOLS, steps=EXACT_STEPS[-1])
                found = self.pricer.price(self.graph, duals, limits, margin=margin, halt=halt, drivers=sample)
            if np.isfinite(found.excess["best"]).all():
                break
        return blend

    def _price_exactly(self, duals: Duals, margin: float, halt: Flags) -> tuple[Columns, Floats]:
        drivers, columns = self.graph.drivers, Columns.blank(0, self.pricer.seats)
        excess = np.full(len(drivers), np.inf)
        for steps in EXACT_STEPS:
            limits, unknown = PricingLimits(EXACT_POOLS, steps=steps), np.isinf(excess)
            found = self.pricer.price(
                self.graph,
                duals,
                limits,
                margin=margin,
                halt=halt,
                cores=self._cores,
                drivers=drivers[unknown],
            )
            columns, excess[unknown] = columns.plus(found.columns), found.excess["best"]
            if np.isfinite(excess).all():
                return columns, excess
        return columns, np.minimum(excess, _excess_bound(self.graph, duals))

    def _add_columns(self, columns: Columns, temperature: float, sweeps: int) -> None:
        self.columns = self.columns.plus(columns).distinct()
        for _ in range(sweeps // SWEEPS_AT_ONCE):
            solve_duals(self.columns, self.duals, self.graph.links, temperature, SWEEPS_AT_ONCE)

    def _bound(self, duals: Duals, excess: Floats) -> float:
        return float(self.graph.alone.sum() - duals.own.sum() - excess.clip(min=0).sum())


def _excess_bound(graph: PairGraph, duals: Duals) -> Floats:
    """For each driver, as if the best-paying passenger could fill every seat for the one detour."""
    prizes, seats = graph.alone - duals.own, graph.seats_by_driver
    fares, best = prizes - duals.transfer, np.full(len(prizes), -np.inf)
    for drivers, pairs in graph.batches():
        prize = fares[pairs["passenger"]] + pairs["bonus"]
        np.maximum.at(best, drivers, np.maximum(prize, prize * seats[drivers]) - pairs["cost"])
    excess: Floats = (prizes + best)[graph.drivers]
    return excess


def _safe_duals(graph: PairGraph) -> Duals:
    """Duals so high that they need no search: as if every car were full, and split its cost evenly."""
    seats = graph.seats_by_driver
    own = np.where(graph.rides, graph.alone / (seats + 1), graph.alone)
    prizes = own.copy()
    for drivers, pairs in graph.batches():
        np.minimum.at(prizes, pairs["passenger"], (pairs["cost"] - own[drivers]) / seats[drivers])
    return Duals.without_transfers(graph.alone - prizes)
