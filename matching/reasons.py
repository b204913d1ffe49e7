"""Why somebody travels alone, and what would help.

Blocked members and other communities count as if they did not exist, so no reason gives a block away.
"""

import dataclasses
from collections.abc import Iterable, Sequence

import numpy as np

from matching.commuter import Commuter, Direction, Role
from matching.costs import alone_cost
from matching.filters import Filter, clash
from matching.kernel import Flags, Integers, Records
from matching.network import Network
from matching.plan import Cause, Help, Reason
from matching.search.instance import Instance, commuter_instance
from matching.search.pairs import MEETING, Stage, meet
from matching.search.rules import Stack

FLEX_STEPS_SECONDS = (300, 600, 900, 1200, 1800, 2700, 3600)

_OBSTACLES = {
    Stage.TOO_FAR: Cause.TOO_FAR,
    Stage.TIMES: Cause.TIMES,
    Stage.LIMITS: Cause.LIMITS,
    Stage.OTHER_TRIP: Cause.TRIP_HOME,
    Stage.FITS: Cause.NO_SAVING,
}
_NO_PARTNERS = {Role.DRIVER: Cause.NO_PASSENGERS, Role.PASSENGER: Cause.NO_DRIVERS, Role.EITHER: Cause.NOBODY}


def why_alone(
    member: Commuter, others: Iterable[Commuter], network: Network, *, stranded_weight: float = 3.0
) -> Reason:
    """The furthest that any of the others gets towards sharing a car with this member."""
    others = [other for other in others if other.id != member.id]
    if member.directions == (Direction.TO_HOME,) and member.role is Role.PASSENGER:
        others = [dataclasses.replace(other, arrive=None) for other in others]
    commuters = [member, *others]
    return Explainer(commuters, network, commuter_instance(commuters, network), stranded_weight).reason(0)


class Explainer:
    """Gives reasons for any number of one community's members."""

    def __init__(
        self, commuters: Sequence[Commuter], network: Network, instance: Instance, stranded_weight: float
    ) -> None:
        self._commuters, self._instance = commuters, instance
        self._alone_costs = np.array([alone_cost(one, network, stranded_weight) for one in commuters])
        self._priced = np.array([one.directions[0].value if one.directions else "" for one in commuters])
        starts = instance.stops[: 2 * len(commuters) : 2]
        self._on_road = starts["earliest"] <= starts["latest"]
        self._drives = np.array([one.role is not Role.PASSENGER and one.seats > 0 for one in commuters])
        self._rides = np.array([one.role is not Role.DRIVER for one in commuters])

    def reason(self, member: int) -> Reason:
        commuter = self._commuters[member]
        if not self._on_road[member]:
            return Reason(Cause.NO_ROAD)
        if not (self._drives[member] or self._rides[member]):
            return Reason(Cause.NO_SEATS)
        drivers, passengers = self._pairs(member)
        meetings = _meetings(self._instance, drivers, passengers)
        worthwhile, willing = self._worthwhile(meetings, passengers), ~meetings["clash"]
        if (worthwhile & willing).any():
            return Reason(Cause.TAKEN)
        partners = drivers + passengers - member
        if self._any_refuses(commuter, partners[worthwhile if willing.any() else ~willing]):
            cause = Cause.PREFERENCES
        elif willing.any():
            cause = _OBSTACLES[Stage(meetings["stage"][willing].max())]
        else:
            cause = _NO_PARTNERS[commuter.role]
        return Reason(cause, self._help(member, drivers[willing], passengers[willing]))

    def would_share(self, drivers: Integers, passengers: Integers) -> Flags:
        """Which pairs would save by sharing. Either of such a pair is alone only if the other is taken."""
        meetings = _meetings(self._instance, drivers, passengers)
        sharing: Flags = self._worthwhile(meetings, passengers) & ~meetings["clash"]
        return sharing

    def _pairs(self, member: int) -> tuple[Integers, Integers]:
        """Every driver and passenger pair that the member's role allows them to be part of."""
        alike = self._on_road & (self._priced == self._priced[member]) & (self._priced != "")
        alike[member] = False
        riders = np.flatnonzero(alike & self._rides & self._drives[member])
        drivers = np.flatnonzero(alike & self._drives & self._rides[member])
        return (
            np.concatenate([np.full(len(riders), member), drivers]).astype(np.int32),
            np.concatenate([riders, np.full(len(drivers), member)]).astype(np.int32),
        )

    def _worthwhile(self, meetings: Records, passengers: Integers) -> Flags:
        fits: Flags = (meetings["stage"] == Stage.FITS) & (meetings["detour"] < self._alone_costs[passengers])
        return fits

    def _any_refuses(self, commuter: Commuter, partners: Integers) -> bool:
        clashes = (clash(commuter, self._commuters[partner]) for partner in partners)
        return any(found not in (None, Filter.COMMUNITY, Filter.BLOCK) for found in clashes)

    def _help(self, member: int, drivers: Integers, passengers: Integers) -> Help | None:
        """From the most flexibility down, since whoever fails with more also fails with less."""
        least = None
        for seconds in reversed(FLEX_STEPS_SECONDS):
            meetings = _meetings(self._with_more_flex(member, seconds), drivers, passengers)
            fit = self._worthwhile(meetings, passengers)
            if not fit.any():
                break
            drivers, passengers = drivers[fit], passengers[fit]
            least = Help(seconds, len(np.unique(drivers + passengers)))
        return least

    def _with_more_flex(self, member: int, seconds: int) -> Instance:
        stops = self._instance.stops.copy()
        journeys = member, len(self._commuters) + member
        for journey, direction in zip(journeys, self._commuters[member].directions, strict=False):
            if direction is Direction.TO_WORK:
                stops["earliest"][2 * journey : 2 * journey + 2] -= seconds
            else:
                stops["latest"][2 * journey : 2 * journey + 2] += seconds
        return self._instance._replace(stops=stops)


def _meetings(instance: Instance, drivers: Integers, passengers: Integers) -> Records:
    meetings = np.zeros(len(drivers), MEETING)
    meet(instance, drivers, passengers, Stack.for_seats(1), meetings)
    return meetings
