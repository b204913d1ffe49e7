"""The directed graph that routes are found in.

Each junction is a vertex, from which any side may be driven. A car that is part-way through a forbidden
sequence stands on a copy of the junction instead, which lacks the arcs it may not take.

A stop lies on a link, and is entered from and left to vertices. Tables are metric because passing through
a stop never does what the graph cannot: in at one end and out at the other is an arc, and turning round
at the stop only leads back to the unrestricted vertex that it was entered from.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from geo.roads.links import Links
from geo.roads.network import NONE, Graph
from geo.roads.turns import Turns


class _Expansion(NamedTuple):
    """Rows of (tail, head, side), and the vertices of a stop on each side."""

    arcs: NDArray[np.int64]
    entry: NDArray[np.int64]
    exit: NDArray[np.int64]


def build_graph(links: Links, turns: Turns) -> Graph:
    """The largest part of the roads in which every vertex can be reached from every other."""
    whole = _expand(links, turns)
    number = _number_largest_part(whole.arcs, links)
    arcs = whole.arcs[(number[whole.arcs[:, :2]] != NONE).all(axis=1)]
    entry, leave = number[whole.entry], number[whole.exit]
    connected = (entry != NONE).reshape(-1, 2).any(axis=1) & (leave != NONE).reshape(-1, 2).any(axis=1)
    return Graph(
        tail=number[arcs[:, 0]],
        head=number[arcs[:, 1]],
        side=arcs[:, 2].astype(np.int32),
        seconds=links.seconds,
        entry=entry,
        exit=leave,
        corner=number[_unrestricted(links, turns)],
        metres=links.metres,
        may_stop=links.may_stop & connected,
        share=links.share,
    )


def _expand(links: Links, turns: Turns) -> _Expansion:
    sides = np.flatnonzero(np.isfinite(links.seconds))
    entry, leave = np.full((2, len(links.seconds)), NONE)
    entry[sides], leave[sides] = links.junction[sides], links.junction[sides ^ 1]
    first_copy = int(links.junction.max()) + 1
    copies = {history: first_copy + index for index, history in enumerate(turns.histories)}
    for history, copy in copies.items():
        if len(history) == 1:
            leave[history[0]] = copy
    # Nobody turns round on a one-way link, so restricted cars too may stop there. They and the others
    # meet in a vertex at its mouth.
    mouths: dict[int, int] = {}
    added = []
    for history, copy in copies.items():
        for side, after in turns.moves(history):
            if len(after) <= 1 and entry[side ^ 1] == NONE:
                added.append((copy, mouths.setdefault(side, first_copy + len(copies) + len(mouths)), NONE))
            else:
                added.append((copy, copies[after] if after else int(leave[side]), side))
    for side, mouth in mouths.items():
        added.append((int(entry[side]), mouth, NONE))
        entry[side] = mouth
    plain = np.column_stack([entry[sides], leave[sides], sides])
    return _Expansion(np.vstack([plain, np.array(added, dtype=np.int64).reshape(-1, 3)]), entry, leave)


def _number_largest_part(arcs: NDArray[np.int64], links: Links) -> NDArray[np.int32]:
    """New vertex numbers, NONE outside the part with the most road. A spare last one maps NONE to itself."""
    size = max(arcs[:, :2].max(), links.junction.max()) + 2
    tail, head, side = arcs.T
    _, part = connected_components(
        coo_array((np.ones(len(arcs)), (tail, head)), (size, size)), connection="strong"
    )
    inner = (part[tail] == part[head]) & (side != NONE)
    metres = np.bincount(part[tail[inner]], links.metres[side[inner] // 2], minlength=1)
    kept = (part == metres.argmax()) & (metres.max() > 0)
    return np.where(kept, np.cumsum(kept) - 1, NONE).astype(np.int32)


def _unrestricted(links: Links, turns: Turns) -> NDArray[np.int64]:
    """The junction at the start of each side, or NONE if it has copies."""
    restricted = [links.junction[history[-1] ^ 1] for history in turns.histories]
    return np.where(np.isin(links.junction, restricted), NONE, links.junction)
