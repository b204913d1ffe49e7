"""Offers and near misses in communities of five: `python -m benchmarks.small_communities`."""

import asyncio
from collections import Counter
from collections.abc import Sequence
from datetime import date, time

from benchmarks.harness import data_folder, print_table
from benchmarks.late_answers.people import Person, generate_people, moment
from benchmarks.late_answers.town import StillClock, running_bot
from bot.core.region import Region, open_region
from bot.core.settings import Settings
from bot.local.demo.chat_actions import find_button, newest_button, register
from bot.local.phone import Phone
from bot.roster.reading import read_roster
from bot.telegram.buttons import Verb
from storage.database import Database
from storage.rides import rides

COMMUNITIES, SIZE = 12, 5
MONDAY, TUESDAY = date(2027, 3, 1), date(2027, 3, 2)
ROWS = {
    "offered": "in a ride once all have asked, and accepted what came",
    "proposed": "of the rest, shown a proposal: their own tap, or a request from another",
    "after one": "in a ride after one tap on each such proposal, in turn",
    "after two": "in a ride after a second round, for the misses where both must give",
}


async def _accept_all(phones: Sequence[Phone], pressed: set[str]) -> None:
    while open_offers := [
        (phone, it)
        for phone in phones
        if (it := newest_button(phone, Verb.ACCEPT)) and it.data not in pressed
    ]:
        phone, button = open_offers[0]
        pressed.add(button.data)
        await button.press(phone)


async def _ask(phone: Phone) -> None:
    await phone.press(f"{Verb.MATCH_SIZE}:{TUESDAY}:")


async def _riding(database: Database, phones: Sequence[Phone]) -> set[int]:
    found = [ride for phone in phones for ride in await database.read(rides.open_for, phone.id)]
    return {seat.member_id for ride in found if ride.date == TUESDAY for seat in ride.agreed}


async def one_community(region: Region, settings: Settings, people: Sequence[Person]) -> Counter[str]:
    counts, pressed = Counter[str](), set[str]()
    async with running_bot(region, settings, StillClock(moment(MONDAY, time(18)))) as (telegram, database):
        phones = [telegram.phone(it.id, f"Generated{it.id}") for it in people]
        for phone, person in zip(phones, people, strict=True):
            await register(phone, person.commute)
        for phone in phones:
            await _ask(phone)
            await _accept_all(phones, pressed)
        riding = await _riding(database, phones)
        counts["offered"] = len(riding)
        counts["proposed"] = sum(
            bool(newest_button(it, Verb.CONCEDE)) for it in phones if it.id not in riding
        )
        for row in ("after one", "after two"):
            for phone, button in [(it, newest_button(it, Verb.CONCEDE)) for it in phones]:
                if button and find_button(button.message, Verb.CONCEDE):
                    await button.press(phone)
                    await _accept_all(phones, pressed)
            counts[row] = len(await _riding(database, phones))
    return counts


async def main() -> None:
    folder = data_folder()
    settings = Settings.model_construct(
        map=folder / "maps" / "newport-wales.osm.pbf", aliases=folder / "rosters" / "newport-aliases.csv"
    )
    region = open_region(settings)
    roster = read_roster(
        folder / "rosters" / "newport-120.csv", region.geocoder(region.aliases), reaches=region.roads.reaches
    )
    people = generate_people(roster.commuters, [TUESDAY], seed=1)
    halves = []
    for start in (0, COMMUNITIES * SIZE):
        groups = (people[first : first + SIZE] for first in range(start, start + COMMUNITIES * SIZE, SIZE))
        halves.append(sum([await one_community(region, settings, it) for it in groups], Counter()))
    rows = [(name, *(it[key] for it in halves)) for key, name in ROWS.items()]
    print_table("Twelve communities of five", ["members", "rows 1 to 60", "rows 61 to 120"], rows)


if __name__ == "__main__":
    asyncio.run(main())
