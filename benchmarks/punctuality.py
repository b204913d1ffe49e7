"""A month of the real bot, on a moved clock, in a town whose roads are slower than typical traffic."""

import argparse
import asyncio
import random
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
from pydantic import SecretStr

from benchmarks.generated_members import read_commutes
from benchmarks.harness import Scorecard, data_folder, print_table
from bot.app import Carpool
from bot.core.clock import JumpingClock
from bot.core.context import AppContext
from bot.core.region import Region, open_region
from bot.core.settings import Settings
from bot.local.server import LocalTelegram
from bot.telegram.transport.service import Service
from geo.traffic import TYPICAL
from matching.commuter import STOP_SECONDS
from storage.database import Connection, Database
from storage.models.member import Member
from storage.models.ride import Ride, Seat, SeatState, SharedTrip
from storage.people import communities, members
from storage.rides import rides

FIRST_MONDAY = date(2027, 3, 1)
WEEKS = 4
MEMBERS = 60
ORGANISER_ID = 10_000
# Standard deviations of the logarithm of a drive's time: what a whole day shares, and each car's own luck.
DAY_SPREAD, CAR_SPREAD = 0.08, 0.2
TAPPING_SHARE, FORGETFUL_SHARE = 0.7, 0.1


class Press(NamedTuple):
    at: datetime
    member_id: int
    data: str


class Arrival(NamedTuple):
    """One car at work. `spare_seconds` are those of its member who had the fewest."""

    week: int
    spare_seconds: float
    error_seconds: float


@dataclass
class Town:
    """What really happens on the roads, of which the bot knows only what is tapped."""

    region: Region
    slowness: float
    luck: random.Random
    habits: random.Random
    prankster_id: int | None = None

    def drive(self, trip: SharedTrip, day_factor: float) -> dict[int, datetime]:
        """When the car is at each stop, by position. It leaves on time, and waits for a pickup's time."""
        stops = sorted(
            stop
            for visit in trip.visits
            for stop in zip(
                visit.order, (visit.origin.point, visit.destination.point), (visit.gets_in, None), strict=True
            )
        )
        start = trip.starts
        driving = TYPICAL.driving_at(start.hour * 3600 + start.minute * 60, start.weekday())
        seconds = self.region.roads.table([point for _, point, _ in stops], "time", driving=driving).seconds
        factor = self.slowness * day_factor * self.luck.lognormvariate(0, CAR_SPREAD)
        times = {0: start}
        for row, ((before, here, promised), (position, there, _)) in enumerate(pairwise(stops)):
            standing = STOP_SECONDS if before and here != there else 0
            leaves = max(times[before], promised or start) + timedelta(seconds=standing)
            times[position] = leaves + timedelta(seconds=factor * seconds.item(row, row + 1))
        return times

    def presses(self, ride: Ride, trip: SharedTrip, times: dict[int, datetime]) -> Iterator[Press]:
        """The driver's taps: mostly a little late, often none, and now and then long after."""
        about, driver_id = f"{ride.driver.id}:{trip.direction}", ride.driver_id
        self.prankster_id = self.prankster_id or driver_id
        left = times[0] + timedelta(seconds=self.habits.gauss(0, 40))
        arrived = times[max(times)] + timedelta(seconds=self.habits.expovariate(1 / 40))
        if driver_id == self.prankster_id:
            arrived = times[0] + (arrived - times[0]) * 0.3
        elif self.habits.random() > TAPPING_SHARE:
            return
        elif self.habits.random() < FORGETFUL_SHARE:
            arrived += timedelta(minutes=self.habits.uniform(5, 60))
        yield Press(left, driver_id, f"signal:{about}:way")
        yield Press(arrived, driver_id, f"arrived:{about}")


def _add_members(connection: Connection, now: datetime) -> None:
    for member_id, commute in enumerate(read_commutes("porto-1000-one-site.csv")[:MEMBERS], start=1):
        weekdays = replace(commute, days=frozenset(range(5)))
        members.save(connection, Member(member_id, "Generated", "en", weekdays, version=1))
        communities.join(connection, member_id, communities.EVERYONE, now)


def _open_rides(connection: Connection) -> list[Ride]:
    found = {it.driver_id: it for key in range(1, MEMBERS + 1) for it in rides.open_for(connection, key)}
    return [found[key] for key in sorted(found)]


