"""A roster of fixed roles, stated to the vehicle-routing solvers VROOM and PyVRP.

Both take an unused vehicle to be free, while our driver goes to work anyway. So each workplace has its
own cost matrix, in which a leg costs what it adds to the way there. A route then costs its detour, and
an unused vehicle rightly costs nothing.

A passenger may go alone: PyVRP gets an optional shipment whose prize is the solo cost, while VROOM serves
all that it can, since a private car for each passenger gave it far worse plans. Seats count passengers in
all: VROOM has `max_tasks`, and for PyVRP each pickup adds a great distance, which its prize returns and
the car's longest route counts. The stop's 60 s are part of each leg between two spots.

VROOM runs at its highest exploration level. PyVRP runs one seed on each core, with everybody as a
neighbour, which did far better than its default of 50.
"""

from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import pyvrp
import pyvrp.search
import pyvrp.stop
import vroom
from numpy.typing import NDArray

from matching.cars import route_car
from matching.commuter import STOP_SECONDS, Commuter, Direction, Role
from matching.costs import solo_cost
from matching.network import Network
from matching.windows import window

# The tables hold whole 64ths of a second, so no time is rounded.
TICKS_PER_SECOND = 64
CORES = 2
# Far above any detour that the time rule allows.
METRES_PER_SEAT = 100_000


class Journey(NamedTuple):
    """One member's trip to work, as rows of the tables and a window."""

    home: int
    work: int
    earliest: int
    latest: int
    solo_cost: int
    seats: int


class Answer(NamedTuple):
    """Each driver's passengers, by their numbers, and the total cost as the peer reckons it."""

    cars: dict[int, list[int]]
    cost: float


@dataclass(frozen=True)
class Fleet:
    """A roster stated as a vehicle routing problem.

    `detours` has a cost matrix for each workplace's row.
    """

    drivers: list[Journey]
    passengers: list[Journey]
    ticks: NDArray[np.int64]
    detours: dict[int, NDArray[np.int64]]

    def answer(self, cars: dict[int, list[int]], detours: int) -> Answer:
        served = set().union(*cars.values())
        alone = [rider for number, rider in enumerate(self.passengers) if number not in served]
        return Answer(cars, detours + sum(journey.solo_cost for journey in (*self.drivers, *alone)))


def by_role(people: Sequence[Commuter]) -> tuple[list[Commuter], list[Commuter]]:
    """The drivers, and the passengers."""
    return [it for it in people if it.role is Role.DRIVER], [it for it in people if it.role is Role.PASSENGER]


def fleet_of(people: Sequence[Commuter], network: Network) -> Fleet:
    """Every leg between two spots includes a stop, so a driver may set out that much earlier."""

    def journey(person: Commuter) -> Journey:
        earliest, latest, *_ = window(person, Direction.TO_WORK, network)
        earliest -= STOP_SECONDS * (person.role is Role.DRIVER)
        rows = network.rows[person.home], network.rows[person.work]
        ticks = round(earliest * TICKS_PER_SECOND), round(latest * TICKS_PER_SECOND)
        return Journey(*rows, *ticks, round(solo_cost(person, network)), person.seats)

    cost, seconds, _ = (network.cells[plane].astype(np.float64) for plane in network.tables[0].exact)
    seconds += STOP_SECONDS * (1 - np.eye(len(seconds)))
    detours = {
        work: np.rint(cost + cost[:, work] - cost[:, work, None]).clip(min=0).astype(np.int64)
        for work in {network.rows[person.work] for person in people}
    }
    drivers, passengers = ([journey(person) for person in role] for role in by_role(people))
    return Fleet(drivers, passengers, np.rint(seconds * TICKS_PER_SECOND).astype(np.int64), detours)


