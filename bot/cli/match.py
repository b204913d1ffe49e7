"""`carpool match`: its options."""

from pathlib import Path
from typing import Annotated, Any

import typer

from geo.roads.driving import Cost
from matching.commuter import Gender, Habit, ReturnCar
from matching.costs import STRANDED_WEIGHT
from matching.solvers import SOLVER_NAMES

ROSTER, SHARING, ONE_DRIVER, COSTS, FILTERS = (
    "Reading the roster",
    "Sharing",
    "One driver",
    "Costs",
    "Filters",
)


def _option(panel: str | None, metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel=panel)


def match(
    roster: Annotated[
        Path, typer.Argument(metavar="ROSTER", help="A CSV, XLSX, XLS or ODS file with one commuter a row.")
    ],
    map_file: Annotated[
        Path | None, _option(None, "FILE", "An OpenStreetMap extract; else straight lines.", "--map")
    ] = None,
    aliases: Annotated[Path | None, _option(None, "FILE", "A table with the columns alias,place.")] = None,
    as_json: Annotated[bool, _option(None, "", "Print JSON in place of the summary.", "--json")] = False,
    out: Annotated[
        Path | None, _option(None, "FILE", "Also write .html, .xlsx, .csv, .geojson or .json.")
    ] = None,
    time_limit: Annotated[float, _option(None, "SECONDS", "For the whole command.")] = 60,
    seed: Annotated[int, _option(None, "N", "For the random choices of the search.")] = 0,
    low_memory: Annotated[
        bool, _option(None, "", "Plan thousands in parts, with a weaker bound.", "--low-memory")
    ] = False,
    anonymous: Annotated[
        bool, _option(None, "", "Give only figures, with no name, id or home.", "--anonymous")
    ] = False,
    work: Annotated[str | None, _option(ROSTER, "PLACE", "The workplace, unless a row says.")] = None,
    arrive_by: Annotated[str | None, _option(ROSTER, "TIME", "The start of work, unless a row says.")] = None,
    day: Annotated[str | None, _option(ROSTER, "DAY", "The weekday to plan; else the busiest.")] = None,
    column: Annotated[
        list[str] | None, _option(ROSTER, "NAME=HEADER", 'Name a column, as home="Where do you live?".')
    ] = None,
    sheet: Annotated[list[str] | None, _option(ROSTER, "NAME", "Read this sheet; else all that fit.")] = None,
    return_car: Annotated[
        ReturnCar, _option(SHARING, "WHICH", "same, or any: a passenger may go home in another car.")
    ] = ReturnCar.SAME,
    walk: Annotated[
        float,
        _option(SHARING, "METRES", "How far passengers walk to a meeting point, unless their row says."),
    ] = 0,
    meeting_points: Annotated[
        Path | None, _option(SHARING, "FILE", "Your own meeting points: a table with the columns name,place.")
    ] = None,
    max_extra_minutes: Annotated[
        float | None, _option(SHARING, "N", "The most extra time on a trip, unless a row says.")
    ] = None,
    driver: Annotated[str | None, _option(ONE_DRIVER, "ID", "Find only this driver's best pool.")] = None,
    passengers: Annotated[
        int | None, _option(ONE_DRIVER, "C", "Exactly so many; else whatever saves most.")
    ] = None,
    solver: Annotated[str, _option(ONE_DRIVER, "NAME", f"One of {', '.join(SOLVER_NAMES)}.")] = "auto",
    cost: Annotated[
        Cost | None, _option(COSTS, "KIND", "Minimise time (the default), distance, toll or mix.")
    ] = None,
    stranded_weight: Annotated[
        float, _option(COSTS, "W", "Multiplies the cost of leaving somebody without a car alone.")
    ] = STRANDED_WEIGHT,
    avoid_tolls: Annotated[bool, _option(COSTS, "", "Nobody uses toll roads.", "--avoid-tolls")] = False,
    price_per_km: Annotated[float | None, _option(COSTS, "PRICE", "Running a car, for mix.")] = None,
    toll_per_km: Annotated[float | None, _option(COSTS, "PRICE", "A toll road, for toll and mix.")] = None,
    price_per_hour: Annotated[float | None, _option(COSTS, "PRICE", "Time at the wheel, for mix.")] = None,
    traffic: Annotated[
        str | None, _option(COSTS, "WHICH", "typical (the default), none, or a file of carpool traffic fit.")
    ] = None,
    rush_hours: Annotated[
        str | None,
        _option(COSTS, "TEXT", 'In place of typical: speed factors, as "07:00-09:30 motorway=0.6 all=0.8".'),
    ] = None,
    gender: Annotated[Gender | None, _option(FILTERS, "WHICH", "Only female, male or other.")] = None,
    age: Annotated[str | None, _option(FILTERS, "FROM-TO", "Only these ages, as 25-40.")] = None,
    no_smokers: Annotated[bool, _option(FILTERS, "", "Leave smokers out.", "--no-smokers")] = False,
    arrive: Annotated[
        str | None, _option(FILTERS, "FROM-TO", "Only those due at work then, as 07:30-08:30.")
    ] = None,
    near: Annotated[
        str | None, _option(FILTERS, "PLACE", "Only those who live near this road or place.")
    ] = None,
    near_route: Annotated[
        bool, _option(FILTERS, "", "Only those who live near the driver's own route.", "--near-route")
    ] = False,
    within: Annotated[float | None, _option(FILTERS, "METRES", "How near; 1000 unless given.")] = None,
) -> None:
    """Match a spreadsheet of commuters: everybody at once, or one driver."""
    from bot.planning.budget import Budget

    # The clock starts before the imports, which are a good part of a short limit.
    budget = Budget(time_limit)

    from bot.cli import match_request as asked

    request = asked.Request(
        roster=roster,
        settings=asked.settings_with(
            map=map_file,
            aliases=aliases,
            cost=cost,
            price_per_km=price_per_km,
            toll_per_km=toll_per_km,
            price_per_hour=price_per_hour,
            traffic=traffic,
            rush_hours=rush_hours,
        ),
        as_json=as_json,
        out=out,
        time_limit=time_limit,
        seed=seed,
        low_memory=low_memory,
        driver=driver,
        passengers=passengers,
        solver=solver,
        stranded_weight=stranded_weight,
        avoid_tolls=avoid_tolls,
        criteria=asked.Criteria(
            gender, asked.ages(age), frozenset([Habit.SMOKING] if no_smokers else []), asked.hours(arrive)
        ),
        near=near,
        near_route=near_route,
        within_metres=within,
        return_car=return_car,
        walk_metres=walk,
        meeting_points=meeting_points,
        max_extra_minutes=max_extra_minutes,
        anonymous=anonymous,
        work=work,
        arrive_by=arrive_by,
        weekday=asked.weekday(day),
        columns=asked.columns(column or []),
        sheets=sheet or [],
    )

    from bot.cli.match_run import run

    run(request, budget)
