"""Road tables that hold only some legs. Any other reads as having no road.

`index[table, row, column // 32]` has a bit for each of 32 legs in its low half, and in its high half the
position of the first of them. A leg's quantities lie side by side, in `cells[0, position]`, and a plane is
numbered `SLOTS * table + slot`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from matching.commuter import Commuter, Direction, Id, Location
from matching.kernel import inlined
from matching.network import Leg, Network

SLOTS = 8
WORD_BITS = 32

# A bit for each leg, lowest first, in rows of whole words.
LegBits = NDArray[np.uint8]


@dataclass(frozen=True, eq=False)
class SparseNetwork(Network):
    """Enough to plan its commuters, but not to say what would fit if their windows were wider."""

    def leg(self, driver: Commuter[Id], direction: Direction, origin: Location, destination: Location) -> Leg:
        planes = self.table(driver, direction).exact
        number, bit = divmod(self.rows[destination], WORD_BITS)
        word = self.index.item(planes.cost // SLOTS, self.rows[origin], number)
        if not word >> bit & 1:
            return Leg(math.inf, math.inf, math.inf)
        position = (word >> WORD_BITS) + (word & ((1 << bit) - 1)).bit_count()
        return Leg(*[self.cells.item(0, position, plane % SLOTS) for plane in planes])


def no_legs(places: int) -> LegBits:
    return np.zeros((places, math.ceil(places / WORD_BITS) * WORD_BITS // 8), np.uint8)


def index_of(tables: Sequence[LegBits]) -> NDArray[np.uint64]:
    """Positions run through each table's rows in turn."""
    index = np.stack([bits.view("<u4") for bits in tables], dtype=np.uint64)
    first = np.uint64(0)
    for words in index.reshape(len(tables), -1):
        counts = np.bitwise_count(words)
        ends = first + np.cumsum(counts, dtype=np.uint64)
        words |= (ends - counts) << np.uint64(WORD_BITS)
        first = ends[-1]
    return index


@intrinsic
def _count_bits(_context: Any, _word: Any) -> Any:
    return types.uint64(types.uint64), lambda _, builder, __, arguments: builder.ctpop(*arguments)


@inlined
def sparse_cell(cells: NDArray[Any], index: NDArray[np.uint64], plane: int, row: int, column: int) -> float:
    table, slot = np.uint64(plane) // np.uint64(SLOTS), np.uint64(plane) % np.uint64(SLOTS)
    word = index[table, row, np.uint64(column) // np.uint64(WORD_BITS)]
    bit = np.uint64(1) << np.uint64(column) % np.uint64(WORD_BITS)
    if not word & bit:
        return math.inf
    position = (word >> np.uint64(WORD_BITS)) + _count_bits(word & (bit - np.uint64(1)))  # type: ignore[call-arg]
    return np.float64(cells[0, position, slot])
