"""Tells from a roster's cells whether a column is what its heading suggests."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from bot.parsing import values
from bot.roster import answers
from bot.roster.layout import Meaning
from matching.commuter import Habit

_DATED = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}")
_TO_THE_SECOND = re.compile(r":\d\d:(?!00)\d\d")
_YES_OR_NO = ("consent", "women_only", "same_gender", "smoke_free", "can_drive", "gives_lifts", "needs_ride")
_READERS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(_YES_OR_NO, answers.yes_or_no),
    **dict.fromkeys(("arrive", "leave", "leaves_home"), answers.times),
    **dict.fromkeys(
        ("flex_minutes", "max_extra_minutes", "walk_metres", "max_km", "seats", "age"), answers.least_amount
    ),
    "role": answers.role,
    "gender": values.parse_gender,
    "smoking": partial(values.parse_stance, Habit.SMOKING),
}


def fits(meaning: Meaning, heading: str, cells: Sequence[str]) -> bool:
    """A listed heading is trusted, but for the few that often head something else."""
    column, cells = meaning.column, [it for it in cells if not answers.is_blank(it)]
    if not cells:
        return meaning.listed or column in ("home", "work", "arrive")
    if column in ("arrive", "leave") and _are_timestamps(cells):
        return False
    if column == "email":
        return any("@" in it for it in cells)
    if column == "days":
        # "5" is as likely five days as Friday.
        return answers.language_of_days(cells) is not None and not all(
            len(it) == 1 and it.isdecimal() for it in cells
        )
    if column in ("home", "work") and not meaning.listed:
        return not any(_share(read, cells) > 1 / 2 for read in (answers.yes_or_no, values.parse_day_seconds))
    if column in _READERS and (column == "role" or not meaning.listed):
        return _share(_READERS[column], cells) >= 1 / 2
    return True


def guess(cells: Sequence[str]) -> str | None:
    """For a heading that says nothing. Only what nothing else looks like is guessed."""
    worded = [it for it in cells if len(it) > 2]
    if len(set(worded)) < 2 or len(worded) < len(cells):
        return None
    if _are_timestamps(cells):
        return "submitted"
    if _share(values.parse_role, cells) == 1:
        return "role"
    return None


def _are_timestamps(cells: Sequence[str]) -> bool:
    """A spreadsheet may put a date before any time of day, but nobody starts work at 14:03:11."""
    dated = [it for it in cells if _DATED.match(it)]
    is_exact = any(_TO_THE_SECOND.search(it) or not re.search(r":\d[05]", it) for it in dated)
    return 2 * len(dated) > len(cells) and is_exact


def _share(read: Callable[[str], object], cells: Sequence[str]) -> float:
    count = 0
    for cell in cells:
        with suppress(ValueError):
            read(cell)
            count += 1
    return count / len(cells)
