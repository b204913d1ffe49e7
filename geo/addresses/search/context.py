"""Prices the rest of a query: the town, postcode, building or nearby street given with a place.

What agrees with the place costs little. If the map knows it to be elsewhere, or does not know it at all, the
match needs confirmation: "12 High Street, Cardiff" is not the High Street of Newport.
A town said with something smaller only qualifies it, so Newport is no rival in "Stow Hill, Newport".
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import cache, cached_property, partial
from itertools import groupby
from typing import NamedTuple

from geo.addresses import costs
from geo.addresses.index.address_index import AddressIndex
from geo.addresses.index.records import FeatureKind
from geo.addresses.results import Precision
from geo.addresses.search.along_street import nearest_on
from geo.addresses.search.candidate import Candidate
from geo.addresses.search.names import NameMatch
from geo.addresses.spatial import metres_apart
from geo.addresses.text.folding import fold_alphanumeric, is_han
from geo.addresses.text.lexicon import WordKind, lexicon
from geo.addresses.text.tokens import Shape, Token
from geo.place import Point
from geo.sphere import metres_between

_BESIDE_METRES = 150.0
_NARROW_METRES = 400.0
_NEARBY_METRES = 1_500.0
_POSTCODE_DIGITS = range(4, 7)
_SHARED_BY_NEARBY_POSTCODES = 3
_CREDIT_PER_TOKEN = 0.1


class _Evidence(Enum):
    NEUTRAL = auto()
    CONFIRMS = auto()
    CONTRADICTS = auto()


class _Explanation(NamedTuple):
    """One reading of the tokens from some position up to `end`, and what it says about the candidate."""

    end: int
    cost: float
    evidence: _Evidence = _Evidence.NEUTRAL


class _Circle(NamedTuple):
    feature: int
    point: Point
    radius_metres: float

    def metres_beyond(self, candidate: Candidate) -> float:
        return metres_apart(self.point, candidate.point) - self.radius_metres - candidate.radius_metres


class _PlaceMention(NamedTuple):
    """The tokens up to `end` name these streets and landmarks, or these districts and regions."""

    end: int
    cost: float
    places: list[_Circle]
    areas: list[_Circle]


class QueryContext:
    """The places and postcodes named anywhere in one query, against which each candidate is checked."""

    def __init__(
        self, index: AddressIndex, tokens: Sequence[Token], name_matches: Sequence[NameMatch]
    ) -> None:
        self._index, self._tokens = index, tokens
        self.postcodes = [list(_postcodes_at(index, tokens, start)) for start in range(len(tokens))]
        self._house_near = cache(partial(index.house_near, within_metres=_NEARBY_METRES))
        self._mentions: dict[int, list[_PlaceMention]] = defaultdict(list)
        circles = cache(partial(_circles, index))
        for match in name_matches:
            if not match.needs_confirmation and match.spelling_cost < costs.MAX_FOUND_COST:
                places, areas = circles(match.name)
                # Queens for Queens Village is usual, but half the name of a shop says nothing.
                places = [] if match.missing else places
                cost = match.spelling_cost + (costs.MISSING_TOWN if match.missing else 0.0)
                if places or areas:
                    self._mentions[match.start].append(_PlaceMention(match.end, cost, places, areas))
        self._only_qualifies = cache(partial(_only_qualifies, self._mentions))

    def hint(self, street: int, name: range, *, numbered: bool) -> Point | None:
        """The spot on a street by the query's postcode or, without a number, its landmark or district."""
        trace = self._index.trace(street)
        if not len(trace) or self._index.features.radius_metres[street] < _BESIDE_METRES:
            return None
        for circle in self._postcode_circles if numbered else self._circles_beside(name):
            spot = nearest_on(trace, circle.point)
            if metres_apart(spot, circle.point) <= 2 * _BESIDE_METRES + circle.radius_metres:
                return spot
        return None

    @cached_property
    def _postcode_circles(self) -> list[_Circle]:
        """Those of the query, or else their neighbours in the alphabet. A wide one says too little."""
        index = self._index
        known = [index.postcodes[code] for codes in self.postcodes for _, code in codes]
        unknown = [
            it.text for it in self._tokens if it.shape is Shape.POSTCODE and it.text not in index.postcodes
        ]
        features = [*known, *(it for code in unknown for it in index.postcodes_like(code))]
        return [it for it in map(partial(_circle, index), features) if it.radius_metres <= _NARROW_METRES]

    def _circles_beside(self, name: range) -> list[_Circle]:
        named = [
            circle
            for start, mentions in self._mentions.items()
            for mention in mentions
            if mention.end <= name.start or start >= name.stop
            for circle in (*mention.places, *mention.areas)
            if self._index.kind(circle.feature) is not FeatureKind.STREET
            and circle.radius_metres <= _NEARBY_METRES
        ]
        return [*self._postcode_circles, *sorted(named, key=lambda it: it.radius_metres)]

    def rescore(self, candidate: Candidate, name: range, taken: set[int], budget: float) -> Candidate | None:
        """The candidate plus the cost of every token not `taken`; None if that is over the budget."""
        explanations: list[_Explanation] = []
        if candidate.street is None and self._only_qualifies(name):
            explanations.append(_Explanation(name.stop, costs.COARSER_THAN_ASKED))
        unknown: list[int] = []
        at, begins = 0, min(taken)
        for limit in sorted({*taken, len(self._tokens)}):
            while at < limit:
                options = self._explanations(candidate, name, at, limit)
                best = min(options, key=lambda one: one.cost - _CREDIT_PER_TOKEN * one.end, default=None)
                if best is None:
                    unknown.append(at)
                    at += 1
                else:
                    explanations.append(best)
                    at, budget = best.end, budget - best.cost * (best.end > begins)
                if candidate.cost >= budget:
                    return None
            at = limit + 1
        return self._total(candidate, name, begins, explanations, unknown)

    def _total(
        self,
        candidate: Candidate,
        name: range,
        begins: int,
        explanations: list[_Explanation],
        unknown: list[int],
    ) -> Candidate | None:
        """`begins` is the first token of the address itself."""
        evidence = {explanation.evidence for explanation in explanations}
        runs = [
            _Explanation(
                run.stop, self._cost_of_unknown(candidate, name, run, _Evidence.CONFIRMS in evidence)
            )
            for run in self._runs(unknown)
        ]
        has_unknown_words = any(run.cost >= costs.UNKNOWN_WORD for run in runs)
        # A misspelled name among unknown words is chance, unless the house number bears it out.
        is_loose = candidate.cost - candidate.number_cost > costs.MISSING_TYPE
        if has_unknown_words and is_loose and not candidate.is_mapped_house:
            return None
        before = sum(it.cost for it in (*explanations, *runs) if it.end <= begins)
        after, unknown_after = (
            sum(it.cost for it in parts if it.end > begins) for parts in (explanations, runs)
        )
        if self._is_postcode(name):
            most = costs.BEFORE_A_POSTCODE if candidate.radius_metres <= _NARROW_METRES else math.inf
        elif candidate.street is not None and len(name) > 1:
            most, unknown_after = costs.BEFORE_A_STREET, min(unknown_after, costs.UNKNOWN_WORD)
        else:
            most = math.inf
        # What is not understood is then some spot along a street or in an area, and its middle is a guess.
        has_venue = any(
            it.end <= begins and self._tokens[it.end - 1].text not in lexicon().town_endings for it in runs
        )
        says_more = has_venue or any(it.cost >= costs.COARSER_THAN_ASKED for it in explanations)
        is_vague = says_more and not candidate.is_numbered and candidate.precision is Precision.STREET
        is_suspect = (
            has_unknown_words
            or before > most
            or _Evidence.CONTRADICTS in evidence
            or (is_vague and candidate.radius_metres > _NARROW_METRES)
        )
        return replace(
            candidate,
            cost=candidate.cost + min(before, most) + after + unknown_after,
            needs_confirmation=candidate.needs_confirmation or is_suspect,
        )

    def _is_postcode(self, name: range) -> bool:
        return any(end == name.stop for end, _ in self.postcodes[name.start])

    def _explanations(self, candidate: Candidate, name: range, at: int, limit: int) -> Iterator[_Explanation]:
        word, shape, separator, width = self._tokens[at]
        # In "12 Church Ct", Ct is another kind of street and not Connecticut.
        continues_name = at == name.stop and separator != "," and lexicon().kind(word) is WordKind.TYPE
        if word in lexicon().fillers and not continues_name:
            yield _Explanation(at + 1, 0.0)
        elif (
            word in lexicon().bearings
            and at != name.stop
            and at + 1 < limit
            and self._tokens[at + 1].text in lexicon().fillers
        ):
            # South Wales.
            yield _Explanation(at + 2, 0.0)
        elif word in lexicon().particles or word in lexicon().number_signs:
            yield _Explanation(at + 1, costs.PARTICLE)
        elif shape is Shape.NUMBER and width not in _POSTCODE_DIGITS and candidate.is_mapped_house:
            yield _Explanation(at + 1, costs.FURTHER_NUMBER)
        yield from self._postcodes(candidate, name, at, limit)
        for mention in self._mentions.get(at, ()):
            if mention.end <= limit:
                as_area = self._explain_as_area(candidate, mention)
                yield from filter(None, (as_area, self._explain_as_place(candidate, mention)))

    def _explain_as_place(self, candidate: Candidate, mention: _PlaceMention) -> _Explanation | None:
        for place in mention.places:
            if place.metres_beyond(candidate) < _BESIDE_METRES and (
                cost := self._cost_beside(candidate, place.feature)
            ):
                return _Explanation(mention.end, mention.cost + cost, _Evidence.CONFIRMS)
        return None

    def _explain_as_area(self, candidate: Candidate, mention: _PlaceMention) -> _Explanation | None:
        if not mention.areas:
            return None
        if self._is_tagged_with(
            candidate, [self._index.features.label[area.feature] for area in mention.areas]
        ):
            return _Explanation(mention.end, mention.cost, _Evidence.CONFIRMS)
        beyond = min(area.metres_beyond(candidate) for area in mention.areas)
        if beyond <= 0:
            # A country or a state holds the whole map, and other towns too.
            evidence = _Evidence.CONFIRMS if math.isfinite(beyond) else _Evidence.NEUTRAL
            return _Explanation(mention.end, mention.cost + costs.INSIDE, evidence)
        if beyond <= _NEARBY_METRES:
            return _Explanation(mention.end, mention.cost + costs.NEARBY)
        return None if mention.cost else _Explanation(mention.end, costs.ELSEWHERE, _Evidence.CONTRADICTS)

    def _cost_beside(self, candidate: Candidate, other: int) -> float | None:
        """Of two things said together, a house is a better answer than a landmark, and that than a street."""
        if self._index.kind(other) is not FeatureKind.STREET:
            return costs.COARSER_THAN_ASKED if candidate.house is None else costs.INSIDE
        trace, reach = self._index.trace(other), _BESIDE_METRES + candidate.radius_metres
        if len(trace) and metres_between(trace, candidate.point).min() > reach:
            return None
        return costs.COARSER_THAN_ASKED if candidate.precision is Precision.STREET else costs.BESIDE

    def _is_tagged_with(self, candidate: Candidate, labels: list[int]) -> bool:
        houses, house = self._index.houses, candidate.house
        return house is not None and (houses.suburb[house] in labels or houses.town[house] in labels)

    def _postcodes(self, candidate: Candidate, name: range, at: int, limit: int) -> Iterator[_Explanation]:
        for end, code in self.postcodes[at]:
            if end <= limit:
                yield self._known_postcode(candidate, code, end)
        word, shape, _, width = self._tokens[at]
        # Next to the name, digits are a house number unless there is another.
        is_house = not candidate.is_numbered and (at == name.start - 1 or (at == name.stop and width < 5))
        if shape is Shape.POSTCODE or (shape is Shape.NUMBER and width in _POSTCODE_DIGITS and not is_house):
            yield self._unknown_postcode(candidate, word.zfill(width), at + 1)

    def _known_postcode(self, candidate: Candidate, code: str, end: int) -> _Explanation:
        own = self._postcode_of(candidate.house)
        if own.startswith(code):
            return _Explanation(end, 0.0, _Evidence.CONFIRMS)
        beyond = _circle(self._index, self._index.postcodes[code]).metres_beyond(candidate)
        if beyond <= _BESIDE_METRES and not (own and candidate.is_mapped_house):
            return _Explanation(end, costs.INSIDE, _Evidence.CONFIRMS)
        if beyond <= _NEARBY_METRES:
            is_doubtful = beyond > _NARROW_METRES and not candidate.is_mapped_house
            return _Explanation(
                end, costs.NEARBY, _Evidence.CONTRADICTS if is_doubtful else _Evidence.NEUTRAL
            )
        return _Explanation(end, costs.ELSEWHERE, _Evidence.CONTRADICTS)

    def _unknown_postcode(self, candidate: Candidate, code: str, end: int) -> _Explanation:
        index = self._index
        if any(it.metres_beyond(candidate) <= _BESIDE_METRES for it in self._postcode_circles):
            return _Explanation(end, costs.UNVERIFIED)
        if (half := index.postcodes.get(code[:-3])) is not None and _circle(index, half).metres_beyond(
            candidate
        ) > _NEARBY_METRES:
            return _Explanation(end, costs.ELSEWHERE, _Evidence.CONTRADICTS)
        local = self._postcode_of(candidate.house)
        local = local or self._postcode_of(self._house_near(candidate.point))
        if not local:
            return _Explanation(end, costs.UNVERIFIED)
        if local.startswith(code[:_SHARED_BY_NEARBY_POSTCODES]):
            return _Explanation(end, costs.NEARBY)
        return _Explanation(end, costs.ELSEWHERE, _Evidence.CONTRADICTS)

    def _postcode_of(self, house: int | None) -> str:
        return (
            ""
            if house is None
            else fold_alphanumeric(self._index.texts[int(self._index.houses.postcode[house])])
        )

    def _names_another_place(self, candidate: Candidate, name: range, run: range) -> bool:
        """Such as a street that the map lacks, before a postcode, or the retail park of another branch."""
        if self._is_postcode(name):
            kinds = {lexicon().kind(self._tokens[at].text) for at in run}
            return candidate.is_numbered or WordKind.TYPE in kinds
        return candidate.house is None and any(
            mention.places and mention.end - start > 1 and start < run.stop and mention.end > run.start
            for start, mentions in self._mentions.items()
            for mention in mentions
            if mention.end <= name.start or start >= name.stop
        )

    def _runs(self, unknown: list[int]) -> Iterator[range]:
        for _, run in groupby(enumerate(unknown), lambda pair: pair[1] - pair[0]):
            positions = [position for _, position in run]
            yield range(positions[0], positions[-1] + 1)

    def _cost_of_unknown(self, candidate: Candidate, name: range, run: range, is_confirmed: bool) -> float:
        """Unknown words are harmless only if they stand apart, and could not be another town."""
        tokens = self._tokens[run.start : run.stop]
        is_town = tokens[-1].text in lexicon().town_endings
        touches = (run.stop == name.start and self._tokens[run.stop].separator != "," and not is_town) or (
            run.start == name.stop and tokens[0].separator != ","
        )
        is_plain = all(token.shape is Shape.WORD for token in tokens)
        if not touches and (is_town or (is_plain and not self._names_another_place(candidate, name, run))):
            if is_confirmed or not self._index.district_at(candidate.point):
                return costs.UNVERIFIED
            number_leads = self._tokens[name.start - 1].shape is Shape.NUMBER
            if candidate.is_mapped_house and run.stop < name.start and number_leads:
                return costs.UNKNOWN_BUILDING
        words = sum(0.5 if is_han(token.text) else 1.0 for token in tokens)
        return costs.UNKNOWN_WORD + costs.FURTHER_UNKNOWN_WORD * max(words - 1, 0)


