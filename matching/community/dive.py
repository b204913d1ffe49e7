"""From the relaxation to a plan: fix the likeliest pools, settle the rest anew, and repeat."""

import numpy as np

from matching.community.claims import settle
from matching.community.columns import Columns
from matching.community.market import Market
from matching.community.pricing import Effort, Pricer
from matching.deadline import Deadline
from matching.kernel import Floats


def dive(market: Market, pricer: Pricer, columns: Columns, claims: Floats, deadline: Deadline) -> Columns:
    claims, heat = claims.copy(), 0.01 * market.scale
    free, plan, never = np.ones(len(claims), np.bool_), Columns.blank(0, pricer.seats), np.zeros(1, np.bool_)
    while True:
        market, columns = market.among(free), columns.take(columns.within(free))
        if not columns.size:
            claims[:] = 0
        columns = columns.plus(
            pricer.price(market, claims, Effort(6, 20, 2000), 4 * heat, never).columns
        ).distinct()
        if not columns.size:
            return plan
        shares = settle(columns, claims, heat, 30)
        wanted, picked = max(1, int(shares.sum() * (1 if deadline.passed else 0.1))), []
        for pool in np.argsort(-shares)[: wanted + (shares > 0.95).sum()]:
            members = columns.members[pool][columns.members[pool] >= 0]
            if free[members].all():
                free[members] = False
                picked.append(pool)
        plan = plan.plus(columns.take(np.array(picked)))
