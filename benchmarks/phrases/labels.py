"""The labelled phrases, and whether a reading agrees with its label.

All are typed at 07:00 on `TODAY` by somebody who works `USUAL` hours from Monday to Friday.
"""

import csv
from collections.abc import Iterable
from datetime import date, time, timedelta
from pathlib import Path

from bot.parsing.wishes.wish import Intent, Wish
from matching.commuter import Direction

FOLDER = Path(__file__).parent
TODAY = date(2027, 1, 12)
USUAL = {Direction.TO_WORK: time(8, 30), Direction.TO_HOME: time(17)}
WITH_TRIP = (Intent.NOT_COMING, Intent.NEED_RIDE)
WITH_DATES = (*WITH_TRIP, Intent.OTHER_TIMES, Intent.MY_RIDE, Intent.CANNOT_DRIVE, Intent.CAN_DRIVE)

Label = dict[str, str]


def labelled(language: str, folder: Path = FOLDER) -> list[Label]:
    with (folder / f"{language}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def fault(wish: Wish, label: Label) -> str | None:
    """The first part that was read wrongly."""
    if wish.intent != label["intent"]:
        return "intent"
    if wish.intent in WITH_DATES and _working(wish.dates) != _working(_dates(label["dates"])):
        return "dates"
    if wish.intent in WITH_TRIP and (wish.trip or "") != label["trip"]:
        return "trip"
    if wish.intent is Intent.OTHER_TIMES:
        given = zip(Direction, (label["arrive"], label["leave"]), strict=True)
        if USUAL | wish.new_times(USUAL) != USUAL | {way: time.fromisoformat(at) for way, at in given if at}:
            return "times"
    if wish.intent is Intent.LATE and label["minutes"] and wish.late_minutes != int(label["minutes"]):
        return "minutes"
    return None


def _dates(text: str) -> Iterable[date]:
    for run in text.split():
        first, last = date.fromisoformat(run[:10]), date.fromisoformat(run[-10:])
        yield from (first + timedelta(ahead) for ahead in range((last - first).days + 1))


def _working(dates: Iterable[date]) -> set[date]:
    """With no date, the bot takes the next trip's, which is today's."""
    return {it for it in dates if it.weekday() < 5} or {TODAY}
