"""Works out a board from the coming days of those who chose to be on it, and posts it."""

from collections import defaultdict
from datetime import date, time

from bot.core import jobs, workdays
from bot.core.ids import new_id
from bot.core.unit_of_work import UnitOfWork
from bot.features.board import views
from bot.features.board.views import Entry
from bot.features.communities.membership import GROUP_PREFIX
from bot.features.rides.day import Day
from locales.localizer import Localizer
from matching.commuter import Direction, Role
from storage.models.member import Hours
from storage.people import communities, members

DAYS_SHOWN = 7
KEY = "board"


async def refresh(unit: UnitOfWork, start_url: str, community_id: str, *, anew: bool) -> None:
    """`start_url` is a link that starts the bot, and lacks only its code."""
    community = await unit.read(communities.get, community_id)
    if community is None or community.group_id is None:
        return
    everybody = await unit.read(members.get_many, await unit.read(members.candidates, community.id))
    shown = {key: it.version for key, it in everybody.items() if community.id in it.preferences.boards}
    # Somebody who has just left the board must not be put back on it.
    unit.at_commit(members.require_unchanged, shown)
    today = workdays.today(community.zone, unit.now)
    entries: dict[tuple[int, Entry], list[date]] = defaultdict(list)
    changes_at = [workdays.next_occurrence(time(), community.zone, unit.now)]
    for when in (today + ahead * workdays.DAY for ahead in range(DAYS_SHOWN * bool(shown))):
        day = await Day.load(unit, community, when, shown)
        for key in shown.keys() & day.travellers.keys():
            if entry := _entry(day, key):
                entries[key, entry].append(when)
                changes_at += [at for at in day.trips(key).values() if at > unit.now]
    say = Localizer(community.language, community.zone, community.distance_unit)
    board = views.board(
        say,
        [(entry, dates) for (_, entry), dates in entries.items()],
        start_url + GROUP_PREFIX + community.id,
    )
    unit.show(community.group_id, KEY, board, copy=new_id() if anew else None, pinned=True, bulk=True)
    unit.schedule(jobs.board(community.id, min(changes_at), routine=True))


def _entry(day: Day, member_id: int) -> Entry | None:
    commute, ride = day.commute(member_id), day.rides.get(member_id)
    if ride:
        ways, seats = ride.driver.directions & day.wanted(member_id), ride.capacity - len(ride.passengers)
    else:
        ways, seats = (
            day.unbooked(member_id),
            commute.seats if day.role(member_id) is not Role.PASSENGER else 0,
        )
    hours = day.hours(member_id)
    if not ways or hours is None or (ride and seats <= 0):
        return None
    left = Hours(
        hours.arrive if Direction.TO_WORK in ways else None,
        hours.leave if Direction.TO_HOME in ways else None,
    )
    home, work = day.public_places(member_id)
    return Entry(home.area, work.area, left, seats)
