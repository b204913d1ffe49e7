"""`carpool match`: from the roster to the report."""

import atexit
import gc
import io
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bot.cli.match_request import Request
from bot.cli.match_search import MatchJob, match_everybody, match_one_driver
from bot.core.road_source import open_roads, routing_of
from bot.parsing.values import quoted
from bot.planning.budget import Budget
from bot.reports import formats
from bot.reports.figures import remarks
from bot.reports.kerbs import with_long_walks
from bot.reports.outcome import Outcome
from bot.reports.plan_json import to_json
from bot.reports.summary import anonymous_text, skipped_line, summary
from bot.reports.text import Units
from bot.roster.aliases import open_geocoder, read_aliases
from bot.roster.places import PlaceFinder
from bot.roster.reading import Roster, Skipped, on_one_day, read_roster
from bot.summaries.tables import printable
from geo.addresses import Geocoder, Precision, Status
from geo.errors import MapError
from geo.map import Map
from geo.place import Point
from geo.roads.source import Roads
from matching.candidates import count_removed, filter_candidates
from matching.commuter import Commuter, Role

USUAL_WITHIN_METRES = 1000
# Python's own start and exit, and printing the result.
FIXED_SECONDS, SECONDS_PER_PERSON = 0.6, 0.0001


def run(request: Request, budget: Budget) -> None:
    """Read the roster, match it, and print or write the result."""
    # Collecting numba's objects at exit would take a fifth of a second of the time limit.
    atexit.register(gc.freeze)
    settings = request.settings
    if request.out:
        formats.check_destination(
            request.out,
            [request.roster, request.meeting_points, settings.aliases, Path(settings.traffic).expanduser()],
        )
    # A mistyped name is better heard of before a map is imported.
    request.roster.stat()
    routing = routing_of(settings)
    with budget.paused():
        roads, town = open_roads(settings)
    with budget.excluding_compilation():
        geocoder = open_geocoder(town, settings.aliases)
        # Naming the street of each pair of coordinates takes time, and JSON shows no names.
        named = request.out is not None or not request.as_json
        _check_workplace(request.work, geocoder, roads)
        roster = read_roster(
            request.roster,
            geocoder,
            reaches=roads.reaches,
            describe=named,
            defaults=request.defaults,
            columns=request.columns,
            sheets=request.sheets,
        )
        roster = on_one_day(roster, request.weekday)
        listed = _listed_points(request.meeting_points, geocoder, roads)
    _warn([*roster.reading, *map(str, roster.notes)])
    if request.out:
        formats.format_of(request.out).prepare(town)
    if town and any(one.walk_metres for one in roster.commuters):
        with budget.paused():
            town.import_paths()
    job = MatchJob(
        request, roads, town, listed, routing, budget, _reserve_seconds(request, len(roster.entries))
    )
    outcome = with_long_walks(_matched(job, roster, geocoder))
    _warn([str(note) for note in outcome.notes[len(roster.notes) :]])
    _show(request, outcome)


def _check_workplace(text: str | None, geocoder: Geocoder, roads: Roads) -> None:
    try:
        if text:
            PlaceFinder(geocoder, roads.reaches).find(text)
    except ValueError as error:
        raise ValueError(f"--work: {error}") from None


def _listed_points(path: Path | None, geocoder: Geocoder, roads: Roads) -> list[tuple[str, Point]]:
    listed = [(name, it.point) for name, it in (read_aliases(path, geocoder) if path else {}).items()]
    for name, point in listed:
        try:
            roads.listed_point(name, point)
        except MapError as error:
            raise ValueError(f"--meeting-points: {quoted(name)} cannot be used: {error}") from None
    return listed


