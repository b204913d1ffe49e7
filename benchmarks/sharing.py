"""What a second car and a short walk save, and what they ask of drivers."""

import sys
from collections.abc import Sequence
from statistics import median
from typing import Any, NamedTuple

import numpy as np

from benchmarks.community import Run, command, files_of, people_of
from benchmarks.harness import Scorecard, print_table
from bot.planning.network import build_network
from bot.planning.routing import Routing
from geo import open_map
from geo.roads.driving import Cost
from geo.traffic import open_traffic
from matching.commuter import DAY_SECONDS, Direction, Role

ANY_CAR, WALK, LIMITED = ("--return-car", "any"), ("--walk", "400"), ("--max-extra-minutes", "10")
LEAST_SAVED = {"porto-1000-both-ways": 0.31, "porto-1000-one-site-both-ways": 0.53}
MOST_GAP, LEAST_GAIN_FROM_WALKING = 0.03, 0.025
WALKING_ROSTERS = ("porto-1000", "porto-1000-one-site")
SECONDS, WALKING_SECONDS = 10, 20
TRIPS = {Direction.TO_WORK: "stops", Direction.TO_HOME: "return_stops"}


class Case(NamedTuple):
    roster: str
    traffic: str
    flags: Sequence[str] = ()

    @property
    def seconds(self) -> int:
        return WALKING_SECONDS if WALK[0] in self.flags else SECONDS


def describe(case: Case, run: Run) -> list[str]:
    """A row of the table. Extra minutes are those of each trip with a passenger, stops included."""
    people = {it.id: it for it in people_of(case.roster)}
    routing = Routing(Cost.DISTANCE, traffic=open_traffic(case.traffic))
    drivers = [people[car["driver"]] for car in run.cars]
    network = build_network(drivers, open_map(files_of(case.roster)[1]), routing)
    extra = [
        (_clock(stops[-1]) - _clock(stops[0]) - network.alone(driver, way).seconds) / 60
        for driver, car in zip(drivers, run.cars, strict=True)
        for way, name in TRIPS.items()
        if len(stops := car.get(name, ())) > 2
    ]
    carried = {stop["member"] for car in run.cars for stop in car["stops"]}
    carless = [key in carried for key, it in people.items() if it.role is Role.PASSENGER]
    return [
        case.roster,
        case.traffic,
        " ".join(case.flags),
        f"{run.seconds:.1f} s",
        f"{run.saved:.1%}",
        f"{run.gap:.1%}",
        f"{median(extra):.1f}, {np.quantile(extra, 0.9):.1f}",
        f"{np.mean(carless):.0%}",
    ]


def _clock(stop: dict[str, Any]) -> int:
    hour, minute, second = map(int, stop["time"].split(":"))
    return int(stop.get("day", 0)) * DAY_SECONDS + 3600 * hour + 60 * minute + second


def main() -> int:
    cases = [
        Case(roster, traffic, flags)
        for traffic in ("none", "typical")
        for rosters, choices in ((LEAST_SAVED, [(), ANY_CAR]), (WALKING_ROSTERS, [(), WALK]))
        for roster in rosters
        for flags in choices
    ]
    cases += [Case(roster, "typical", (*ANY_CAR, *WALK, *LIMITED)) for roster in LEAST_SAVED]
    for traffic in ("none", "typical"):
        # Importing the map and its paths, preparing traffic and compiling are not what is measured.
        command(next(iter(LEAST_SAVED)), 0.1, traffic, WALK)
    runs = {case: command(case.roster, case.seconds, case.traffic, case.flags) for case in cases}
    header = ["roster", "traffic", "flags", "took", "saved", "above bound"]
    header += ["drivers' extra minutes: median, 9 in 10", "without a car, served"]
    print_table("Sharing", header, (describe(*it) for it in runs.items()))
    card = Scorecard()
    for roster, least in LEAST_SAVED.items():
        run = runs[Case(roster, "none", ANY_CAR)]
        card.record(
            f"{roster}, any car home",
            target=f"{least:.0%} saved, within {MOST_GAP:.0%} of the bound, in {SECONDS} s",
            measured=f"{run.saved:.1%}, within {run.gap:.1%}, in {run.seconds:.1f} s",
            met=run.saved >= least and run.gap <= MOST_GAP and run.seconds <= SECONDS,
        )
    for roster in WALKING_ROSTERS:
        run = runs[Case(roster, "none", WALK)]
        gain = run.saved - runs[Case(roster, "none")].saved
        card.record(
            f"{roster}, walking 400 m",
            target=f"{100 * LEAST_GAIN_FROM_WALKING:.1f} points more saved, in {WALKING_SECONDS} s",
            measured=f"{100 * gain:.1f}, in {run.seconds:.1f} s",
            met=gain >= LEAST_GAIN_FROM_WALKING and run.seconds <= WALKING_SECONDS,
        )
    return card.finish()


if __name__ == "__main__":
    sys.exit(main())
