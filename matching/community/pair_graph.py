"""Who could ride with whom, and what each costs alone."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from matching.community.links import UNLINKED, links_of
from matching.commuter import Commuter, Direction, Id, Role
from matching.cores import Cores
from matching.costs import alone_cost
from matching.kernel import Flags, Floats, Integers, Records, as_bool, as_int, inlined, kernel, record
from matching.network import Network
from matching.search.insertions import evaluate_route, find_insertions
from matching.search.instance import Instance, commuter_instance
from matching.search.limits import keeps_limits
from matching.search.route import drive_alone, floor_tables, insert, leg_cost
from matching.search.rules import Stack, clashes, fits_other_trip, route_at

# No car of this driver that holds this passenger is cheaper than `cost`. `bonuses` fills in the `bonus`.
PAIR = record(passenger=np.int32, cost=np.float32, bonus=np.float32)
ROUNDED_DOWN = 1 - 1e-6
DRIVERS_AT_ONCE = 64
PAIRS_AT_ONCE = 100_000


class PairGraph(NamedTuple):
    """The members, their costs `alone`, and an edge from each driver to each passenger who might fit.

    Driver d can carry nobody but the passengers of `pairs[starts[d] : starts[d + 1]]`. `links` joins the
    two trips of one person.
    """

    instance: Instance
    alone: Floats
    starts: Integers
    pairs: Records
    links: Integers

    @property
    def drivers(self) -> Integers:
        return np.flatnonzero(np.diff(self.starts)).astype(np.int32)

    @property
    def rides(self) -> Flags:
        """Whether each member fits any car."""
        rides = np.zeros(len(self.alone), np.bool_)
        rides[self.pairs["passenger"]] = True
        return rides

    @property
    def seats(self) -> int:
        """The most passengers that any car can hold."""
        return int(self.seats_by_driver.max(initial=1))

    @property
    def seats_by_driver(self) -> Integers:
        seats: Integers = np.minimum(self.instance.journeys["seats"][: len(self.alone)], np.diff(self.starts))
        return seats

    @property
    def scale(self) -> float:
        """A typical member's cost. It is never zero, even where no road has a toll."""
        return float(self.alone.mean()) or 1.0

    def driver_of_pairs(self) -> Integers:
        return np.repeat(np.arange(len(self.alone), dtype=np.int32), np.diff(self.starts))

    def batches(self) -> Iterator[tuple[Integers, Records]]:
        """The pairs with each one's driver, a few at a time: a large graph has millions."""
        drivers = self.driver_of_pairs()
        for first in range(0, len(drivers), PAIRS_AT_ONCE):
            yield drivers[first : first + PAIRS_AT_ONCE], self.pairs[first : first + PAIRS_AT_ONCE]

    def without_bonuses(self) -> "PairGraph":
        pairs = self.pairs.copy()
        pairs["bonus"] = 0.0
        return self._replace(pairs=pairs)

    def without_one_way_lifts(self) -> "PairGraph":
        """Those who could not ride on both their trips ride on neither, and so need no link."""
        rides = self.rides
        rides &= (self.links == UNLINKED) | rides[self.links]
        links = np.where(rides, self.links, np.int32(UNLINKED))
        if np.array_equal(links, self.links):
            return self
        return self.among(np.ones_like(rides), rides)._replace(links=links)

    def among(self, drivers: Flags, passengers: Flags) -> "PairGraph":
        """The same members, but only these may drive and ride."""
        if drivers.all() and passengers.all():
            return self
        room = int(np.diff(self.starts)[drivers].clip(max=passengers.sum()).sum())
        starts, pairs = np.empty_like(self.starts), np.empty(room, PAIR)
        _keep_present(self.starts, self.pairs, drivers, passengers, starts, pairs)
        return self._replace(starts=starts, pairs=pairs[: starts[-1]])

    def of_group(self, members: Integers) -> "PairGraph":
        """A graph of these members alone, numbered in this order. They must ride with nobody else."""
        if np.array_equal(members, np.arange(len(self.alone))):
            return self
        numbers = np.zeros(len(self.alone), np.int32)
        numbers[members] = np.arange(len(members))
        lists = [self.pairs[self.starts[member] : self.starts[member + 1]] for member in members]
        pairs = np.concatenate(lists, dtype=PAIR)
        for first in range(0, len(pairs), PAIRS_AT_ONCE):
            passengers = pairs["passenger"][first : first + PAIRS_AT_ONCE]
            passengers[:] = numbers[passengers]
        starts = np.cumsum([0, *map(len, lists)]).astype(np.int32)
        links = np.where(self.links == UNLINKED, self.links, numbers[self.links])[members]
        return PairGraph(self.instance.of_members(members), self.alone[members], starts, pairs, links)

    def with_own_tables(self) -> "PairGraph":
        """A copy that holds only its members' part of the tables, and so is small enough to send."""
        return self._replace(instance=self.instance.with_own_tables())


