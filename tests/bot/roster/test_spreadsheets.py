"""Spreadsheets as forms, HR systems and people make them."""

import io
import zipfile
from datetime import datetime, time

import openpyxl
import pytest
import xlwt

from bot.roster.reading import on_one_day, read_roster
from matching.commuter import Habit, Role
from tests.geo.addresses.sketch import at

HOME, OTHER_HOME = "12 High Street", "2 High Street"


@pytest.fixture
def read(saved, geocoder):
    return lambda content, **options: read_roster(saved(content), geocoder, **options)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def content(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        f"What is your name?,Where do you live?,Which site do you work at?,When do you start?,What time do "
        f"you finish?,Can you drive?\nAnn Ash,{HOME},WGH,around half past eight,5pm,No",
        f"First Name,Last Name,Job Role,Address line 1,Home phone,Work location,Start date,Shift,Do you "
        f"need a lift?\nAnn,Ash,Analyst,{HOME},0123,WGH,2020-01-06,Days (08:30-17:00),Yes",
        "Vorname;Nachname;Straße;Hausnummer;Arbeitsort;Arbeitsbeginn;Arbeitsende;Rolle\nAnn;Ash;High "
        "Street;12;WGH;8.30 Uhr;17 Uhr;Mitfahrerin",
        f"Prénom;Nom;Adresse du domicile;Lieu de travail;Heure d'arrivée;Heure de départ;Avez-vous une "
        f"voiture ?\nAnn;Ash;{HOME};WGH;8h30;17h;Non",
        f"Nombre,Apellidos,¿Dónde vives?,Centro de trabajo,Horario,¿Conductor o "
        f"pasajero?\nAnn,Ash,{HOME},WGH,8:30 a 17:00,Necesito que me lleven",
        "Name,Home,,Work,Times,,Role\n,Number,Street,,Arrive,Leave,\nAnn Ash,12,High "
        "Street,WGH,08:30,17:00,I need a ride",
    ],
    ids=["questions", "HR", "German", "French", "Spanish", "two rows"],
)
def test_the_same_person_however_the_columns_are_headed(read, text):
    (entry,) = read(text).entries
    one = entry.commuter

    assert (entry.name, one.home, one.arrive, one.leave, one.role) == (
        "Ann Ash",
        at(200, 10),
        30_600,
        61_200,
        Role.PASSENGER,
    )


def test_when_a_form_was_opened_is_no_arrival_and_the_later_answer_counts(read):
    opened = datetime(2026, 12, 1, 14, 3, 11)  # noqa: DTZ001 - a cell has no zone
    heading = [
        "ID",
        "Start time",
        "Completion time",
        "Name",
        "Home address",
        "Site",
        "What time do you start work?",
    ]
    rows = [
        [1, opened, opened, "Ann", OTHER_HOME, "WGH", time(9)],
        [2, opened, opened, "Ann", HOME, "WGH", time(8)],
    ]

    roster = read(content(workbook(Form1=[heading, *rows])))

    assert [(it.id, it.arrive) for it in roster.commuters] == [("2", 28_800)]
    assert "row 2: left out: the same person answered again in row 3" in map(str, roster.notes)
    assert 'arrive = "What time do you start work?"' in roster.reading[0]


def test_a_headings_units_and_qualifiers_count(read):
    headings = (
        "Seats (including driver),Max distance (miles),Flexibility (hours),Walk (minutes),"
        "Smoke-free car?,Women only?"
    )
    (one,) = read(f"home,work,arrive,{headings}\n{HOME},WGH,8,3-4 seats,10,0.5,5,Yes,Yes").commuters

    assert (one.seats, round(one.max_metres), one.flex_seconds, one.walk_metres) == (2, 16_093, 1800, 350)
    assert (one.avoids, one.same_gender, one.gender) == ({Habit.SMOKING}, True, "female")


def test_leaving_home_is_no_trip_home(read):
    roster = read(f"From,To,Departure time,Arrival time\n{HOME},WGH,07:30,08:00")

    assert roster.commuters[0].leave is None
    assert "when people leave home" in roster.notes[0].text


def test_every_current_sheet_is_read_and_hidden_and_unwilling_people_are_not(read):
    heading = ["id", "name", "home", "work", "arrive", "Do you consent to sharing your address?"]
    book = workbook(
        Drivers=[heading, [1, "Ann", HOME, "WGH", 8, "Yes"], [2, "Hid", HOME, "WGH", 8, "Yes"]],
        Passengers=[heading, [1, "Bob", HOME, "WGH", 8, "I agree"], [2, "Not", HOME, "WGH", 8, "No"]],
        Leavers=[heading, [9, "Old", HOME, "WGH", 8, "Yes"]],
    )
    book["Drivers"].row_dimensions[3].hidden = True

    roster = read(content(book))

    assert [(it.name, it.commuter.role) for it in roster.entries] == [
        ("Ann", Role.DRIVER),
        ("Bob", Role.PASSENGER),
    ]
    assert [it.reason for it in roster.skipped] == [
        'sheet "Drivers": the row is hidden or filtered out',
        'sheet "Passengers": they did not agree to take part',
    ]
    assert any('"Leavers" was not read' in it.text for it in roster.notes)
    assert [it.name for it in read(content(book), sheets=["leavers"]).entries] == ["Old"]


def old_excel():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Staff")
    for number, row in enumerate(
        [["name", "home", "work", "arrive"], ["Hid", HOME, "WGH"], ["Ann", HOME, "WGH"]]
    ):
        for column, value in enumerate(row):
            sheet.write(number, column, value)
    sheet.write(2, 3, time(8, 30), xlwt.easyxf(num_format_str="hh:mm"))
    sheet.row(1).hidden = True
    return content(book)


