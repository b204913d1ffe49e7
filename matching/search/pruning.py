"""Which of a node's inherited candidates could still be part of a ranked pool.

Pruning writes them to the node's row of `candidates`, each with the cost of their cheapest insertion.
"""

from matching.kernel import Floats, Records, inlined, subroutine
from matching.search.insertions import find_insertions
from matching.search.instance import Instance
from matching.search.nodes import Request, Tree
from matching.search.ranking import cost_limit
from matching.search.route import floor_tables, swap_options
from matching.search.rules import clashes, route_at


@inlined
def keep_if_largest(largest: Floats, prize: float) -> None:
    """Keep the largest prizes seen, in falling order."""
    hole = len(largest) - 1
    if hole >= 0 and prize > largest[hole]:
        while hole > 0 and largest[hole - 1] < prize:
            largest[hole] = largest[hole - 1]
            hole -= 1
        largest[hole] = prize


@inlined
def gather_prizes(prizes: Floats, candidates: Records, largest: Floats) -> None:
    """Fill `largest` with the candidates' largest prizes, in falling order."""
    for index in range(len(largest)):
        largest[index] = 0.0
    if len(largest) > 0:
        for index in range(len(candidates)):
            keep_if_largest(largest, prizes[candidates[index]["item"]])


@inlined
def total(values: Floats) -> float:
    total = 0.0
    for index in range(len(values)):
        total += values[index]
    return total


@subroutine
def prune(instance: Instance, request: Request, tree: Tree, depth: int, inherited: Records) -> int:
    """Keep those whom the largest prizes of the others could make up for, and count them."""
    tables, route = floor_tables(instance, request.driver), route_at(tree.stack, depth)
    newest = tree.stack.cursors[depth - 1]["journey"] if depth > 0 else request.driver
    kept, largest = tree.candidates[depth + 1], tree.largest[depth, : request.most - depth - 1]
    gather_prizes(tree.prizes, inherited, largest)
    budget = cost_limit(tree.ranking, tree.nodes[depth]["collected"] + total(largest))
    count = 0
    for index in range(len(inherited)):
        member = inherited[index]["item"]
        limit = budget + tree.prizes[member]
        promising = max(inherited[index]["cost"], route[0]["cost_after"]) < limit
        if not promising or clashes(instance, newest, member):
            continue
        if find_insertions(instance, tables, route, member, limit, kept[count : count + 1]):
            kept[count]["item"] = member
            count += 1
    return count


@subroutine
def prune_by_prize(instance: Instance, request: Request, tree: Tree, depth: int, inherited: Records) -> int:
    """The same for candidates in rising order of prize, which it keeps.

    It works downwards. A candidate's companions have either been kept already or pay no more than they
    do, so a large prize that is out of reach loosens nobody else's bound.
    """
    tables, route = floor_tables(instance, request.driver), route_at(tree.stack, depth)
    newest = tree.stack.cursors[depth - 1]["journey"] if depth > 0 else request.driver
    kept, open_seats = tree.candidates[depth + 1], request.most - depth - 1
    budget, count = cost_limit(tree.ranking, tree.nodes[depth]["collected"]), 0
    for index in range(len(inherited) - 1, -1, -1):
        member = inherited[index]["item"]
        prize = tree.prizes[member]
        limit = budget + prize + open_seats * max(0.0, prize)
        if limit <= route[0]["cost_after"]:
            break
        if inherited[index]["cost"] >= limit or clashes(instance, newest, member):
            continue
        if find_insertions(instance, tables, route, member, limit, kept[count : count + 1]):
            kept[count]["item"] = member
            count += 1
            if open_seats:
                budget, open_seats = budget + max(0.0, prize), open_seats - 1
    for index in range(count // 2):
        swap_options(kept, index, count - 1 - index)
    return count
