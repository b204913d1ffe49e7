"""Every way to read a query as a house, a street, a named place, a crossing or a postcode."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from geo.addresses import costs
from geo.addresses.candidate import Candidate
from geo.addresses.crossings import find_crossings
from geo.addresses.houses import NumberedStreet
from geo.addresses.index import AddressIndex
from geo.addresses.lexicon import lexicon
from geo.addresses.mentions import Mention, find_mentions
from geo.addresses.numbers import HouseNumber, read_number
from geo.addresses.search import Precision
from geo.addresses.surroundings import Surroundings, postcodes_at
from geo.addresses.survey import Kind
from geo.addresses.tokens import Shape, Token, tokenize, without_flat

_WIDEST_MEETING_PLACE_METRES = 1_500.0


class _Number(NamedTuple):
    number: HouseNumber
    tokens: range
    cost: float


def find_candidates(index: AddressIndex, text: str) -> list[Candidate]:
    tokens = tokenize(text)
    candidates = _Reader(index, kept := without_flat(tokens)).read()
    # "Unit 5" and "Suite 100" are also names.
    if len(kept) < len(tokens) and all(candidate.cost > costs.SURE for candidate in candidates):
        candidates += _Reader(index, tokens).read()
    return candidates


class _Reader:
    def __init__(self, index: AddressIndex, tokens: Sequence[Token]) -> None:
        self._index, self._tokens = index, tokens
        self._mentions = find_mentions(index.names, tokens)
        self._surroundings = Surroundings(index, tokens, self._mentions)
        self._candidates: list[Candidate] = []
        self._worth_showing = costs.WORTH_SHOWING

    def read(self) -> list[Candidate]:
        for candidate, name in find_crossings(self._index, self._tokens, self._mentions):
            self._consider(candidate, name)
        # Reading the likeliest first lowers the bar, and most of the rest is then never looked at.
        for mention in sorted(
            self._mentions, key=lambda mention: (mention.start - mention.end, mention.cost)
        ):
            if min(mention.cost, mention.slips + costs.MISSING_TOWN) < self._worth_showing:
                self._read_mention(mention)
        for start in range(len(self._tokens)):
            for end, code in postcodes_at(self._tokens, start):
                if code in self._index.postcodes:
                    self._read_postcode(self._index.postcodes[code], range(start, end))
        return self._candidates

    def _consider(self, candidate: Candidate, name: range, number: range = range(0)) -> None:
        if candidate.cost >= self._worth_showing:
            return
        judged = self._surroundings.judge(candidate, name, {*name, *number})
        if judged and judged.cost < self._worth_showing:
            self._candidates.append(judged)
            self._worth_showing = min(self._worth_showing, judged.cost + costs.WORTH_SHOWING_BESIDE_BEST)

    def _read_mention(self, mention: Mention) -> None:
        name = range(mention.start, mention.end)
        numbers = list(_numbers_around(self._tokens, name))
        doubtful = mention.doubtful or bool(mention.missing)
        for feature in self._index.names.bearers.row(mention.name).tolist():
            kind = self._index.kind(feature)
            if kind is Kind.STREET:
                self._read_houses(feature, name, numbers, mention.cost, doubtful)
            if (
                kind is Kind.LANDMARK
                and mention.missing
                and self._index.district_words.issuperset(mention.missing)
            ):
                # Those who live in Newport call Newport Crown Court the Crown Court.
                self._consider(
                    self._whole(feature, mention.slips + costs.MISSING_TOWN, mention.doubtful), name
                )
            elif kind is not Kind.REGION:
                self._consider(self._whole(feature, mention.cost, doubtful), name)

    def _read_houses(
        self, street: int, name: range, numbers: list[_Number], cost: float, doubtful: bool
    ) -> None:
        affordable = [number for number in numbers if cost + number.cost < self._worth_showing]
        if not affordable:
            return
        houses = NumberedStreet(self._index, street)
        for number, tokens, number_cost in affordable:
            for house in houses.place(number):
                is_doubtful = house.doubtful or doubtful or number_cost >= costs.NUMBER_APART
                self._consider(
                    replace(house, cost=house.cost + cost + number_cost, doubtful=is_doubtful), name, tokens
                )

    def _read_postcode(self, postcode: int, name: range) -> None:
        """In Britain, a number and a postcode are a whole address."""
        whole = self._whole(postcode, 0.0, False)
        self._consider(whole, name)
        if whole.doubtful or self._worth_showing <= costs.WORTH_SHOWING_BESIDE_BEST:
            return
        houses = self._index.houses
        for number, tokens, cost in _numbers_around(self._tokens, name):
            same = (houses.postcode == self._index.features.label[postcode]) & (houses.first == number.first)
            for street in {self._index.street_of(house) for house in np.flatnonzero(same).tolist()}:
                for house in NumberedStreet(self._index, street).place(number):
                    self._consider(
                        replace(house, cost=house.cost + cost + costs.POSTCODE_FOR_STREET), name, tokens
                    )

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
            is_apart = any(token.text not in lexicon().fillers | lexicon().particles for token in between)
            yield _Number(number, range(start, end), cost + is_apart * costs.NUMBER_APART)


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