def _matched(job: MatchJob, roster: Roster, geocoder: Geocoder) -> Outcome:
    request, town = job.request, job.town
    people = [replace(one, avoid_tolls=True) if request.avoid_tolls else one for one in roster.commuters]
    driver = None if request.driver is None else _driver(request.driver, people, roster.skipped)
    others = [one for one in people if one is not driver]
    lines = _near_lines(job, driver, town, geocoder)
    criteria = replace(request.criteria, too_far=_too_far(others, lines, request.within_metres))
    kept = [one for one in others if not criteria.failed_by(one)]
    # Those whom only the driver rules out stay in the search, which tells from them why there is no pool.
    removed = filter_candidates(others, driver, criteria)
    plan, alone, network = match_one_driver(job, driver, kept) if driver else match_everybody(job, kept)
    return Outcome(
        roster_name=request.roster.name,
        entries={entry.commuter.id: entry for entry in roster.entries},
        plan=plan,
        alone=alone,
        skipped=roster.skipped,
        network=network,
        roads=job.roads,
        stranded_weight=request.stranded_weight,
        map=town,
        routing=job.routing,
        units=Units(request.settings.distance_unit, request.settings.currency),
        emissions=request.settings.emissions,
        price_per_km=request.settings.price_per_km,
        driver=driver.id if driver else None,
        removed={str(name): count for name, count in count_removed(removed).items()},
        filtered=[] if driver else _filtered_rows(roster, removed),
        notes=roster.notes,
    )


def _driver(wanted: str, people: Sequence[Commuter], skipped: Sequence[Skipped]) -> Commuter:
    wanted = wanted.strip()
    driver = next((one for one in people if one.id == wanted), None)
    if driver is None:
        for row in skipped:
            if row.member == wanted:
                raise ValueError(f"--driver: row {row.row}, of {wanted}, cannot be used: {row.reason}")
        example = f"; the first id is {people[0].id!r}" if people else ""
        raise ValueError(f"--driver: nobody in the roster has the id {wanted!r}{example}")
    if driver.role is Role.PASSENGER:
        raise ValueError(f"--driver: {wanted} is a passenger in the roster, and does not drive")
    return driver


def _too_far(
    people: Sequence[Commuter], lines: Sequence[NDArray[np.float64]], metres: float | None
) -> set[str]:
    if not lines:
        return set()
    # geopy and SciPy's trees take most of a second to load, and most runs filter by no place.
    from bot.planning.corridor import within

    near = within(people, lines, USUAL_WITHIN_METRES if metres is None else metres)
    return {one.id for one in people} - {one.id for one in near}


def _near_lines(
    job: MatchJob, driver: Commuter | None, town: Map | None, geocoder: Geocoder
) -> list[NDArray[np.float64]]:
    """The route, road or place that homes must be near, as polylines; none if any home will do."""
    request = job.request
    if driver and request.near_route:
        driving = job.routing.driving(driver, driver.directions[0], job.roads)
        return [job.roads.route([driver.home, driver.work], job.routing.cost, driving=driving)]
    if request.near is None:
        return []
    if town and len(street := town.street_points(request.near)):
        return list(street[:, None])
    found = geocoder.search(request.near)
    if found.status is not Status.FOUND:
        labels = "; ".join(match.place.label for match in found.matches)
        hint = f"did you mean one of these? {labels}" if labels else "give a road, a place or lat, lon"
        raise ValueError(f"--near: cannot place {request.near!r}: {hint}")
    place, precision = found.matches[0].place, found.matches[0].precision
    _warn([f"--near is taken as {place.label}"])
    # A misspelt or shortened road is still the whole road.
    street = town.street_points(place.label) if town and precision is Precision.STREET else np.empty((0, 2))
    return list(street[:, None]) or [np.array([place.point])]


def _filtered_rows(roster: Roster, removed: Mapping[str, str]) -> list[Skipped]:
    return [
        Skipped.of(entry, f"removed by the {name} filter")
        for entry in roster.entries
        if (name := removed.get(entry.commuter.id))
    ]


def _reserve_seconds(request: Request, people: int) -> float:
    reported = people if request.driver is None else 0
    seconds = FIXED_SECONDS + SECONDS_PER_PERSON * reported
    if request.out:
        written = formats.format_of(request.out)
        seconds += written.fixed_seconds + written.seconds_per_person * reported
    return seconds


def _show(request: Request, outcome: Outcome) -> None:
    """The result is printed even if the file cannot be written, so that a long search is not lost."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    saved = False
    try:
        if request.out:
            formats.save(outcome, request.out, anonymous=request.anonymous)
            saved = True
            _warn([f"Wrote {request.out}"])
    finally:
        if request.as_json or request.anonymous:
            _warn([*map(skipped_line, outcome.skipped), *remarks(outcome)])
            print(to_json(outcome) if request.as_json else anonymous_text(outcome))
        else:
            print(summary(outcome, saved=saved))


def _warn(lines: Sequence[str]) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)
