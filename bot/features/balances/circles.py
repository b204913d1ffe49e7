"""Cancels debts that run in a circle. Nobody's total changes, and nobody comes to owe a stranger."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import pairwise

from bot.core.ids import new_id
from bot.core.unit_of_work import UnitOfWork
from storage.people import balances, offsets
from storage.people.balances import Debt
from storage.people.offsets import Offset

# Bounds the work of one /balance.
MOST_MEMBERS = 2000
# The member as a creditor is a node of their own, so that a circle is a path.
_BACK = "back"


async def cancel_circles(unit: UnitOfWork, member_id: int, today: date) -> None:
    """Cancel every circle through the member. A debt that is said to be paid is left as it is."""
    debts = await unit.read(balances.debts_onward, member_id, MOST_MEMBERS)
    if not any(debt.creditor_id == member_id for debt in debts):
        return
    claimed = await unit.read(offsets.claimed, {debt.debtor_id for debt in debts})
    unpaid = [it for it in debts if (it.debtor_id, it.creditor_id, it.currency) not in claimed]
    for currency in {it.currency for it in unpaid}:
        for circle in circles([it for it in unpaid if it.currency == currency], member_id):
            cents = min(debt.cents for debt in circle)
            for owed, owes in zip([circle[-1], *circle], circle, strict=False):
                unit.write(balances.reduce, owes, cents)
                part = Offset(
                    new_id(), owes.debtor_id, owed.debtor_id, owes.creditor_id, currency, cents, today
                )
                unit.write(offsets.add, part)


def circles(debts: Sequence[Debt], member_id: int) -> Iterator[list[Debt]]:
    """The shortest circle through the member, each time after the last was lowered by its smallest debt."""
    # It takes a quarter of a second to load, and most members are in no circle.
    import networkx as nx

    graph: nx.DiGraph[int | str] = nx.DiGraph()
    for debt in debts:
        graph.add_edge(
            debt.debtor_id, _BACK if debt.creditor_id == member_id else debt.creditor_id, debt=debt
        )
    with suppress(nx.NetworkXNoPath, nx.NodeNotFound):
        while True:
            edges = list(pairwise(nx.shortest_path(graph, member_id, _BACK)))
            circle = [graph.edges[edge]["debt"] for edge in edges]
            yield circle
            cents = min(debt.cents for debt in circle)
            for edge, debt in zip(edges, circle, strict=True):
                graph.edges[edge]["debt"] = replace(debt, cents=debt.cents - cents)
                if debt.cents == cents:
                    graph.remove_edge(*edge)
