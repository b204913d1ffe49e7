"""From the chosen cars to a plan, with a reason for everybody who is in none."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from matching.car import Car
from matching.cars import finish_car
from matching.community.links import joined_cars
from matching.community.pair_graph import PairGraph
from matching.community.same_car import Route
from matching.community.solving import is_proven
from matching.commuter import Commuter, Id, ReturnCar
from matching.cores import Cores
from matching.kernel import Floats, Integers
from matching.network import Network
from matching.plan import Alone, Cause, Plan, Reason
from matching.reasons import Explainer, reason_for_both


def reasons_of(graph: PairGraph, explainer: Explainer, cores: Cores) -> dict[int, Reason]:
    """For those who would save with no single partner. Anybody else is alone only if that one is taken.

    No reason depends on the plan, so they are found first, and solving gets exactly the time that is left.
    """

    def savings() -> Iterator[tuple[Integers, Integers, Floats]]:
        for drivers, pairs in graph.batches():
            passengers = pairs["passenger"]
            yield drivers, passengers, graph.alone[drivers] + graph.alone[passengers] - pairs["cost"]

    most, unmatched = np.full(len(graph.alone), -np.inf), np.ones(len(graph.alone), np.bool_)
    for *sides, saving in savings():
        for members in sides:
            np.maximum.at(most, members, saving)
    # Each member's likeliest pair settles nearly all of them.
    for least in (most, np.zeros_like(most)):
        for drivers, passengers, saving in savings():
            is_likely = saving >= np.minimum(least[drivers], least[passengers])
            tried = np.flatnonzero(is_likely & (unmatched[drivers] | unmatched[passengers]))
            sharing = tried[explainer.would_share(drivers[tried], passengers[tried])]
            unmatched[drivers[sharing]] = unmatched[passengers[sharing]] = False
    rest = np.flatnonzero(unmatched).tolist()
    # A partner who is not in the graph would fit this trip, but has no car for the other.
    return {
        member: Reason(Cause.TRIP_HOME) if reason.cause is Cause.TAKEN else reason
        for member, reason in zip(rest, cores.map(explainer.reason, rest), strict=True)
    }


def plan_of(
    routes: Sequence[Route],
    cars: Sequence[Car[Id]],
    bound: float,
    alone_costs: Floats,
    members: Sequence[Commuter[Id]],
    reasons: Mapping[int, Reason],
    return_car: ReturnCar,
) -> Plan[Id]:
    """The `routes` number the `members`, and `cars` are the same with their timetables."""
    single = sorted(set(range(len(members))).difference(stop // 2 for route in routes for stop in route))
    trips = {car.driver: car for car in cars}
    drivers = (members[route[0] // 2] for route in routes)
    driven = sum(trip.cost for it in drivers if (trip := trips[it.id].trip(it.directions[0])))
    cost = driven + alone_costs[single].sum()
    alone: dict[Id, Reason] = {}
    for number in single:
        member, reason = members[number], reasons.get(number, Reason(Cause.TAKEN))
        if member.id in alone:
            alone[member.id] = reason_for_both(member.role, alone[member.id], reason)
        elif member.id not in trips:
            alone[member.id] = reason
    proven = is_proven(cost, bound)
    return Plan(
        tuple(cars),
        tuple(map(Alone._make, alone.items())),
        cost=float(cost),
        solo_cost=float(alone_costs.sum()),
        bound=float(cost if proven else bound),
        proven=proven,
        return_car=return_car,
    )


def timed_cars(
    routes: Sequence[Route], members: Sequence[Commuter[Id]], network: Network, return_car: ReturnCar
) -> list[Car[Id]]:
    cars = [finish_car(stops, members, network) for stops in sorted(routes)]
    return joined_cars(cars, members, network) if return_car is ReturnCar.ANY else cars
