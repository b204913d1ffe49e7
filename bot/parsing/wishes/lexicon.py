"""Brings a message into the one form that the patterns expect, and builds those patterns from a phrasebook.

That form is folded tokens between single spaces, with each Chinese character a token. Spelling is mended,
numbers are digits, and weekdays and months are the tags `W0` to `W6` and `M1` to `M12`. Tags are in capitals,
so no typed word can be mistaken for one.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from geo.addresses.text.folding import fold, han_numerals_to_digits, is_han
from locales.catalogues import SOURCE
from locales.phrasebook import UNDERSTOOD, Phrasebook, phrasebook
from locales.vocabulary import vocabulary

_TOKEN = re.compile(
    r"\d+(?:[:./]\d+)*|[\u3400-\u9fff]|[^\W\d_\u3400-\u9fff]+|[^\s\ufe0f\U0001f3fb-\U0001f3ff]"
)
_DRAWN_OUT = re.compile(r"([^\W\d\u3400-\u9fff]|[!?.)])\1{2,}")
_PAUSE_IN_CHINESE = re.compile(r"(?<=[\u3400-\u9fff])\s+(?=[\u3400-\u9fff])")
_BETWEEN_NUMERALS = re.compile("(?<=[一二两三四五六七八九十零]) (?=[一二三四五六七八九十零])")
_ONE_SLIP_FROM, _TWO_SLIPS_FROM = 5, 9
_SPELT_RIGHT_FROM = 3
_NEVER = "(?!)"


class Lexicon:
    """One language's words, compiled."""

    def __init__(self, book: Phrasebook) -> None:
        self.book = book
        self._letters = str.maketrans(book.letters)
        self._patterns: dict[str, re.Pattern[str]] = {}
        self._lists = {name: self._any_of(words) for name, words in book.grammar.items()}
        self.concepts = {name: _whole(self._any_of(words)) for name, words in book.concepts.items()}
        self._spellings = self._table({self.spaced(usual): it for usual, it in book.spellings.items()})
        self._numbers = self._table(book.numbers)
        self._names = self._table(self._calendar_names())
        tables = (book.spellings, book.numbers, book.grammar, book.concepts)
        listed = [*(it for table in tables for words in table.values() for it in words), *self._names[1]]
        weeks = vocabulary(book.language)
        listed += [*weeks.usual_weeks, *weeks.every_day, *weeks.without]
        meaningful = {word for it in listed for word in self._split_listed(it)}
        self._stems = _whole("|".join(_escaped(it) for it in meaningful if it.endswith("*")) or _NEVER)
        seen = Counter(
            word for phrases in book.examples.values() for it in phrases for word in self.split(it)
        )
        self._known = meaningful | seen.keys()
        # The examples have typos of their own, but seldom the same one often.
        common = {word for word, count in seen.items() if count >= _SPELT_RIGHT_FROM}
        self._spelt_right = meaningful | common
        # "Threw" must not become a number, nor a word become another's abbreviation.
        no_targets = {*self._numbers[1], *self._spellings[1]}
        targets = (*sorted(meaningful), *sorted(common - meaningful))
        self._targets = [it for it in targets if it.isalpha() and not is_han(it) and it not in no_targets]

    def split(self, text: str) -> list[str]:
        return _TOKEN.findall(_DRAWN_OUT.sub(r"\1", fold(text.replace("\n", " , ")).translate(self._letters)))

    def spaced(self, text: str) -> str:
        return " ".join(self.split(text))

    def knows(self, word: str) -> bool:
        return word in self._known or bool(self._stems.fullmatch(word))

    def normalise(self, text: str) -> str:
        text = " ".join(map(self._mended, self.split(_PAUSE_IN_CHINESE.sub(",", text))))
        for table in (self._spellings, self._names, self._numbers):
            text = _rewritten(text, *table)
        text = han_numerals_to_digits(_BETWEEN_NUMERALS.sub("", text))
        # "Twenty five" is one number.
        return re.sub(r"(?<!\S)([2-5])0 (?:- )?([1-9])(?!\S)", r"\1\2", text)

    def pattern(self, template: str) -> re.Pattern[str]:
        """A pattern of whole tokens, in which `<name>` stands for any entry of that list of the grammar."""
        if template not in self._patterns:
            filled = re.sub(r"(?<!\?P)<(\w+)>", lambda it: f"(?:{self._lists.get(it[1], _NEVER)})", template)
            self._patterns[template] = _whole(filled)
        return self._patterns[template]

    def has(self, name: str, text: str) -> bool:
        return bool(self.pattern(f"<{name}>").search(text))

    def clauses(self, text: str) -> list[str]:
        return [it.strip() for it in self.pattern("[,.;!?。]|<but>").split(text) if it.strip()]

    def _mended(self, word: str) -> str:
        """The known word that another is a slip for. A short one may only have letters swapped."""
        if len(word) < _ONE_SLIP_FROM - 1 or not word.isalpha():
            return word
        if word in self._spelt_right or self._stems.fullmatch(word):
            return word
        slips = 1 + (len(word) >= _TWO_SLIPS_FROM)
        for near, *_ in process.extract(word, self._targets, scorer=OSA.distance, score_cutoff=slips):
            if len(word) >= _ONE_SLIP_FROM or sorted(near) == sorted(word):
                return near
        return word

    def _calendar_names(self) -> dict[str, list[str]]:
        """In running text, most names of one or two letters are other words, and so are a few longer ones."""
        known, other_words = vocabulary(self.book.language), self.book.grammar.get("not_a_date", [])
        tags = {name: f"M{month}" for name, month in known.months.items()}
        tags |= {name: f"W{day}" for name, day in known.weekdays.items()}
        names: dict[str, list[str]] = {}
        for name, tag in tags.items():
            if len(name) > 1 + name.isascii() and name not in other_words:
                names.setdefault(tag, []).append(name)
        return names

    def _table(self, lists: Mapping[str, list[str]]) -> tuple[re.Pattern[str], dict[str, str]]:
        meanings = {self.spaced(word): meaning for meaning, words in lists.items() for word in words}
        return _whole(self._any_of(meanings)), meanings

    def _any_of(self, entries: Iterable[str]) -> str:
        spaced = {" ".join(self._split_listed(it)) for it in entries}
        return "|".join(map(_escaped, sorted(spaced, key=lambda it: (-len(it), it)))) or _NEVER

    def _split_listed(self, entry: str) -> list[str]:
        return self.spaced(entry).replace(" *", "*").split()


@cache
def lexicon(language: str) -> Lexicon:
    return Lexicon(phrasebook(language))


def lexicon_for(text: str, own_language: str) -> Lexicon:
    """That of the member's language, unless it lacks most of the words and another has more of them."""
    own = lexicon(own_language if own_language in UNDERSTOOD else SOURCE)

    def share_known(it: Lexicon) -> float:
        words = [word for word in it.split(text) if word.isalpha()]
        return sum(map(it.knows, words)) / len(words) if words else 1

    return own if share_known(own) > 1 / 2 else max([own, *map(lexicon, UNDERSTOOD)], key=share_known)


def _whole(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")


def _escaped(entry: str) -> str:
    return re.escape(entry).replace(r"\*", r"\S*")


def _rewritten(text: str, pattern: re.Pattern[str], meanings: Mapping[str, str]) -> str:
    return pattern.sub(lambda found: meanings[found[0]], text)
