"""Commuters and their roads as the flat arrays that the kernels read.

Of n members, member i's priced trip is journey i, and their other trip is journey n + i. Journey j
begins at stop 2j and ends at stop 2j + 1, for a driver and a passenger alike.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matching.commuter import Commuter, Direction, Id
from matching.filters import clash_bits
from matching.kernel import Integers, Records, record
from matching.network import UNKNOWN, Network
from matching.windows import window

# Stops of one `twin` number can trade places in a route, so only their order by `rank` is searched.
STOP = record(row=np.uint32, twin=np.int32, rank=np.int32, earliest=np.float64, latest=np.float64)
JOURNEY = record(
    made=np.bool_,
    timed=np.bool_,
    seats=np.int32,
    max_seconds=np.float64,
    max_metres=np.float64,
    max_driving_seconds=np.float64,
    exact=(np.uint32, (3,)),
    floor=(np.uint32, (3,)),
)
NO_TWIN = -1


class Instance(NamedTuple):
    """The tables, every stop's window, every journey's limits, and a bit for each pair who clash."""

    cells: NDArray[np.floating[Any]]
    stops: Records
    journeys: Records
    clashes: NDArray[np.uint8]

    @property
    def members(self) -> int:
        return len(self.journeys) // 2

    def of_members(self, members: Integers) -> "Instance":
        """Only these members, numbered in this order, on the same tables."""
        journeys = np.concatenate([members, members + self.members])
        stops = self.stops.reshape(-1, 2)[journeys].ravel()
        clashes = np.unpackbits(self.clashes[members], axis=1, bitorder="little").take(members, axis=1)
        return Instance(self.cells, stops, self.journeys[journeys], np.packbits(clashes, 1, "little"))


def commuter_instance(
    commuters: Sequence[Commuter[Id]], network: Network, directions: Sequence[Direction] | None = None
) -> Instance:
    """The arrays for these commuters.

    `directions` names the priced trip and the other for all; by default each member has their own.

    An unknown floor is replaced by the exact table. `closure.with_floors` says when that happens.
    """
    count = len(commuters)
    stops, journeys = np.zeros(4 * count, STOP), np.zeros(2 * count, JOURNEY)
    for member, commuter in enumerate(commuters):
        made = commuter.directions
        for number, direction in zip((member, count + member), directions or made, strict=False):
            if direction not in made:
                continue
            earliest, latest, *limits = window(commuter, direction, network)
            exact, floor = network.table(commuter, direction)
            known = [own if plane == UNKNOWN else plane for own, plane in zip(exact, floor, strict=True)]
            journeys[number] = (True, True, commuter.seats, *limits, exact, known)
            for end, place in enumerate(commuter.ends(direction)):
                stops[2 * number + end] = (network.rows[place], NO_TWIN, 0, earliest, latest)
    _mark_twins(stops, journeys)
    return Instance(network.cells, stops, journeys, clash_bits(commuters))


def matrix_instance(cells: NDArray[np.floating[Any]], rows: NDArray[np.intp]) -> Instance:
    """No rules at all. The first plane holds the costs and the last their floor; `rows` has each stop's."""
    count = len(rows) // 2
    stops, journeys = np.zeros(4 * count, STOP), np.zeros(2 * count, JOURNEY)
    stops["row"][: len(rows)] = rows
    journeys["made"][:count] = True
    journeys["max_seconds"] = journeys["max_metres"] = journeys["max_driving_seconds"] = math.inf
    journeys["floor"] = len(cells) - 1
    _mark_twins(stops, journeys)
    return Instance(cells, stops, journeys, np.zeros((count, (count + 7) // 8), np.uint8))


def _mark_twins(stops: Records, journeys: Records) -> None:
    """Two pickups at one spot can always be made earliest first, and two drop-offs most urgent first.

    Swapping them changes no leg, and keeps every window. It could break a ride limit.
    """
    is_dropoff = np.arange(len(stops)) % 2
    unlimited = np.isinf(journeys["max_seconds"]) & np.isinf(journeys["max_metres"])
    stops["twin"] = np.where(unlimited.repeat(2), 2 * stops["row"] + is_dropoff, NO_TWIN)
    urgency = np.where(is_dropoff, stops["latest"], stops["earliest"])
    stops["rank"][np.argsort(urgency, kind="stable")] = np.arange(len(stops))
