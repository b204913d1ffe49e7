"""Where two streets meet: "High St & Mill Lane"."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from geo.addresses import costs
from geo.addresses.candidate import Candidate
from geo.addresses.folding import is_han
from geo.addresses.index import AddressIndex
from geo.addresses.lexicon import lexicon
from geo.addresses.mentions import Mention
from geo.addresses.nearest import Nearest
from geo.addresses.search import Precision
from geo.addresses.survey import Kind
from geo.addresses.tokens import Token
from geo.place import Point
from geo.sphere import metres_between

# Streets that meet at a roundabout, or through a slip road, share no point.
_WIDEST_JUNCTION_METRES = 60.0
_SAME_JUNCTION_METRES = 150.0
_MOST_JOINING_WORDS = 2


def find_crossings(
    index: AddressIndex, tokens: Sequence[Token], mentions: Sequence[Mention]
) -> Iterator[tuple[Candidate, range]]:
    """Each crossing, and the tokens that say it."""
    whole = [mention for mention in mentions if not mention.missing and not mention.doubtful]
    for first, second in product(whole, whole):
        cost = first.cost + second.cost
        if cost < costs.WORTH_SHOWING and _are_joined(tokens, first.end, second.start):
            for one, other in _close_pairs(index, first.name, second.name):
                for candidate in _junctions(index, one, other, cost):
                    yield candidate, _with_crossing_words(tokens, first.start, second.end)


def _are_joined(tokens: Sequence[Token], end: int, start: int) -> bool:
    if end == start:
        return tokens[start].gap in ("&", "/") or is_han(tokens[start].text)
    between = tokens[end:start]
    return 0 < len(between) <= _MOST_JOINING_WORDS and all(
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
    ones, others = (index.names.bearers.row(name) for name in (first_name, second_name))
    ones, others = (bearers[features.kind[bearers] == Kind.STREET] for bearers in (ones, others))
    apart = metres_between(features.point[ones, None], features.point[others])
    reach = features.radius_metres[ones, None] + features.radius_metres[others] + _WIDEST_JUNCTION_METRES
    for row, column in np.argwhere((apart <= reach) & (ones[:, None] != others)):
        yield int(ones[row]), int(others[column])


def _junctions(index: AddressIndex, one: int, other: int, cost: float) -> Iterator[Candidate]:
    """A crescent meets its road twice."""
    label, points = f"{index.label(one)} & {index.label(other)}", index.trace(one)
    metres, _ = Nearest(index.trace(other)).to_each(points)
    while metres.min(initial=np.inf) <= _WIDEST_JUNCTION_METRES:
        closest = metres.argmin()
        point = Point(*points[closest].tolist())
        if metres[closest] == 0:
            yield Candidate(label, point, cost, street=one)
        else:
            yield Candidate(label, point, cost + costs.STREETS_ONLY_NEAR, Precision.ESTIMATED, street=one)
        metres[metres_between(points, point) <= _SAME_JUNCTION_METRES] = np.inf
