"""Column generation."""

from matching.community.claims import settle
from matching.community.columns import Columns
from matching.community.market import Market
from matching.community.pricing import Effort, Pricer
from matching.deadline import Deadline

ROUNDS = ((0.05, 10), (0.05, 12), (0.04, 16), (0.03, 20), (0.02, 24), (0.015, 30), (0.01, 30), (0.007, 40))


class Relaxation:
    def __init__(self, market: Market, pricer: Pricer) -> None:
        self.market, self._pricer = market, pricer
        self.columns, self.claims = Columns.blank(0, pricer.seats), 0.3 * market.alone

    def generate(self, deadline: Deadline) -> None:
        with deadline.alarm() as halt:
            for share, neighbours in ROUNDS:
                heat = share * self.market.scale
                found = self._pricer.price(
                    self.market, self.claims, Effort(8, neighbours, 5000), 4 * heat, halt
                )
                self.columns = self.columns.plus(found.columns).distinct()
                settle(self.columns, self.claims, heat, 60)
