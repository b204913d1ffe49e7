"""Why somebody travels alone, and what would help.

Blocked members and other communities count as if they did not exist, so no reason gives a block away.
"""

import dataclasses
from collections.abc import Iterable, Sequence

import numpy as np

from matching.commuter import Commuter, Direction, Id, Role
from matching.costs import STRANDED_WEIGHT, alone_cost
from matching.filters import PRIVATE_FILTERS, clash
from matching.kernel import Flags, Integers, Records
from matching.network import Network
from matching.plan import Cause, FlexSuggestion, Reason
from matching.search.instance import Instance, commuter_instance
from matching.search.pairs import PAIR_FIT, Stage, classify_pairs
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
    member: Commuter[Id],
    others: Iterable[Commuter[Id]],
    network: Network,
    *,
    stranded_weight: float = STRANDED_WEIGHT,
) -> Reason:
    """The furthest that any of the others gets towards sharing a car with this member."""
    others = [other for other in others if other.id != member.id]
    if member.directions == (Direction.TO_HOME,) and member.role is Role.PASSENGER:
        others = [dataclasses.replace(other, arrive=None) for other in others]
    commuters = [member, *others]
    return Explainer(commuters, network, commuter_instance(commuters, network), stranded_weight).reason(0)


def reason_for_both(role: Role, to_work: Reason, to_home: Reason) -> Reason:
    """One reason for a member whose trips were planned apart. Without a car, both must be put right."""
    blocked = [it for it in (to_work, to_home) if it.cause not in (Cause.TAKEN, Cause.TRIP_HOME)]
    if role is not Role.PASSENGER and Cause.TAKEN in (to_work.cause, to_home.cause):
        return Reason(Cause.TAKEN)
    if not blocked:
        return to_work
    cause = to_work.cause if to_work in blocked else Cause.TRIP_HOME
    helps = [it.help for it in blocked if it.help]
    if len(helps) < len(blocked):
        return Reason(cause)
    return Reason(
        cause, FlexSuggestion(max(it.flex_seconds for it in helps), min(it.matches for it in helps))
    )


class Explainer:
    """Gives reasons for any number of one community's members."""

    def __init__(
        self, commuters: Sequence[Commuter[Id]], network: Network, instance: Instance, stranded_weight: float
    ) -> None:
        self._commuters, self._instance = commuters, instance
        self._alone_costs = np.array([alone_cost(one, network, stranded_weight) for one in commuters])
        self._priced = np.array([one.directions[0].value if one.directions else "" for one in commuters])
        starts = instance.stops[: 2 * len(commuters) : 2]
        self._on_road = starts["earliest"] <= starts["latest"]
        self._drives = np.array([one.may_drive for one in commuters])
        self._rides = np.array([one.role is not Role.DRIVER for one in commuters])

    def reason(self, member: int) -> Reason:
        commuter = self._commuters[member]
        if not self._on_road[member]:
            return Reason(Cause.NO_ROAD)
        if not (self._drives[member] or self._rides[member]):
            return Reason(Cause.NO_SEATS)
        drivers, passengers = self._pairs(member)
        fits = _classify(self._instance, drivers, passengers)
        worthwhile, willing = self._worthwhile(fits, passengers), ~fits["clash"]
        if (worthwhile & willing).any():
            return Reason(Cause.TAKEN)
        partners = drivers + passengers - member
        if self._any_refuses(commuter, partners[worthwhile if willing.any() else ~willing]):
            cause = Cause.PREFERENCES
        elif willing.any():
            cause = _OBSTACLES[Stage(fits["stage"][willing].max())]
        else:
            cause = _NO_PARTNERS[commuter.role]
        return Reason(cause, self._help(member, drivers[willing], passengers[willing]))

    def would_share(self, drivers: Integers, passengers: Integers) -> Flags:
        """Which pairs would save by sharing. Either of such a pair is alone only if the other is taken."""
        fits = _classify(self._instance, drivers, passengers)
        sharing: Flags = self._worthwhile(fits, passengers) & ~fits["clash"]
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

    def _worthwhile(self, fits: Records, passengers: Integers) -> Flags:
        worthwhile: Flags = (fits["stage"] == Stage.FITS) & (fits["detour"] < self._alone_costs[passengers])
        return worthwhile

    def _any_refuses(self, commuter: Commuter[Id], partners: Integers) -> bool:
        clashes = (clash(commuter, self._commuters[partner]) for partner in partners)
        return any(found not in (None, *PRIVATE_FILTERS) for found in clashes)

    def _help(self, member: int, drivers: Integers, passengers: Integers) -> FlexSuggestion | None:
        """From the most flexibility down, since whoever fails with more also fails with less."""
        least = None
        for seconds in reversed(FLEX_STEPS_SECONDS):
            fits = _classify(self._with_more_flex(member, seconds), drivers, passengers)
            fit = self._worthwhile(fits, passengers)
            if not fit.any():
                break
            drivers, passengers = drivers[fit], passengers[fit]
            least = FlexSuggestion(seconds, len(np.unique(drivers + passengers)))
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


def _classify(instance: Instance, drivers: Integers, passengers: Integers) -> Records:
    fits = np.zeros(len(drivers), PAIR_FIT)
    classify_pairs(instance, drivers, passengers, Stack.for_seats(1), np.zeros(1, np.bool_), fits)
    return fits
