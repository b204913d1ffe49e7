"""Plans everybody together, at the least total cost.

Members who could never share a car fall into independent groups. `solving` plans each group and bounds
its cost from below. The plan then gets its timetables and reasons, and passes the checker.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from functools import cache

import numpy as np

from matching.cars import finish_car
from matching.checker import check_plan, require
from matching.community.bonuses import with_bonuses
from matching.community.groups import solve_groups
from matching.community.links import joined_cars, links_of, one_way_trips
from matching.community.pair_graph import PairGraph, build_pair_graph
from matching.community.progress import Progress, silent
from matching.community.same_car import Route, prefer_same_car
from matching.community.solving import is_proven, load_kernels
from matching.commuter import Commuter, Id, ReturnCar
from matching.cores import Cores
from matching.costs import STRANDED_WEIGHT, check_stranded_weight, solo_cost
from matching.deadline import Deadline
from matching.network import Network
from matching.plan import Alone, Cause, Plan, Reason
from matching.reasons import Explainer, reason_for_both
from matching.search.closure import with_floors
from matching.warmup import warm_up

# Kept back from the time limit for timetables, reasons and the checker.
FINISHING_SECONDS_PER_TRIP = 0.0002
SPARE_SHARE = 0.01
SAME_CAR_SHARE = 0.04


def plan_community(
    commuters: Iterable[Commuter[Id]],
    network: Network,
    *,
    return_car: ReturnCar = ReturnCar.SAME,
    stranded_weight: float = STRANDED_WEIGHT,
    time_limit: float | None = None,
    regulars: Iterable[tuple[Id, Sequence[Id]]] = (),
    driving_balance: Mapping[Id, float] | None = None,
    executor: Executor | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> Plan[Id]:
    """Choose who drives, who rides with whom and in what order, and bound what any plan could cost.

    With any `return_car`, both trips are priced, and a passenger may go home in another car. The same car
    is preferred where it is nearly as good.

    `regulars` are recent pools, as a driver and passengers, and `driving_balance` is how many more days
    each member has driven than ridden. Both steer the choice among plans that are nearly as good.

    The run ends at a proof, when it stops improving, or after `time_limit` seconds, compiling aside.
    Large independent groups go to the `executor`. `progress` hears the stage and the share done.
    """
    commuters, report = list(commuters), progress or silent
    return_car = ReturnCar(return_car)
    _check(commuters, stranded_weight, time_limit)
    if not commuters:
        return Plan((), (), cost=0.0, solo_cost=0.0, bound=0.0, proven=True, return_car=return_car)
    report("Starting the solver", 0.0)
    _compile()
    trips = sum(len(commuter.directions) ** 2 for commuter in commuters)
    deadline = Deadline.after(time_limit).share(1 - SPARE_SHARE).earlier(FINISHING_SECONDS_PER_TRIP * trips)
    report("Finding who could share", 0.0)
    # Members in the order of the tables' rows make the most of the processor's caches.
    commuters.sort(key=lambda commuter: network.rows[commuter.home])
    floored, sure = with_floors(network, commuters, deadline.share(0.5))
    apart = return_car is ReturnCar.ANY
    members = one_way_trips(commuters, floored) if apart else commuters
    graph = build_pair_graph(members, floored, stranded_weight, Cores()).without_one_way_lifts()
    reasons = _reasons(graph, Explainer(members, floored, graph.instance, stranded_weight))
    graph = with_bonuses(graph, members, floored, regulars, driving_balance or {})
    pools, bound = solve_groups(graph, deadline.share(1 - SAME_CAR_SHARE * apart), executor, seed, report)
    report("Writing timetables", 1.0)
    routes = [row[row >= 0].tolist() for row in pools.stops]
    if apart:
        solo_costs = np.array([solo_cost(member, floored) for member in members])
        routes = prefer_same_car(routes, graph, links_of(members), solo_costs, deadline)
    plan = _finish(routes, bound if sure else 0.0, graph, members, floored, reasons, return_car)
    roster = {commuter.id: commuter for commuter in commuters}
    require(check_plan(plan, roster, network, stranded_weight=stranded_weight))
    return plan


def _check(commuters: Sequence[Commuter[Id]], stranded_weight: float, time_limit: float | None) -> None:
    check_stranded_weight(stranded_weight)
    Deadline.after(time_limit)
    for member, count in Counter(commuter.id for commuter in commuters).most_common(1):
        if count > 1:
            raise ValueError(f"{count} commuters have the id {member!r}")


@cache
def _compile() -> None:
    warm_up()
    load_kernels()


def _reasons(graph: PairGraph, explainer: Explainer) -> dict[int, Reason]:
    """For those who would save with no single partner. Anybody else is alone only if that one is taken.

    No reason depends on the plan, so they are found first, and solving gets exactly the time that is left.
    """
    drivers, passengers = graph.driver_of_pairs(), graph.pairs["passenger"]
    saving = graph.alone[drivers] + graph.alone[passengers] - graph.pairs["cost"]
    most = np.full(len(graph.alone), -np.inf)
    for members in (drivers, passengers):
        np.maximum.at(most, members, saving)
    likeliest = np.flatnonzero((saving == most[drivers]) | (saving == most[passengers]))
    unmatched = np.ones(len(most), np.bool_)
    for tried in (likeliest, np.flatnonzero(saving > 0)):
        open_pairs = tried[unmatched[drivers[tried]] | unmatched[passengers[tried]]]
        sharing = open_pairs[explainer.would_share(drivers[open_pairs], passengers[open_pairs])]
        unmatched[drivers[sharing]] = unmatched[passengers[sharing]] = False
    rest = np.flatnonzero(unmatched).tolist()
    # A partner who is not in the graph would fit this trip, but has no car for the other.
    return {
        member: Reason(Cause.TRIP_HOME) if reason.cause is Cause.TAKEN else reason
        for member, reason in zip(rest, Cores().map(explainer.reason, rest), strict=True)
    }


def _finish(
    routes: Sequence[Route],
    bound: float,
    graph: PairGraph,
    members: Sequence[Commuter[Id]],
    network: Network,
    reasons: Mapping[int, Reason],
    return_car: ReturnCar,
) -> Plan[Id]:
    cars = [finish_car(stops, members, network) for stops in sorted(routes)]
    single = sorted(set(range(len(members))).difference(stop // 2 for route in routes for stop in route))
    cost = sum(trip.cost for car in cars if (trip := car.to_work or car.to_home)) + graph.alone[single].sum()
    if return_car is ReturnCar.ANY:
        cars = joined_cars(cars, members, network)
    drivers = {car.driver for car in cars}
    alone: dict[Id, Reason] = {}
    for number in single:
        member, reason = members[number], reasons.get(number, Reason(Cause.TAKEN))
        if member.id in alone:
            alone[member.id] = reason_for_both(member.role, alone[member.id], reason)
        elif member.id not in drivers:
            alone[member.id] = reason
    proven = is_proven(cost, bound)
    return Plan(
        tuple(cars),
        tuple(map(Alone._make, alone.items())),
        cost=float(cost),
        solo_cost=float(graph.alone.sum()),
        bound=float(cost if proven else bound),
        proven=proven,
        return_car=return_car,
    )
