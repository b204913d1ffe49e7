"""Generated members, put straight into a bot's database."""

import csv
from collections.abc import Iterable
from datetime import UTC, datetime, time

from benchmarks.harness import data_folder
from bot.core import jobs
from bot.core.public_places import public_ends
from geo.blocks import Blocks
from storage.database import Connection, Database
from storage.models.member import Commute, Hours, Member, SavedPlace
from storage.people import communities, members
from storage.people.communities import Community
from storage.queues import jobs as stored_jobs

Point = tuple[float, float]


def midday_settings() -> dict[str, str]:
    """Settings for a bot on the real clock, in a time zone where it is now midday.

    That is far from quiet hours, and the next run is the one for tomorrow.
    """
    return {"timezone": f"Etc/GMT{datetime.now(UTC).hour - 12:+d}", "run_time": "09:00"}


def commute(role: str, seats: int, home: Point, work: Point, arrive: time) -> Commute:
    """A commute on every day of the week, with a return at 17:00."""
    places = SavedPlace("1 Generated Street", "Generated Street", home), SavedPlace("Works", "Works", work)
    return Commute(role, seats, *places, frozenset(range(7)), Hours(arrive, time(17)), flex_minutes=20)


def read_commutes(name: str) -> list[Commute]:
    """The commutes of a roster in the data folder. Its places must be coordinates."""

    def point(text: str) -> Point:
        lat, lon = text.split(",")
        return float(lat), float(lon)

    with (data_folder() / "rosters" / name).open() as file:
        return [
            commute(
                it["role"],
                int(it["seats"]),
                point(it["home"]),
                point(it["work"]),
                time.fromisoformat(it["arrive"]),
            )
            for it in csv.DictReader(file)
        ]


async def add_community(
    database: Database,
    community_id: str,
    commutes: Iterable[tuple[int, Commute]],
    blocks: Blocks | None = None,
) -> None:
    """Add a community and its members, by their ids.

    With the map's `blocks` they get their public points now, as on registering, and else when the bot starts.
    """

    def add(connection: Connection) -> None:
        zone, now = midday_settings()["timezone"], datetime.now(UTC)
        communities.save(
            connection, Community(community_id, "Generated", zone, time(9), "EUR", "km", 0.15, 0)
        )
        for member_id, their_commute in listed:
            ends = public_ends(blocks, their_commute) if blocks else None
            members.save(connection, Member(member_id, "Generated", "en", their_commute, version=1), ends)
            communities.join(connection, member_id, community_id, now)

    listed = list(commutes)
    await database.commit(add)


async def trigger_evening_run(database: Database, community_id: str) -> None:
    """Make the community's scheduled run fall due now."""
    await database.commit(
        lambda connection: stored_jobs.schedule(connection, jobs.evening(community_id, datetime.now(UTC)))
    )
