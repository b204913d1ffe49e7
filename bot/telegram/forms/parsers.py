"""Reading typed answers.

Each parser takes the text and the draft, and raises ValueError for what it cannot use.
"""

import math
import re
from collections.abc import Callable, Collection
from datetime import date, time
from typing import TypeVar

from bot.parsing import values
from bot.parsing.times import is_on_a_dial
from bot.telegram.forms.question import Draft
from bot.telegram.forms.views import NONE
from geo.addresses.text.folding import fold
from locales import reading
from matching.commuter import DAY_SECONDS, MOST_WALK_METRES
from storage.models.member import END_OF_DAY

T = TypeVar("T")
Parser = Callable[[str, Draft], T]

LONGEST_MESSAGE = 1000
_RANGE = re.compile(r"\s*(?:[-–—~]|\bto\b|\ba\b|\bдо\b|到|至)\s*")


def plain(parse: Callable[[str], T]) -> Parser[T]:
    """A parser from a function that needs no draft."""
    return lambda text, _: parse(text)


def optional(parse: Parser[T]) -> Parser[T | None]:
    """A parser that also takes `NONE`, for no value."""
    return lambda text, draft: None if text == NONE else parse(text, draft)


def one_of(choices: Collection[str]) -> Parser[str]:
    def parse(text: str, _: Draft) -> str:
        for choice in choices:
            if fold(choice) == fold(text):
                return choice
        raise ValueError("not one of the choices")

    return parse


def whole(allowed: range) -> Parser[int]:
    """A parser of whole numbers."""
    return lambda text, _: values.parse_whole(text, allowed[0], allowed[-1])


def minutes(most: int) -> Parser[int]:
    return lambda text, _: round(_within(values.parse_minutes(text), 0, most))


def amount(text: str, _: Draft) -> float:
    return _within(values.parse_number(text), 0, 1e6)


def metres(text: str, draft: Draft) -> int:
    """A bare number is in the community's unit."""
    try:
        amount = 1000 * values.parse_kilometres(text, draft.say.distance_unit)
    except ValueError:
        amount = values.parse_metres(text, math.inf)
    return round(_within(amount, 50, 1_000_000))


def walk(text: str, draft: Draft) -> int:
    """In metres. A bare number is in yards where distances are in miles."""
    bare_yards = draft.say.distance_unit == "mi" and text.strip().isdecimal()
    return round(values.parse_metres(f"{text} yd" if bare_yards else text, MOST_WALK_METRES))


def line(longest: int) -> Parser[str]:
    """A parser of text that is put on one line."""
    return lambda text, draft: prose(longest)(" ".join(text.split()), draft)


def prose(longest: int = LONGEST_MESSAGE) -> Parser[str]:
    """A parser of text that is kept as typed."""

    def parse(text: str, _: Draft) -> str:
        _within(len(text), 1, longest)
        return text

    return parse


def pair(parse: Parser[T]) -> Parser[tuple[T, T]]:
    """A parser of a range, such as "25-50"."""

    def parse_both(text: str, draft: Draft) -> tuple[T, T]:
        first, second = _RANGE.split(fold(text))
        return parse(first, draft), parse(second, draft)

    return parse_both


def email(text: str, _: Draft) -> str:
    if len(text) > 254 or not re.fullmatch(r"[^@\s]+@[^@\s.]+(\.[^@\s.]+)+", text):
        raise ValueError("not an email address")
    return text


def work_time(text: str) -> time:
    """The start or end of a shift, for which 24:00 and "midnight" are the end of the day."""
    return END_OF_DAY if values.parse_day_seconds(text) == DAY_SECONDS else values.parse_time(text)


def time_after(text: str, start: time | None) -> time:
    """Someone who starts at 8 and types "5" means 17:00, and not a shift of 21 hours."""
    typed = work_time(text)
    if start and is_on_a_dial(text) and (typed.hour - start.hour - 1) % 24 >= 12:
        return typed.replace(hour=typed.hour + 12)
    return typed


def weekdays(text: str, draft: Draft) -> frozenset[int]:
    return reading.weekdays(text, draft.say.language)


def calendar_date(text: str, draft: Draft) -> date:
    return reading.next_date(text, draft.say.language, draft.turn.today)


def _within(number: float, least: float, most: float) -> float:
    if not least <= number <= most:
        raise ValueError("out of range")
    return number
