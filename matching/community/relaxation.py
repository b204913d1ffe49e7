"""Column generation, and the lower bound that it proves.

Take any claims of zero or more. A plan saves at most all the claims plus the excess of each of its cars,
and a driver has one car at most. So nothing can save more than the claims plus each driver's largest
excess. That holds whatever the claims are; good claims only make it tight.
"""

import numpy as np

from matching.community.claims import settle
from matching.community.columns import Columns
from matching.community.market import Market
from matching.community.pricing import Effort, Pricer
from matching.community.progress import Progress
from matching.cores import Cores
from matching.deadline import Deadline
from matching.kernel import Flags, Floats

# Each round's heat, as a share of a typical member's cost, and how many passengers a driver tries.
ROUNDS = (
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
EXACT_HEATS = (0.0015, 0.0007, 0.0003, 0.0002, 0.0001)
FIRST_CLAIM = 0.3
HEURISTIC_STEPS = 20_000
# An exact pass comes back to the hard drivers, such as those of vans, when it has done all the others.
EXACT_STEPS = (100_000, 20_000_000)
BIDDING = 0.4
EXACT_POOLS = 4
# How far to go from the safe claims to the best known ones, if time is short.
BOLDNESS = (1.0, 0.85, 0.7, 0.5, 0.3)
SAMPLE_STRIDE = 40
SMALLEST_SAMPLE = 8
# Another exact pass is not worth its time for less than this share of the bound.
SMALL_GAIN = 1e-4


class Relaxation:
    """No plan's cost, less its bonuses, is under `bound`. `bounding_claims` are those that proved it."""

    def __init__(self, market: Market, cores: Cores) -> None:
        self.market, self.pricer, self._cores = market, Pricer(market), cores
        self.columns, self.claims = Columns.blank(0, self.pricer.seats), FIRST_CLAIM * market.alone
        self.bounding_claims = self._safe_claims = _safe_claims(market)
        self.bound = self._bound(self.bounding_claims, _rough_excess(market, self.bounding_claims))

    def generate(self, deadline: Deadline, progress: Progress) -> None:
        """Cool the claims, pricing among ever more neighbours."""
        with deadline.alarm() as halt:
            for done, (share, neighbours) in enumerate(ROUNDS):
                if halt[0]:
                    return
                progress("Finding good cars", done / len(ROUNDS))
                heat, effort = share * self.market.scale, Effort(8, neighbours, HEURISTIC_STEPS, BIDDING)
                found = self.pricer.price(
                    self.market, self.claims, effort, margin=4 * heat, halt=halt, cores=self._cores
                )
                self._learn(found.columns, heat, sweeps=100)

    def tighten(self, first: Deadline, others: Deadline, progress: Progress) -> None:
        """Price exactly while the bound gains by it, and while another pass fits before `others`."""
        for done, share in enumerate(EXACT_HEATS):
            progress("Bounding the cost", done / len(EXACT_HEATS))
            heat = share * self.market.scale
            boldness = 1.0 if done else self._affordable_boldness(heat, first)
            claims, started = self._bold_claims(boldness), Deadline.after(0)
            with (others if done else first).alarm() as halt:
                columns, excess = self._price_exactly(claims, heat, halt)
            gain = self._bound(claims, excess) - self.bound
            if gain > 0:
                self.bound, self.bounding_claims = self.bound + gain, claims
            if boldness < 1:
                return
            self._learn(columns, heat, sweeps=300)
            promised = self._bound(self.claims, np.zeros(0)) - self.bound
            if promised < SMALL_GAIN * self.bound or others.seconds_left <= started.seconds_ago:
                return

    def _affordable_boldness(self, margin: float, deadline: Deadline) -> float:
        """Higher claims prove less, but sooner. Find how low they can be by pricing a sample of drivers."""
        sample = self.market.drivers[::SAMPLE_STRIDE].copy()
        if len(sample) < SMALLEST_SAMPLE:
            return 1.0
        for boldness in BOLDNESS:
            with deadline.share(0.8 * self._cores.count / SAMPLE_STRIDE).alarm() as halt:
                claims, effort = self._bold_claims(boldness), Effort(EXACT_POOLS, steps=EXACT_STEPS[-1])
                found = self.pricer.price(
                    self.market, claims, effort, margin=margin, halt=halt, drivers=sample
                )
            if np.isfinite(found.excess["best"]).all():
                break
        return boldness

    def _bold_claims(self, boldness: float) -> Floats:
        return boldness * self.claims + (1 - boldness) * self._safe_claims

    def _price_exactly(self, claims: Floats, margin: float, halt: Flags) -> tuple[Columns, Floats]:
        drivers, columns = self.market.drivers, Columns.blank(0, self.pricer.seats)
        excess = np.full(len(drivers), np.inf)
        for steps in EXACT_STEPS:
            effort, unknown = Effort(EXACT_POOLS, steps=steps), np.isinf(excess)
            found = self.pricer.price(
                self.market,
                claims,
                effort,
                margin=margin,
                halt=halt,
                cores=self._cores,
                drivers=drivers[unknown],
            )
            columns, excess[unknown] = columns.plus(found.columns), found.excess["best"]
            if np.isfinite(excess).all():
                return columns, excess
        return columns, np.minimum(excess, _rough_excess(self.market, claims))

    def _learn(self, columns: Columns, heat: float, sweeps: int) -> None:
        self.columns = self.columns.plus(columns).distinct()
        # Twice, since the first may bring back pools that had no share under the old claims.
        for _ in range(2):
            settle(self.columns, self.claims, heat, sweeps // 2)

    def _bound(self, claims: Floats, excess: Floats) -> float:
        return float(self.market.alone.sum() - claims.sum() - excess.clip(min=0).sum())


def _rough_excess(market: Market, claims: Floats) -> Floats:
    """For each driver, as if the best-paying passenger could fill every seat for the one detour."""
    prizes, drivers, pairs = market.alone - claims, market.drivers, market.pairs
    prize = prizes[pairs["passenger"]] + pairs["bonus"]
    hoped = np.maximum(prize, prize * market.seats_by_driver[market.driver_of_pairs()]) - pairs["cost"]
    excess: Floats = prizes[drivers] + np.maximum.reduceat(hoped, market.starts[drivers])
    return excess


def _safe_claims(market: Market) -> Floats:
    """Claims so high that they need no search: as if every car were full, and split its cost evenly."""
    drivers, passengers, seats = market.driver_of_pairs(), market.pairs["passenger"], market.seats_by_driver
    rides = np.bincount(passengers, minlength=len(seats)) > 0
    prizes = np.where(rides, market.alone / (seats + 1), market.alone)
    np.minimum.at(prizes, passengers, (market.pairs["cost"] - prizes[drivers]) / seats[drivers])
    return market.alone - prizes
