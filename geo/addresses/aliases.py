"""The names that an organiser or a member gave to places."""

import re
from collections.abc import Iterator, Mapping

from rapidfuzz.distance import OSA

from geo.addresses import costs
from geo.addresses.candidate import Candidate
from geo.addresses.folding import fold, squash
from geo.addresses.lexicon import lexicon
from geo.addresses.tokens import words_of
from geo.place import Place

_LETTERS_PER_TYPO = 5
_MOST_TYPOS = 2
# Gate 3 is not Gate 4, and Block A is not Block B.
_DESIGNATION = re.compile(r"\d+|\b[^\W\d]\b")


def alias_key(text: str) -> str:
    """Two aliases are the same if their keys are. Case, accents, spaces and punctuation do not count."""
    return squash(re.sub(r"(?<=\d)\W+(?=\d)", "to", text))


def exact_alias(aliases: Mapping[str, Place], text: str) -> Place | None:
    """Of several with one key the last counts, so that a member's own name may follow the organiser's."""
    key = alias_key(text)
    return next((aliases[name] for name in reversed(list(aliases)) if key and alias_key(name) == key), None)


def near_aliases(aliases: Mapping[str, Place], text: str) -> Iterator[Candidate]:
    """The aliases that the text says with a typo, without an article, or before a comma."""
    if not aliases:
        return
    head = text.split(",")[0]
    readings = [(_stem(text), _designations(text), 0.0)]
    readings += [(_stem(head), _designations(head), costs.STRAY_WORD)] if head != text else []
    for name, place in aliases.items():
        stem = _stem(name)
        most = min(len(stem) // _LETTERS_PER_TYPO, _MOST_TYPOS)
        for typed, designations, cost in readings:
            typos = OSA.distance(typed, stem, score_cutoff=most)
            if typed and typos <= most and designations == _designations(name):
                cost += (0.0, costs.ONE_TYPO, costs.TWO_TYPOS)[typos]
                yield Candidate(place.label, place.point, cost, area=place.area)


def _stem(text: str) -> str:
    words = words_of(text)
    return "".join(words[1:] if len(words) > 1 and words[0] in lexicon().particles else words)


def _designations(text: str) -> list[str]:
    return _DESIGNATION.findall(fold(text))
