"""Reads a cell that may be a sentence, as answers to a form are.

Each raises ValueError for one that it cannot.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

from bot.parsing import values
from bot.parsing.values import quoted
from bot.parsing.wishes.commute_answers import read_answers
from locales import reading
from locales.catalogues import LANGUAGES, SOURCE
from matching.commuter import Role

EMPTY = {"", "-", "--", "–", "—", "n/a", "#n/a", "na", "nan", "null"}
# Beside the bot's own, those whose headings are known.
DAY_LANGUAGES = (*LANGUAGES, "de", "fr", "pt")
_LIST = re.compile(r"[,;/&+|]")
_SPAN = re.compile(r"(?<![a-z])(?:to|bis|à|a|до)(?![a-z])|[-–—~到至]")
_LEADING_WORD = re.compile(r"\w+(?=[\s,.!;:–-])")
_AMOUNT = re.compile(
    r"(?:(?:up to|about|around|max\.?|maximum|~|<)\s*)?"
    r"(\d+(?:[.,]\d+)?)(?:\s*(?:-|–|to|or)\s*\d+|\+| or more)?(\D*)",
    re.I,
)
_INITIALS = {"m": "Mon", "w": "Wed", "r": "Thu", "f": "Fri"}
_cached = lru_cache(maxsize=4096)


def is_blank(text: str) -> bool:
    return text.lower() in EMPTY


@_cached
def yes_or_no(text: str) -> bool:
    """Also "Yes, most days". "No" before a noun is no answer, since "No problem" is a yes."""
    with suppress(ValueError):
        return values.parse_yes_no(text)
    if re.match(r"i (agree|consent|do|can)\b(?! ?not|['’]t)", text, re.IGNORECASE):
        return True
    word = _LEADING_WORD.match(text)
    if word and len(word[0]) > 1 and (values.parse_yes_no(word[0]) or not text[word.end()].isspace()):
        return values.parse_yes_no(word[0])
    raise ValueError(f"{quoted(text)} is not yes or no")


@_cached
def role(text: str) -> Role:
    """Also several ticked boxes, as in "Driver, Passenger"."""
    with suppress(ValueError):
        named = {values.parse_role(it) for it in _LIST.split(text) if it.strip()}
        if named:
            return named.pop() if len(named) == 1 else Role.EITHER
    # A word or two that are no role are a job, such as "Forklift driver".
    is_sentence = len(text.split()) > 2 or not text.isascii() or re.match(r"(?i)i\b|no\b|(need|offer)", text)
    if (is_sentence or " " not in text) and (found := read_answers(text, SOURCE, "role").get("role")):
        return Role(found)
    return values.parse_role(text)


@_cached
def times(text: str) -> tuple[str, ...]:
    """One time of day, or the two of a shift such as "Early (06:00-14:00)", each as it can be parsed."""
    with suppress(ValueError):
        values.parse_day_seconds(text)
        if not re.fullmatch(r"\d\d?\s*-\s*1[3-9]", text):
            return (text,)
    inner = re.search(r"\((.*)\)", text)
    with suppress(ValueError):
        first, last = (it.strip() for it in _SPAN.split(inner[1] if inner else text))
        values.parse_day_seconds(first), values.parse_day_seconds(last)
        return first, last
    found = read_answers(text, SOURCE, "arrive") if re.search(r"[^\W\d]", text) else {}
    said = [it for key, it in found.items() if key in ("arrive", "leave")]
    # "Between 8 and 9" is no shift.
    if len(said) == len(found) == 1 and not re.search(r"[^\W\d]", said[0]):
        return (said[0],)
    values.parse_day_seconds(text)
    return (text,)


def least_amount(text: str) -> str:
    """Of "3-4 seats" or "20+ min", what can be counted on, with its unit."""
    if found := _AMOUNT.fullmatch(text.strip()):
        return found[1] + found[2]
    values.parse_number(text)
    return text


def language_of_days(cells: Sequence[str]) -> str | None:
    """One for the whole column, since "Do" is Thursday in German and Sunday in Spanish."""
    distinct, counts = set(cells), {}
    for language in DAY_LANGUAGES:
        counts[language] = sum(_are_days(it, language) for it in distinct)
        if counts[language] == len(distinct):
            break
    best = max(counts, key=counts.__getitem__)
    return best if 2 * counts[best] >= len(distinct) else None


def days(text: str, language: str) -> frozenset[int]:
    if language == SOURCE:
        text = _with_day_names(text)
    try:
        return reading.weekdays(
            re.sub(r"(?i)\b(?:bis|au|à)\b", "-", re.sub(r"(?i)\b(?:und|et|du)\b", ",", text)), language
        )
    except ValueError:
        raise ValueError(
            f"{quoted(text)} is not a list of weekdays; write it like Mon-Thu or Mon, Wed"
        ) from None


def _with_day_names(text: str) -> str:
    """For "Full time" and for initials. A lone T is Tuesday only beside a Thursday."""
    if re.fullmatch(r"(?i)full.?time", text):
        return "Mon-Fri"
    initials = _INITIALS | ({"t": "Tue"} if re.search(r"(?i)\b(?:th|r)\b", text) else {})
    return re.sub(r"(?<!['’])\b\w\b", lambda it: initials.get(it[0].lower(), it[0]), text)


def _are_days(text: str, language: str) -> bool:
    with suppress(ValueError):
        return bool(days(text, language))
    return False
