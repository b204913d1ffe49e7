"""A lower bound that needs no table between members.

A car costs at least the dearest own trip of anybody in it. The dearest car therefore costs at least the
dearest trip of all. However the k largest cars are filled, they leave out one of the members who are next in
that order, so the car after them costs at least that member's trip. It also costs at least the trip of the
(k + 1)th dearest among those who only drive, since no two of them share. Whoever is alone counts as a car.
"""

from collections.abc import Sequence

import numpy as np

from matching.commuter import Commuter, Direction, Id, Role
from matching.kernel import Floats
from matching.network import NetworkSource


def full_cars_bound(members: Sequence[Commuter[Id]], alone_costs: Floats, source: NetworkSource) -> float:
    bound = 0.0
    for way in Direction:
        own = [
            (it, cost) for it, cost in zip(members, alone_costs, strict=True) if it.directions[:1] == (way,)
        ]
        least = np.array([min(cost, source.least_cost(it, way)) for it, cost in own])
        room = np.array([1 if it.role is Role.PASSENGER else 1 + it.seats for it, _ in own], np.int64)
        only_drives = np.array([it.role is Role.DRIVER for it, _ in own], np.bool_)
        filled = np.concatenate([[0], np.sort(room)[::-1].cumsum()])[:-1]
        by_seats = np.append(np.sort(least)[::-1], 0.0)[filled.clip(max=len(own))]
        bound += np.maximum(by_seats, np.sort(least * only_drives)[::-1]).sum()
    return float(bound)
