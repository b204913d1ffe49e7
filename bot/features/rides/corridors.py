"""The spatial filter: a member may share only with those who live near a road, a place or their own route."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from bot.core.region import Region
from bot.features.rides.day import Day
from bot.planning.corridor import within
from matching.commuter import Commuter


def outside_corridor(
    region: Region, day: Day, commuter: Commuter[int], others: Sequence[Commuter[int]]
) -> frozenset[int]:
    """The ids of those `others` who live outside the commuter's pickup area."""
    corridor = day.member(commuter.id).preferences.corridor
    if corridor is None:
        return frozenset()
    if corridor.along is None:
        lines = [own_route(region, day, _in_public(day, commuter))]
    else:
        # The place may well be the member's own door.
        spot = day.blocks.of_home(corridor.along.point).point
        street = region.map.street_points(corridor.along.label) if region.map else ()
        lines = [np.array([point]) for point in (street if len(street) else [spot])]
    inside = {it.id for it in within((_in_public(day, it) for it in others), lines, corridor.metres)}
    return frozenset(other.id for other in others) - inside - {commuter.id}


def with_corridors(region: Region, day: Day, commuters: Sequence[Commuter[int]]) -> list[Commuter[int]]:
    """The commuters, each barring those outside their corridor."""
    return [
        replace(each, never_with=each.never_with | barred)
        if (barred := outside_corridor(region, day, each, commuters))
        else each
        for each in commuters
    ]


def own_route(region: Region, day: Day, commuter: Commuter[int]) -> NDArray[np.float64]:
    """The line that the commuter would drive alone."""
    driving = day.routing.driving(commuter, commuter.directions[0], region.roads)
    return region.roads.route([commuter.home, commuter.work], day.routing.cost, driving=driving)


def _in_public(day: Day, commuter: Commuter[int]) -> Commuter[int]:
    """An area that let somebody in must not put them out once their door is known."""
    if not day.at_doors:
        return commuter
    home, work = day.public_places(commuter.id)
    return replace(commuter, home=home.point, work=work.point)
