"""Every spelling of every name, and the few of them that a query may hold."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from anyascii import anyascii
from numpy.typing import NDArray

from geo.addresses.folding import fold, is_han
from geo.addresses.ragged import Ragged
from geo.addresses.tokens import Token, words_of
from geo.addresses.vocabulary import Guess, Vocabulary

_SHORTLIST = 40
_CREDIT_FOR_A_PART = 0.5
_DEBIT_FOR_A_MISSING_WORD = 0.6
_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_BRACKETS = re.compile(r"\s*[(（].*?[)）]")


@dataclass(frozen=True)
class Names:
    """A name is a row of `spellings`, which indexes `words`; the same row of `bearers` says who bears it."""

    words: list[str]
    spellings: Ragged
    bearers: Ragged

    @classmethod
    def of(cls, names_by_bearer: Iterable[Iterable[str]]) -> "Names":
        bearers: dict[tuple[str, ...], list[int]] = {}
        for bearer, names in enumerate(names_by_bearer):
            for spelling in sorted({spelling for name in names for spelling in spellings_of(name)}):
                bearers.setdefault(spelling, []).append(bearer)
        words = sorted({word for spelling in bearers for word in spelling})
        ids = {word: number for number, word in enumerate(words)}
        spellings = Ragged.of([[ids[word] for word in spelling] for spelling in bearers])
        return cls(words, spellings, Ragged.of(list(bearers.values())))

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.words)

    def spelling(self, name: int) -> tuple[str, ...]:
        return tuple(self.words[word] for word in self.spellings.row(name).tolist())

    def shortlist(self, tokens: Sequence[Token], guesses: Sequence[Sequence[Guess]]) -> list[int]:
        """The names with most of their rare words in the query, and fewest missing from it."""
        credit_of: dict[str, float] = {}
        for token, readings in zip(tokens, guesses, strict=True):
            for part in self.vocabulary.parts(token.text):
                credit_of.setdefault(part, _CREDIT_FOR_A_PART)
            for word, _, cost in readings:
                credit_of[word] = max(credit_of.get(word, 0.0), 1.0 - cost)
        heard = np.zeros(len(self._name_weights))
        for word, credit in credit_of.items():
            number = self.vocabulary.ids[word]
            np.add.at(heard, self._names_by_word.row(number), credit * self._word_weights[number])
        names = np.flatnonzero(heard)
        merit = heard[names] - _DEBIT_FOR_A_MISSING_WORD * (self._name_weights[names] - heard[names])
        if len(names) > _SHORTLIST:
            names = names[np.argpartition(-merit, _SHORTLIST)[:_SHORTLIST]]
        return sorted(names.tolist())

    @cached_property
    def _names_by_word(self) -> Ragged:
        return self.spellings.inverted(len(self.words))

    @cached_property
    def _word_weights(self) -> NDArray[np.float64]:
        """The rarer a word, the more it says."""
        return np.log1p(len(self.spellings.starts) / np.diff(self._names_by_word.starts))

    @cached_property
    def _name_weights(self) -> NDArray[np.float64]:
        weights = np.zeros(len(self.spellings.starts) - 1)
        np.add.at(weights, self.spellings.owners(), self._word_weights[self.spellings.values])
        return weights


@lru_cache(maxsize=4096)
def spellings_of(name: str) -> frozenset[tuple[str, ...]]:
    return frozenset(spelling for spelling in _spellings(name) if spelling)


def _spellings(name: str) -> Iterator[tuple[str, ...]]:
    """The name as mapped, without its brackets, with umlauts spelled out, and in Latin letters."""
    for form in {name, _BRACKETS.sub("", name)}:
        words = words_of(form)
        yield words
        if not form.isascii():
            yield words_of(form.lower().translate(_SPELLED_OUT))
            yield tuple(word if word.isascii() else _romanized(word) for word in words)


def _romanized(word: str) -> str:
    return anyascii(word).lower() if is_han(word) else fold(anyascii(word)) or word
