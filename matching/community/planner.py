"""Plans everybody together, at the least total cost.

Members who could never share a car fall into independent groups. `solving` plans each group and bounds
its cost from below. The plan then gets its timetables and reasons, and passes the checker.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from functools import cache

import numpy as np

from matching.cars import finish_car
from matching.checker import check_plan, require
from matching.community.cores import Cores
from matching.community.groups import solve_groups
from matching.community.market import Market, open_market
from matching.community.solving import Solution, is_proven, load_kernels
from matching.community.wishes import with_wishes
from matching.commuter import Commuter
from matching.costs import check_stranded_weight, solo_cost
from matching.deadline import Deadline
from matching.network import Network
from matching.plan import Alone, Plan
from matching.reasons import Explainer
from matching.search.closure import with_floors
from matching.warming import warm_up

Progress = Callable[[str, float], None]

# Kept back from the time limit for timetables, reasons and the checker.
FINISHING_SECONDS_PER_TRIP = 0.0004
SPARE_SHARE = 0.01


def plan_community(
    commuters: Iterable[Commuter],
    network: Network,
    *,
    stranded_weight: float = 3.0,
    time_limit: float | None = None,
    regulars: Iterable[tuple[str, Sequence[str]]] = (),
    driving_balance: Mapping[str, float] | None = None,
    executor: Executor | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> Plan:
    """Choose who drives, who rides with whom and in what order, and bound what any plan could cost.

    `regulars` are recent pools, as a driver and passengers, and `driving_balance` is how many more days
    each member has driven than ridden. Both steer the choice among plans that are nearly as good.

    The run ends at a proof, when it stops improving, or after `time_limit` seconds, compiling aside.
    Large independent groups go to the `executor`. `progress` hears the stage and the share done.
    """
    commuters, report = list(commuters), progress or (lambda stage, share: None)
    _check(commuters, stranded_weight, time_limit)
    if not commuters:
        return Plan((), (), cost=0.0, solo_cost=0.0, bound=0.0, proven=True)
    report("Starting the solver", 0.0)
    _compile()
    trips = sum(len(commuter.directions) ** 2 for commuter in commuters)
    deadline = Deadline.after(time_limit).share(1 - SPARE_SHARE).earlier(FINISHING_SECONDS_PER_TRIP * trips)
    report("Finding who could share", 0.0)
    floored, sure = with_floors(network, commuters, deadline.share(0.5))
    market = open_market(commuters, floored, stranded_weight, Cores())
    market = with_wishes(market, commuters, floored, regulars, driving_balance or {})
    solution = solve_groups(market, deadline, executor, seed, report)
    report("Writing timetables", 1.0)
    if not sure:
        solution = solution._replace(bound=0.0)
    plan = _finish(solution, market, commuters, floored, stranded_weight)
    roster = {commuter.id: commuter for commuter in commuters}
    require(check_plan(plan, roster, network, stranded_weight=stranded_weight))
    return plan


def _check(commuters: Sequence[Commuter], stranded_weight: float, time_limit: float | None) -> None:
    check_stranded_weight(stranded_weight)
    Deadline.after(time_limit)
    for member, count in Counter(commuter.id for commuter in commuters).most_common(1):
        if count > 1:
            raise ValueError(f"{count} commuters have the id {member!r}")


@cache
def _compile() -> None:
    warm_up()
    load_kernels()


def _finish(
    solution: Solution, market: Market, commuters: Sequence[Commuter], network: Network, weight: float
) -> Plan:
    routes = sorted(row[row >= 0].tolist() for row in solution.pools.stops)
    cars = tuple(finish_car(stops, commuters, network) for stops in routes)
    single = np.flatnonzero(~solution.pools.covered(len(commuters)))
    explainer = Explainer(commuters, network, market.instance, weight)
    alone = tuple(Alone(commuters[i].id, explainer.reason(i)) for i in single.tolist())
    cost = sum(trip.cost for car in cars if (trip := car.to_work or car.to_home)) + market.alone[single].sum()
    proven = is_proven(cost, solution.bound)
    return Plan(
        cars,
        alone,
        cost=float(cost),
        solo_cost=float(sum(solo_cost(commuter, network) for commuter in commuters)),
        bound=float(cost if proven else solution.bound),
        proven=proven,
    )