def _only_qualifies(mentions: Mapping[int, Sequence[_PlaceMention]], name: range) -> bool:
    """Whether the name is an area's, and something smaller is said with it.

    "Stow Hill, Newport" asks neither for Newport nor for the station that is named after it.
    """
    own_metres = 0.0
    widest: dict[int, float] = defaultdict(float)
    for start, starting in mentions.items():
        for mention in starting:
            metres = max((area.radius_metres for area in mention.areas), default=0.0)
            if range(start, mention.end) == name:
                own_metres = max(own_metres, metres)
            elif mention.end <= name.start or start >= name.stop:
                widest.update({at: max(widest[at], metres) for at in range(start, mention.end)})
    return any(metres < own_metres for metres in widest.values())


def _circles(index: AddressIndex, name: int) -> tuple[list[_Circle], list[_Circle]]:
    places: list[_Circle] = []
    areas: list[_Circle] = []
    for feature in index.names.features.row(name).tolist():
        (areas if index.kind(feature) >= FeatureKind.DISTRICT else places).append(_circle(index, feature))
    return places, areas


def _circle(index: AddressIndex, feature: int) -> _Circle:
    return _Circle(feature, index.point(feature), float(index.features.radius_metres[feature]))


def _postcodes_at(index: AddressIndex, tokens: Sequence[Token], start: int) -> Iterator[tuple[int, str]]:
    """Where each postcode of the map ends that begins here, or its first half, such as NP20."""
    code = ""
    for end, token in enumerate(tokens[start : start + 3], start + 1):
        if code and token.separator == ",":
            return
        code += token.text.zfill(token.width)
        if code in index.postcodes and (len(code) > 3 or not code.isdigit()):
            yield end, code
