"""What travelling alone costs a plan, and what the bonuses are worth against it.

A bonus rewards seating a passenger, by a share of that passenger's own trip. It steers the choice
among pools that are nearly as good, and is never part of a reported cost.
"""

import math
from typing import TYPE_CHECKING

from matching.commuter import Commuter, Id, Role

# `carpool --help` shows the weight below, and must not wait for numpy.
if TYPE_CHECKING:
    from matching.network import SoloTrips

# How many times their own trip it costs to leave somebody who has no car alone.
STRANDED_WEIGHT = 3.0
FAVOURITE_BONUS = 0.05
REGULAR_BONUS = 0.05
SAME_CAR_BONUS = 0.05
# For each turn at the wheel beyond the average, so that fairness outweighs habit within a week.
TURN_BONUS = 0.02
MOST_TURNS = 10


def solo_cost(commuter: Commuter[Id], network: "SoloTrips") -> float:
    """The priced trip's cost. Without a trip or a road it is 0, since no plan can change it."""
    cost = network.alone(commuter, commuter.directions[0]).cost if commuter.directions else 0.0
    return cost if math.isfinite(cost) else 0.0


def alone_cost(commuter: Commuter[Id], network: "SoloTrips", stranded_weight: float) -> float:
    """What leaving this member out of every car adds to a plan's cost."""
    return solo_cost(commuter, network) * (stranded_weight if commuter.role is Role.PASSENGER else 1.0)


def are_favourites(a: Commuter[Id], b: Commuter[Id]) -> bool:
    """Whether either has marked the other as a favourite."""
    return b.id in a.favourites or a.id in b.favourites


def check_stranded_weight(weight: float) -> None:
    if not 0 <= weight < math.inf:
        raise ValueError(f"The stranded weight must be a number, 0 or more, not {weight}")
