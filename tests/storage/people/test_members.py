from datetime import UTC, datetime, time

from benchmarks.generated_members import commute
from bot.features.rides.day import MOST_CANDIDATES
from storage.database import Database
from storage.models.member import Member
from storage.people import communities, members


async def test_a_request_weighs_the_thousand_nearest_members(sqlite_target):
    def north(steps):
        return commute("passenger", 1, (50 + steps / 1e4, 0), (50, 0.1), time(8))

    def add(connection):
        communities.save(connection, communities.Community("all", "", "UTC", time(19), "EUR", "km", 0, 0))
        for key in range(1, 1006):
            members.save(connection, Member(key, "Generated", "en", north(1006 - key), version=1))
            communities.join(connection, key, "all", datetime.now(UTC))

    async with await Database.open(sqlite_target) as database:
        await database.commit(add)
        nearest = await database.read(
            members.nearest_candidates, ["all"], members.Ends((50, 0), (50, 0.1)), MOST_CANDIDATES
        )

    assert nearest == list(range(1005, 5, -1))
