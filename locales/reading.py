"""Weekdays and dates as people type them, in their own language or in English."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from babel import dates

from locales.catalogues import SOURCE
from locales.voice import Voice

_LONGEST = 100
_WORD = re.compile(r"[^\W\d_]+")


def weekdays(text: str, language: str) -> frozenset[int]:
    """Such as "mon-thu", "Mon, Wed and Fri", "weekdays" or "135". Monday is 0. Raises ValueError."""
    text = _plain(text)
    for say in _voices(language):
        if text in _words(say.label("weekdays|workdays|working days")):
            return frozenset(range(5))
        if text in _words(say.label("every day|daily|all")):
            return frozenset(range(7))
    names = _day_names(language) | {str(day + 1): day for day in range(7)}
    found = list(_pattern(names).finditer(text))
    gaps = [gap.strip(" .,;/&+、") for gap in _pattern(names).split(text)]
    days: list[int] = []
    for gap, match in zip(gaps, found, strict=False):
        day = names[match[0]]
        if days and _is_one_of(gap, language, through=True):
            days += [(days[-1] + step) % 7 for step in range(1, (day - days[-1]) % 7)]
        elif gap and not _is_one_of(gap, language, through=False):
            raise ValueError("not a list of weekdays")
        days.append(day)
    if not days or gaps[-1]:
        raise ValueError("not a list of weekdays")
    return frozenset(days)


def next_date(text: str, language: str, today: date) -> date:
    """Such as "tomorrow", "Fri", "24 Dec", "24.12" or "2027-01-04".

    It is the first such date from today on. Raises ValueError.
    """
    text = _plain(text)
    for say in _voices(language):
        for ahead, words in enumerate((say.label("today"), say.label("tomorrow"))):
            if text in _words(words):
                return today + timedelta(days=ahead)
    if (weekday := _day_names(language).get(text.rstrip("."))) is not None:
        return today + timedelta(days=(weekday - today.weekday()) % 7)
    numbers = [int(it) for it in re.findall(r"\d+", text)]
    years = [it for it in numbers if it > 999]
    if not years and len(numbers) == 3:
        years = [2000 + numbers.pop()]
    year_first = bool(years) and numbers[:1] == years
    readings = _months_and_days(text, [it for it in numbers if it <= 999], language, month_first=year_first)
    for month, day in readings:
        for year in years or (today.year, today.year + 1):
            with suppress(ValueError):
                if (found := date(year, month, day)) >= today or years:
                    return found
    raise ValueError("not a date")


def _months_and_days(
    text: str, numbers: list[int], language: str, *, month_first: bool
) -> Iterator[tuple[int, int]]:
    """The likelier reading of two numbers comes first: 12/24 can only be one thing."""
    months = _month_names(language)
    # The last, because a weekday that comes before it may be spelled like a month: "mar, 5 ene".
    named = [months[word] for word in _WORD.findall(text) if word in months][-1:]
    if named and len(numbers) == 1:
        yield named[0], numbers[0]
    elif len(numbers) == 2:
        pattern = dates.get_date_format("short", Voice(language, ZoneInfo("UTC")).date_locale).pattern
        first, second = numbers
        orders = [(first, second), (second, first)]
        yield from orders if month_first or pattern.index("M") < pattern.index("d") else reversed(orders)


def _is_one_of(word: str, language: str, *, through: bool) -> bool:
    if through and word in ("-", "–", "—", "~"):
        return True
    lists = (
        say.label("to|through|till") if through else say.label("and|from|on") for say in _voices(language)
    )
    return any(word in _words(it) for it in lists)


@cache
def _day_names(language: str) -> dict[str, int]:
    names = {}
    for locale in (SOURCE, language):
        for width in ("short", "abbreviated", "wide"):
            for day, name in dates.get_day_names(width, "format", locale).items():
                names[_plain(name).rstrip(".")] = day
    return (
        {"tues": 1, "weds": 2, "thur": 3, "thurs": 3}
        | {f"{name}s": day for name, day in names.items() if name.endswith("day")}
        | names
    )


@cache
def _month_names(language: str) -> dict[str, int]:
    return {
        spelling: month
        for locale in (SOURCE, language)
        for width in ("abbreviated", "wide")
        for context in ("format", "stand-alone")
        for month, name in dates.get_month_names(width, context, locale).items()
        for spelling in (_plain(name).rstrip("."), _plain(name)[:3])
    }


def _pattern(names: Mapping[str, int]) -> re.Pattern[str]:
    """An alphabetic name must be a whole word. Chinese is written without spaces."""
    longest_first = sorted(names, key=len, reverse=True)
    return re.compile(
        "|".join(
            rf"\b{re.escape(it)}\b" if it.isalpha() and it < "\u3000" else re.escape(it)
            for it in longest_first
        )
    )


def _voices(language: str) -> list[Voice]:
    return [Voice(it, ZoneInfo("UTC")) for it in (language, SOURCE)]


def _words(alternatives: str) -> list[str]:
    return [_plain(it) for it in alternatives.split("|")]


def _plain(text: str) -> str:
    if len(text) > _LONGEST:
        raise ValueError("too long")
    letters = unicodedata.normalize("NFKD", text).casefold()
    return " ".join("".join(it for it in letters if not unicodedata.combining(it)).split())
