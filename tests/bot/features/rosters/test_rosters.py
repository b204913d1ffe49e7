"""From the organiser's spreadsheet to members."""

import csv
import io

import openpyxl
import pytest

from bot.features.rosters.forecast import clusters
from bot.roster.reading import Entry
from geo.place import Place, Point
from matching.commuter import Commuter
from storage.people import members, roster_rows
from storage.people.communities import EVERYONE
from tests.bot.features.steps import has_offer, on_sqlite_only
from tests.bot.town import WORK, ask

SURVEY = f"""Timestamp,Your name,Where do you live?,Which site?,Can you drive?,Working hours,Never with
2026/12/01 14:03:11,Dan Drover,Westfield Park and Ride,{WORK},Yes,8 to 5,
2026/12/01 14:04:11,=Mei Marsh,Market Square,{WORK},No,08:00-17:00,
2026/12/01 14:05:11,Tom Tanner,Qwertyuiop,{WORK},No,08:00-17:00,Dan
"""
# Nobody in it could share, so no solver is started.
RIDERS = f"""name,role,home,work,arrive,leave
Ana,passenger,Town Hall,{WORK},8,17
Bo,passenger,Market Square,{WORK},8,17
"""


async def links_for(town, text, tap="Make the links"):
    await town.admin.send_document("staff.csv", text.encode())
    await town.admin.tap(tap)
    rows = csv.DictReader(io.StringIO(town.admin.last_message.document.content.decode("utf-8-sig")))
    return [row["Invitation link"] or row["Remark"] for row in rows]


async def joined(town, link, name="Sam"):
    await (phone := town.phone(name)).open_link(link)
    await phone.tap("Join")
    return phone


async def test_a_survey_becomes_links_with_one_tap_and_each_joins_with_one(town):
    dan, mei, tom = await links_for(town, SURVEY)
    preview = next(it.text for it in town.admin.messages if "Home ←" in it.text)
    assert "Home ← “Where do you live?”" in preview
    assert "Hours ← “Working hours”" in preview
    assert "2 of 2 would share a car" in preview
    assert "'=Mei Marsh" in town.admin.last_message.document.content.decode()

    driver = await joined(town, dan, "Dan")
    await (passenger := town.phone("Mei")).open_link(mei)
    assert "Home: Market Square" in passenger.last_message.text
    assert "open community" not in passenger.last_message.text
    await ask(driver)
    assert not has_offer(driver)

    await passenger.tap("Join")
    assert any("You have joined the open community" in it.text for it in passenger.messages)
    await ask(driver)
    assert has_offer(driver)

    await (blocker := town.phone("Tom")).open_link(tom)
    await blocker.send("Town Hall")
    for answer in ("mon-fri", "20"):
        await blocker.send(answer)
    await ask(blocker)
    assert "No car for Tue 22 Dec" in blocker.last_message.text


@on_sqlite_only
async def test_a_link_works_for_one_person_once_and_unused_rows_expire(town):
    ana, bo = await links_for(town, RIDERS)
    await (first := town.phone()).open_link(ana)
    await (second := town.phone()).open_link(ana)
    assert "has been used" in second.last_message.text

    await first.tap("Join")
    await first.open_link(ana)
    assert "has been used" in first.last_message.text

    await (slow := town.phone()).open_link(bo)
    await town.later(days=32)
    await slow.tap("Join")
    assert await town.database.read(members.get, slow.id) is None
    assert [it.answers for it in await town.database.read(roster_rows.of_community, EVERYONE)] == [None]


@on_sqlite_only
async def test_a_second_upload_updates_the_first(town):
    ana, bo, leaver = await links_for(town, RIDERS + f"Cy,passenger,Town Hall,{WORK},9,17\n")
    await joined(town, ana)

    assert await links_for(town, RIDERS.replace("Market Square", "Central Station")) == ["Has joined", bo]

    await (phone := town.phone()).open_link(bo)
    assert "Home: Central Station" in phone.last_message.text
    await phone.open_link(leaver)
    assert "has expired" in phone.last_message.text


@on_sqlite_only
async def test_a_workbook_that_leaves_doubts_is_corrected_with_buttons(town):
    book = openpyxl.Workbook()
    for row in (["Who", "Role", "Abode", "Arrive"], ["Ana", "passenger", "Town Hall", "08:00"]):
        book.active.append(row)
    book.save(file := io.BytesIO())

    await town.admin.send_document("staff.xlsx", file.getvalue())
    await town.admin.tap("Abode")
    await town.admin.send(WORK)
    assert "nobody would get a ride home" in town.admin.last_message.text
    for label in ("Correct a column", "Departure"):
        await town.admin.tap(label)
    await town.admin.send("17:00")
    await town.admin.tap("Make the links")

    _, row = openpyxl.load_workbook(io.BytesIO(town.admin.last_message.document.content)).active.values
    await (phone := town.phone()).open_link(row[4])
    assert f"Home: Town Hall\nWork: {WORK}\nDays: Mon–Fri\nHours: 08:00–17:00" in phone.last_message.text


@on_sqlite_only
async def test_a_file_that_is_no_roster_is_refused_and_only_an_organisers_is_read(town):
    await town.admin.send_document("photo.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)))
    await town.phone().send_document("staff.csv", RIDERS.encode())

    assert "the roster photo.png" in town.admin.last_message.text
    assert len([it for it in town.telegram.calls if it.method == "getFile"]) == 1


@pytest.mark.parametrize(("cars", "sizes"), [(2, [6]), (11, [15, 15]), (40, [15, 15, 15])])
def test_clusters_are_whole_cars_from_one_side_of_town(cars, sizes):
    def entry(car):
        home, work = (Place("", "", Point(lat, 0)) for lat in (50 + car % 2 + car / 1e4, 49))
        return Entry(car, "", Commuter(str(car), home.point, work.point, 28_800), home, work)

    found = clusters([[entry(car)] * 3 for car in range(cars)])

    assert [len(it) for it in found] == sizes
    assert cars == 2 or all(len({entry.row % 2 for entry in it}) == 1 for it in found)
