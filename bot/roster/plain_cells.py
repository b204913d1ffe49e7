"""Rewrites a row of somebody's own spreadsheet into the columns and values of a plain roster."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress

from bot.parsing import values
from bot.parsing.times import is_on_a_dial
from bot.roster import answers
from geo.addresses.text.folding import fold
from geo.roads.source import WALK_METRES_PER_MINUTE
from matching.commuter import DAY_SECONDS, Role

_WITH_DRIVER = re.compile(
    r"(?<!not )(?:incl\w*\.?|with|counting|inkl\w*\.?|einschl\w*\.?|y compris|avec|con|включая|с|含|包括)\W*"
    r"(?:the |le |el |al |a )?(?:driver|you|fahrer|conduct|водител|司机)"
    r"|total seats|seats in (?:your |the )?car"
)
_NOT_FOR_DRIVER = re.compile(r"spare|free|excl|not count|不含|不包括")
_NOT_ALWAYS = re.compile("sometimes|occasionally|maybe", re.IGNORECASE)
_NOBODY = re.compile(r"(?:no|nope|no.?one|nobody|not really|no preference)\W*", re.IGNORECASE)
_THOUSANDS = re.compile(r"([1-9])[., ](\d{3})(?: ?m)?")
_IN_METRES = re.compile(r"met(?:re|er|ro)|(?<![a-z])m\b")
# Under a heading with no unit, a smaller number is more likely minutes or miles.
_SHORTEST_BARE_WALK_METRES = 30
_HOURS = {"hours": r"\b(?:hours?|hrs?|h|stunden|horas|heures)\b"}
# A unit in the heading holds for the bare numbers below it.
_UNITS = {
    "flex_minutes": _HOURS,
    "max_extra_minutes": _HOURS,
    "max_km": {"miles": r"\b(?:miles?|mi|millas)\b"},
    "walk_metres": {
        "km": r"\bkm\b",
        "miles": r"\bmiles?\b",
        "yards": r"\b(?:yards?|yds?)\b",
        "ft": r"\b(?:feet|ft)\b",
        "min": r"\bmin",
    },
}


def plain_cells(cells: Mapping[str, str], headings: Mapping[str, str], days_language: str) -> dict[str, str]:
    """`headings` go by column. Raises ValueError, naming the column, for a cell that cannot be read."""
    plain = {column: text for column, text in cells.items() if not answers.is_blank(text)}
    for column, read in _STEPS.items():
        if column in plain:
            with _naming(column):
                plain |= read(plain, fold(headings.get(column, "")))
    for column, units in _UNITS.items():
        if column in plain:
            plain[column] = _with_unit(column, plain[column], units, fold(headings.get(column, "")))
    if "walk_metres" in plain:
        plain["walk_metres"] = _walk(plain["walk_metres"], fold(headings.get("walk_metres", "")))
    ticked = [day for day in range(7) if _is_ticked(plain.get(f"day{day}", ""))]
    with _naming("days"):
        days = answers.days(plain["days"], days_language) if "days" in plain else ticked
    return plain | ({"days": "".join(str(day + 1) for day in sorted(days))} if days else {})


def full_name(cells: Mapping[str, str]) -> str:
    """Where only one part has a column of its own, the column "name" is the other."""
    first, name, last = (cells.get(it, "") for it in ("first_name", "name", "last_name"))
    is_whole = (first and last) or any(part and part in name for part in (first, last))
    return (name or f"{first} {last}") if is_whole else " ".join(filter(None, (first, name, last)))


def _role(cells: Mapping[str, str], _: str) -> dict[str, str]:
    return {"role": answers.role(cells["role"])}


def _can_drive(cells: Mapping[str, str], _: str) -> dict[str, str]:
    """Somebody who can drive need not."""
    with suppress(ValueError):
        return {} if answers.yes_or_no(cells["can_drive"]) else {"role": Role.PASSENGER}
    if _NOT_ALWAYS.match(cells["can_drive"]):
        return {}
    return {"role": answers.role(cells["can_drive"])}


def _needs_ride(cells: Mapping[str, str], _: str) -> dict[str, str]:
    if "role" in cells:
        return {}
    if answers.yes_or_no(cells["needs_ride"]):
        return {"role": Role.EITHER if "can_drive" in cells else Role.PASSENGER}
    return {"role": Role.DRIVER}


def _seats(cells: Mapping[str, str], heading: str) -> dict[str, str]:
    with suppress(ValueError):
        seats = values.parse_number(answers.least_amount(cells["seats"]))
        counts_driver = bool(_WITH_DRIVER.search(heading)) and not _NOT_FOR_DRIVER.search(heading)
        return {"seats": f"{seats - (counts_driver and seats > 0):g}"}
    return {}


def _gives_lifts(cells: Mapping[str, str], _: str) -> dict[str, str]:
    """Somebody who will take nobody may still have a car to leave at home."""
    if _NOT_ALWAYS.match(cells["gives_lifts"]) or answers.yes_or_no(cells["gives_lifts"]):
        return {}
    return {"seats": "0"}


def _never_with(cells: Mapping[str, str], _: str) -> dict[str, str]:
    return {"never_with": ""} if _NOBODY.fullmatch(cells["never_with"]) else {}


def _arrive(cells: Mapping[str, str], _: str) -> dict[str, str]:
    start, *rest = answers.times(cells["arrive"])
    if not rest:
        return {"arrive": start}
    first, last = map(values.parse_day_seconds, (start, *rest))
    # In "9-5" the 5 is in the afternoon. "08:00-08:30" is when they may start, and no shift.
    last += DAY_SECONDS // 2 * (is_on_a_dial(rest[0]) and last <= first < DAY_SECONDS // 2)
    if 0 < last - first <= 2 * 3600 or "leave" in cells:
        return {"arrive": start}
    return {"arrive": start, "leave": "{:02}:{:02}".format(*divmod(last // 60, 60))}


def _leave(cells: Mapping[str, str], _: str) -> dict[str, str]:
    with suppress(ValueError):
        return {"leave": answers.times(cells["leave"])[-1]}
    return {}


def _same_gender(cells: Mapping[str, str], _: str) -> dict[str, str]:
    with suppress(ValueError):
        return {"same_gender": str(answers.yes_or_no(cells["same_gender"]))}
    return {}


def _women_only(cells: Mapping[str, str], _: str) -> dict[str, str]:
    return (
        {"same_gender": "yes", "gender": cells.get("gender", "female")}
        if answers.yes_or_no(cells["women_only"])
        else {}
    )


def _smoke_free(cells: Mapping[str, str], _: str) -> dict[str, str]:
    return {"smoking": "smoke-free"} if answers.yes_or_no(cells["smoke_free"]) else {}


_STEPS: dict[str, Callable[[Mapping[str, str], str], dict[str, str]]] = {
    "role": _role,
    "can_drive": _can_drive,
    "needs_ride": _needs_ride,
    "seats": _seats,
    "gives_lifts": _gives_lifts,
    "never_with": _never_with,
    "leave": _leave,
    "arrive": _arrive,
    "same_gender": _same_gender,
    "women_only": _women_only,
    "smoke_free": _smoke_free,
}


def _with_unit(column: str, text: str, units: Mapping[str, str], heading: str) -> str:
    with suppress(ValueError):
        text = answers.least_amount(text)
        if re.fullmatch(r"[\d.,]+", text):
            text += next((f" {unit}" for unit, pattern in units.items() if re.search(pattern, heading)), "")
        if column == "walk_metres" and "min" in text:
            return f"{WALK_METRES_PER_MINUTE * values.parse_minutes(text):g} m"
    return text


def _walk(text: str, heading: str) -> str:
    """Nobody gives metres to three decimals, so "1.200" is 1,200 of them."""
    if thousands := _THOUSANDS.fullmatch(text):
        return thousands[1] + thousands[2]
    is_bare = re.fullmatch(r"\d*[.,]?\d+", text) and not _IN_METRES.search(heading)
    if is_bare and 0 < float(text.replace(",", ".")) < _SHORTEST_BARE_WALK_METRES:
        raise ValueError(f"walk_metres {values.quoted(text)} has no unit; write it like 400 m or 5 min")
    return text


def _is_ticked(text: str) -> bool:
    with suppress(ValueError):
        return answers.yes_or_no(text)
    return bool(text) and not re.search(r"(?i)home|wfh|remote|off\b", text)


@contextmanager
def _naming(column: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{column} {error}") from error
