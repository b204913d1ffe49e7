"""Runs each seed beside its yardstick: the same town with the silent members absent and the rest prompt."""

import argparse
import asyncio
import os
import random
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from benchmarks import late_answers
from benchmarks.harness import Scorecard, data_folder, print_table
from benchmarks.late_answers.measures import Week, measure
from benchmarks.late_answers.people import generate_people
from benchmarks.late_answers.town import History, simulate
from bot.core.region import open_region
from bot.core.settings import MOST_EXTRA_MINUTES, Settings
from bot.roster.reading import read_roster

FIRST_MONDAY = date(2027, 3, 1)
WORKDAYS = 5
MOST_POINTS_ABOVE_YARDSTICK = (8, 5)
MOST_CHANGED, MOST_RINGS, MOST_TAPS = 0.1, 12, 2


def _share(part: int, whole: int) -> float:
    return part / whole if whole else 0.0


def _no_ride(week: Week) -> float:
    return _share(week.days_without_ride, week.passenger_days)


MEASURES: dict[str, Callable[[Week], str]] = {
    "days with no ride, for passengers who answer": lambda it: f"{_no_ride(it):.1%} of {it.passenger_days}",
    "cars that change overnight, unasked": lambda it: (
        f"{_share(it.calm_cars_changed, it.calm_cars):.0%} of {it.calm_cars}"
    ),
    "the same, with those that a cancellation touched": lambda it: (
        f"{_share(it.cars_changed, it.cars):.0%} of {it.cars}"
    ),
    "a passenger's messages that ring": lambda it: f"{_share(it.rings, it.passengers):.1f}",
    "of those, at night": lambda it: f"{_share(it.night_rings, it.passengers):.1f}",
    "a passenger's taps to accept": lambda it: f"{_share(it.taps, it.passengers):.1f}",
    "taken to work with no way home": lambda it: str(it.without_way_home),
    "of those, with no warning": lambda it: str(it.unwarned),
}


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=late_answers.__doc__)
    parser.add_argument("--map", type=Path, help="Newport unless given")
    parser.add_argument("--roster", type=Path, help="its first rows are the members")
    parser.add_argument("--aliases", type=Path)
    parser.add_argument("--members", type=int, default=60)
    parser.add_argument("--seeds", type=int, default=5, help="how many")
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--days", type=int, default=2 * WORKDAYS, help="working days")
    parser.add_argument("--no-yardstick", action="store_true", help="halves the time")
    parser.add_argument("--transcript", type=int, action="append", metavar="N", help="print member N's chat")
    parser.add_argument("--no-limits", action="store_true", help="empty roads, and no drivers' limit")
    parser.add_argument("--at-once", type=int, default=os.cpu_count(), help="runs side by side")
    chosen = parser.parse_args()
    if min(chosen.members, chosen.seeds, chosen.days) < 1:
        parser.error("--members, --seeds and --days must be 1 or more")
    if bool(chosen.map) != bool(chosen.roster):
        parser.error("--map and --roster go together")
    if not chosen.map:
        chosen.map = data_folder() / "maps" / "newport-wales.osm.pbf"
        chosen.roster = data_folder() / "rosters" / "newport-120.csv"
        chosen.aliases = data_folder() / "rosters" / "newport-aliases.csv"
    return chosen


def _by_week(histories: Sequence[History]) -> list[Week]:
    days = histories[0].days
    return [
        Week.total([measure(history, days[first : first + WORKDAYS]) for history in histories])
        for first in range(0, len(days), WORKDAYS)
    ]


def _print_transcripts(history: History, member_ids: Sequence[int]) -> None:
    for person in history.people:
        if person.id in member_ids:
            print(f"\nMember {person.id}, {person.commute.role}{', who never answers' * person.silent}\n")
            print(*history.events[person.id], sep="\n")


def _score(weeks: Sequence[Week], yardstick: Sequence[Week]) -> int:
    card = Scorecard()

    def record(work: str, measured: float, most: float, form: str) -> None:
        card.record(
            work, target=f"{most:{form}} at most", measured=f"{measured:{form}}", met=measured <= most
        )

    paired = zip(weeks, yardstick, MOST_POINTS_ABOVE_YARDSTICK, strict=False)
    for number, (week, prompt, most) in enumerate(paired, 1):
        points = 100 * (_no_ride(week) - _no_ride(prompt))
        record(f"days with no ride in week {number}, in points above the yardstick", points, most, ".1f")
    for week in weeks[1:2]:
        changed = _share(week.calm_cars_changed, week.calm_cars)
        record("cars that change overnight unasked, in week 2", changed, MOST_CHANGED, ".1%")
        record(
            "a passenger's messages that ring, in week 2",
            _share(week.rings, week.passengers),
            MOST_RINGS,
            ".1f",
        )
        record("a passenger's taps, in week 2", _share(week.taps, week.passengers), MOST_TAPS, ".1f")
    record("taken to work, with no way home and no warning", Week.total(weeks).unwarned, 0, "d")
    return card.finish()


def _run(chosen: argparse.Namespace, seed: int, *, is_late: bool) -> History:
    relaxed: dict[str, Any] = {"traffic": "none", "driver_extra_minutes": MOST_EXTRA_MINUTES}
    settings = Settings.model_construct(
        map=chosen.map, aliases=chosen.aliases, **(relaxed if chosen.no_limits else {})
    )
    region = open_region(settings)
    roster = read_roster(chosen.roster, region.geocoder(region.aliases), reaches=region.roads.reaches)
    days = [FIRST_MONDAY + timedelta(weeks=n // WORKDAYS, days=n % WORKDAYS) for n in range(chosen.days)]
    people = generate_people(roster.commuters[: chosen.members], days, seed)
    present = [person for person in people if is_late or not person.silent]
    history = asyncio.run(
        simulate(region, settings, present, days, random.Random(-seed) if is_late else None)
    )
    shares = ", ".join(f"{_no_ride(it):.0%}" for it in _by_week([history]))
    print(f"Seed {seed}{', yardstick' * (not is_late)}: days with no ride by week: {shares}", flush=True)
    return history


def main() -> int:
    chosen = _options()
    seeds = range(chosen.first_seed, chosen.first_seed + chosen.seeds)
    # Imported once, before the workers all want it.
    open_region(Settings.model_construct(map=chosen.map))
    with ProcessPoolExecutor(chosen.at_once, get_context("spawn")) as workers:
        runs = [
            [workers.submit(_run, chosen, seed, is_late=is_late) for seed in seeds]
            for is_late in (True, False)[: 1 if chosen.no_yardstick else 2]
        ]
        late, *prompt = ([it.result() for it in kind] for kind in runs)
    for history in late:
        _print_transcripts(history, chosen.transcript or ())
    weeks, yardstick = _by_week(late), _by_week(prompt[0]) if prompt else []
    header = ["measure", *(f"week {n + 1}" for n in range(len(weeks)))]
    header += [f"yardstick, week {n + 1}" for n in range(len(yardstick))]
    rows = ([name, *map(text, [*weeks, *yardstick])] for name, text in MEASURES.items())
    print_table(f"{len(late[0].people)} members of {chosen.roster.name}", header, rows)
    return _score(weeks, yardstick)