def open_document():
    def row(*texts, more="", attributes=""):
        cells = "".join(f"<table:table-cell><text:p>{it}</text:p></table:table-cell>" for it in texts)
        padding = '<table:table-cell table:number-columns-repeated="16000"/>'
        return f"<table:table-row {attributes}>{cells}{more}{padding}</table:table-row>"

    spaces = " ".join(
        f'xmlns:{it}="urn:oasis:names:tc:opendocument:xmlns:{it}:1.0"' for it in ("office", "table", "text")
    )
    rows = [
        row("name", "home", "work", "arrive"),
        row("Hid", HOME, "WGH", attributes='table:visibility="filter"'),
        row(
            "Ann", "12<text:s/>High Street", "WGH", more='<table:table-cell office:time-value="PT08H30M00S"/>'
        ),
        row(attributes='table:number-rows-repeated="1048570"'),
    ]
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><table:table table:name="Staff">{"".join(rows)}'
            "</table:table></office:document-content>",
        )
    return file.getvalue()


@pytest.mark.parametrize("make", [old_excel, open_document])
def test_xls_and_ods(read, make):
    roster = read(make())

    assert [(it.id, it.home, it.arrive) for it in roster.commuters] == [("Ann", at(200, 10), 30_600)]
    assert "hidden" in roster.skipped[0].reason


@pytest.mark.parametrize(
    "days",
    [
        ("Days", "Mon", '"Thu, Fri"', "Mon-Fri"),
        ("Tage", "Mo", "Do und Fr", "Mo bis Fr"),
        ("Mon,Fri", "x,", "no,yes", "x,x"),
    ],
)
def test_a_plan_is_for_one_weekday(read, days):
    rows = (f"{name},{HOME},WGH,8,{it}" for name, it in zip("abc", days[1:], strict=True))
    roster = read("\n".join([f"id,home,work,arrive,{days[0]}", *rows]))

    assert [[it.id for it in on_one_day(roster, day).commuters] for day in (None, 4)] == [
        ["a", "c"],
        ["b", "c"],
    ]
    assert "this plan is for Monday; --day" in on_one_day(roster, None).notes[-1].text


def test_no_preference_lapses_unnoticed(read):
    roster = read(
        f"id,name,home,work,arrive,never with,Wheelchair access needed?\n"
        f'1,Ann Ash,{HOME},WGH,8,"birch bob",Yes\n2,Bob Birch,{OTHER_HOME},WGH,8,,'
    )

    assert roster.commuters[0].never_with == {"2"}
    assert "looks like a preference, and is not honoured" in roster.notes[-1].text


@pytest.mark.parametrize(
    ("text", "flag", "options"),
    [
        (f"home,arrive\n{HOME},8", "--work PLACE", {"defaults": {"work": "WGH"}}),
        (f"home,work\n{HOME},WGH", "--arrive-by TIME", {"defaults": {"arrive": "8"}}),
        (f"abode,work,arrive\n{HOME},WGH,8", "--column home=", {"columns": {"home": "ABODE"}}),
        (
            f"home,work,Earliest start,Latest start\n{HOME},WGH,7,8",
            "--column arrive=",
            {"columns": {"arrive": "Latest start"}},
        ),
    ],
)
def test_a_doubt_stops_and_names_the_flag_that_settles_it(read, text, flag, options):
    with pytest.raises(ValueError, match=flag):
        read(text)

    assert [(it.home, it.arrive) for it in read(text, **options).commuters] == [(at(200, 10), 28_800)]


def test_a_survey_of_how_people_travel_now_is_not_taken_for_their_workplace(read):
    (entry,) = read(
        '"Surname, First name",Where do you travel from?,Base,How do you get to work now?,Start,'
        f'Anyone you would rather not share with?\n"Ash, Ann",{HOME},WGH,Bus,08:30,No one'
    ).entries

    assert (entry.name, entry.home.label, entry.commuter.never_with) == ("Ash, Ann", HOME, frozenset())


@pytest.mark.parametrize(("answer", "seats"), [("Yes", 2), ("maybe", 2), ("No", 0)])
def test_somebody_who_has_a_car_and_gives_no_lifts_takes_nobody(read, answer, seats):
    header = "home,work,arrive,Do you have a car?,Happy to give lifts?,Spare seats"
    one, _ = read(f"{header}\n{HOME},WGH,8,Y,{answer},2\n{OTHER_HOME},WGH,8,Y,Y,2").commuters

    assert (one.role, one.seats) == (Role.EITHER, seats)


@pytest.mark.parametrize(
    ("written", "days"),
    [("M-F", {0, 1, 2, 3, 4}), ("Full time", {0, 1, 2, 3, 4}), ("M/T/Th", {0, 1, 3}), ("M/T", None)],
)
def test_days_may_be_initials_unless_t_could_be_either(read, written, days):
    roster = read(f"home,work,arrive,days\n{HOME},WGH,8,{written}\n{OTHER_HOME},WGH,8,Wed-Fri")

    assert {it.row: it.days for it in roster.entries}.get(2) == days


@pytest.mark.parametrize(
    ("heading", "written", "metres"),
    [
        *(("Walk", it, 1200) for it in ("1.200", "1,200", "1 200", "1.200 m")),
        ("Walk (km)", "1.200", 1200),
        ("Walk (m)", "5", 5),
        ("Walk", "0", 0),
        ("Walk", "5", None),
        ("Walk", "0,5", None),
    ],
)
def test_a_walk_is_never_shrunk_to_a_few_metres(read, heading, written, metres):
    roster = read(f"home;work;arrive;{heading}\n{HOME};WGH;8;{written}")

    assert [it.walk_metres for it in roster.commuters] == ([] if metres is None else [metres])
    assert all("has no unit" in it.reason for it in roster.skipped)
