"""Interprets a query as a house, a street, a named place, a crossing or a postcode."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from geo.addresses import costs
from geo.addresses.index.address_index import AddressIndex
from geo.addresses.index.names import spellings_of
from geo.addresses.index.records import FeatureKind
from geo.addresses.results import Precision
from geo.addresses.search.candidate import Candidate
from geo.addresses.search.context import QueryContext
from geo.addresses.search.crossings import find_crossings
from geo.addresses.search.houses import HouseLocator
from geo.addresses.search.names import NameMatch, find_name_matches
from geo.addresses.text.house_numbers import HouseNumber, read_house_number
from geo.addresses.text.lexicon import WordKind, lexicon
from geo.addresses.text.tokens import Shape, Token, tokenize, without_flat, without_position

_MAX_TOKENS = 50
_WIDEST_MEETING_PLACE_METRES = 1_500.0


class _NumberMatch(NamedTuple):
    number: HouseNumber
    tokens: range
    cost: float
    is_apart: bool


def find_candidates(index: AddressIndex, text: str) -> list[Candidate]:
    """The places on the map that the text may mean, each with its cost, in no order."""
    tokens = without_position(tokenize(text))
    if len(tokens) > _MAX_TOKENS:
        return []
    candidates = _CandidateFinder(index, kept := without_flat(tokens)).find()
    if len(kept) == len(tokens) or any(
        one.is_numbered and one.cost < costs.MAX_FOUND_COST for one in candidates
    ):
        return candidates
    # On an industrial estate, "Unit 5" is the house.
    ignoring_it = [replace(candidate, cost=candidate.cost + costs.UNIT_IGNORED) for candidate in candidates]
    return ignoring_it + _CandidateFinder(index, tokens).find()


class _CandidateFinder:
    """Collects the candidates of one query, skipping those far worse than the best so far."""

    def __init__(self, index: AddressIndex, tokens: Sequence[Token]) -> None:
        self._index, self._tokens = index, tokens
        self._name_matches = find_name_matches(index.names, tokens)
        self._context = QueryContext(index, tokens, self._name_matches)
        self._numbers_around = cache(lambda name: list(_numbers_around(tokens, name)))
        self._candidates: list[Candidate] = []
        self._cost_limit = costs.MAX_COST

    def find(self) -> list[Candidate]:
        for candidate, name in find_crossings(self._index, self._tokens, self._name_matches):
            self._consider(candidate, name)
        # Taking the likeliest first lowers the cost limit, and most of the rest is then never looked at.
        for match in self._name_matches:
            if min(match.cost, match.spelling_cost + costs.MISSING_TOWN) < self._cost_limit:
                self._add_features(match)
        for start, known in enumerate(self._context.postcodes):
            for end, code in known:
                self._add_postcode(self._index.postcodes[code], range(start, end))
        return self._candidates

    def _consider(self, candidate: Candidate, name: range, number: range = range(0)) -> bool:
        """Returns whether it is kept."""
        if candidate.cost >= self._cost_limit:
            return False
        rescored = self._context.rescore(candidate, name, {*name, *number}, self._cost_limit)
        if rescored is None or rescored.cost >= self._cost_limit:
            return False
        self._candidates.append(rescored)
        self._cost_limit = min(self._cost_limit, rescored.cost + costs.MAX_COST_ABOVE_BEST)
        return True

    def _add_features(self, match: NameMatch) -> None:
        name, spelling = range(match.start, match.end), self._index.names.spelling(match.name)
        for feature in self._index.names.features.row(match.name).tolist():
            kind = self._index.kind(feature)
            cost, needs_confirmation = self._name_cost(match, kind)
            # A road number is as much one stretch's as another's.
            is_road_number = kind is FeatureKind.STREET and len(spelling) == 2 and spelling[1].isdecimal()
            if not is_road_number and spelling not in spellings_of(self._index.label(feature)):
                cost += costs.OTHER_NAME
            if kind is FeatureKind.STREET:
                if self._add_houses(feature, name, self._numbers_around(name), cost, needs_confirmation):
                    continue
                # With no house number to bear it out, Cardiff is the city as likely as Cardiff Road.
                needs_confirmation |= match.lacks_type
            if kind is not FeatureKind.REGION:
                whole = self._feature_candidate(feature, cost, needs_confirmation)
                is_open = kind is FeatureKind.STREET and cost < self._cost_limit
                hint = self._context.hint(feature, name, numbered=False) if is_open else None
                self._consider(replace(whole, point=hint or whole.point), name)

    def _name_cost(self, match: NameMatch, kind: FeatureKind) -> tuple[float, bool]:
        """The cost of taking a name for a place of this kind, and whether that needs confirmation."""
        if (
            kind is FeatureKind.LANDMARK
            and match.missing
            and self._index.district_words.issuperset(match.missing)
        ):
            # Those who live in Newport call Newport Crown Court the Crown Court.
            return match.spelling_cost + costs.MISSING_TOWN, match.needs_confirmation
        if kind is FeatureKind.STREET and match.lacks_only_first_names:
            return match.spelling_cost + costs.MISSING_FIRST_NAME, True
        # One word may name a street without its type, but Pizza is not Square Pizza.
        is_slight = (
            kind is not FeatureKind.STREET
            and match.end - match.start == 1
            and match.spelling_cost >= costs.MISSING_TYPE
        )
        return match.cost, match.needs_confirmation or bool(match.missing) or is_slight

    def _add_houses(
        self, street: int, name: range, numbers: Sequence[_NumberMatch], cost: float, needs_confirmation: bool
    ) -> bool:
        """Returns whether a number next to the name was placed, which makes the bare street no answer."""
        is_placed = False
        for number, tokens, number_cost, is_apart in numbers:
            if cost + number_cost >= self._cost_limit:
                continue
            hint = self._context.hint(street, name, numbered=True)
            locator = HouseLocator(self._index, street, hint, number_leads=tokens.start < name.start)
            for house in locator.locate(number):
                if not house.is_mapped_house and self._is_in_a_name(tokens.stop - 1, name):
                    continue
                must_confirm = house.needs_confirmation or needs_confirmation or is_apart
                priced = replace(house, cost=house.cost + cost + number_cost, needs_confirmation=must_confirm)
                is_placed |= self._consider(priced, name, tokens) and not is_apart
        return is_placed

    def _is_in_a_name(self, at: int, name: range) -> bool:
        """The E of "805 E Elm St" is no house's letter if the map has an East Elm Street."""
        is_word_before = at == name.start - 1 and self._tokens[at].shape is Shape.WORD
        return is_word_before and any(
            (match.start, match.end) == (at, name.stop) and match.cost < costs.MISSING_TYPE
            for match in self._name_matches
        )

    def _add_postcode(self, postcode: int, name: range) -> None:
        """In Britain, a number and a postcode are a whole address."""
        whole = self._feature_candidate(postcode, 0.0, needs_confirmation=False)
        self._consider(whole, name)
        if whole.needs_confirmation or self._cost_limit <= costs.MAX_COST_ABOVE_BEST:
            return
        houses = self._index.houses
        for number in self._numbers_around(name):
            same = houses.postcode == self._index.features.label[postcode]
            rows = np.flatnonzero(same & (houses.first == number.number.first)).tolist()
            for street in {self._index.street_of(house) for house in rows}:
                self._add_houses(street, name, [number], costs.POSTCODE_FOR_STREET, needs_confirmation=False)

    def _feature_candidate(self, feature: int, cost: float, needs_confirmation: bool) -> Candidate:
        kind, radius = self._index.kind(feature), float(self._index.features.radius_metres[feature])
        is_landmark = kind in (FeatureKind.LANDMARK, FeatureKind.MINOR_LANDMARK)
        is_too_wide = kind >= FeatureKind.DISTRICT and radius > _WIDEST_MEETING_PLACE_METRES
        return Candidate(
            self._index.label(feature),
            self._index.point(feature),
            cost + (costs.MINOR_LANDMARK if kind is FeatureKind.MINOR_LANDMARK else 0.0),
            Precision.EXACT if is_landmark else Precision.STREET,
            needs_confirmation=needs_confirmation or is_too_wide,
            street=feature if kind is FeatureKind.STREET else None,
            radius_metres=radius,
        )


