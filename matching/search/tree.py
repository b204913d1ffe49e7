"""Insertion branch and bound: the pools whose cost, less their passengers' prizes, is least.

A node is a route and a list of candidates. On the floor tables, adding a passenger never makes a route
cheaper or quicker, so a candidate's cheapest placing bounds every pool below the node that includes
them. The node sorts its candidates by that bound and branches on which is the *dearest* one chosen: a
child is one placing of that candidate, and inherits only the candidates before them. Every order of
every pool is thus reached exactly once. A branch is cut when its bound, less the largest prizes that
the free seats could still collect, cannot enter the ranking. Complete pools are priced and judged on
the exact tables, so the floors may be as loose as they like, as long as they are floors.

Forced candidates sort last, and a node that still has one branches on nobody else.
"""

import math
from typing import NamedTuple

import numpy as np

from matching.kernel import (
    Flags,
    Floats,
    Integers,
    Records,
    as_bool,
    as_int,
    inlined,
    kernel,
    record,
    subroutine,
)
from matching.search.instance import Instance
from matching.search.ranking import Ranking, clear, cost_limit, rank
from matching.search.route import (
    OPTION,
    Lens,
    drive_alone,
    exact_lens,
    find_placings,
    floor_lens,
    sort_options,
    survey,
)
from matching.search.rules import (
    Stack,
    clashes,
    fits_other_trip,
    keeps_limits,
    list_placings,
    route_at,
    route_cost,
    take_placing,
)

# `branch` is the candidate being tried, `collected` the prizes on board, `hoped` the most a child can hold.
NODE = record(listed=np.int64, branch=np.int64, forced=np.int64, collected=np.float64, hoped=np.float64)
# However short the time limit, the search gets far enough to have found something.
FIRST_STEPS = 200


class Request(NamedTuple):
    """Pools of `fewest` to `most` passengers with a value under `ceiling`, within so many steps."""

    driver: int
    fewest: int
    most: int
    ceiling: float
    steps: int


class Tree(NamedTuple):
    """One thread's working memory.

    The caller fills `prizes` (never negative) and `forced` by member. `others` ride only the other trip.
    Row 0 of `candidates` is the caller's list, and row d + 1 that of the node with d passengers.
    """

    prizes: Floats
    forced: Flags
    others: Integers
    candidates: Records
    nodes: Records
    largest: Floats
    stack: Stack
    other_stack: Stack
    ranking: Ranking

    @classmethod
    def sized(cls, members: int, seats: int, count: int = 1) -> "Tree":
        return cls(
            prizes=np.zeros(members),
            forced=np.zeros(members, np.bool_),
            others=np.zeros(0, np.int32),
            candidates=np.zeros((seats + 2, members), OPTION),
            nodes=np.zeros(seats + 1, NODE),
            largest=np.zeros((seats + 2, seats + 1)),
            stack=Stack.for_seats(seats),
            other_stack=Stack.for_seats(seats),
            ranking=Ranking.of_best(count, seats),
        )


@inlined
def _admit_prize(largest: Floats, prize: float) -> None:
    """Keep the largest prizes seen, in falling order."""
    hole = len(largest) - 1
    if hole >= 0 and prize > largest[hole]:
        while hole > 0 and largest[hole - 1] < prize:
            largest[hole] = largest[hole - 1]
            hole -= 1
        largest[hole] = prize


@inlined
def _gather_prizes(prizes: Floats, candidates: Records, largest: Floats) -> None:
    for index in range(len(largest)):
        largest[index] = 0.0
    if len(largest) > 0:
        for index in range(len(candidates)):
            _admit_prize(largest, prizes[candidates[index]["item"]])


@inlined
def _total(values: Floats) -> float:
    total = 0.0
    for index in range(len(values)):
        total += values[index]
    return total


@inlined
def _move_forced_last(forced: Flags, candidates: Records) -> int:
    """Returns how many are not forced."""
    free = len(candidates)
    for index in range(len(candidates) - 1, -1, -1):
        cost, member = candidates[index]["cost"], candidates[index]["item"]
        if forced[member]:
            free -= 1
            candidates[index] = candidates[free]
            candidates[free]["cost"], candidates[free]["item"] = cost, member
    return free


@subroutine
def _sift(instance: Instance, lens: Lens, tree: Tree, depth: int, inherited: Records, seats: int) -> int:
    """List the inherited candidates who could still be part of a ranked pool, each with their bound."""
    route, kept = route_at(tree.stack, depth), tree.candidates[depth + 1]
    newest = tree.stack.cursors[depth - 1]["journey"] if depth > 0 else route[0]["stop"] // 2
    largest = tree.largest[depth, : seats - 1]
    _gather_prizes(tree.prizes, inherited, largest)
    budget = cost_limit(tree.ranking, tree.nodes[depth]["collected"] + _total(largest))
    count = 0
    for index in range(len(inherited)):
        member = inherited[index]["item"]
        limit = budget + tree.prizes[member]
        hopeful = max(inherited[index]["cost"], route[0]["cost_after"]) < limit
        if not hopeful or clashes(instance, newest, member):
            continue
        if find_placings(instance, lens, route, member, limit, kept[count : count + 1]):
            kept[count]["item"] = member
            count += 1
    return count


