"""Insertion branch and bound: the pools whose cost, less their passengers' prizes, is least.

A node is a route and a list of candidates. On the floor tables, adding a passenger never makes a route
cheaper or quicker, so a candidate's cheapest insertion bounds every pool below the node that includes
them. The node sorts its candidates by that bound and branches on which is the *dearest* one chosen: a
child is one insertion of that candidate, and inherits only the candidates before them. Every order of
every pool is thus reached exactly once. A branch is cut when its bound, less the largest prizes that
the free seats could still collect, cannot enter the ranking. Complete pools are priced and judged on
the exact tables, so the floors may be as loose as they like, as long as they are floors.

Any order of the candidates would do. Where prizes vary as much as costs, it is many times quicker to
branch on which is the *best-paying* one chosen, since a child then inherits only smaller prizes.

Forced candidates sort last, and a node that still has one branches on nobody else.

Meeting points add no branches. A node's bound is over all choices of points, and a complete pool makes one.
"""

import math

import numpy as np

from matching.kernel import (
    Flags,
    Floats,
    Records,
    as_bool,
    as_int,
    inlined,
    kernel,
    subroutine,
)
from matching.search.insertions import evaluate_route
from matching.search.instance import Instance
from matching.search.limits import keeps_limits
from matching.search.nodes import Request, Tree
from matching.search.pruning import gather_prizes, keep_if_largest, prune, prune_by_prize, total
from matching.search.ranking import clear, cost_limit, rank
from matching.search.route import (
    drive_alone,
    exact_tables,
    floor_tables,
    sort_options,
    swap_options,
)
from matching.search.rules import (
    fits_other_trip,
    list_insertions,
    price_route,
    route_at,
    take_insertion,
)

# However short the time limit, the search gets far enough to have found something.
FIRST_STEPS = 200


@inlined
def _move_forced_last(forced: Flags, candidates: Records) -> int:
    """Returns how many are not forced."""
    free = len(candidates)
    for index in range(len(candidates) - 1, -1, -1):
        if forced[candidates[index]["item"]]:
            free -= 1
            swap_options(candidates, index, free)
    return free


@subroutine
def _expand(
    instance: Instance, request: Request, tree: Tree, depth: int, inherited: Records, halt: Flags
) -> bool:
    """Make the route at this depth a node, and say whether it has any children."""
    tables, route, node = (
        floor_tables(instance, request.driver),
        route_at(tree.stack, depth),
        tree.nodes[depth],
    )
    if evaluate_route(instance, tables, route) == math.inf:
        return False
    if request.by_prize:
        count = prune_by_prize(instance, request, tree, depth, inherited)
    else:
        count = prune(instance, request, tree, depth, inherited)
    needed = max(1, request.fewest - depth)
    if count < needed or not keeps_limits(instance, tables, route):
        return False
    candidates = tree.candidates[depth + 1, :count]
    free = _move_forced_last(tree.forced, candidates) if node["forced"] else count
    if count - free < node["forced"]:
        return False
    if not fits_other_trip(instance, route, tree.others, as_bool(False), tree.other_stack, halt):
        return False
    node["listed"], tree.stack.cursors[depth]["count"] = count, 0
    if request.by_prize:
        node["branch"] = count
        return True
    sort_options(candidates[:free])
    sort_options(candidates[free:])
    skipped = count - 1 if node["forced"] else needed - 1
    gather_prizes(
        tree.prizes, candidates[: max(0, skipped - 1)], tree.largest[depth, : request.most - depth - 1]
    )
    node["branch"] = skipped - 1
    return True


@inlined
def _advance(request: Request, prizes: Floats, node: np.void, candidates: Records, largest: Floats) -> bool:
    """Go to the next candidate, the most promising first, and update the largest prizes before them."""
    branch = node["branch"]
    if request.by_prize:
        node["branch"] = branch = branch - 1
        gather_prizes(prizes, candidates[max(0, branch - len(largest)) : max(0, branch)], largest)
        return bool(branch >= 0)
    if branch >= 0:
        keep_if_largest(largest, prizes[candidates[branch]["item"]])
    node["branch"] = branch + 1
    return bool(branch + 1 < node["listed"])


@subroutine
def _next_branch(instance: Instance, request: Request, tree: Tree, depth: int) -> bool:
    """Move on until the node's cursor is at a insertion worth trying, or say that none is left."""
    node, cursor, candidates = tree.nodes[depth], tree.stack.cursors[depth], tree.candidates[depth + 1]
    largest = tree.largest[depth, : request.most - depth - 1]
    while True:
        untried = tree.stack.insertions[depth, cursor["tried"] : cursor["count"]]
        if len(untried) > 0 and untried[0]["cost"] < cost_limit(tree.ranking, node["prize_bound"]):
            return True
        if not _advance(request, tree.prizes, node, candidates, largest):
            return False
        chosen = candidates[node["branch"]]
        node["prize_bound"] = node["collected"] + tree.prizes[chosen["item"]] + total(largest)
        cursor["journey"], cursor["count"] = chosen["item"], 0
        limit = cost_limit(tree.ranking, node["prize_bound"])
        if chosen["cost"] < limit:
            list_insertions(instance, floor_tables(instance, request.driver), tree.stack, depth, limit)


@subroutine
def _consider(instance: Instance, request: Request, tree: Tree, depth: int, halt: Flags) -> None:
    """Rank the route at this depth, if it is a whole pool, good enough, and keeps every rule."""
    node, route, tables = (
        tree.nodes[depth],
        route_at(tree.stack, depth),
        exact_tables(instance, request.driver),
    )
    if depth < request.fewest or node["forced"]:
        return
    limit = cost_limit(tree.ranking, node["collected"])
    cost = price_route(instance, tables, route, limit, tree.other_stack, halt)
    if cost < limit and fits_other_trip(instance, route, tree.others, as_bool(True), tree.other_stack, halt):
        rank(tree.ranking, route, cost, cost - node["collected"])


@kernel
def search(instance: Instance, request: Request, tree: Tree, listed: int, halt: Flags) -> bool:
    """Rank the pools of the first `listed` candidates, and say whether the search ran to its end.

    For a search `by_prize`, the caller lists them in rising order of prize.
    """
    clear(tree.ranking, request.ceiling)
    drive_alone(instance, request.driver, route_at(tree.stack, 0))
    inherited, root = tree.candidates[0, :listed], tree.nodes[0]
    root["collected"], root["forced"] = 0.0, 0
    for index in range(listed):
        root["forced"] += tree.forced[inherited[index]["item"]]
    # The orders tried for the other trip count as steps too.
    depth, steps_left = as_int(0), tree.other_stack.steps_left
    steps_left[0] = request.steps
    for step in range(request.steps):
        _consider(instance, request, tree, depth, halt)
        if depth == request.most or not _expand(instance, request, tree, depth, inherited, halt):
            depth -= 1
        while depth >= 0 and not _next_branch(instance, request, tree, depth):
            depth -= 1
        if depth < 0:
            return bool(steps_left[0] > 0 and not halt[0])
        steps_left[0] -= 1
        if steps_left[0] <= 0 or (halt[0] and step >= FIRST_STEPS):
            break
        take_insertion(instance, tree.stack, depth)
        node, child, member = tree.nodes[depth], tree.nodes[depth + 1], tree.stack.cursors[depth]["journey"]
        child["collected"] = node["collected"] + tree.prizes[member]
        child["forced"] = node["forced"] - tree.forced[member]
        inherited = tree.candidates[depth + 1, : node["branch"]]
        depth += 1
    return False
