"""Some dates as runs of days, and in the few bytes that a button has."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from typing import Annotated

from pydantic import BeforeValidator

from bot.parsing.wishes.dates import MOST_DAYS_AHEAD

MOST_RUNS = 4
_PACKED = re.compile(r"2\d{7}(?:,\d{1,3}-\d{1,3})+")


def runs(dates: Sequence[date]) -> list[tuple[date, date]]:
    """The first and last of each unbroken run of these sorted dates."""
    found: list[tuple[date, date]] = []
    for day in dates:
        if found and (day - found[-1][1]).days == 1:
            found[-1] = (found[-1][0], day)
        else:
            found.append((day, day))
    return found


def fitting(dates: Sequence[date]) -> list[date]:
    """As many as a button can hold."""
    return [it for it in dates if it <= runs(dates)[:MOST_RUNS][-1][1]]


def pack(dates: Sequence[date]) -> str:
    """Such as "20270113,0-2,5-5": the first date, and each run in days from it."""
    spans = (f"{(first - dates[0]).days}-{(last - dates[0]).days}" for first, last in runs(dates))
    return ",".join([f"{dates[0]:%Y%m%d}", *spans])


def _unpack(packed: str | None) -> list[date]:
    if not _PACKED.fullmatch(packed or ""):
        raise ValueError("not packed dates")
    start, *spans = str(packed).split(",")
    ends = [[int(it) for it in span.split("-")] for span in spans]
    days = {it for first, last in ends for it in range(first, min(last, MOST_DAYS_AHEAD) + 1)}
    return [date.fromisoformat(start) + timedelta(it) for it in sorted(days)]


PackedDates = Annotated[list[date], BeforeValidator(_unpack)]
