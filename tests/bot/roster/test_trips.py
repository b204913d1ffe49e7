from datetime import datetime

import openpyxl
import pytest

from bot.roster.trips import read_trips
from geo.traffic.trips import Trip

HEADER = "from_lat,from_lon,to_lat,to_lon,depart,seconds"
TRIP = Trip((41.15, -8.61), (41.2, -8.5), datetime.fromisoformat("2027-01-13T17:30"), 750)


@pytest.fixture
def read(tmp_path):
    def read(*lines, encoding="utf-8", measured=True):
        (path := tmp_path / "trips.csv").write_text("\n".join(lines), encoding)
        return read_trips(path, measured=measured)

    return read


def row(depart="2027-01-13T17:30:00", seconds="750"):
    return f"41.15,-8.61,41.2,-8.5,{depart},{seconds}"


def test_a_file_as_a_european_spreadsheet_saves_it(read):
    lines = ["My trips", "From Lat;FROM_LON;To latitude;To longitude;Depart;Seconds", ""]

    file = read(*lines, "41,15;-8,61;41,2;-8,5;13.01.2027 17:30;750,0", encoding="utf-16")

    assert file.rows == {4: TRIP}


@pytest.mark.parametrize("clock", ["17:30", "00:00"])
def test_a_workbook_keeps_the_day(tmp_path, clock):
    trip = TRIP._replace(depart=datetime.fromisoformat(f"2027-01-13T{clock}"))
    workbook = openpyxl.Workbook()
    workbook.active.append(HEADER.split(","))
    workbook.active.append([*trip.start, *trip.end, trip.depart, trip.seconds])
    workbook.save(path := tmp_path / "trips.xlsx")

    assert read_trips(path, measured=True).rows == {2: trip}


@pytest.mark.parametrize(
    "depart",
    [
        "2027-01-13 17:30",
        "2027-01-13T17:30:00.250+08:00",
        "2027-01-13T17:30:00-0500",
        "20270113T173000",
        "2027/1/13 17:30",
        "13/01/2027 17:30",
        "1/13/27 5:30 PM",
        "13 Jan 2027 17:30",
        "46400.7291666667",
    ],
)
def test_a_departure_is_the_clock_as_written(read, depart):
    assert read(HEADER, row(depart)) == ({2: TRIP}, False)


def test_utc_is_noticed(read):
    assert read(HEADER, row("2027-01-13T17:30:00Z")) == ({2: TRIP}, True)


def test_day_or_month_first_is_told_by_another_row_and_never_guessed(read):
    saturday_or_monday = row("02/01/2027 08:00")

    assert read(HEADER, saturday_or_monday, row("13/01/2027 08:00")).rows[2].depart.month == 1
    assert read(HEADER, saturday_or_monday, row("01/13/2027 08:00")).rows[2].depart.month == 2
    with pytest.raises(ValueError, match="whether day or month comes first"):
        read(HEADER, saturday_or_monday)


@pytest.mark.parametrize("seconds", ["750 s", "0:12:30", "7.5e2"])
def test_seconds_as_people_write_them(read, seconds):
    assert read(HEADER, row(seconds=seconds)).rows == {2: TRIP}


@pytest.mark.parametrize(
    ("written", "seconds"), [("1.260", 1260), ("1,260", 1260), ("1 260,5", 1260.5), ("540.125", 540.125)]
)
def test_a_mark_after_one_digit_separates_thousands(read, written, seconds):
    assert read(HEADER, row(seconds=f'"{written}"')).rows[2].seconds == seconds


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        (row(seconds=""), "seconds is empty"),
        (row(seconds="-5"), "above zero"),
        (row(seconds="12 min"), '"12 min" is not a number of seconds'),
        (row("2027-01-13"), "is not a date and a time"),
        (row("2027-02-30T08:00"), "is not a date and a time"),
        (row().replace("41.2", "north"), "is not a latitude"),
    ],
)
def test_a_bad_row_has_its_fault_and_the_next_is_read(read, line, fault):
    rows = read(HEADER, line, row()).rows

    assert fault in rows[2]
    assert rows[3] == TRIP


def test_seconds_are_needed_only_for_fitting(read):
    lines = HEADER.removesuffix(",seconds"), row().removesuffix(",750")

    assert read(*lines, measured=False).rows == {2: TRIP._replace(seconds=None)}
    with pytest.raises(ValueError, match="has no column for seconds"):
        read(*lines)
