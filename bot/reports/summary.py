"""The plan as text for a terminal. The totals come last, where they stay on the screen."""

from collections import Counter
from collections.abc import Iterator

from bot.reports.anonymous import anonymous_summary
from bot.reports.figures import figures, headline, remarks
from bot.reports.outcome import Outcome, trips_of
from bot.reports.text import TRIP_NAMES, action_text, short_clock
from bot.roster.reading import Skipped
from bot.summaries.tables import printable
from matching.car import Car

MOST_PEOPLE_LISTED = 200


def summary(outcome: Outcome, *, saved: bool = False) -> str:
    """Everybody is listed, unless they are too many or the whole plan was `saved` to a file."""
    listed = outcome.driver is not None or (len(outcome.entries) <= MOST_PEOPLE_LISTED and not saved)
    blocks = [_timetable(outcome, *numbered) for numbered in enumerate(outcome.plan.cars, 1) if listed]
    blocks += [_alone(outcome) if listed else _causes(outcome), _skipped(outcome), _totals(outcome)]
    if not (listed or saved):
        blocks.append(iter(["Add --out plan.html or --out plan.xlsx for every car's timetable."]))
    return "\n\n".join(filter(None, ("\n".join(map(printable, block)) for block in blocks)))


def anonymous_text(outcome: Outcome) -> str:
    told = anonymous_summary(outcome)
    return "\n".join([told.headline, *(_figure_line(*it) for it in told.figures), *told.notes])


def _figure_line(name: str, value: str, detail: str) -> str:
    return f"  {name:17} {value:14} {detail}"


def skipped_line(skipped: Skipped) -> str:
    member = f" ({skipped.name})" if skipped.name else ""
    return printable(f"Row {skipped.row}{member}: {skipped.reason}")


def _timetable(outcome: Outcome, number: int, car: Car) -> Iterator[str]:
    for direction, trip in trips_of(car):
        distance = outcome.units.distance
        alone = outcome.leg_alone(car.driver, direction)
        yield (
            f"Car {number}, {TRIP_NAMES[direction].lower()}: "
            f"{distance(trip.metres)}, against {distance(alone.metres)} for the driver alone"
        )
        actions = [action_text(stop.action, outcome.entries[stop.member].name) for stop in trip.stops]
        width = max(map(len, actions))
        for stop, what in zip(trip.stops, actions, strict=True):
            yield f"  {short_clock(stop.time)}  {what:{width}}  {outcome.stop_text(car, stop, direction)}"


def _alone(outcome: Outcome) -> Iterator[str]:
    if outcome.alone:
        yield "Alone"
    for member, reason in outcome.alone.items():
        yield f"  {outcome.entries[member].name}: {reason}"


def _causes(outcome: Outcome) -> Iterator[str]:
    if outcome.alone:
        yield "Alone"
    causes = Counter(reason.partition(".")[0] for reason in outcome.alone.values())
    yield from (f"  {count:5,}  {cause}" for cause, count in causes.most_common())


def _skipped(outcome: Outcome) -> Iterator[str]:
    if outcome.skipped:
        yield "Skipped"
    yield from (f"  {skipped_line(skipped)}" for skipped in outcome.skipped)


def _totals(outcome: Outcome) -> Iterator[str]:
    yield headline(outcome)
    yield from (_figure_line(*it) for it in figures(outcome))
    yield from remarks(outcome)
