"""Weekdays and dates as people type them, in their own language or in English.

A text with any unknown word is refused, because asking again costs less than a wrong day.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, timedelta
from itertools import pairwise

from locales.vocabulary import DASHES, Vocabulary, vocabulary

_LONGEST = 100
_DAY_NUMBERS = {str(day + 1): day for day in range(7)}
# "5/2" is five days on and two off, and not Friday and Tuesday.
_SHIFT_PATTERN = re.compile(r"\d\s*/\s*\d")


def weekdays(text: str, language: str) -> frozenset[int]:
    """Such as "mon-thu", "Mon, Wed and Fri", "weekdays except Wed" or "135". Monday is 0.

    Raises ValueError.
    """
    if len(text) > _LONGEST or _SHIFT_PATTERN.search(text):
        raise ValueError("not a list of weekdays")
    known = vocabulary(language)
    words = [part for word in known.split(text) for part in (word if word.isdecimal() else [word])]
    cut = next((place for place, word in enumerate(words) if word in known.without), None)
    days = _listed(words[:cut], known)
    if cut is not None:
        days -= _listed(words[cut + 1 :], known)
    if not days:
        raise ValueError("no weekday is left")
    return frozenset(days)


def next_date(text: str, language: str, today: date) -> date:
    """Such as "tomorrow", "Fri", "24 Dec", "24.12" or "2027-01-04".

    Without a year, it is the first such date from today on. Raises ValueError.
    """
    known = vocabulary(language)
    words = _date_words(text, known) if len(text) <= _LONGEST else []
    if words and (found := next(_dates(words, known, today), None)):
        return found
    raise ValueError("not a date")


def _listed(words: Sequence[str], known: Vocabulary) -> set[int]:
    names = known.weekdays | _DAY_NUMBERS
    days: set[int] = set()
    # It counts only by itself: "every day from Monday to Friday" is five days.
    every_day = not known.every_day.isdisjoint(words)
    while words:
        word, *words = words
        if word in names and len(words) > 1 and words[0] in known.through and words[1] in names:
            _, last, *words = words
            days |= {(names[word] + step) % 7 for step in range((names[last] - names[word]) % 7 + 1)}
        elif word in names:
            days.add(names[word])
        elif word in known.usual_weeks:
            days.update(known.usual_weeks[word])
        elif word not in known.fillers | known.every_day:
            raise ValueError("not a list of weekdays")
    if not days and not every_day:
        raise ValueError("no weekday is named")
    return days or set(range(7))


def _date_words(text: str, known: Vocabulary) -> list[str]:
    words = [it for it in known.split(text) if it not in known.fillers and it not in DASHES]
    return [
        word for before, word in pairwise(["", *words]) if not (word in known.endings and before.isdecimal())
    ]


def _dates(words: Sequence[str], known: Vocabulary, today: date) -> Iterator[date]:
    """The likeliest first. A weekday or a "tomorrow" at either end must agree with the rest."""
    if not words:
        yield from (today + timedelta(days=ahead) for ahead in range(7))
        return
    yield from _calendar_dates(words, known, today)
    for word, rest in ((words[0], words[1:]), (words[-1], words[:-1])):
        # One letter will do in a list of weekdays, but for a date it is more likely a slip.
        if word in known.weekdays and len(word) > 1:
            yield from (it for it in _dates(rest, known, today) if it.weekday() == known.weekdays[word])
            return
        if word in known.days_ahead:
            yield from (
                it for it in _dates(rest, known, today) if (it - today).days == known.days_ahead[word]
            )
            return


def _calendar_dates(words: Sequence[str], known: Vocabulary, today: date) -> Iterator[date]:
    for year, month, day in _readings(words, month_first=known.month_first):
        for in_year in [int(year)] if year else [today.year, today.year + 1]:
            with suppress(ValueError, OverflowError):
                found = date(in_year, known.months.get(month) or int(month), int(day))
                if year or found >= today:
                    yield found


def _readings(words: Sequence[str], *, month_first: bool) -> list[tuple[str, str, str]]:
    """Year (or ""), month and day. The language's own order comes first, but 12/24 can only be one thing."""
    match words:
        case [year, month, day] if re.fullmatch(r"\d{4}", year):
            return [(year, month, day)]
        case [first, second, last] if re.fullmatch(r"(20)?\d\d", last):
            given = "20" + last[-2:]
        case [first, second]:
            given = ""
        case _:
            return []
    readings = [(given, first, second), (given, second, first)]
    return readings if month_first else readings[::-1]
