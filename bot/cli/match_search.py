"""`carpool match`: the search, for one driver or for everybody, and the check of what it found."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple, TypeVar

from bot.cli.match_request import Request
from bot.core.executors import open_executor
from bot.planning.budget import Budget
from bot.planning.large_network import TablesOnDemand, network_for
from bot.planning.meeting_points import with_meeting_points
from bot.planning.network import RoadTables, build_network
from bot.planning.one_driver import plan_of, within_reach
from bot.planning.progress import progress_bar
from bot.planning.routing import Routing
from bot.reports.text import count_text, reason_text
from geo.map import Map
from geo.roads.source import Roads
from geo.walking import Listed
from matching import warm_up
from matching.cars import best_cars
from matching.checker import check_car, require
from matching.commuter import Commuter, Role
from matching.network import Network
from matching.plan import Cause, Plan
from matching.reasons import why_alone

N = TypeVar("N")
Builder = Callable[[Sequence[Commuter], Roads, Routing], N]


@dataclass(frozen=True)
class MatchJob:
    """A request with the roads and the time that its search may use.

    `listed` are the organiser's meeting points. `reserve_seconds` are needed after the search.
    """

    request: Request
    roads: Roads
    town: Map | None
    listed: Listed
    routing: Routing
    budget: Budget
    reserve_seconds: float

    @property
    def search_seconds(self) -> float:
        return self.budget.for_search(reserve_seconds=self.reserve_seconds)

    def with_points(self, people: Sequence[Commuter]) -> list[Commuter]:
        with self.budget.excluding_compilation():
            return with_meeting_points(people, self.roads, self.town, self.routing, self.listed)

    def network(self, build: Builder[N], people: Sequence[Commuter], *loaders: Callable[[], None]) -> N:
        """Also loads the engine's compiled code, for which the engine would stop its own clock."""
        with self.budget.excluding_compilation():
            for load in (warm_up, *loaders):
                load()
            return build(people, self.roads, self.routing)


class Matched(NamedTuple):
    """A plan, the reason in words for each member alone, and the tables that it was made on."""

    plan: Plan
    alone: dict[str, str]
    network: RoadTables | TablesOnDemand


def match_everybody(job: MatchJob, people: Sequence[Commuter]) -> Matched:
    # One driver's search should not wait for the community planner to load.
    from matching.community import plan_community
    from matching.community.solving import load_kernels

    request = job.request
    with (
        progress_bar(f"Matching {count_text(len(people), 'person', 'people')}") as progress,
        open_executor(request.settings) if request.settings.dask_url else nullcontext() as executor,
    ):
        progress("Measuring roads", 0)
        people = job.with_points(people)
        network = job.network(partial(network_for, low_memory=request.low_memory), people, load_kernels)
        plan = plan_community(
            people,
            network,
            return_car=request.return_car,
            stranded_weight=request.stranded_weight,
            time_limit=job.search_seconds,
            executor=executor,
            seed=request.seed,
            # The stages begin again with each group of people, so their names would seem to go backwards.
            progress=lambda _, share: progress("Searching", share),
        )
    return Matched(plan, {member: reason_text(reason) for member, reason in plan.alone}, network)


def match_one_driver(job: MatchJob, driver: Commuter, others: Sequence[Commuter]) -> Matched:
    request = job.request
    riders = job.with_points([one for one in others if one.role is not Role.DRIVER])
    candidates = within_reach(driver, riders, job.roads, job.routing)
    commuters = {one.id: one for one in (driver, *candidates)}
    network = job.network(build_network, list(commuters.values()))
    cars, proven = best_cars(
        driver,
        candidates,
        network,
        passengers=request.passengers,
        stranded_weight=request.stranded_weight,
        solver=request.solver,
        time_limit=job.search_seconds,
        seed=request.seed,
    )
    car = cars[0] if cars else None
    plan = plan_of(driver, car, commuters, network, proven=proven, stranded_weight=request.stranded_weight)
    if car is None:
        return Matched(plan, {driver.id: _why_no_pool(request, driver, candidates, network, proven)}, network)
    require(check_car(car, commuters, network))
    return Matched(plan, {}, network)


def _why_no_pool(
    request: Request, driver: Commuter, candidates: Sequence[Commuter], network: Network, proven: bool
) -> str:
    wanted = request.passengers or 1
    if wanted > driver.seats:
        return f"The car has {count_text(driver.seats, 'seat')} for passengers, and {wanted} would be needed."
    if not proven:
        return "The search ended without a pool, but one may exist. Allow more time, or use --solver auto."
    driving = replace(driver, role=Role.DRIVER)
    reason = why_alone(driving, candidates, network, stranded_weight=request.stranded_weight)
    if wanted > 1 and reason.cause in (Cause.TAKEN, Cause.NO_SAVING):
        return f"Some candidates fit, but no {wanted} of them fit together. Ask for fewer passengers."
    return reason_text(reason)