@subroutine
def _expand(
    instance: Instance, request: Request, tree: Tree, depth: int, inherited: Records, halt: Flags
) -> bool:
    """Make the route at this depth a node, and say whether it has any children."""
    lens, route, node = floor_lens(instance, request.driver), route_at(tree.stack, depth), tree.nodes[depth]
    if survey(instance, lens, route) == math.inf:
        return False
    count = _sift(instance, lens, tree, depth, inherited, request.most - depth)
    needed = max(1, request.fewest - depth)
    if count < needed or not keeps_limits(instance, lens, route):
        return False
    candidates = tree.candidates[depth + 1, :count]
    free = _move_forced_last(tree.forced, candidates) if node["forced"] else count
    if count - free < node["forced"]:
        return False
    if not fits_other_trip(instance, route, tree.others, as_bool(False), tree.other_stack, halt):
        return False
    sort_options(candidates[:free])
    sort_options(candidates[free:])
    skipped = count - 1 if node["forced"] else needed - 1
    _gather_prizes(
        tree.prizes, candidates[: max(0, skipped - 1)], tree.largest[depth, : request.most - depth - 1]
    )
    node["listed"], node["branch"] = count, skipped - 1
    tree.stack.cursors[depth]["count"] = 0
    return True


@subroutine
def _next_branch(instance: Instance, request: Request, tree: Tree, depth: int) -> bool:
    """Move on until the node's cursor is at a placing worth trying, or say that none is left."""
    node, cursor, candidates = tree.nodes[depth], tree.stack.cursors[depth], tree.candidates[depth + 1]
    largest = tree.largest[depth, : request.most - depth - 1]
    while True:
        untried = tree.stack.placings[depth, cursor["tried"] : cursor["count"]]
        if len(untried) > 0 and untried[0]["cost"] < cost_limit(tree.ranking, node["hoped"]):
            return True
        if node["branch"] >= 0:
            _admit_prize(largest, tree.prizes[candidates[node["branch"]]["item"]])
        node["branch"] += 1
        if node["branch"] == node["listed"]:
            return False
        dearest = candidates[node["branch"]]
        node["hoped"] = node["collected"] + tree.prizes[dearest["item"]] + _total(largest)
        cursor["journey"], cursor["count"] = dearest["item"], 0
        limit = cost_limit(tree.ranking, node["hoped"])
        if dearest["cost"] < limit:
            list_placings(instance, floor_lens(instance, request.driver), tree.stack, depth, limit)


@subroutine
def _consider(instance: Instance, request: Request, tree: Tree, depth: int, halt: Flags) -> None:
    """Rank the route at this depth, if it is a whole pool, good enough, and keeps every rule."""
    node, route, lens = tree.nodes[depth], route_at(tree.stack, depth), exact_lens(instance, request.driver)
    if depth < request.fewest or node["forced"]:
        return
    cost = route_cost(instance, lens, route)
    if (
        cost < cost_limit(tree.ranking, node["collected"])
        and keeps_limits(instance, lens, route)
        and fits_other_trip(instance, route, tree.others, as_bool(True), tree.other_stack, halt)
    ):
        rank(tree.ranking, route, cost, cost - node["collected"])


@kernel
def search(instance: Instance, request: Request, tree: Tree, listed: int, halt: Flags) -> bool:
    """Rank the pools of the first `listed` candidates, and say whether the search ran to its end."""
    clear(tree.ranking, request.ceiling)
    drive_alone(instance, request.driver, route_at(tree.stack, 0))
    inherited, root = tree.candidates[0, :listed], tree.nodes[0]
    root["collected"], root["forced"] = 0.0, 0
    for index in range(listed):
        root["forced"] += tree.forced[inherited[index]["item"]]
    depth = as_int(0)
    for step in range(request.steps):
        _consider(instance, request, tree, depth, halt)
        if depth == request.most or not _expand(instance, request, tree, depth, inherited, halt):
            depth -= 1
        while depth >= 0 and not _next_branch(instance, request, tree, depth):
            depth -= 1
        if depth < 0:
            return not halt[0]
        if halt[0] and step >= FIRST_STEPS:
            break
        take_placing(instance, tree.stack, depth)
        node, child, member = tree.nodes[depth], tree.nodes[depth + 1], tree.stack.cursors[depth]["journey"]
        child["collected"] = node["collected"] + tree.prizes[member]
        child["forced"] = node["forced"] - tree.forced[member]
        inherited = tree.candidates[depth + 1, : node["branch"]]
        depth += 1
    return False
