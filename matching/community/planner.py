"""Plans everybody together, at the least total cost.

Members who could never share a car fall into independent groups. `solving` plans each group and bounds
its cost from below. The plan then gets its timetables and reasons, and passes the checker.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from functools import cache

import numpy as np

from matching.checker import check_plan, require
from matching.community.bonuses import with_bonuses
from matching.community.groups import solve_groups
from matching.community.links import links_of, one_way_trips
from matching.community.memory import release_freed_memory
from matching.community.outcome import plan_of, reasons_of, timed_cars
from matching.community.pair_graph import build_pair_graph
from matching.community.parts import Goals, plan_in_parts, with_near_misses
from matching.community.progress import Progress, silent
from matching.community.same_car import prefer_same_car
from matching.community.solving import load_kernels
from matching.commuter import Commuter, Id, ReturnCar
from matching.cores import Cores
from matching.costs import STRANDED_WEIGHT, check_stranded_weight, solo_cost
from matching.deadline import Deadline
from matching.network import Network, NetworkSource
from matching.plan import Plan
from matching.reasons import Explainer
from matching.search.closure import with_floors
from matching.warmup import warm_up

# Kept back from the time limit for timetables, reasons and the checker.
FINISHING_SECONDS_PER_TRIP = 0.0002
SPARE_SHARE = 0.01
SAME_CAR_SHARE = 0.04


def plan_community(
    commuters: Iterable[Commuter[Id]],
    network: Network | NetworkSource,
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
    Given a source of networks, it plans on sparse tables, or if the source has none, in parts and with a
    weaker bound. Parts go to the `executor`, and so do the large independent groups of full tables.
    `progress` hears the stage and the share done.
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
    source = None
    if not isinstance(network, Network):
        if (sparse := network.sparse(commuters)) is None:
            goals = Goals(return_car, stranded_weight, list(regulars), driving_balance or {}, seed)
            return plan_in_parts(commuters, network, goals, deadline, executor, report)
        # A group's share of sparse tables cannot be cut out and sent.
        source, network, executor = network, sparse, None
        release_freed_memory()
    # Members in the order of the tables' rows make the most of the processor's caches.
    commuters.sort(key=lambda commuter: network.rows[commuter.home])
    floored, sure = with_floors(network, commuters, deadline.share(0.5))
    apart = return_car is ReturnCar.ANY
    members = one_way_trips(commuters, floored) if apart else commuters
    graph = build_pair_graph(members, floored, stranded_weight, Cores()).without_one_way_lifts()
    reasons = reasons_of(graph, Explainer(members, floored, graph.instance, stranded_weight), Cores())
    if source:
        release_freed_memory()
        reasons = with_near_misses(reasons, members, source, stranded_weight)
        release_freed_memory()
    graph = with_bonuses(graph, members, floored, regulars, driving_balance or {})
    pools, bound = solve_groups(graph, deadline.share(1 - SAME_CAR_SHARE * apart), executor, seed, report)
    report("Writing timetables", 1.0)
    routes = [row[row >= 0].tolist() for row in pools.stops]
    if apart:
        solo_costs = np.array([solo_cost(member, floored) for member in members])
        routes = prefer_same_car(routes, graph, links_of(members), solo_costs, deadline)
    cars = timed_cars(routes, members, floored, return_car)
    plan = plan_of(routes, cars, bound if sure else 0.0, graph.alone, members, reasons, return_car)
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
