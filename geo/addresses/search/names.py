"""Finds the map's names among a query's tokens, and prices each match.

From each token a name is matched rightwards, one word at a time and in any order. The query is not parsed
first: in "9320 207" or "Rua 17 45" only the map can tell the street from the house.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

from geo.addresses import costs
from geo.addresses.index.names import NameIndex
from geo.addresses.index.vocabulary import WordMatch
from geo.addresses.text.folding import is_han
from geo.addresses.text.lexicon import WordKind, lexicon
from geo.addresses.text.tokens import Shape, Token

_COST_OF_OMITTING = {
    WordKind.TYPE: costs.MISSING_TYPE,
    WordKind.QUALIFIER: costs.MISSING_QUALIFIER,
    WordKind.TITLE: costs.MISSING_TITLE,
    WordKind.PARTICLE: costs.PARTICLE,
}
# A text that repeats a street's name over and over must not take long.
_MAX_MATCHES = 100
_SHORTEST_PART = 3
_MAX_JOINED_WORDS = 5
_SHORTEST_JOIN_WITH_TYPO = 8


@dataclass(frozen=True)
class NameMatch:
    """The tokens from `start` up to `end` spell the indexed `name`, except for its `missing` core words."""

    name: int
    start: int
    end: int
    spelling_cost: float
    missing: tuple[str, ...]
    missing_cost: float
    needs_confirmation: bool
    lacks_type: bool = False
    # Rua Camões, for Rua Luís de Camões.
    lacks_only_first_names: bool = False

    @property
    def cost(self) -> float:
        return self.spelling_cost + self.missing_cost


class _Alignment(NamedTuple):
    """The tokens from some position up to `end` match the name's words at `positions`."""

    cost: float
    positions: range
    end: int


def find_name_matches(names: NameIndex, tokens: Sequence[Token]) -> list[NameMatch]:
    """The names in the query, likeliest first: those that cover most tokens at least cost."""
    word_matches = [names.vocabulary.word_matches(tokens, start) for start in range(len(tokens))]
    by_word = [{match.word: match for match in token_matches} for token_matches in word_matches]
    name_matches: list[NameMatch] = []
    for name in names.shortlist(tokens, word_matches):
        name_matches.extend(_NameMatcher(name, names.spelling(name), tokens, by_word).name_matches())
    name_matches.sort(key=lambda match: match.cost - costs.ONE_TYPO * (match.end - match.start))
    return name_matches[:_MAX_MATCHES]


class _NameMatcher:
    """Finds every stretch of the query that matches one name."""

    def __init__(
        self,
        name: int,
        words: tuple[str, ...],
        tokens: Sequence[Token],
        word_matches: Sequence[dict[str, WordMatch]],
    ) -> None:
        self._name, self._words, self._tokens = name, words, tokens
        self._kinds = _kinds(words)
        self._core = [position for position, kind in enumerate(self._kinds) if kind is WordKind.CORE]
        self._alignments = [
            sorted(self._alignments_at(at, word_matches[at]), key=_preference) for at in range(len(tokens))
        ]

    def name_matches(self) -> Iterator[NameMatch]:
        # Most names on the shortlist share only "Road" with the query.
        if any(
            position in alignment.positions
            for alignments in self._alignments
            for alignment in alignments
            for position in self._core
        ):
            for start, alignments in enumerate(self._alignments):
                if alignments and not _splits_a_number(self._tokens, start):
                    yield from self._match_from(start)

    def _match_from(self, start: int) -> Iterator[NameMatch]:
        """A match for each token at which the name may end."""
        matched: list[int] = []
        cost, needs_confirmation, at = 0.0, False, start
        while at < len(self._tokens) and len(matched) < len(self._words) and cost < costs.MAX_COST:
            if at > start and self._tokens[at].separator in (",", "&"):
                cost += costs.COMMA_INSIDE
            unused = (one for one in self._alignments[at] if set(one.positions).isdisjoint(matched))
            alignment = next(unused, None)
            if alignment is None:
                extra = _cost_of_extra(self._tokens, at)
                needs_confirmation |= extra >= costs.UNKNOWN_WORD
                cost, at = cost + extra, at + 1
                continue
            if self._is_out_of_order(alignment.positions[0], matched):
                cost += costs.OUT_OF_ORDER
                needs_confirmation |= is_han(self._tokens[at].text)
            matched.extend(alignment.positions)
            cost, at = cost + alignment.cost, alignment.end
            match = self._name_match(start, at, matched, cost, needs_confirmation)
            if match and match.cost < costs.MAX_COST:
                yield match

    def _name_match(
        self, start: int, end: int, matched: list[int], cost: float, needs_confirmation: bool
    ) -> NameMatch | None:
        missing = tuple(self._words[position] for position in self._core if position not in matched)
        if len(missing) == len(self._core) or _splits_a_number(self._tokens, end):
            return None
        if end - start == 1 and len(matched) == 1:
            if _is_coincidence(self._tokens[start].text, cost, is_part=bool(missing)):
                return None
            needs_confirmation |= self._tokens[start].shape is Shape.NUMBER and len(self._words) > 1
        omitted = [kind for position, kind in enumerate(self._kinds) if position not in matched]
        cost += sum(_COST_OF_OMITTING.get(kind, 0.0) for kind in omitted)
        missing_cost = costs.MISSING_WORDS + costs.MISSING_SHARE * len(missing) / len(self._core)
        return NameMatch(
            self._name,
            start,
            end,
            cost,
            missing,
            missing_cost if missing else 0.0,
            needs_confirmation,
            WordKind.TYPE in omitted,
            WordKind.TYPE not in omitted and end - start > 1 and self._has_only_surname(matched),
        )

    def _has_only_surname(self, matched: list[int]) -> bool:
        surname = self._words[self._core[-1]]
        is_last_alone = self._core[-1] in matched and self._core[0] not in matched
        return is_last_alone and surname.isalpha() and not is_han(surname)

    def _is_out_of_order(self, position: int, matched: list[int]) -> bool:
        def keeps_its_place(at: int) -> bool:
            word = self._words[at]
            return is_han(word) or (self._kinds[at] is WordKind.CORE and not word.isdigit())

        return any(at > position and keeps_its_place(at) for at in matched) and keeps_its_place(position)

    def _alignments_at(self, at: int, word_matches: dict[str, WordMatch]) -> Iterator[_Alignment]:
        typed, shape, *_ = self._tokens[at]
        for position, word in enumerate(self._words):
            if match := word_matches.get(word):
                yield _Alignment(match.cost, range(position, position + 1), match.end)
            elif len(typed) == 1 and shape is Shape.WORD and word[0] == typed and len(self._core) > 1:
                yield _Alignment(costs.INITIAL, range(position, position + 1), at + 1)
        if shape is Shape.WORD and len(typed) > 1 and typed not in self._words:
            yield from self._joined_alignments(typed, at)

    def _joined_alignments(self, typed: str, at: int) -> Iterator[_Alignment]:
        """Match one token with several words that were run together: Maesglas for Maes Glas."""
        max_typos = int(len(typed) >= _SHORTEST_JOIN_WITH_TYPO)
        for first, joined in enumerate(self._words):
            if joined[0] != typed[0]:
                continue
            for last in range(first + 1, min(first + _MAX_JOINED_WORDS, len(self._words))):
                joined += self._words[last]
                if (typos := OSA.distance(typed, joined, score_cutoff=max_typos)) <= max_typos:
                    yield _Alignment(
                        costs.JOINED_OR_SPLIT + typos * costs.ONE_TYPO, range(first, last + 1), at + 1
                    )