def _arrival(week: int, trip: SharedTrip, times: dict[int, datetime]) -> Arrival:
    spare = min(visit.due - times[visit.order[1]] for visit in trip.visits if visit.due)
    return Arrival(week, spare.total_seconds(), (times[max(times)] - trip.ends).total_seconds())


async def _month(town: Town, map_file: Path, *, tapping: bool) -> tuple[list[Arrival], str]:
    """Every car to work, and the organiser's panel at the end."""
    clock = JumpingClock(datetime.combine(FIRST_MONDAY - timedelta(days=1), time(12), UTC))
    arrivals = []
    with TemporaryDirectory() as folder:
        async with LocalTelegram(clock) as telegram, await Database.open(Path(folder, "db")) as database:
            settings = Settings.model_construct(
                telegram_bot_token=SecretStr(telegram.token),
                telegram_api_url=telegram.url,
                database=str(Path(folder, "db")),
                map=map_file,
                admins=frozenset({ORGANISER_ID}),
                run_seconds=2,
                days_ahead=0,
                send_rate=0,
                chat_rate=0,
                flood_rate=0,
            )
            async with Service(AppContext(settings, town.region, database, clock), Carpool()) as service:
                telegram.settle = service.settle
                phones = {
                    key: telegram.phone(key, "Generated", started=True) for key in range(1, MEMBERS + 1)
                }
                await database.commit(lambda connection: _add_members(connection, clock.now()))
                for days in (days for days in range(7 * WEEKS) if days % 7 < 5):
                    eve = FIRST_MONDAY + timedelta(days=days - 1)
                    clock.jump_to(datetime.combine(eve, time(19, 1), UTC))
                    await service.settle()
                    while seat := _first_offered(await database.read(_open_rides)):
                        await phones[seat.member_id].press(f"accept:{seat.id}:{seat.revision}")
                    presses: list[Press] = []
                    day_factor = town.luck.lognormvariate(0, DAY_SPREAD)
                    for ride in await database.read(_open_rides):
                        for trip in ride.trips if ride.agreed else ():
                            times = town.drive(trip, day_factor)
                            presses += town.presses(ride, trip, times) if tapping else ()
                            if trip.visits[0].due:
                                arrivals.append(_arrival(days // 7 + 1, trip, times))
                    for press in sorted(presses):
                        clock.jump_to(press.at)
                        await phones[press.member_id].press(press.data)
                    clock.jump_to(
                        max(clock.now(), datetime.combine(eve + timedelta(days=1), time(18, 55), UTC))
                    )
                    await service.settle()
                organiser = telegram.phone(ORGANISER_ID, "Organiser")
                await organiser.send("/admin")
                return arrivals, organiser.last_message.text


def _first_offered(found: Sequence[Ride]) -> Seat | None:
    return next((seat for ride in found for seat in ride.taken if seat.state is SeatState.OFFERED), None)


def _on_time(arrivals: list[Arrival]) -> float:
    return float(np.mean([it.spare_seconds >= 0 for it in arrivals]))


def _row(week: int, arrivals: list[Arrival]) -> tuple[object, ...]:
    error = np.median([it.error_seconds for it in arrivals]) / 60
    spare = np.mean([it.spare_seconds for it in arrivals]) / 60
    return week, len(arrivals), f"{_on_time(arrivals):.0%}", f"{error:+.1f} min", f"{spare:+.1f} min"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--slowness", type=float, default=1.5, help="real times over typical ones")
    parser.add_argument("--seed", type=int, default=1)
    chosen = parser.parse_args()
    map_file = data_folder() / "maps" / "porto-metro.osm.pbf"
    region, scorecard = open_region(Settings.model_construct(map=map_file)), Scorecard()
    for tapping, title in ((False, "Nobody taps"), (True, "Drivers tap, carelessly")):
        town = Town(region, chosen.slowness, random.Random(chosen.seed), random.Random(-chosen.seed))
        arrivals, panel = asyncio.run(_month(town, map_file, tapping=tapping))
        weeks = [_row(week, [it for it in arrivals if it.week == week]) for week in range(1, WEEKS + 1)]
        header = ["week", "cars to work", "on time", "median arrival against the card", "mean time to spare"]
        print_table(title, header, weeks)
    print(f"\nThe organiser's panel:\n\n{panel}")
    share = _on_time([it for it in arrivals if it.week > WEEKS / 2])
    scorecard.record(
        "cars on time in weeks 3 and 4", target="87% or more", measured=f"{share:.0%}", met=share >= 0.87
    )
    return scorecard.finish()


if __name__ == "__main__":
    sys.exit(main())
