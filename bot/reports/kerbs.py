"""Finds the homes and workplaces in a plan that are a long way from where the car can stop."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from bot.reports.outcome import Outcome, trips_of
from bot.roster.reading import Entry, Note
from geo.roads.driving import Driving
from geo.roads.source import LONG_WALK_METRES
from matching.commuter import Location


def with_long_walks(outcome: Outcome) -> Outcome:
    """The outcome with its `long_walks`, and a warning about each of those places."""
    walks: dict[Location, dict[Driving, float]] = {}
    for driving, places in _places_visited(outcome).items():
        metres = outcome.roads.kerb_metres(list(places), driving=driving).tolist()
        for place, way in zip(places, metres, strict=True):
            if way > LONG_WALK_METRES:
                walks.setdefault(place, {})[driving] = way
    longest = {place: max(ways.values()) for place, ways in walks.items()}
    notes = _warnings(list(outcome.entries.values()), longest)
    return replace(outcome, long_walks=walks, notes=(*outcome.notes, *notes))


def _places_visited(outcome: Outcome) -> dict[Driving, set[Location]]:
    """By the way of driving, since a road that is closed at that hour moves the stop."""
    places: dict[Driving, set[Location]] = defaultdict(set)
    for car in outcome.plan.cars:
        driver = outcome.entries[car.driver].commuter
        for direction, trip in trips_of(car):
            places[outcome.network.driving(driver, direction)].update(
                stop.car_location for stop in trip.stops
            )
    for member in outcome.alone:
        commuter = outcome.entries[member].commuter
        for direction in commuter.directions:
            places[outcome.network.driving(commuter, direction)].update(commuter.ends(direction))
    return places


def _warnings(entries: Sequence[Entry], far: Mapping[Location, float]) -> Iterator[Note]:
    """One warning for each place, at the first row that has it."""
    rows: dict[tuple[str, Location], list[int]] = defaultdict(list)
    for entry in entries:
        for column, place in (("home", entry.commuter.home), ("work", entry.commuter.work)):
            if place in far:
                rows[column, place].append(entry.row)
    for (column, place), (first, *others) in rows.items():
        fault = (
            f"is {far[place]:,.0f} m from where a car can stop, and the times leave that walk out"
            if math.isfinite(far[place])
            else "has no road on which a car can stop for it"
        )
        yield Note(first, f"{column} {fault}" + (f" ({1 + len(others):,} rows have it)" if others else ""))