def _numbers_around(tokens: Sequence[Token], name: range) -> Iterator[_NumberMatch]:
    """Each stretch outside the name that may be the house number."""
    for start in range(len(tokens)):
        side = tokens[: name.start] if start < name.start else tokens
        if start in name or (
            start and tokens[start].separator in ("-", "/") and tokens[start - 1].shape is Shape.NUMBER
        ):
            continue
        for number, end, cost in _numbers_at(side, start):
            between = tokens[end : name.start] if start < name.start else tokens[name.stop : start]
            is_apart = not all(
                word in lexicon().fillers or word in lexicon().particles for word, *_ in between
            )
            if _may_belong_to_the_name(tokens[start:end], precedes_it=end == name.start):
                cost += costs.NUMBER_OR_NAME
            yield _NumberMatch(number, range(start, end), cost + is_apart * costs.NUMBER_APART, is_apart)


def _may_belong_to_the_name(number: Sequence[Token], *, precedes_it: bool) -> bool:
    """The S of "320 S Castle Street" may be South, and a Chinese lane may be mapped as a street."""
    is_qualifier = number[-1].separator == " " and lexicon().kind(number[-1].text) is WordKind.QUALIFIER
    return (precedes_it and is_qualifier) or any(token.text in lexicon().lane_signs for token in number)


def _numbers_at(tokens: Sequence[Token], start: int) -> Iterator[tuple[HouseNumber, int, float]]:
    if not (found := read_house_number(tokens, start)):
        return
    number, end = found
    yield number, end, 0.0
    # 221 11 for 221-11.
    is_bare = number.second is None and not number.suffix
    if is_bare and end < len(tokens) and tokens[end].separator == " " and tokens[end].width == 2:
        hyphenated = [*tokens[:end], tokens[end]._replace(separator="-"), *tokens[end + 1 :]]
        if found := read_house_number(hyphenated, start):
            yield *found, costs.PARTICLE
