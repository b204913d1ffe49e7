"""An inverted index from words to the names of features."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from anyascii import anyascii
from numpy.typing import NDArray

from geo.addresses.index.ragged import RaggedArray
from geo.addresses.index.vocabulary import Vocabulary, WordMatch
from geo.addresses.text.folding import fold, is_han
from geo.addresses.text.lexicon import lexicon
from geo.addresses.text.tokens import Token, tokenize, words_of

_SHORTLIST_SIZE = 40
_CREDIT_FOR_A_PART = 0.5
_PENALTY_FOR_A_MISSING_WORD = 0.6
_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_BRACKETS = re.compile(r"\s*[(（].*?[)）]")


@dataclass(frozen=True)
class NameIndex:
    """Every spelling of every feature's name.

    A name is a row number. That row of `spellings` holds its words, as positions in `words`, and that row of
    `features` holds the features that have the name.
    """

    words: list[str]
    spellings: RaggedArray
    features: RaggedArray

    @classmethod
    def of(cls, names_by_feature: Iterable[Iterable[str]]) -> "NameIndex":
        features: dict[tuple[str, ...], list[int]] = {}
        for feature, names in enumerate(names_by_feature):
            for spelling in sorted({spelling for name in names for spelling in spellings_of(name)}):
                features.setdefault(spelling, []).append(feature)
        words = sorted({word for spelling in features for word in spelling})
        ids = {word: number for number, word in enumerate(words)}
        spellings = RaggedArray.of([[ids[word] for word in spelling] for spelling in features])
        return cls(words, spellings, RaggedArray.of(list(features.values())))

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.words)

    def spelling(self, name: int) -> tuple[str, ...]:
        return tuple(self.words[word] for word in self.spellings.row(name).tolist())

    def features_named(self, spelling: tuple[str, ...]) -> list[int]:
        if not all(word in self.vocabulary.ids for word in spelling):
            return []
        rarest = min((self._names_by_word.row(self.vocabulary.ids[word]) for word in spelling), key=len)
        names = (name for name in rarest.tolist() if self.spelling(name) == spelling)
        return [feature for name in names for feature in self.features.row(name).tolist()]

    def shortlist(self, tokens: Sequence[Token], word_matches: Sequence[Sequence[WordMatch]]) -> list[int]:
        """The names with most of their rare words in the query, and fewest missing from it."""
        credit_of: dict[str, float] = {}
        for token, token_matches in zip(tokens, word_matches, strict=True):
            for part in self.vocabulary.parts(token.text):
                credit_of.setdefault(part, _CREDIT_FOR_A_PART)
            for word, _, cost in token_matches:
                credit_of[word] = max(credit_of.get(word, 0.0), 1.0 - cost)
        matched = np.zeros(len(self._name_weights))
        for word, credit in credit_of.items():
            number = self.vocabulary.ids[word]
            np.add.at(matched, self._names_by_word.row(number), credit * self._word_weights[number])
        names = np.flatnonzero(matched)
        scores = matched[names] - _PENALTY_FOR_A_MISSING_WORD * (self._name_weights[names] - matched[names])
        if len(names) > _SHORTLIST_SIZE:
            names = names[np.argpartition(-scores, _SHORTLIST_SIZE)[:_SHORTLIST_SIZE]]
        return sorted(names.tolist())

    @cached_property
    def _names_by_word(self) -> RaggedArray:
        return self.spellings.inverted(len(self.words))

    @cached_property
    def _word_weights(self) -> NDArray[np.float64]:
        """The inverse document frequency of each word: the rarer it is, the more it counts."""
        return np.log1p(len(self.spellings.starts) / np.diff(self._names_by_word.starts))

    @cached_property
    def _name_weights(self) -> NDArray[np.float64]:
        weights = np.zeros(len(self.spellings.starts) - 1)
        np.add.at(weights, self.spellings.value_rows(), self._word_weights[self.spellings.values])
        return weights


@lru_cache(maxsize=4096)
def spellings_of(name: str) -> frozenset[tuple[str, ...]]:
    """Each sequence of words under which a name is indexed."""
    return frozenset(spelling for spelling in _spellings(name) if spelling)


def _spellings(name: str) -> Iterator[tuple[str, ...]]:
    """The name as mapped, without its brackets, with umlauts spelled out, and in Latin letters."""
    for form in {name, _BRACKETS.sub("", name)}:
        words = words_of(form)
        yield words
        yield from _short_forms_of_a_numbered_road(words)
        for text in {form.lower(), form.lower().translate(_SPELLED_OUT)}:
            yield _compounds_whole(text)
        if not form.isascii():
            yield words_of(form.lower().translate(_SPELLED_OUT))
            yield tuple(word if word.isascii() else _romanized(word) for word in words)


def _compounds_whole(name: str) -> tuple[str, ...]:
    """A slip at the join hides the type in Lindesntrasse, which must then be compared with the whole word."""
    words: list[str] = []
    for token in tokenize(name):
        is_ending = words and not token.separator and token.text in lexicon().endings
        words.append(words.pop() + token.text if is_ending else token.text)
    return tuple(words)


def _short_forms_of_a_numbered_road(words: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    """County Road 12 is CR 12, and both State Route 9 and MD 9 are Highway 9 and Route 9."""
    if len(words) < 2 or not words[-1].isdecimal() or not all(it.isalpha() for it in words[:-1]):
        return
    *kind, number = words
    is_spelled_out = any(it in lexicon().numbered_roads for it in kind)
    if is_spelled_out and len(kind) > 1:
        yield "".join(it[0] for it in kind if it not in lexicon().particles), number
    if is_spelled_out or (len(kind) == 1 and len(kind[0]) == 2):
        yield from ((it, number) for it in ("highway", "route"))


def _romanized(word: str) -> str:
    return anyascii(word).lower() if is_han(word) else fold(anyascii(word)) or word