def build_pair_graph(
    commuters: Sequence[Commuter[Id]], network: Network, stranded_weight: float, cores: Cores
) -> PairGraph:
    """Try every passenger with every driver, and keep the pairs that fit."""
    instance = commuter_instance(commuters, network)
    priced = np.array([one.directions[:1] == (Direction.TO_WORK,) for one in commuters])
    travels = instance.journeys["made"][: len(commuters)]
    drives = travels & np.array([one.may_drive for one in commuters])
    rides = travels & np.array([one.role is not Role.DRIVER for one in commuters])
    riders = [np.flatnonzero(rides & (priced == way)).astype(np.int32) for way in (False, True)]

    def pairs_of(drivers: range) -> list[Records]:
        stacks, found = (Stack.for_seats(1), Stack.for_seats(1)), np.zeros(len(commuters), PAIR)
        nobody, never = np.zeros(0, np.int32), np.zeros(1, np.bool_)
        lists = []
        for driver in drivers:
            tried = riders[int(priced[driver])] if drives[driver] else nobody
            lists.append(found[: _list_pairs(instance, driver, tried, *stacks, never, found)].copy())
        return lists

    everybody = range(len(commuters))
    chunks = [everybody[first : first + DRIVERS_AT_ONCE] for first in everybody[::DRIVERS_AT_ONCE]]
    lists = [pairs for chunk in cores.map(pairs_of, chunks) for pairs in chunk]
    starts = np.cumsum([0, *map(len, lists)]).astype(np.int32)
    alone = np.array([alone_cost(one, network, stranded_weight) for one in commuters])
    return PairGraph(instance, alone, starts, np.concatenate(lists, dtype=PAIR), links_of(commuters))


@inlined
def _has_more_rules(instance: Instance, member: int) -> bool:
    journey, other = instance.journeys[member], instance.journeys[len(instance.journeys) // 2 + member]
    return bool(other["made"] or min(journey["max_driving_seconds"], journey["max_metres"]) < math.inf)


@kernel
def _list_pairs(
    instance: Instance, driver: int, riders: Integers, stack: Stack, spare: Stack, halt: Flags, found: Records
) -> int:
    """Those who fit as the only passenger on the floor tables. No other can be in any of the cars."""
    tables, solo, shared = floor_tables(instance, driver), route_at(stack, 0), route_at(stack, 1)
    drive_alone(instance, driver, solo)
    if len(riders) == 0 or evaluate_route(instance, tables, solo) == math.inf:
        return 0
    members, insertion, count = len(instance.journeys) // 2, stack.insertions[0, :1], 0
    for index in range(len(riders)):
        rider = as_int(riders[index])
        pickup = instance.stops[2 * rider]
        if (
            rider == driver
            or (pickup["points"] == 1 and leg_cost(instance, tables, solo[0], pickup) == math.inf)
            or instance.stops[2 * rider + 1]["latest"] < solo[0]["earliest"] - tables.slack
            or instance.journeys[members + rider]["made"] > instance.journeys[members + driver]["made"]
            or clashes(instance, driver, rider)
            or not find_insertions(instance, tables, solo, rider, math.inf, insertion)
        ):
            continue
        if _has_more_rules(instance, driver) or _has_more_rules(instance, rider):
            insert(instance, solo, rider, insertion[0]["item"], shared)
            if not (
                keeps_limits(instance, tables, shared)
                and fits_other_trip(instance, shared, riders[:0], as_bool(False), spare, halt)
            ):
                continue
        found[count]["passenger"], found[count]["cost"] = rider, insertion[0]["cost"] * ROUNDED_DOWN
        count += 1
    return count


@kernel
def _keep_present(
    starts: Integers, pairs: Records, drivers: Flags, passengers: Flags, new_starts: Integers, kept: Records
) -> None:
    count = new_starts[0] = 0
    for driver in range(len(drivers)):
        if drivers[driver]:
            for index in range(starts[driver], starts[driver + 1]):
                if passengers[pairs[index]["passenger"]]:
                    kept[count] = pairs[index]
                    count += 1
        new_starts[driver + 1] = count
