import io
import zipfile
from datetime import time, timedelta

import openpyxl
import pytest

from bot.roster import sheets
from bot.roster.reading import read_roster
from geo.addresses import Geocoder
from matching.commuter import Commuter, Gender, Habit, Role
from tests.geo.addresses.sketch import at

CLEAN = """id,role,seats,home,work,arrive,leave,flex_minutes,same_gender
Ana,driver,2,12 High Street,"51.501, -2.99",08:30,17:00,15,yes
Bo,passenger,0,"1 Church Lane, Eastwick","51.501, -2.99",22:00,06:00,,no
"""
WORK = (51.501, -2.99)
ANA = Commuter("Ana", at(200, 10), WORK, 30_600, 61_200, Role.DRIVER, 2, flex_seconds=900, same_gender=True)
BO = Commuter("Bo", at(6000, 10), WORK, 79_200, 108_000, Role.PASSENGER, 0)
HEADER = "id,home,work,arrive"


@pytest.fixture
def read(saved, geocoder):
    return lambda content, encoding="utf-8", **options: read_roster(
        saved(content, encoding), geocoder, **options
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_unicode_however_saved(read, encoding, line_end):
    roster = read(CLEAN.replace("\n", line_end), encoding)

    assert (roster.commuters, roster.skipped) == ((ANA, BO), ())
    assert list(map(str, roster.notes)) == [
        "row 2: same_gender is asked for and no gender is given, so they share with nobody"
    ]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["José"]),
        ("cp1252", ["João", "Søren", "Müller", "O’Neil"]),
        ("cp1251", ["Иван"]),
        ("cp1251", ["Пётр Ильин", "ОЛЬГА"]),
        ("cp1251", [f"{name} {number}" for number in range(9) for name in ("Мария Петрова", "Олег Сидоров")]),
        ("gbk", ["王伟"]),
        ("gbk", ["李娜", "张敏", "刘鑫"]),
        ("gbk", [f"{name}{number}" for number in range(9) for name in ("王秀英", "陈建国", "赵丽")]),
        ("big5", ["陳怡君", "林志豪"]),
        ("cp1250", ["Łukasz", "Dvořák"]),
        ("cp1254", ["Ayşe Yılmaz", "Doğan"]),
        ("mac_roman", ["José", "Müller"]),
    ],
)
def test_code_pages_are_recognised_from_a_few_names_and_the_guess_is_told(read, encoding, names):
    roster = read("\n".join([HEADER, *(f"{name},12 High St,WGH,8" for name in names)]), encoding)

    assert [commuter.id for commuter in roster.commuters] == names
    assert "was read as" in roster.notes[0].text


@pytest.mark.parametrize(
    "content",
    [
        "Staff carpool; spring\n\n;;\n"
        " Arrival time ;HOME ADDRESS;Name;Work Latitude;work_lng;Type;Free seats;"
        "Departure;Flex (min);Same sex\n"
        "8.30;12 high st;Ana;51,501;-2,99;Driver;2,0;5 PM;15 min;Sí\n;;;;\n"
        "10pm;1 Church Ln, Eastwick;Bo;51,501;-2,99;RIDER;none;6am;n/a;FALSE\n\n",
        "id\trole\tseats\tstreet\tcity\twork\tarrive\tleave\tflex\tsame gender\t\n"
        "Ana\tdriver\t2\t12 High Street\t\t51.501 -2.99\t0830\t1700\t0:15\tx\t\n"
        "Bo\tpassenger\t0\t1 Church Lane\tEastwick\t51.501 -2.99\t2200\t0600\n",
        "sep=,\n"
        + CLEAN.replace(",", ", ").replace("\nBo", "\n" + CLEAN.split()[0].replace(",", ", ") + "\nBo"),
        CLEAN.replace("Lane, Eastwick", "Lane\nEastwick") + "\x1a",
    ],
    ids=["semicolons", "tabs", "repeated header", "line break in a cell"],
)
def test_an_ordinary_file_gives_the_same_commuters_as_a_clean_one(read, content):
    roster = read(content)

    assert (roster.commuters, roster.skipped) == ((ANA, BO), ())


def test_a_workbook_with_time_cells_behind_a_cover_sheet(read):
    workbook = openpyxl.Workbook()
    workbook.active.append(["How to fill this in"])
    sheet = workbook.create_sheet()
    sheet.append(["Commuters"])
    sheet.append([])
    sheet.append([None, *CLEAN.split()[0].split(",")])
    sheet.append([None, "Ana", "driver", 2.0, "12 High St", "51.501, -2.99", time(8, 30), 17 / 24, 15, True])
    sheet.append(
        [None, "Bo", "passenger", 0, "1 Church Lane, Eastwick", "51.501, -2.99", 22, timedelta(hours=6)]
    )
    workbook.save(file := io.BytesIO())

    roster = read(file.getvalue())

    assert roster.commuters == (ANA, BO)
    assert [entry.row for entry in roster.entries] == [4, 5]


def test_further_columns_carry_the_other_preferences(read):
    roster = read(
        f"{HEADER},gender,max_extra_minutes,max miles,smoking,age,min age,avoid tolls,"
        "communities,never with,shoe\n"
        "a,12 High St,WGH,8,F,10,10,no,41,30,yes,North;South,b; c,39\n"
        "b,6 High St,WGH,8\n"
    )

    assert roster.commuters[0] == Commuter(
        "a",
        at(200, 10),
        at(100, 290),
        28_800,
        gender=Gender.FEMALE,
        max_extra_seconds=600,
        max_metres=pytest.approx(16_093.44),
        avoids=frozenset({Habit.SMOKING}),
        age=41,
        age_range=(30, 120),
        avoid_tolls=True,
        communities=frozenset({"north", "south"}),
        never_with=frozenset("bc"),
    )
    assert list(map(str, roster.notes)) == [
        'columns not used: "shoe"',
        'row 2: never_with names "c", which is no id of the roster',
    ]