def solve_with_vroom(fleet: Fleet, seconds: float) -> Answer:
    """VROOM serves everybody that it can, at any cost. `cost_by_our_rules` takes such rides out."""
    problem = vroom.Input()
    for work, detours in fleet.detours.items():
        problem.set_durations_matrix(str(work), fleet.ticks.astype(np.uint32))
        problem.set_costs_matrix(str(work), detours.astype(np.uint32))
    for number, driver in enumerate(fleet.drivers):
        vehicle = vroom.Vehicle(
            number,
            start=driver.home,
            end=driver.work,
            profile=str(driver.work),
            capacity=[driver.seats],
            max_tasks=2 * driver.seats,
            time_window=vroom.TimeWindow(driver.earliest, driver.latest),
        )
        problem.add_vehicle(vehicle)
    for number, rider in enumerate(fleet.passengers):
        times = [vroom.TimeWindow(rider.earliest, rider.latest)]
        steps = (vroom.ShipmentStep(number, place, time_windows=times) for place in (rider.home, rider.work))
        problem.add_shipment(*steps, amount=vroom.Amount([1]))
    found = problem.solve(5, nb_threads=CORES, timeout=timedelta(seconds=seconds))
    cars = defaultdict(list)
    for step in found.routes.itertuples():
        if step.type == "pickup":
            cars[int(step.vehicle_id)].append(int(step.id))
    return fleet.answer(cars, found.summary.cost)


def solve_with_pyvrp(fleet: Fleet, seconds: float) -> Answer:
    """PyVRP uses one core, so it gets a seed on each."""
    with ProcessPoolExecutor(CORES) as processes:
        return min(processes.map(partial(_run_pyvrp, fleet, seconds), range(CORES)), key=lambda it: it.cost)


def _run_pyvrp(fleet: Fleet, seconds: float, seed: int) -> Answer:
    stop = pyvrp.stop.MaxRuntime(seconds)
    # With its default of 50 neighbours, PyVRP stalls far above the bound.
    everybody = pyvrp.search.NeighbourhoodParams(num_neighbours=2 * len(fleet.passengers))
    params = pyvrp.SolveParams(neighbourhood=everybody)
    best = pyvrp.solve(_pyvrp_data(fleet), stop, seed=seed, collect_stats=False, params=params).best
    cars = {
        route.vehicle_type(): [visit.idx for visit in route if visit.is_pickup()] for route in best.routes()
    }
    return fleet.answer(cars, best.distance() - METRES_PER_SEAT * sum(map(len, cars.values())))


def _pyvrp_data(fleet: Fleet) -> "pyvrp.ProblemData":
    """PyVRP limits the load at one time, and we limit the passengers in all.

    So a pickup adds a great distance, which its prize gives back and a car's longest route counts.
    """
    size, profiles = len(fleet.ticks), list(fleet.detours)
    toll = np.zeros((size, size), np.int64)
    toll[:, [rider.home for rider in fleet.passengers]] = METRES_PER_SEAT
    np.fill_diagonal(toll, 0)
    cars = [
        pyvrp.VehicleType(
            capacity=[driver.seats],
            start_depot=2 * number,
            end_depot=2 * number + 1,
            tw_early=driver.earliest,
            tw_late=driver.latest,
            max_distance=driver.seats * METRES_PER_SEAT + METRES_PER_SEAT // 2,
            profile=profiles.index(driver.work),
        )
        for number, driver in enumerate(fleet.drivers)
    ]
    shipments = [
        pyvrp.Shipment(
            rider.home,
            rider.work,
            pickup_tw_early=rider.earliest,
            pickup_tw_late=rider.latest,
            delivery_tw_early=rider.earliest,
            delivery_tw_late=rider.latest,
            amount=[1],
            prize=rider.solo_cost + METRES_PER_SEAT,
            required=False,
        )
        for rider in fleet.passengers
    ]
    distances: list[Any] = [fleet.detours[work] + toll for work in profiles]
    durations: list[Any] = [fleet.ticks] * len(profiles)
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in range(size)],
        clients=[],
        depots=[pyvrp.Depot(place) for driver in fleet.drivers for place in (driver.home, driver.work)],
        vehicle_types=cars,
        distance_matrices=distances,
        duration_matrices=durations,
        shipments=shipments,
    )


def cost_by_our_rules(answer: Answer, people: Sequence[Commuter], network: Network) -> float:
    """Each car gets its best order, and leaves behind whoever does not fit or is better off alone."""
    drivers, passengers = by_role(people)

    def saving(driver: Commuter, riders: Sequence[Commuter]) -> float:
        car = route_car(driver, riders, network)
        if car is None or car.to_work is None:
            return 0.0
        return sum(solo_cost(member, network) for member in (driver, *riders)) - car.to_work.cost

    saved = sum(
        max(
            saving(drivers[driver], [passengers[number] for number in some])
            for size in range(len(riders) + 1)
            for some in combinations(riders, size)
        )
        for driver, riders in answer.cars.items()
    )
    return sum(solo_cost(person, network) for person in people) - saved
