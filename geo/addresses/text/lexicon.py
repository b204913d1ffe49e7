"""The words of addresses in every language of the `languages` folder.

All languages apply at once, since a map may mix them. A short form may therefore mean several words
("st" is street and saint), and two words are the same when they share a meaning.

A language's file has these keys:

    label                   where the number goes, as "{street} {number}"; a map uses that of most streets
    [types]                 kinds of street, each with its short forms: avenue = ["ave", "av"]
    [qualifiers]            the same for North or Upper
    [titles], [words]       the same for Doctor or General, and for any other word
    particles               words that may be left out: the, de, von
    endings                 types that are joined to the name: -straße
    ordinal_suffixes        th, -я
    number_signs, number_suffixes, lane_signs, [building_parts]
                            parts of a house number: no., bis, 巷, корпус
    flat_before, flat_after words before or after the number of a flat or floor
    crossing                words that join two streets
    numbered_roads          Highway, Route
    sections                段
    [bearings]              the compass direction of East or 東
    position_words          words after a Chinese address that say which side: 前, 對面
    town_endings            characters that end the name of a town: 市, 区
    fillers                 words that say nothing: a country, "near"
"""

import hashlib
import tomllib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from enum import Enum, auto
from functools import cache
from importlib.resources import files
from typing import Any

from anyascii import anyascii

from geo.addresses.text.folding import fold_alphanumeric, is_han


class WordKind(Enum):
    """The role of a word in a name. Only a core word, such as Mill in "North Mill Road", identifies it."""

    CORE = auto()
    TYPE = auto()
    QUALIFIER = auto()
    TITLE = auto()
    PARTICLE = auto()


_TABLES = {
    "types": WordKind.TYPE,
    "qualifiers": WordKind.QUALIFIER,
    "titles": WordKind.TITLE,
    "words": WordKind.CORE,
}


class Lexicon:
    """The merged word lists of several language files, each given as TOML text.

    `fingerprint` changes whenever a file does.
    """

    def __init__(self, sources: Iterable[str]) -> None:
        sources = list(sources)
        self.fingerprint = hashlib.sha256("".join(sources).encode()).hexdigest()[:8]
        self._languages = [tomllib.loads(source) for source in sources]
        self.particles = self._word_set("particles")
        self.endings = tuple(sorted(self._word_set("endings")))
        self.ordinal_suffixes = self._word_set("ordinal_suffixes")
        self.number_signs = self._word_set("number_signs")
        self.lane_signs = self._word_set("lane_signs")
        self.number_suffixes = self._word_set("number_suffixes")
        self.flat_before = self._word_set("flat_before")
        self.flat_after = self._word_set("flat_after")
        self.crossing = self._word_set("crossing")
        self.town_endings = self._word_set("town_endings")
        self.numbered_roads = self._word_set("numbered_roads")
        self.position_words = self._word_set("position_words")
        self.sections = self._word_set("sections")
        self.bearings: dict[str, int] = {
            word: degrees
            for language in self._languages
            for word, degrees in language.get("bearings", {}).items()
        }
        self.fillers = self._word_set("fillers")
        self.building_parts = {
            form: part
            for language in self._languages
            for part, forms in language.get("building_parts", {}).items()
            for form in _spellings([part, *forms])
        }
        self.label_formats: dict[str, str] = {}
        self._kinds: dict[str, WordKind] = {}
        self._meanings: dict[str, list[str]] = defaultdict(list)
        self._forms: dict[str, set[str]] = defaultdict(set)
        for table, kind in _TABLES.items():
            for language in self._languages:
                self._load_table(language, table, kind)

    @property
    def words(self) -> Iterable[str]:
        return self._meanings.keys()

    def kind(self, word: str) -> WordKind:
        if word in self.particles:
            return WordKind.PARTICLE
        meanings = self._meanings.get(word)
        return self._kinds.get(word) or (self._kinds[meanings[0]] if meanings else WordKind.CORE)

    def synonyms(self, word: str) -> set[str]:
        """The word, and every word with which it shares a meaning."""
        return {word}.union(*(self._forms[meaning] for meaning in self._meanings.get(word, ())))

    def _word_set(self, key: str) -> frozenset[str]:
        return frozenset(_spellings(word for language in self._languages for word in language.get(key, ())))

    def _load_table(self, language: Mapping[str, Any], table: str, kind: WordKind) -> None:
        for written, short_forms in language.get(table, {}).items():
            word = fold_alphanumeric(written)
            self._kinds.setdefault(word, kind)
            if kind is WordKind.TYPE:
                self.label_formats.setdefault(word, language["label"])
            for form in _spellings([written, *short_forms]):
                self._meanings[form].append(word)
                self._forms[word].add(form)


def _spellings(words: Iterable[str]) -> list[str]:
    """Each word folded, and in Latin letters too unless it is Chinese, where one sound has many meanings."""
    folded = [fold_alphanumeric(word) for word in words]
    return list(
        dict.fromkeys(folded + [fold_alphanumeric(anyascii(word)) for word in folded if not is_han(word)])
    )


@cache
def lexicon() -> Lexicon:
    """The lexicon of all packaged languages, loaded once."""
    languages = files("geo.addresses").joinpath("languages").iterdir()
    # English comes first, so that its reading of a word that several languages share is the usual one.
    ordered = sorted(languages, key=lambda file: (file.name != "en.toml", file.name))
    return Lexicon(file.read_text("utf-8") for file in ordered if file.name.endswith(".toml"))
