"""What public points cost a town: `python -m benchmarks.privacy`."""

import asyncio
from collections.abc import Sequence
from contextlib import nullcontext
from datetime import date, time
from unittest.mock import patch

import numpy as np

from benchmarks.harness import data_folder, print_table
from benchmarks.late_answers.people import Person, generate_people, moment
from benchmarks.late_answers.town import StillClock, running_bot
from bot.core.region import Region, open_region
from bot.core.settings import Settings
from bot.features.rides.day import Day
from bot.local.demo.chat_actions import newest_button, register
from bot.roster.reading import read_roster
from bot.telegram.buttons import Verb
from geo.blocks import blur
from geo.sphere import metres_between
from storage.models.ride import Ride, SeatState, Visit
from storage.people.communities import EVERYONE
from storage.rides import rides

MONDAY, TUESDAY = date(2027, 3, 1), date(2027, 3, 2)


def block_rows(region: Region, people: Sequence[Person]) -> list[tuple[str, str]]:
    pairs = [(it.commute.home, region.blocks.of_home(it.commute.home).point) for it in people]
    metres = [float(metres_between(*it)) for it in pairs]
    return [
        ("homes in a widened block", f"{np.mean([blur(a) != blur(b) for a, b in pairs]):.0%}"),
        ("door to public point, median and most", f"{np.median(metres):.0f} m, {max(metres):.0f} m"),
    ]


async def one_evening(region: Region, settings: Settings, people: Sequence[Person]) -> list[object]:
    """Everybody accepts what the evening run offers."""
    clock = StillClock(moment(MONDAY, time(18)))
    async with running_bot(region, settings, clock) as (telegram, database):
        phones = [telegram.phone(it.id, f"Generated{it.id}") for it in people]
        for phone, person in zip(phones, people, strict=True):
            await register(phone, person.commute)
        clock.at = moment(MONDAY, settings.run_time)
        await telegram.settle()
        offered = await database.read(rides.of_community, EVERYONE, TUESDAY, TUESDAY)
        pressed = set[str]()
        while offers := [
            (phone, it)
            for phone in phones
            if (it := newest_button(phone, Verb.ACCEPT)) and it.data not in pressed
        ]:
            for phone, button in offers:
                pressed.add(button.data)
                await button.press(phone)
        found = await database.read(rides.of_community, EVERYONE, TUESDAY, TUESDAY)
    return _cells(offered, found)


def _cells(offered: Sequence[Ride], found: Sequence[Ride]) -> list[object]:
    agreed = [it for it in found if it.agreed]
    first = {(it.id, key): visit for it in offered for key, visit in _pickups(it)}
    moved = [
        abs(visit.gets_in - first[it.id, key].gets_in).total_seconds() / 60
        for it in agreed
        for key, visit in _pickups(it)
        if (it.id, key) in first
    ]
    return [
        len({seat.member_id for it in agreed for seat in it.agreed[1:]}),
        len(agreed),
        sum(any(trip.provisional for trip in it.trips) for it in agreed),
        sum(seat.state is SeatState.WITHDRAWN for it in found for seat in it.seats[1:]),
        f"{np.median(moved):.1f}, {np.percentile(moved, 95):.1f}",
    ]


def _pickups(ride: Ride) -> list[tuple[tuple[str, int], Visit]]:
    return [((trip.direction, it.member_id), it) for trip in ride.trips for it in trip.visits[1:]]


async def main() -> None:
    folder = data_folder()
    settings = Settings.model_construct(
        map=folder / "maps" / "newport-wales.osm.pbf",
        aliases=folder / "rosters" / "newport-aliases.csv",
        days_ahead=0,
    )
    region = open_region(settings)
    roster = read_roster(
        folder / "rosters" / "newport-120.csv", region.geocoder(region.aliases), reaches=region.roads.reaches
    )
    people = generate_people(roster.commuters, [TUESDAY], seed=1)
    print_table("Blocks", ["measure", "newport-120"], block_rows(region, people))
    rows = []
    for name, doors_shown in (("public points", False), ("doors, with no privacy", True)):
        with patch.object(Day, "public_places", Day.doors) if doors_shown else nullcontext():
            rows.append([name, *await one_evening(region, settings, people)])
    header = [
        "passengers",
        "cars",
        "cars on agreed times",
        "seats called off",
        "pickup moves, min: median, p95",
    ]
    print_table("One evening", ["planned between", *header], rows)


if __name__ == "__main__":
    asyncio.run(main())
