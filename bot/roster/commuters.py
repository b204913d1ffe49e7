"""One row of a roster as a commuter."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from bot.parsing import values
from bot.parsing.values import OLDEST, quoted
from bot.roster.answers import EMPTY
from geo.place import Point
from matching.commuter import DAY_SECONDS, MOST_WALK_METRES, Commuter, Habit

MOST_SEATS = 60
MOST_MINUTES = 720

_NOON_SECONDS = DAY_SECONDS // 2
_LONGEST_SHIFT_SECONDS = 18 * 3600
_BLANKS = EMPTY | {"none", "no limit", "unlimited"}
_SURELY_MORNING = re.compile(r"^0|a\.?m|утра|早|上午|凌晨|mañana", re.IGNORECASE)


def _duration_seconds(text: str) -> int:
    minutes = values.parse_minutes(text)
    if minutes > MOST_MINUTES:
        raise ValueError(f"{quoted(text)} is more than {MOST_MINUTES} minutes")
    return round(60 * minutes)


def _metres(unit: str, text: str) -> float:
    return 1000 * values.parse_kilometres(text, unit)


def listed_names(text: str) -> frozenset[str]:
    return frozenset(name.strip() for name in re.split(r"[,;|\n，；、]", text) if name.strip())


class _Column(NamedTuple):
    field: str
    parse: Callable[[str], object]


_age = partial(values.parse_whole, least=0, most=OLDEST)
_COLUMNS = {
    "role": _Column("role", values.parse_role),
    "seats": _Column("seats", partial(values.parse_whole, least=0, most=MOST_SEATS)),
    "arrive": _Column("arrive", values.parse_day_seconds),
    "leave": _Column("leave", values.parse_day_seconds),
    "flex_minutes": _Column("flex_seconds", _duration_seconds),
    "max_extra_minutes": _Column("max_extra_seconds", _duration_seconds),
    "max_km": _Column("max_metres", partial(_metres, "km")),
    "max_miles": _Column("max_metres", partial(_metres, "mi")),
    "walk_metres": _Column("walk_metres", partial(values.parse_metres, most=MOST_WALK_METRES)),
    "gender": _Column("gender", values.parse_gender),
    "same_gender": _Column("same_gender", values.parse_yes_no),
    **{habit.value: _Column(habit, partial(values.parse_stance, habit)) for habit in Habit},
    "age": _Column("age", _age),
    "min_age": _Column("min_age", _age),
    "max_age": _Column("max_age", _age),
    "avoid_tolls": _Column("avoid_tolls", values.parse_yes_no),
    "communities": _Column("communities", lambda text: listed_names(text.casefold()) or None),
    "never_with": _Column("never_with", listed_names),
    "favourites": _Column("favourites", listed_names),
}
# No seats is not the usual three, nor no flexibility the usual twenty minutes.
_NONE_IS_ZERO = ("seats", "flex_minutes")


def read_commuter(member: str, cells: Mapping[str, str], home: Point, work: Point) -> Commuter:
    """Raises ValueError, naming the column."""
    fields = _fields(cells)
    if "arrive" not in fields:
        raise ValueError("arrive is empty")
    if "leave" in fields and fields["leave"] <= fields["arrive"]:
        fields["leave"] = fields["arrive"] + (
            (fields["leave"] - fields["arrive"]) % DAY_SECONDS or DAY_SECONDS
        )
        _check_overnight(fields["arrive"], fields["leave"], cells["leave"])
    if "min_age" in fields or "max_age" in fields:
        youngest, oldest = fields["age_range"] = fields.pop("min_age", 0), fields.pop("max_age", OLDEST)
        if youngest > oldest:
            raise ValueError("min_age is above max_age")
    stances = {habit: fields.pop(habit, None) for habit in Habit}
    habits, avoids = (frozenset(it for it in Habit if stances[it] is side) for side in (True, False))
    return Commuter(member, home, work, habits=habits, avoids=avoids, **fields)


def _fields(cells: Mapping[str, str]) -> dict[str, Any]:
    fields = {}
    for column, (field, parse) in _COLUMNS.items():
        text = cells.get(column, "")
        text = "0" if column in _NONE_IS_ZERO and text.lower() == "none" else text
        try:
            if text.lower() not in _BLANKS:
                fields[field] = parse(text)
        except ValueError as error:
            raise ValueError(f"{column} {error}") from error
    return fields


def _check_overnight(arrive: int, leave: int, written: str) -> None:
    """Who writes 8 and 5 does not work for 21 hours."""
    is_odd = arrive < _NOON_SECONDS or leave - arrive > _LONGEST_SHIFT_SECONDS
    is_on_a_dial = 0 < leave - DAY_SECONDS < _NOON_SECONDS and not _SURELY_MORNING.search(written)
    if is_odd and is_on_a_dial:
        raise ValueError(
            f"leave {quoted(written)} is not after arrive; write it like 17:00, or 05:00 for the next morning"
        )
