"""Every way to read a query as a house, a street, a named place, a crossing or a postcode."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from geo.addresses import costs
from geo.addresses.candidate import Candidate
from geo.addresses.crossings import find_crossings
from geo.addresses.houses import NumberedStreet
from geo.addresses.index import AddressIndex
from geo.addresses.lexicon import WordKind, lexicon
from geo.addresses.mentions import Mention, find_mentions
from geo.addresses.names import spellings_of
from geo.addresses.numbers import HouseNumber, read_number
from geo.addresses.search import Precision
from geo.addresses.surroundings import Surroundings
from geo.addresses.survey import Kind
from geo.addresses.tokens import Shape, Token, tokenize, without_flat

_MOST_TOKENS = 50
_WIDEST_MEETING_PLACE_METRES = 1_500.0


class _Number(NamedTuple):
    number: HouseNumber
    tokens: range
    cost: float
    is_apart: bool


def find_candidates(index: AddressIndex, text: str) -> list[Candidate]:
    tokens = tokenize(text)
    if len(tokens) > _MOST_TOKENS:
        return []
    candidates = _Reader(index, kept := without_flat(tokens)).read()
    if len(kept) == len(tokens) or any(one.is_numbered and one.cost < costs.SURE for one in candidates):
        return candidates
    # On an industrial estate, "Unit 5" is the house.
    ignoring_it = [replace(candidate, cost=candidate.cost + costs.UNIT_IGNORED) for candidate in candidates]
    return ignoring_it + _Reader(index, tokens).read()


class _Reader:
    def __init__(self, index: AddressIndex, tokens: Sequence[Token]) -> None:
        self._index, self._tokens = index, tokens
        self._mentions = find_mentions(index.names, tokens)
        self._surroundings = Surroundings(index, tokens, self._mentions)
        self._numbers_around = cache(lambda name: list(_numbers_around(tokens, name)))
        self._candidates: list[Candidate] = []
        self._worth_showing = costs.WORTH_SHOWING

    def read(self) -> list[Candidate]:
        for candidate, name in find_crossings(self._index, self._tokens, self._mentions):
            self._consider(candidate, name)
        # Reading the likeliest first lowers the bar, and most of the rest is then never looked at.
        for mention in self._mentions:
            if min(mention.cost, mention.slips + costs.MISSING_TOWN) < self._worth_showing:
                self._read_mention(mention)
        for start, known in enumerate(self._surroundings.postcodes):
            for end, code in known:
                self._read_postcode(self._index.postcodes[code], range(start, end))
        return self._candidates

    def _consider(self, candidate: Candidate, name: range, number: range = range(0)) -> None:
        if candidate.cost >= self._worth_showing:
            return
        judged = self._surroundings.judge(candidate, name, {*name, *number}, self._worth_showing)
        if judged and judged.cost < self._worth_showing:
            self._candidates.append(judged)
            self._worth_showing = min(self._worth_showing, judged.cost + costs.WORTH_SHOWING_BESIDE_BEST)

    def _read_mention(self, mention: Mention) -> None:
        name, spelling = range(mention.start, mention.end), self._index.names.spelling(mention.name)
        for feature in self._index.names.bearers.row(mention.name).tolist():
            kind = self._index.kind(feature)
            cost, doubtful = self._price(mention, kind)
            if spelling not in spellings_of(self._index.label(feature)):
                cost += costs.OTHER_NAME
            if kind is Kind.STREET:
                self._read_houses(feature, name, self._numbers_around(name), cost, doubtful)
            if kind is not Kind.REGION:
                self._consider(self._whole(feature, cost, doubtful), name)

    def _price(self, mention: Mention, kind: Kind) -> tuple[float, bool]:
        """The cost of taking a mention for a place of this kind, and whether that is doubtful."""
        if (
            kind is Kind.LANDMARK
            and mention.missing
            and self._index.district_words.issuperset(mention.missing)
        ):
            # Those who live in Newport call Newport Crown Court the Crown Court.
            return mention.slips + costs.MISSING_TOWN, mention.doubtful
        # One word may name a street without its type, but Pizza is not Square Pizza.
        is_slight = (
            kind is not Kind.STREET
            and mention.end - mention.start == 1
            and mention.slips >= costs.MISSING_TYPE
        )
        return mention.cost, mention.doubtful or bool(mention.missing) or is_slight

    def _read_houses(
        self, street: int, name: range, numbers: Sequence[_Number], cost: float, doubtful: bool
    ) -> None:
        for number, tokens, number_cost, is_apart in numbers:
            if cost + number_cost >= self._worth_showing:
                continue
            for house in NumberedStreet(self._index, street).place(number):
                is_doubtful = house.doubtful or doubtful or is_apart
                priced = replace(house, cost=house.cost + cost + number_cost, doubtful=is_doubtful)
                self._consider(priced, name, tokens)

    def _read_postcode(self, postcode: int, name: range) -> None:
        """In Britain, a number and a postcode are a whole address."""
        whole = self._whole(postcode, 0.0, doubtful=False)
        self._consider(whole, name)
        if whole.doubtful or self._worth_showing <= costs.WORTH_SHOWING_BESIDE_BEST:
            return
        houses = self._index.houses
        for number in self._numbers_around(name):
            same = houses.postcode == self._index.features.label[postcode]
            rows = np.flatnonzero(same & (houses.first == number.number.first)).tolist()
            for street in {self._index.street_of(house) for house in rows}:
                self._read_houses(street, name, [number], costs.POSTCODE_FOR_STREET, doubtful=False)

    def _whole(self, feature: int, cost: float, doubtful: bool) -> Candidate:
        kind, radius = self._index.kind(feature), float(self._index.features.radius_metres[feature])
        is_landmark = kind in (Kind.LANDMARK, Kind.LESSER_LANDMARK)
        return Candidate(
            self._index.label(feature),
            self._index.point(feature),
            cost + (costs.LESSER_PLACE if kind is Kind.LESSER_LANDMARK else 0.0),
            Precision.EXACT if is_landmark else Precision.STREET,
            doubtful=doubtful or (kind >= Kind.DISTRICT and radius > _WIDEST_MEETING_PLACE_METRES),
            street=feature if kind is Kind.STREET else None,
            spread_metres=radius,
        )


def _numbers_around(tokens: Sequence[Token], name: range) -> Iterator[_Number]:
    """Each stretch outside the name that may be the house number."""
    for start in range(len(tokens)):
        side = tokens[: name.start] if start < name.start else tokens
        if start in name or (
            start and tokens[start].gap in ("-", "/") and tokens[start - 1].shape is Shape.NUMBER
        ):
            continue
        for number, end, cost in _numbers_at(side, start):
            between = tokens[end : name.start] if start < name.start else tokens[name.stop : start]
            is_apart = not all(
                word in lexicon().fillers or word in lexicon().particles for word, *_ in between
            )
            if _may_belong_to_the_name(tokens[start:end], precedes_it=end == name.start):
                cost += costs.NUMBER_OR_NAME
            yield _Number(number, range(start, end), cost + is_apart * costs.NUMBER_APART, is_apart)


def _may_belong_to_the_name(number: Sequence[Token], *, precedes_it: bool) -> bool:
    """The S of "320 S Castle Street" may be South, and a Chinese lane may be mapped as a street."""
    is_qualifier = number[-1].gap == " " and lexicon().kind(number[-1].text) is WordKind.QUALIFIER
    return (precedes_it and is_qualifier) or any(token.text in lexicon().lane_signs for token in number)


def _numbers_at(tokens: Sequence[Token], start: int) -> Iterator[tuple[HouseNumber, int, float]]:
    if not (found := read_number(tokens, start)):
        return
    number, end = found
    yield number, end, 0.0
    # 221 11 for 221-11.
    is_bare = number.second is None and not number.suffix
    if is_bare and end < len(tokens) and tokens[end].gap == " " and tokens[end].width == 2:
        hyphenated = [*tokens[:end], tokens[end]._replace(gap="-"), *tokens[end + 1 :]]
        if found := read_number(hyphenated, start):
            yield *found, costs.PARTICLE
