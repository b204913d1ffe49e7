"""The times and the meeting points of a route's stops."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from matching.car import Action, Stop, Trip
from matching.commuter import STOP_SECONDS, Commuter, Direction, Id, MeetingPoint
from matching.network import Network
from matching.search.instance import commuter_instance
from matching.search.pools import chosen_points
from matching.windows import window


class _Gap(NamedTuple):
    """Stop `later` is at least so many seconds after stop `earlier`. A ride limit is a negative gap."""

    earlier: int
    later: int
    seconds: float


def timed_trip(
    stops: Sequence[int], commuters: Sequence[Commuter[Id]], direction: Direction, network: Network
) -> Trip[Id]:
    """Time a route that the search found. Stop 2i is where commuter i gets in, and 2i + 1 where they get out.

    The car leaves for work as late as the rules allow, and gets home as early. Neither has a needless wait.
    The whole trip to work is then moved earlier, just until every arrival has the margin of the driving that
    leads up to it. That comes after the search, so the margin takes nothing from anybody's flexibility.
    """
    members = [commuters[stop // 2] for stop in stops]
    doors = [member.ends(direction)[stop % 2] for member, stop in zip(members, stops, strict=True)]
    points = _meeting_points(stops, commuters, direction, network)
    places = [point.location if point else door for point, door in zip(points, doors, strict=True)]
    legs = [network.leg(members[0], direction, *ends) for ends in pairwise(places)]
    windows = {stop // 2: window(commuters[stop // 2], direction, network) for stop in stops if stop % 2}
    gaps = [
        _Gap(at, at + 1, leg.seconds + (STOP_SECONDS if at > 0 and places[at] != places[at + 1] else 0))
        for at, leg in enumerate(legs)
    ]
    gaps += [_Gap(stops.index(2 * i + 1), stops.index(2 * i), -own.max_seconds) for i, own in windows.items()]
    gaps.append(_Gap(len(stops) - 1, 0, -windows[stops[0] // 2].max_driving_seconds))
    walks = [(stop, point.walk_seconds if point else 0.0) for stop, point in zip(stops, points, strict=True)]
    earliest = [windows[stop // 2].earliest + (0.0 if stop % 2 else walk) for stop, walk in walks]
    latest = [windows[stop // 2].latest - (walk if stop % 2 else 0.0) for stop, walk in walks]
    if direction is Direction.TO_WORK:
        times = _soonest([_latest(latest, gaps)[0], *earliest[1:]], gaps)
        driven = accumulate((leg.seconds for leg in legs), initial=0.0)
        head_start = max(
            time + network.margin(seconds) - due
            for stop, time, seconds, due in zip(stops, times, driven, latest, strict=True)
            if stop % 2
        )
        times = [time - max(head_start, 0.0) for time in times]
    else:
        times = _soonest(earliest, gaps)
        # Nobody gets out later for it, but the driver need not set out only to wait at a kerb.
        times = _latest(
            [time if stop % 2 else times[-1] for stop, time in zip(stops, times, strict=True)], gaps
        )
    actions = [
        Action.START,
        *(Action.DROPOFF if stop % 2 else Action.PICKUP for stop in stops[1:-1]),
        Action.END,
    ]
    # Adding and subtracting the same legs leaves dust that would turn 08:00:00 into 07:59:59.
    rounded = [round(time, 6) for time in times]
    timed = tuple(map(Stop, (member.id for member in members), actions, doors, rounded, points))
    return Trip(timed, *map(sum, zip(*legs, strict=True)))


def _meeting_points(
    stops: Sequence[int], commuters: Sequence[Commuter[Id]], direction: Direction, network: Network
) -> list[MeetingPoint | None]:
    """Those that the search priced the route with. None is the door."""
    numbers = [stop // 2 for stop in stops if stop % 2 == 0]
    aboard = [commuters[number] for number in numbers]
    if not any(passenger.walks for passenger in aboard[1:]):
        return [None] * len(stops)
    own_stops = [2 * numbers.index(stop // 2) + stop % 2 for stop in stops]
    chosen = chosen_points(commuter_instance(aboard, network, [direction]), own_stops)
    return [
        commuters[stop // 2].points(direction)[stop % 2][point - 1] if point else None
        for stop, point in zip(stops, chosen, strict=True)
    ]


def _soonest(earliest: Sequence[float], gaps: Sequence[_Gap]) -> list[float]:
    times = list(earliest)
    for _ in times:
        before = times.copy()
        for earlier, later, seconds in gaps:
            times[later] = max(times[later], times[earlier] + seconds)
        if times == before:
            break
    return times


def _latest(latest: Sequence[float], gaps: Sequence[_Gap]) -> list[float]:
    backwards = [_Gap(later, earlier, seconds) for earlier, later, seconds in reversed(gaps)]
    return [-time for time in _soonest([-time for time in latest], backwards)]
