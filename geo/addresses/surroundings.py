"""Accounts for the rest of a query: the town, postcode, building or nearby street said with a place.

What agrees with the place costs little. What the map knows to be elsewhere, or does not know at all, makes
the match doubtful: "12 High Street, Cardiff" is not the High Street of Newport.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import cache, partial
from itertools import groupby
from typing import NamedTuple

from geo.addresses import costs
from geo.addresses.candidate import Candidate
from geo.addresses.folding import is_han, squash
from geo.addresses.index import AddressIndex
from geo.addresses.lexicon import WordKind, lexicon
from geo.addresses.mentions import Mention
from geo.addresses.nearest import metres_apart
from geo.addresses.search import Precision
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


class _Circle(NamedTuple):
    feature: int
    point: Sequence[float]
    radius_metres: float

    def metres_beyond(self, candidate: Candidate) -> float:
        return metres_apart(self.point, candidate.point) - self.radius_metres - candidate.spread_metres


class _Clue(NamedTuple):
    """The tokens up to `end` name these streets and landmarks, or these districts and regions."""

    end: int
    cost: float
    places: list[_Circle]
    areas: list[_Circle]


class Surroundings:
    def __init__(self, index: AddressIndex, tokens: Sequence[Token], mentions: Sequence[Mention]) -> None:
        self._index, self._tokens = index, tokens
        self.postcodes = [list(_postcodes_at(index, tokens, start)) for start in range(len(tokens))]
        self._house_near = cache(partial(index.house_near, within_metres=_NEARBY_METRES))
        self._clues: dict[int, list[_Clue]] = defaultdict(list)
        circles = cache(partial(_circles, index))
        for mention in mentions:
            if not mention.doubtful and mention.slips < costs.SURE:
                places, areas = circles(mention.name)
                # Queens for Queens Village is usual, but half the name of a shop says nothing.
                places = [] if mention.missing else places
                cost = mention.slips + (costs.MISSING_TOWN if mention.missing else 0.0)
                if places or areas:
                    self._clues[mention.start].append(_Clue(mention.end, cost, places, areas))
        self._only_qualifies = cache(partial(_only_qualifies, self._clues))

    def judge(self, candidate: Candidate, name: range, taken: set[int], budget: float) -> Candidate | None:
        """The candidate with the cost of every token not `taken`; None if that is over the budget."""
        accounts: list[_Account] = []
        if candidate.street is None and self._only_qualifies(name):
            accounts.append(_Account(name.stop, costs.COARSER_THAN_ASKED))
        strays: list[int] = []
        at = 0
        for limit in sorted({*taken, len(self._tokens)}):
            while at < limit:
                options = self._accounts(candidate, name, at, limit)
                best = min(options, key=lambda one: one.cost - _WORTH_OF_A_TOKEN * one.end, default=None)
                if best is None:
                    strays.append(at)
                    at += 1
                else:
                    accounts.append(best)
                    at, budget = best.end, budget - best.cost
                if candidate.cost >= budget:
                    return None
            at = limit + 1
        return self._weigh(candidate, name, accounts, strays)

    def _weigh(
        self, candidate: Candidate, name: range, accounts: list[_Account], strays: list[int]
    ) -> Candidate | None:
        verdicts = {account.verdict for account in accounts}
        prices = [
            self._price(candidate, name, run, _Verdict.CONFIRMS in verdicts) for run in self._runs(strays)
        ]
        is_strayed = max(prices, default=0.0) >= costs.STRAY_WORD
        # A misspelled name among unknown words is chance, unless the house number bears it out.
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
            if clue.end <= limit:
                yield from filter(
                    None, (self._fit_of_areas(candidate, clue), self._fit_of_places(candidate, clue))
                )

    def _fit_of_places(self, candidate: Candidate, clue: _Clue) -> _Account | None:
        for place in clue.places:
            if place.metres_beyond(candidate) < _BESIDE_METRES and (
                cost := self._cost_beside(candidate, place.feature)
            ):
                return _Account(clue.end, clue.cost + cost, _Verdict.CONFIRMS)
        return None

    def _fit_of_areas(self, candidate: Candidate, clue: _Clue) -> _Account | None:
        if not clue.areas:
            return None
        if self._is_tagged_with(candidate, [self._index.features.label[area.feature] for area in clue.areas]):
            return _Account(clue.end, clue.cost, _Verdict.CONFIRMS)
        beyond = min(area.metres_beyond(candidate) for area in clue.areas)
        if beyond <= 0:
            # A country or a state holds the whole map, and other towns too.
            verdict = _Verdict.CONFIRMS if math.isfinite(beyond) else _Verdict.AGREES
            return _Account(clue.end, clue.cost + costs.INSIDE, verdict)
        if beyond <= _NEARBY_METRES:
            return _Account(clue.end, clue.cost + costs.NEARBY)
        return None if clue.cost else _Account(clue.end, costs.ELSEWHERE, _Verdict.CONTRADICTS)

    def _cost_beside(self, candidate: Candidate, other: int) -> float | None:
        """Of two things said together, a house is a better answer than a landmark, and that than a street."""
        if self._index.kind(other) is not Kind.STREET:
            return costs.COARSER_THAN_ASKED if candidate.house is None else costs.INSIDE
        trace, reach = self._index.trace(other), _BESIDE_METRES + candidate.spread_metres
        if len(trace) and metres_between(trace, candidate.point).min() > reach:
            return None
        return costs.COARSER_THAN_ASKED if candidate.precision is Precision.STREET else costs.BESIDE

    def _is_tagged_with(self, candidate: Candidate, labels: list[int]) -> bool:
        houses, house = self._index.houses, candidate.house
        return house is not None and (houses.suburb[house] in labels or houses.town[house] in labels)

    def _postcodes(self, candidate: Candidate, name: range, at: int, limit: int) -> Iterator[_Account]:
        for end, code in self.postcodes[at]:
            if end <= limit:
                yield self._known_postcode(candidate, code, end)
        word, shape, _, width = self._tokens[at]
        # Next to the name, digits are a house number unless there is another.
        is_house = not candidate.is_numbered and (at == name.start - 1 or (at == name.stop and width < 5))
        if shape is Shape.POSTCODE or (shape is Shape.NUMBER and width in _POSTCODE_DIGITS and not is_house):
            yield self._unknown_postcode(candidate, word.zfill(width), at + 1)

    def _known_postcode(self, candidate: Candidate, code: str, end: int) -> _Account:
        own = self._postcode_of(candidate.house)
        if own.startswith(code):
            return _Account(end, 0.0, _Verdict.CONFIRMS)
        beyond = _circle(self._index, self._index.postcodes[code]).metres_beyond(candidate)
        if beyond <= _BESIDE_METRES and not (own and candidate.is_mapped_house):
            return _Account(end, costs.INSIDE, _Verdict.CONFIRMS)
        if beyond <= _NEARBY_METRES:
            return _Account(end, costs.NEARBY)
        return _Account(end, costs.ELSEWHERE, _Verdict.CONTRADICTS)

    def _unknown_postcode(self, candidate: Candidate, code: str, end: int) -> _Account:
        local = self._postcode_of(candidate.house)
        local = local or self._postcode_of(self._house_near(candidate.point))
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
        if not touches and (is_town or all(token.shape is Shape.WORD for token in tokens)):
            if is_confirmed or not self._index.district_at(candidate.point):
                return costs.UNCHECKED
            number_leads = self._tokens[name.start - 1].shape is Shape.NUMBER
            if candidate.is_mapped_house and run.stop < name.start and number_leads:
                return costs.UNKNOWN_BUILDING
        words = sum(0.5 if is_han(token.text) else 1.0 for token in tokens)
        return costs.STRAY_WORD + costs.FURTHER_STRAY_WORD * max(words - 1, 0)


def _only_qualifies(clues: Mapping[int, Sequence[_Clue]], name: range) -> bool:
    """Whether the name is an area's, and something smaller is said with it.

    "Stow Hill, Newport" asks neither for Newport nor for the station that is named after it.
    """
    own_metres = 0.0
    widest: dict[int, float] = defaultdict(float)
    for start, starting in clues.items():
        for clue in starting:
            metres = max((area.radius_metres for area in clue.areas), default=0.0)
            if range(start, clue.end) == name:
                own_metres = max(own_metres, metres)
            elif clue.end <= name.start or start >= name.stop:
                widest.update({at: max(widest[at], metres) for at in range(start, clue.end)})
    return any(metres < own_metres for metres in widest.values())


def _circles(index: AddressIndex, name: int) -> tuple[list[_Circle], list[_Circle]]:
    places: list[_Circle] = []
    areas: list[_Circle] = []
    for feature in index.names.bearers.row(name).tolist():
        (areas if index.kind(feature) >= Kind.DISTRICT else places).append(_circle(index, feature))
    return places, areas


def _circle(index: AddressIndex, feature: int) -> _Circle:
    return _Circle(feature, index.point(feature), float(index.features.radius_metres[feature]))


def _postcodes_at(index: AddressIndex, tokens: Sequence[Token], start: int) -> Iterator[tuple[int, str]]:
    """Where each postcode of the map ends that begins here, or its first half, such as NP20."""
    code = ""
    for end, token in enumerate(tokens[start : start + 3], start + 1):
        if code and token.gap == ",":
            return
        code += token.text.zfill(token.width)
        if code in index.postcodes and (len(code) > 3 or not code.isdigit()):
            yield end, code
