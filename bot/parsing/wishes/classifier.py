"""Scores a message for each intent, by a linear model that is fitted to a language's examples at first use.

The features are words, pairs of words, pieces of words (which survive typos and endings) and the phrasebook's
concepts. Whatever follows a negation in its clause is another feature than without it. The fit is ridge
regression in its dual form, so it is one small linear system, and there is no model file to go stale.
Scoring a message takes a millisecond, and nothing is downloaded.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, pairwise

import numpy as np
from scipy import linalg, sparse

from bot.parsing.wishes.lexicon import Lexicon

_RIDGE = 0.2
_NEGATED_WORDS = 3
_SHORT_WORDS = 3
# How much each kind of feature counts, by the letter that starts its name.
_WEIGHTS = {"w": 1.0, "p": 0.8, "g": 0.45, "c": 1.2, "k": 0.7}


class Classifier:
    """`examples` holds tagged messages, by intent."""

    def __init__(self, words: Lexicon, examples: Mapping[str, Sequence[str]]) -> None:
        self._words, self._intents = words, list(examples)
        found = [_features(it, words) for phrases in examples.values() for it in phrases]
        counts = Counter(name for names in found for name in names)
        self._columns = {name: column for column, name in enumerate(counts)}
        self._rarity = {name: math.log(1 + len(found) / count) for name, count in counts.items()}
        self._unseen = math.log(1 + len(found))
        rows = self._matrix(found)
        labels = np.repeat(np.eye(len(examples)), [len(it) for it in examples.values()], axis=0)
        similarity = (rows @ rows.T).toarray() + _RIDGE * np.eye(len(found))
        self._coefficients = rows.T @ linalg.solve(similarity, labels, assume_a="pos")

    def scores(self, tagged: str) -> dict[str, float]:
        """Near 1 for a message like that intent's examples, and near 0 for one unlike them."""
        scores = (self._matrix([_features(tagged, self._words)]) @ self._coefficients)[0]
        return dict(zip(self._intents, scores.tolist(), strict=True))

    def _matrix(self, messages: Iterable[set[str]]) -> sparse.csr_array:
        """Rows of length one. Unseen features count in the length, so a strange message scores low."""
        values, columns, ends = list[float](), list[int](), [0]
        for names in messages:
            weights = {it: _WEIGHTS[it[0]] * self._rarity.get(it, self._unseen) for it in sorted(names)}
            length = math.hypot(*weights.values())
            values += [weight / length for it, weight in weights.items() if it in self._columns]
            columns += [self._columns[it] for it in weights if it in self._columns]
            ends.append(len(values))
        return sparse.csr_array((values, columns, ends), shape=(len(ends) - 1, len(self._columns)))


def _features(tagged: str, words: Lexicon) -> set[str]:
    names, concepts = set[str](), set(re.findall("[A-Z]+|[?]", tagged))
    if words.has("not", tagged):
        concepts.add("NOT")
    if tagged.count(" ") < _SHORT_WORDS:
        concepts.add("SHORT")
    for clause in words.clauses(tagged):
        tokens = clause.split()
        negated = {
            clause.count(" ", 0, found.end()) + step
            for found in words.pattern("<not>").finditer(clause)
            for step in range(1, _NEGATED_WORDS + 1)
        }
        names |= {f"w{'!' * (place in negated)}{word}" for place, word in enumerate(tokens)}
        names |= {f"p{one} {other}" for one, other in pairwise(["^", *tokens, "$"])}
        names |= {f"g{piece}" for word in tokens for piece in _pieces(word)}
        for concept, pattern in words.concepts.items():
            for found in pattern.finditer(clause):
                concepts.add("!" * (clause.count(" ", 0, found.start()) in negated) + concept)
    names |= {f"c{it}" for it in concepts}
    return names | {f"k{one} {other}" for one, other in combinations(sorted(concepts), 2)}


def _pieces(word: str) -> list[str]:
    padded = f" {word} "
    sizes = (3, 4) if word.islower() else ()
    return [padded[start : start + size] for size in sizes for start in range(len(padded) - size + 1)] or [
        word
    ]
