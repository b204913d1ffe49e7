"""What travelling alone costs a plan, and what members' wishes are worth against it.

A wish is a bonus for seating a passenger, as a share of that passenger's own trip. It steers the choice
among pools that are nearly as good, and is never part of a reported cost.
"""

import math

from matching.commuter import Commuter, Role
from matching.network import Network

FAVOURITE_BONUS = 0.05
REGULAR_BONUS = 0.05
# For each turn at the wheel beyond the average, so that fairness outweighs habit within a week.
TURN_BONUS = 0.02
MOST_TURNS = 10


def solo_cost(commuter: Commuter, network: Network) -> float:
    """The priced trip's cost. Without a trip or a road it is 0, since no plan can change it."""
    cost = network.alone(commuter, commuter.directions[0]).cost if commuter.directions else 0.0
    return cost if math.isfinite(cost) else 0.0


def alone_cost(commuter: Commuter, network: Network, stranded_weight: float) -> float:
    return solo_cost(commuter, network) * (stranded_weight if commuter.role is Role.PASSENGER else 1.0)


def are_favourites(a: Commuter, b: Commuter) -> bool:
    return b.id in a.favourites or a.id in b.favourites


def check_stranded_weight(weight: float) -> None:
    if not 0 <= weight < math.inf:
        raise ValueError(f"The stranded weight must be a number, 0 or more, not {weight}")
