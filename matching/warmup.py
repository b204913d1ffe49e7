"""Compiles the kernels ahead of the first request."""

from matching.cars import best_cars
from matching.commuter import Commuter, MeetingPoint
from matching.network import Network
from matching.reasons import why_alone


def warm_up() -> None:
    """Compile, or load from the cache, every kernel that a member's request needs."""
    home, work = (0.0, 0.0), (0.0, 1.0)
    legs = [[0, 600], [600, 0]]
    network = Network.of([home, work], cost=legs, seconds=legs, metres=legs)
    driver = Commuter("driver", home, work, arrive=8 * 3600)
    gate = MeetingPoint("gate", home, walk_metres=0, walk_seconds=0)
    passenger = Commuter("passenger", home, work, arrive=8 * 3600, home_points=(gate,))
    best_cars(driver, [passenger], network)
    why_alone(passenger, [driver], network)
