"""The plan as one web page that needs no network. Its lists read even where scripts are off."""

import base64
import hashlib
import json
from collections.abc import Iterable
from importlib.resources import files
from string import Template

from markupsafe import Markup

from bot.reports.drawing import drawing, stop_labels
from bot.reports.figures import figures, headline, remarks
from bot.reports.geojson import MAP_CREDIT
from bot.reports.outcome import Outcome, trips_of
from bot.reports.text import HOLDS_HOMES, TRIP_NAMES, action_text, short_clock
from bot.roster.reading import Entry
from bot.summaries.files import figure_tiles
from matching.car import Car, Trip
from matching.commuter import Direction, Role

SCRIPTS = ("unpack.js", "painter.js", "basemap.js", "plan.js", "pan_zoom.js", "map.js", "lists.js")

_TAB = Markup("<button>{} <span>{:,}</span></button>")
_SECTION = Markup("<section><h2>{}</h2>{}</section>")
_CAR = Markup(
    '<details class="item" data-car="{index}"><summary><em>{number}</em> <b>{driver}</b> '
    "<span>{start}–{end}</span> <small>{passengers}</small> <small>{distance}</small></summary>"
    "{timetables}</details>"
)
_TIMETABLE = Markup(
    '<table data-trip="{}"><caption>{}: {}, against {} for the driver alone</caption>{}</table>'
)
_STOP = Markup('<tr><td>{} <td><i class="{}">{}</i> <td>{} <small>{}</small> ')
_ALONE = Markup(
    '<div class="item" data-member="{}" tabindex="0"><p><b>{}</b> {}<p>{} <p><small>{} → {}</small></div>'
)
_ROW = Markup('<div class="item"><p><b>{}</b> {} <p>{}</div>')


def to_html(outcome: Outcome) -> bytes:
    lists = _lists(outcome)
    script = "\n".join(map(_asset, SCRIPTS))
    parts = {
        "title": headline(outcome),
        "roster": outcome.roster_name,
        "confidential": HOLDS_HOMES,
        "remarks": " ".join(remarks(outcome)),
        "figures": figure_tiles(figures(outcome)),
        "tabs": _joined(_TAB.format(name, len(items)) for name, items in lists.items()),
        "sections": _joined(_SECTION.format(name, _joined(items)) for name, items in lists.items()),
        "credit": "Straight-line estimates" if outcome.roads.estimated and not outcome.map else MAP_CREDIT,
        "style": Markup(_asset("page.css")),
        "script": Markup(script),
        "script_hash": "sha256-" + base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        # No street's name may close the element that holds it.
        "drawing": Markup(json.dumps(drawing(outcome), separators=(",", ":")).replace("<", "\\u003c")),
    }
    page = Template(_asset("page.html")).substitute({key: Markup.escape(it) for key, it in parts.items()})
    return page.encode(errors="replace")


def _lists(outcome: Outcome) -> dict[str, list[Markup]]:
    lists = {
        "Cars": [_car(outcome, index, car) for index, car in enumerate(outcome.plan.cars)],
        "Alone": [
            _alone(index, outcome.entries[member], reason)
            for index, (member, reason) in enumerate(outcome.alone.items())
        ],
    }
    faults = {
        "Skipped": [_ROW.format(f"Row {it.row}", it.name, it.reason) for it in outcome.left_out],
        "Warnings": _warnings(outcome),
    }
    return lists | {name: items for name, items in faults.items() if items}


def _warnings(outcome: Outcome) -> list[Markup]:
    names = {entry.row: entry.name for entry in outcome.entries.values()}
    return [
        _ROW.format("Whole file", "", note.text)
        if note.row is None
        else _ROW.format(f"Row {note.row}", names.get(note.row, ""), note.text)
        for note in sorted(outcome.notes, key=lambda note: note.row or 0)
    ]


def _company(outcome: Outcome, car: Car) -> str:
    """Whom the driver takes: on each trip, unless they are the same on both."""
    aboard = [sorted(outcome.entries[it].name for it in trip.passengers) for _, trip in trips_of(car)]
    there, home = (f"with {', '.join(it)}" if it else "alone" for it in (aboard[0], aboard[-1]))
    return there if there == home else f"to work {there}; home {home}"


def _car(outcome: Outcome, index: int, car: Car) -> Markup:
    _, trip = next(trips_of(car))
    return _CAR.format(
        index=index,
        number=index + 1,
        driver=outcome.entries[car.driver].name,
        start=short_clock(trip.stops[0].time),
        end=short_clock(trip.stops[-1].time),
        passengers=_company(outcome, car),
        distance=outcome.units.distance(trip.metres),
        timetables=_joined(_timetable(outcome, car, *it) for it in trips_of(car)),
    )


def _timetable(outcome: Outcome, car: Car, direction: Direction, trip: Trip) -> Markup:
    rows = (
        _STOP.format(
            short_clock(stop.time),
            stop.action,
            label,
            action_text(stop.action, outcome.entries[stop.member].name),
            outcome.stop_text(car, stop, direction),
        )
        for stop, label in zip(trip.stops, stop_labels(trip), strict=True)
    )
    shared, alone = map(
        outcome.units.distance, (trip.metres, outcome.leg_alone(car.driver, direction).metres)
    )
    return _TIMETABLE.format(direction, TRIP_NAMES[direction], shared, alone, _joined(rows))


def _alone(index: int, entry: Entry, reason: str) -> Markup:
    badge = Markup("<mark>no car</mark> ") if entry.commuter.role is Role.PASSENGER else ""
    return _ALONE.format(index, entry.name, badge, reason, entry.home.label, entry.work.label)


def _joined(parts: Iterable[Markup]) -> Markup:
    return Markup("\n").join(parts)


def _asset(name: str) -> str:
    return (files(__package__) / "page" / name).read_text(encoding="utf-8")