def _is_coincidence(word: str, cost: float, *, is_part: bool) -> bool:
    """Whether a one-word match means nothing: any short word is one typo from some name.

    Likewise, "the" or "road" is a part of thousands of names.
    """
    if is_part:
        return cost > 0 or len(word) < _SHORTEST_PART or lexicon().kind(word) is not WordKind.CORE
    is_completed = cost == costs.PREFIX_ONLY and len(word) > _SHORTEST_PART + 1
    return cost >= costs.TYPO_IN_A_SHORT_WORD and not is_completed


def _preference(alignment: _Alignment) -> tuple[float, int]:
    """The sort key of alignments. One that covers more words may cost a little more."""
    cost, positions, end = alignment
    return cost - costs.ONE_TYPO * (end + len(positions)), positions[0]


@lru_cache(maxsize=1 << 14)
def _kinds(words: tuple[str, ...]) -> Sequence[WordKind]:
    """The kind of each word. A name without a core word, such as North Street, has another promoted."""
    kinds = [lexicon().kind(word) for word in words]
    for fallback in (WordKind.CORE, WordKind.TITLE, WordKind.QUALIFIER, WordKind.PARTICLE, WordKind.TYPE):
        if fallback in kinds:
            lone_article = fallback is WordKind.PARTICLE and len(words[kinds.index(fallback)]) > 1
            promoted = (fallback, WordKind.TYPE) if lone_article else (fallback,)
            return [WordKind.CORE if kind in promoted else kind for kind in kinds]
    return kinds


def _splits_a_number(tokens: Sequence[Token], at: int) -> bool:
    """Whether `at` falls inside a hyphenated number. The 104 of 104-03 is no street."""
    if not 0 < at < len(tokens):
        return False
    return tokens[at].separator in "-/" and tokens[at - 1].shape is tokens[at].shape is Shape.NUMBER


def _cost_of_extra(tokens: Sequence[Token], at: int) -> float:
    word, shape, separator, _ = tokens[at]
    kind = lexicon().kind(word)
    if kind is WordKind.PARTICLE:
        return costs.PARTICLE
    follows_a_number = tokens[at - 1].shape is not Shape.WORD and shape is Shape.WORD
    mistyped_ordinal = separator in "-" and len(word) <= 3 and not is_han(word)
    if follows_a_number and (mistyped_ordinal or word in lexicon().ordinal_suffixes):
        return costs.ORDINAL_SUFFIX
    return costs.MISSING_TITLE if kind is WordKind.TITLE else costs.UNKNOWN_WORD
