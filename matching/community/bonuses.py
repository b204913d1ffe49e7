"""Favourites, regular cars and fair turns at the wheel, as bonuses on who rides with which driver."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from matching.community.pair_graph import PairGraph
from matching.commuter import Commuter, Id, Role
from matching.costs import FAVOURITE_BONUS, MOST_TURNS, REGULAR_BONUS, TURN_BONUS, solo_cost
from matching.kernel import Flags, Floats, Integers
from matching.network import Network


def with_bonuses(
    graph: PairGraph,
    commuters: Sequence[Commuter[Id]],
    network: Network,
    regulars: Iterable[tuple[Id, Sequence[Id]]],
    driving_balance: Mapping[Id, float],
) -> PairGraph:
    """The graph with each pair's bonus filled in."""
    numbers = {key: number for number, key in enumerate(dict.fromkeys(one.id for one in commuters))}
    # Anyone of a regular pool may drive it, or habit would stand in the way of taking turns.
    familiar = [(a, b) for driver, riders in regulars for a in (driver, *riders) for b in riders]
    liked = [(commuter.id, other) for commuter in commuters for other in commuter.favourites]
    if not (familiar or liked or driving_balance):
        return graph
    drivers, passengers = graph.driver_of_pairs(), graph.pairs["passenger"]
    share = TURN_BONUS * _turns_ahead(commuters, driving_balance, drivers, passengers)
    person = np.array([numbers[commuter.id] for commuter in commuters], np.int32)
    share += REGULAR_BONUS * _are_listed(familiar, numbers, person[drivers], person[passengers])
    share += FAVOURITE_BONUS * _are_listed(liked, numbers, person[drivers], person[passengers])
    pairs = graph.pairs.copy()
    pairs["bonus"] = share * np.array([solo_cost(commuter, network) for commuter in commuters])[passengers]
    return graph._replace(pairs=pairs)


def _turns_ahead(
    commuters: Sequence[Commuter[Id]], balance: Mapping[Id, float], drivers: Integers, passengers: Integers
) -> Floats:
    """How many more turns the passenger has had than the driver, if both will do either."""
    turns = np.array([balance.get(one.id, 0) if one.role is Role.EITHER else np.nan for one in commuters])
    ahead: Floats = np.nan_to_num(turns[passengers] - turns[drivers]).clip(0, MOST_TURNS)
    return ahead


def _are_listed(
    listed: Iterable[tuple[Id, Id]], numbers: Mapping[Id, int], drivers: Integers, passengers: Integers
) -> Flags:
    """Whether each pair is in the list, either way round."""
    table = np.zeros((len(numbers), len(numbers)), np.bool_)
    for a, b in listed:
        if a in numbers and b in numbers:
            table[numbers[a], numbers[b]] = table[numbers[b], numbers[a]] = True
    return table[drivers, passengers]
