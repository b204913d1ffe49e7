"""Accounts for the rest of a query: the town, postcode, building or nearby street said with a place.

What agrees with the place costs little. What the map knows to be elsewhere, or does not know at all, makes
the match doubtful: "12 High Street, Cardiff" is not the High Street of Newport.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

import numpy as np

from geo.addresses import costs
from geo.addresses.candidate import Candidate
from geo.addresses.folding import is_han, squash
from geo.addresses.index import AddressIndex
from geo.addresses.lexicon import WordKind, lexicon
from geo.addresses.mentions import Mention
from geo.addresses.survey import Kind
from geo.addresses.tokens import Shape, Token
from geo.sphere import metres_between

_BESIDE_METRES = 150.0
_NEARBY_METRES = 1_500.0
_POSTCODE_DIGITS = range(4, 7)
_SHARED_BY_NEARBY_POSTCODES = 3
_WORTH_OF_A_TOKEN = 0.1


class _Verdict(Enum):
    AGREES = auto()
    CONFIRMS = auto()
    CONTRADICTS = auto()


class _Account(NamedTuple):
    """Explains the tokens up to `end`."""

    end: int
    cost: float
    verdict: _Verdict = _Verdict.AGREES


class Surroundings:
    def __init__(self, index: AddressIndex, tokens: Sequence[Token], mentions: Sequence[Mention]) -> None:
        self._index, self._tokens = index, tokens
        self._clues: dict[int, list[Mention]] = defaultdict(list)
        for mention in mentions:
            if not mention.doubtful and mention.slips < costs.SURE:
                self._clues[mention.start].append(mention)

    def judge(self, candidate: Candidate, name: range, taken: set[int]) -> Candidate | None:
        """The candidate with the cost of every token not `taken`; None if it explains too little."""
        accounts: list[_Account] = []
        strays: list[int] = []
        at = 0
        while at < len(self._tokens):
            limit = min((position for position in taken if position >= at), default=len(self._tokens))
            options = [] if at == limit else list(self._accounts(candidate, name, at, limit))
            if options:
                accounts.append(min(options, key=lambda option: option.cost - _WORTH_OF_A_TOKEN * option.end))
            elif at < limit:
                strays.append(at)
            at = accounts[-1].end if options else at + 1
        verdicts = {account.verdict for account in accounts}
        prices = [
            self._price(candidate, name, run, _Verdict.CONFIRMS in verdicts) for run in self._runs(strays)
        ]
        is_strayed = max(prices, default=0.0) >= costs.STRAY_WORD
        is_loose = candidate.cost - candidate.number_cost > costs.MISSING_TYPE
        if is_strayed and is_loose and not candidate.is_mapped_house:
            return None
        return replace(
            candidate,
            cost=candidate.cost + sum(account.cost for account in accounts) + sum(prices),
            doubtful=candidate.doubtful or is_strayed or _Verdict.CONTRADICTS in verdicts,
        )

    def _accounts(self, candidate: Candidate, name: range, at: int, limit: int) -> Iterator[_Account]:
        word, shape, gap, width = self._tokens[at]
        # In "12 Church Ct", Ct is another kind of street and not Connecticut.
        continues_name = at == name.stop and gap != "," and lexicon().kind(word) is WordKind.TYPE
        if word in lexicon().fillers and not continues_name:
            yield _Account(at + 1, 0.0)
        elif word in lexicon().particles or word in lexicon().number_signs:
            yield _Account(at + 1, costs.PARTICLE)
        elif shape is Shape.NUMBER and width not in _POSTCODE_DIGITS and candidate.is_mapped_house:
            yield _Account(at + 1, costs.FURTHER_NUMBER)
        yield from self._postcodes(candidate, name, at, limit)
        for clue in self._clues.get(at, ()):
            if clue.end <= limit and (account := self._fit(candidate, clue)):
                yield account

    def _fit(self, candidate: Candidate, clue: Mention) -> _Account | None:
        """How well the nearest bearer of a name goes with the candidate."""
        features, bearers = self._index.features, self._index.names.bearers.row(clue.name)
        kinds = features.kind[bearers]
        beyond = metres_between(features.point[bearers], candidate.point) - features.radius_metres[bearers]
        beyond -= candidate.spread_metres
        is_area = kinds >= Kind.DISTRICT
        cost = clue.slips + (costs.MISSING_TOWN if clue.missing else 0.0)
        if not clue.missing:
            for bearer in bearers[~is_area & (beyond < _BESIDE_METRES)].tolist():
                if (beside := self._cost_beside(candidate, bearer)) is not None:
                    return _Account(clue.end, cost + beside, _Verdict.CONFIRMS)
        if not is_area.any():
            return None
        if self._is_tagged_with(candidate, features.label[bearers[is_area]].tolist()):
            return _Account(clue.end, cost, _Verdict.CONFIRMS)
        nearest = beyond[is_area].min()
        if nearest <= 0:
            return _Account(
                clue.end, cost + costs.INSIDE, _Verdict.CONFIRMS if np.isfinite(nearest) else _Verdict.AGREES
            )
        if nearest <= _NEARBY_METRES:
            return _Account(clue.end, cost + costs.NEARBY)
        return _Account(clue.end, cost + costs.ELSEWHERE, _Verdict.CONTRADICTS) if not cost else None

    def _cost_beside(self, candidate: Candidate, other: int) -> float | None:
        """Of a street and a landmark said together, the landmark is the better answer."""
        if self._index.kind(other) is not Kind.STREET:
            return costs.COARSER_THAN_ASKED if candidate.house is None else costs.INSIDE
        trace = self._index.trace(other)
        if (
            len(trace)
            and metres_between(trace, candidate.point).min() > _BESIDE_METRES + candidate.spread_metres
        ):
            return None
        return (
            costs.INSIDE
            if candidate.street is None and candidate.spread_metres < _BESIDE_METRES * 3
            else costs.COARSER_THAN_ASKED
        )

    def _is_tagged_with(self, candidate: Candidate, labels: list[int]) -> bool:
        houses, house = self._index.houses, candidate.house
        return house is not None and (houses.suburb[house] in labels or houses.town[house] in labels)

    def _postcodes(self, candidate: Candidate, name: range, at: int, limit: int) -> Iterator[_Account]:
        for end, code in postcodes_at(self._tokens[:limit], at):
            if code in self._index.postcodes:
                yield self._known_postcode(candidate, code, end)
        _, shape, gap, width = self._tokens[at]
        # Next to the name, four digits are a house number.
        is_apart = at != name.start - 1 and (at != name.stop or gap == ",")
        if shape is Shape.POSTCODE or (
            shape is Shape.NUMBER and width in _POSTCODE_DIGITS and (is_apart or width > 4)
        ):
            yield self._unknown_postcode(candidate, self._tokens[at].text.zfill(width), at + 1)

    def _known_postcode(self, candidate: Candidate, code: str, end: int) -> _Account:
        feature = self._index.postcodes[code]
        own = self._postcode_of(candidate.house)
        if own.startswith(code):
            return _Account(end, 0.0, _Verdict.CONFIRMS)
        beyond = metres_between(self._index.point(feature), candidate.point) - candidate.spread_metres
        beyond -= self._index.features.radius_metres[feature]
        if beyond <= _BESIDE_METRES and not (own and candidate.is_mapped_house):
            return _Account(end, costs.INSIDE, _Verdict.CONFIRMS)
        if beyond <= _NEARBY_METRES:
            return _Account(end, costs.NEARBY)
        return _Account(end, costs.ELSEWHERE, _Verdict.CONTRADICTS)

    def _unknown_postcode(self, candidate: Candidate, code: str, end: int) -> _Account:
        local = self._postcode_of(candidate.house)
        local = local or self._postcode_of(self._index.house_near(candidate.point, _NEARBY_METRES))
        if not local:
            return _Account(end, costs.UNCHECKED)
        if local.startswith(code[:_SHARED_BY_NEARBY_POSTCODES]):
            return _Account(end, costs.NEARBY)
        return _Account(end, costs.ELSEWHERE, _Verdict.CONTRADICTS)

    def _postcode_of(self, house: int | None) -> str:
        return "" if house is None else squash(self._index.texts[int(self._index.houses.postcode[house])])

    def _runs(self, strays: list[int]) -> Iterator[range]:
        for _, run in groupby(enumerate(strays), lambda pair: pair[1] - pair[0]):
            positions = [position for _, position in run]
            yield range(positions[0], positions[-1] + 1)

    def _price(self, candidate: Candidate, name: range, run: range, is_confirmed: bool) -> float:
        """Unknown words are harmless only if they stand apart, and could not be another town."""
        tokens = self._tokens[run.start : run.stop]
        is_town = tokens[-1].text in lexicon().town_endings
        touches = (run.stop == name.start and self._tokens[run.stop].gap != "," and not is_town) or (
            run.start == name.stop and tokens[0].gap != ","
        )
        if not touches and all(token.shape is Shape.WORD for token in tokens):
            if is_confirmed or not self._index.district_at(candidate.point):
                return costs.UNCHECKED
            number_leads = self._tokens[name.start - 1].shape is Shape.NUMBER
            if candidate.is_mapped_house and run.stop < name.start and number_leads:
                return costs.UNKNOWN_BUILDING
        words = sum(0.5 if is_han(token.text) else 1.0 for token in tokens)
        return costs.STRAY_WORD + costs.FURTHER_STRAY_WORD * max(words - 1, 0)


def postcodes_at(tokens: Sequence[Token], start: int) -> Iterator[tuple[int, str]]:
    """What may be a postcode or its first half, such as "NP" and "20", and where each ends."""
    code = ""
    for end, token in enumerate(tokens[start : start + 3], start + 1):
        if code and token.gap == ",":
            return
        code += token.text.zfill(token.width)
        if len(code) > 3 or not code.isdigit():
            yield end, code
