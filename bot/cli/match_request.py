"""What `carpool match` was asked, checked before anything slow begins."""

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from bot.core.settings import Settings, load_settings
from bot.parsing.values import OLDEST, parse_day_seconds
from bot.roster import answers
from bot.roster.commuters import MOST_MINUTES
from geo.roads.driving import RushHours
from geo.traffic import NO_TRAFFIC, TYPICAL, open_traffic
from matching.candidates import Criteria
from matching.commuter import MOST_WALK_METRES, ReturnCar
from matching.solvers import SOLVER_NAMES

__all__ = ["Criteria", "Request", "ages", "columns", "hours", "settings_with", "weekday"]

ANONYMOUS_FORMATS = (".html", ".htm", ".xlsx")

_RANGE = re.compile(r"\s*(.*?)\s*(?:-|–|\.\.|\bto\b)\s*(.*?)\s*")


@dataclass(frozen=True)
class Request:
    """The options of one `carpool match`. Making one raises ValueError for any that do not go together."""

    roster: Path
    settings: Settings
    as_json: bool
    out: Path | None
    time_limit: float
    seed: int
    driver: str | None
    passengers: int | None
    solver: str
    stranded_weight: float
    avoid_tolls: bool
    criteria: Criteria
    near: str | None
    near_route: bool
    within_metres: float | None
    return_car: ReturnCar
    walk_metres: float
    meeting_points: Path | None
    max_extra_minutes: float | None
    anonymous: bool
    work: str | None
    arrive_by: str | None
    weekday: int | None
    columns: Mapping[str, str]
    sheets: Sequence[str]
    low_memory: bool = False

    @property
    def defaults(self) -> dict[str, str]:
        """What the flags put into a roster's empty cells."""
        given = {"walk_metres": self.walk_metres or None, "max_extra_minutes": self.max_extra_minutes}
        texts = {column: it for column, it in (("work", self.work), ("arrive", self.arrive_by)) if it}
        return texts | {column: f"{amount:f}" for column, amount in given.items() if amount is not None}

    def __post_init__(self) -> None:
        _check_amount("--time-limit", self.time_limit)
        _check_amount("--stranded-weight", self.stranded_weight)
        _check_amount("--within", self.within_metres or 0)
        _check_amount("--walk", self.walk_metres, MOST_WALK_METRES)
        _check_amount("--max-extra-minutes", self.max_extra_minutes or 0, MOST_MINUTES)
        if self.driver is not None and self.return_car is ReturnCar.ANY:
            raise ValueError("--return-car any needs other cars to go home in, so leave out --driver")
        try:
            parse_day_seconds(self.arrive_by or "0")
        except ValueError as error:
            raise ValueError(f"--arrive-by: {error}") from None
        names_people = (
            self.as_json or self.driver or (self.out and self.out.suffix.lower() not in ANONYMOUS_FORMATS)
        )
        if self.anonymous and names_people:
            raise ValueError(
                "--anonymous writes only .html or .xlsx, and goes with neither --json nor --driver"
            )
        if self.solver not in SOLVER_NAMES:
            raise ValueError(f"--solver: {self.solver!r} is not one of {', '.join(SOLVER_NAMES)}")
        if self.passengers is not None and self.passengers < 1:
            raise ValueError(f"--passengers must be 1 or more, not {self.passengers}")
        for_a_driver = {
            "--passengers": self.passengers is not None,
            "--solver": self.solver != "auto",
            "--near-route": self.near_route,
        }
        for flag, given in for_a_driver.items():
            if given and self.driver is None:
                raise ValueError(f"{flag} needs --driver")
        if self.near is not None and self.near_route:
            raise ValueError("give either --near or --near-route")
        if self.within_metres is not None and self.near is None and not self.near_route:
            raise ValueError("--within needs --near or --near-route")


def settings_with(**flags: Path | str | float | None) -> Settings:
    """The organiser's settings, overruled by the flags that were given. A fault is blamed on its flag."""
    given = {name: value for name, value in flags.items() if value is not None}
    for name, value in given.items():
        if isinstance(value, float):
            _check_amount("--" + name.replace("_", "-"), value)
    try:
        has_rush = bool(RushHours.parse(str(given.get("rush_hours", ""))).periods)
    except ValueError as error:
        raise ValueError(f"--rush-hours: {error}") from None
    try:
        has_model = open_traffic(str(given.get("traffic", TYPICAL.name))) not in (TYPICAL, NO_TRAFFIC)
    except ValueError as error:
        raise ValueError(f"--traffic: {error}") from None
    if has_model and has_rush:
        raise ValueError("give either --rush-hours or a model for --traffic, which has its own hours")
    # The two exclude each other, so the flag of one overrules the setting of the other.
    if has_model:
        given["rush_hours"] = ""
    if has_rush:
        given["traffic"] = NO_TRAFFIC.name
    return load_settings(**given)


def ages(text: str | None) -> tuple[int, int] | None:
    """Either end may be left out, as in "50-"."""
    if text is None:
        return None
    ends = _RANGE.fullmatch(text)
    if ends and "".join(ends.groups()).isdecimal():
        youngest, oldest = int(ends[1] or 0), int(ends[2] or OLDEST)
        if youngest <= oldest:
            return youngest, oldest
    raise ValueError(f"--age: write the youngest and the oldest, as 25-40, not {text!r}")


def hours(text: str | None) -> tuple[int, int] | None:
    """Seconds after midnight."""
    if text is None:
        return None
    ends = _RANGE.fullmatch(text)
    try:
        first, last = map(parse_day_seconds, ends.groups() if ends else ())
    except ValueError:
        raise ValueError(f"--arrive: write two times, as 07:30-08:30, not {text!r}") from None
    return first, last


def weekday(text: str | None) -> int | None:
    """Monday is 0."""
    if text is None:
        return None
    with suppress(ValueError):
        (day,) = answers.days(text, answers.language_of_days([text]) or "en")
        return day
    raise ValueError(f"--day: write one weekday, as mon or Tuesday, not {text!r}")


def columns(pairs: Sequence[str]) -> dict[str, str]:
    if bare := [it for it in pairs if "=" not in it]:
        raise ValueError(
            f'--column: write a name and a heading, as home="Where do you live?", not {bare[0]!r}'
        )
    return {name.strip().lower(): heading.strip() for name, _, heading in (it.partition("=") for it in pairs)}


def _check_amount(flag: str, amount: float, most: float = math.inf) -> None:
    if not 0 <= amount < math.inf:
        raise ValueError(f"{flag} must be a number, 0 or more, not {amount:g}")
    if amount > most:
        raise ValueError(f"{flag} can be {most:g} at most, not {amount:g}")
