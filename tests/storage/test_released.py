"""What each release stored must still open, whole."""

import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from tests.bot.town import choose, open_town

RELEASED = Path(__file__).parent / "released"


def restored(release, folder):
    with closing(sqlite3.connect(folder / "carpool.db")) as connection:
        connection.executescript((RELEASED / f"{release}.sql").read_text(encoding="utf-8"))
        # The local Telegram numbers its updates afresh, and they must not be taken for repeats.
        connection.executescript("DELETE FROM inbox")
    return folder / "carpool.db"


async def test_members_carry_on_where_the_first_release_left_them(tmp_path):
    async with open_town(restored("0.1.0", tmp_path), datetime(2026, 12, 22, 18, 5, tzinfo=UTC)) as town:
        driver, passenger, newcomer = (
            town.telegram.phone(key, "Anybody", started=True) for key in (100, 101, 102)
        )

        await passenger.press("accept:PL0Fd4gXG7FH:0")
        assert "Mei Marsh has accepted" in driver.last_message.text
        await newcomer.send_location(54.70, 2.10)
        assert "Step 4 of 7" in newcomer.last_message.text
        for path, kept in {
            ("/balance",): "You owe Dan Drover",
            ("/stats",): "Days as a passenger: 1",
            ("/week",): "Mon 28 Dec: day off",
            ("/profile", "Preferences"): "Smoke-free cars only",
            ("/profile", "My places"): "Gym",
            ("/profile", "Communities"): "Acme",
        }.items():
            await choose(passenger, *path)
            assert kept in passenger.last_message.text
