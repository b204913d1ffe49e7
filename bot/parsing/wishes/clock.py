"""Finds lengths of time and times of day in a normalised message."""

import re
from dataclasses import dataclass
from datetime import time

from bot.parsing.times import is_on_a_dial, read_day_seconds
from bot.parsing.wishes.lexicon import Lexicon
from matching.commuter import DAY_SECONDS

_NUMBER = re.compile(r"\d\d?(?:[:.]\d\d)?|\d{3,4}")
_WORDS_BEFORE, _WORDS_AFTER = 4, 6
_SPACE_BY_HAN = re.compile("(?<=[\u3400-\u9fff]) | (?=[\u3400-\u9fff])")
_HALF_DAY = DAY_SECONDS // 2


@dataclass(frozen=True)
class TypedTime:
    """A time of day. One `on_a_dial` may be in either half of the day; a `bare` one is only a number."""

    seconds: int
    on_a_dial: bool
    bare: bool

    def nearest(self, usual: time) -> time:
        """Read as the time that is nearest to the usual one."""
        readings = [self.seconds, self.seconds + _HALF_DAY] if self.on_a_dial else [self.seconds]
        seconds = min(readings, key=lambda it: seconds_apart(it, usual)) % DAY_SECONDS
        return time(*divmod(seconds // 60, 60))

    @property
    def text(self) -> str:
        """As the questions about times read it: only a time on a dial lacks the leading zero."""
        hour, minute = divmod(self.seconds // 60, 60)
        return f"{hour}:{minute:02}" if self.on_a_dial else f"{hour:02}:{minute:02}"


def seconds_apart(seconds: int, other: time) -> int:
    """The shorter way round the clock."""
    return abs((seconds - 3600 * other.hour - 60 * other.minute + _HALF_DAY) % DAY_SECONDS - _HALF_DAY)


def take_minutes(text: str, words: Lexicon) -> tuple[str, int | None]:
    """The text with `MINUTES` for each length of time, and the first one. Of "5-10 min" it is the longer."""
    found: list[int] = []

    def note(length: re.Match[str]) -> str:
        parts = length.groupdict()
        if parts.get("clock"):
            return length[0]
        found.append(round(60 * float(parts.get("hours") or 0)) + int(parts.get("minutes") or 0))
        return "MINUTES"

    for template in (
        r"(?P<clock><at> )?(?P<hours>\d(?:\.5)?) <hours>(?: (?P<minutes>\d\d?)(?: <minutes>)?)?",
        r"(?P<clock>\d\d? <oclock> )?(?:\d\d? (?:-|<or>) )?(?P<minutes>\d\d?\d?) <minutes>",
        r"<minutes_first> (?:<about> )?(?:\d\d? - )?(?P<minutes>\d\d?)",
    ):
        text = words.pattern(template).sub(note, text)
    return text, next(iter(found), None)


def take_times(text: str, words: Lexicon) -> tuple[str, list[TypedTime]]:
    """The text with `T0`, `T1` and so on in place of its times of day, and those times.

    "Half 8" is read as 8:30, so whoever uses it must show it back.
    """
    text = words.pattern(r"<half> (\d\d?)").sub(r"\1:30", text)
    tokens, found, place = text.split(), list[TypedTime](), 0
    while place < len(tokens):
        if _NUMBER.fullmatch(tokens[place]) and (reading := _longest_reading(tokens, place, words)):
            first, last, typed = reading
            tokens[first:last] = [f"T{len(found)}"]
            found.append(typed)
            place = first
        place += 1
    return " ".join(tokens), found


def _longest_reading(tokens: list[str], place: int, words: Lexicon) -> tuple[int, int, TypedTime] | None:
    spans = [
        (first, last)
        for first in range(max(place - _WORDS_BEFORE, 0), place + 1)
        for last in range(place + 1, min(place + _WORDS_AFTER, len(tokens)) + 1)
        # "8-12" is two times here, and a mark at either end belongs to the sentence.
        if "-" not in tokens[first:last] and tokens[first].isalnum() | (first == place)
        if tokens[last - 1].isalnum() | (last == place + 1)
        if not words.has("only_before_time", tokens[last - 1])
        if not any(it[0].isupper() or it == "," for it in tokens[first:last])
    ]
    for first, last in sorted(spans, key=lambda it: it[0] - it[1]):
        phrase = _SPACE_BY_HAN.sub("", " ".join(tokens[first:last]))
        if (seconds := read_day_seconds(phrase)) is not None:
            return first, last, TypedTime(seconds, is_on_a_dial(phrase), bare=phrase.isdecimal())
    return None