def test_without_id_or_name_the_row_number_serves(read):
    assert [commuter.id for commuter in read("home,work,arrive\n\n2 High St,WGH,8").commuters] == ["3"]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("a,6 High St,WGH,8", 'duplicate id "a": row 2 has it too'),
        ('b,"-3.0, 51.5",WGH,8', 'home "-3.0, 51.5" cannot be used: latitude and longitude are swapped'),
        ('b,6 High St,"40.0, 3.0",8', 'work "40.0, 3.0" is outside the map'),
        ("b,6 High St,qwerty,8", 'work "qwerty" was not found on the map'),
        ("b,Freshmart,WGH,8", '"Freshmart, Eastwick"'),
        ("b,,WGH,8", "home is empty"),
        ("b,WGH,wgh,8", "home and work are the same place"),
        ("b,6 High St,WGH", "arrive is empty"),
        ("b,6 High St,WGH,8.5", 'arrive "8.5" is not a clear time'),
        ("b,6 High St,WGH,8,5", 'leave "5" is not after arrive'),
        ("b,6 High St,WGH,8,17,-1", 'seats "-1" is not a whole number'),
        ("b,51.5,-3.0,WGH,8,17,3", "more cells than the header"),
        (f"b,{'x' * 400},WGH,8", "home is too long"),
    ],
)
def test_a_bad_row_is_skipped_with_its_number_and_cause_and_the_rest_are_kept(read, row, reason):
    content = f"{HEADER},leave,seats\na,2 High St,WGH,8\n{row}\nz,12 High St,WGH,8\n"

    roster = read(content, reaches=lambda point: point.lat > 51)

    (skipped,) = roster.skipped
    assert (skipped.row, skipped.member) == (3, row[0])
    assert reason in skipped.reason
    assert [commuter.id for commuter in roster.commuters] == ["a", "z"]


def test_without_a_map_a_swapped_pair_shows_against_the_others(saved):
    file = saved(f"{HEADER}\na,41.1 -8.6,41.2 -8.5,8\nb,-8.6 41.1,41.2 -8.5,8\nc,1 High St,41.2 -8.5,8\n")

    swapped, address = read_roster(file, Geocoder(None)).skipped

    assert (swapped.row, swapped.reason) == (3, "home cannot be used: latitude and longitude are swapped")
    assert "there is no map" in address.reason


def test_coordinate_columns_take_exponents_and_degrees_but_not_brackets(read):
    rows = ["a;5,1501E+01;-2.99", "b;51.501° N;2.99° W", "c;51.501;(2.99)", "d;51.501;", "e;NaN;-2.99"]

    roster = read("\n".join(["work;arrive;id;lat;lon", *(f"WGH;8;{row}" for row in rows)]))

    assert [commuter.home for commuter in roster.commuters] == [WORK, WORK]
    assert all("a latitude and a longitude" in skipped.reason for skipped in roster.skipped)


def test_a_guessed_place_is_noted(read):
    (note,) = read(f"{HEADER}\na,4 High St,WGH,8").notes

    assert (
        str(note)
        == 'row 2: home "4 High St" is not mapped, and was placed by its neighbours as "≈ 4 High Street"'
    )


def test_coordinates_alone_need_no_address_index(saved):
    geocoder = Geocoder(lambda: pytest.fail("the index was opened"))
    file = saved(f"{HEADER}\na,41.1 -8.6,41.2 -8.5,8")

    roster = read_roster(file, geocoder, reaches=lambda point: True, describe=False)

    assert roster.entries[0].home.label == "41.10000, -8.60000"


def zipped(name, content):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (HEADER, "a header and no commuters"),
        ("id;home;work\na;b;c", "no column for arrive; row 1 reads"),
        (f"{HEADER},Home\na,b,c,8,d", "two columns for home"),
        (f'{HEADER}\na,"2 High St,WGH,8\nb,6 High St,WGH,8\n', "not closed.* line 2"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a CSV or XLSX file"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old Excel file"),
        (b"PK\x03\x04 cut short", "damaged"),
        (zipped("content.xml", "<office/>"), "not an XLSX workbook"),
        (f"{HEADER}\nИван Петров,a,b,8\n".encode() + b"Jos\xe9,a,b,8", "mixes encodings at line 3"),
    ],
)
def test_an_unusable_file_is_refused_with_its_cause(read, content, cause):
    with pytest.raises(ValueError, match=f"the roster .*table.csv .*{cause}"):
        read(content)


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MOST_MEGABYTES", "x" * (1 << 20) * 3),
        ("MOST_UNPACKED_MEGABYTES", zipped("sheet.xml", " " * (1 << 20) * 3)),
        ("MOST_ROWS", CLEAN * 20),
        ("MOST_COLUMNS", CLEAN),
        ("MOST_LINE_BYTES", CLEAN),
    ],
    ids=["size", "unpacked size", "rows", "columns", "line"],
)
def test_past_a_limit_the_file_is_refused(read, monkeypatch, limit, content):
    monkeypatch.setattr(sheets, limit, 2)

    with pytest.raises(ValueError, match="limit of 2"):
        read(content)


def test_the_header_does_not_count_towards_the_limit_of_rows(read, monkeypatch):
    monkeypatch.setattr(sheets, "MOST_ROWS", 2)

    assert read(CLEAN).commuters == (ANA, BO)
