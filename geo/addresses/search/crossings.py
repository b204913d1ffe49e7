"""Finds the intersection of two streets that a query names: "High St & Mill Lane"."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from geo.addresses import costs
from geo.addresses.index.address_index import AddressIndex
from geo.addresses.index.records import FeatureKind
from geo.addresses.results import Precision
from geo.addresses.search.candidate import Candidate
from geo.addresses.search.names import NameMatch
from geo.addresses.spatial import PointTree
from geo.addresses.text.folding import is_han
from geo.addresses.text.lexicon import lexicon
from geo.addresses.text.tokens import Token
from geo.place import Point
from geo.sphere import metres_between

# Streets that meet at a roundabout, or through a slip road, share no point.
_WIDEST_JUNCTION_METRES = 60.0
_SAME_JUNCTION_METRES = 150.0
_MAX_JOINING_WORDS = 2


def find_crossings(
    index: AddressIndex, tokens: Sequence[Token], name_matches: Sequence[NameMatch]
) -> Iterator[tuple[Candidate, range]]:
    """Each intersection, with the range of tokens that names it."""
    whole = [match for match in name_matches if _is_whole(match) and not match.needs_confirmation]
    for first, second in product(whole, whole):
        cost = (
            first.spelling_cost
            + second.spelling_cost
            + costs.PARTICLE * bool(first.missing or second.missing)
        )
        if cost < costs.MAX_COST and _are_joined(tokens, first.end, second.start):
            for one, other in _close_pairs(index, first.name, second.name):
                for candidate in _junctions(index, one, other, cost):
                    yield candidate, _with_crossing_words(tokens, first.start, second.end)


def _is_whole(match: NameMatch) -> bool:
    """The section of a long road need not be said, since the other street tells which it is."""
    rest = [it for it in match.missing if it not in lexicon().sections]
    return not match.missing or (len(match.missing) == 2 and len(rest) == 1 and rest[0].isdecimal())


def _are_joined(tokens: Sequence[Token], end: int, start: int) -> bool:
    if end == start:
        return tokens[start].separator in ("&", "/") or is_han(tokens[start].text)
    between = tokens[end:start]
    return 0 < len(between) <= _MAX_JOINING_WORDS and all(
        token.text in lexicon().crossing for token in between
    )


def _with_crossing_words(tokens: Sequence[Token], start: int, end: int) -> range:
    while start > 0 and tokens[start - 1].text in lexicon().crossing:
        start -= 1
    while end < len(tokens) and tokens[end].text in lexicon().crossing:
        end += 1
    return range(start, end)


def _close_pairs(index: AddressIndex, first_name: int, second_name: int) -> Iterator[tuple[int, int]]:
    features = index.features
    ones, others = (index.names.features.row(name) for name in (first_name, second_name))
    ones, others = (rows[features.kind[rows] == FeatureKind.STREET] for rows in (ones, others))
    apart = metres_between(features.point[ones, None], features.point[others])
    reach = features.radius_metres[ones, None] + features.radius_metres[others] + _WIDEST_JUNCTION_METRES
    for row, column in np.argwhere((apart <= reach) & (ones[:, None] != others)):
        yield int(ones[row]), int(others[column])


def _junctions(index: AddressIndex, one: int, other: int, cost: float) -> Iterator[Candidate]:
    """Every place where two streets meet. A crescent meets its road twice."""
    label, points = f"{index.label(one)} & {index.label(other)}", index.trace(one)
    metres, _ = PointTree(index.trace(other)).nearest_to_each(points)
    while metres.min(initial=np.inf) <= _WIDEST_JUNCTION_METRES:
        closest = metres.argmin()
        point = Point(*points[closest].tolist())
        if metres[closest] == 0:
            yield Candidate(label, point, cost, street=one)
        else:
            yield Candidate(label, point, cost + costs.STREETS_ONLY_NEAR, Precision.ESTIMATED, street=one)
        metres[metres_between(points, point) <= _SAME_JUNCTION_METRES] = np.inf
