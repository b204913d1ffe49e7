"""`carpool match` on somebody's own spreadsheet, and for a study."""

import openpyxl
import pytest

from tests.bot.matching_command import EAST, HILLTOP, ON_THE_WAY, WEST, match, row

SURVEY = [
    {"id": key, "Role": role, "Home": HILLTOP, "Home address": home, "Postal address": HILLTOP, "Days": days}
    for key, role, home, days in [
        ("d", "driver", WEST, "Mon-Fri"),
        ("p", "passenger", ON_THE_WAY, "Tue"),
        ("q", "passenger", ON_THE_WAY, "Wed"),
    ]
]


def test_flags_stand_for_missing_columns_and_choose_the_day(tmp_path):
    refused = match(tmp_path, SURVEY)
    flags = ("--work", EAST, "--arrive-by", "9am", "--column", "home=Home address", "--day", "wed", "--json")
    result = match(tmp_path, SURVEY, *flags)

    assert refused.status == 2
    assert all(flag in refused.err for flag in ("--work PLACE", "--arrive-by TIME"))
    (car,) = result.json["cars"]
    assert [it["member"] for it in car["stops"]] == ["d", "q", "q", "d"]
    assert (car["stops"][0]["lat"], car["stops"][-1]["time"][:2]) == (51.5, "08")
    assert result.json["skipped"] == [{"row": 3, "member": "p", "reason": "does not travel on Wednesday"}]
    assert 'home = "Home address"' in result.err


def test_a_study_has_a_day_and_a_year_and_no_person_or_small_group(tmp_path):
    rows = [row("zz-driver", "driver", seats=9), row("zz-carless", home=ON_THE_WAY)]
    rows += [row(f"zz-{it}", "either", ON_THE_WAY, seats=0) for it in range(5)]

    printed = match(tmp_path, rows, "--anonymous", "--out", "study.html").out
    match(tmp_path, rows, "--anonymous", "--out", "study.xlsx")

    book = openpyxl.load_workbook(tmp_path / "study.xlsx")
    figures = {it[0]: it[1:] for it in book.active.values}
    assert (figures["Cars left at home"][0], figures["Given a ride"][0]) == ("5", "Fewer than 5")
    a_day, a_year = (float(it.split()[0].replace(",", "")) for it in figures["Distance saved"])
    assert a_year == pytest.approx(220 * a_day, rel=0.01)
    page = (tmp_path / "study.html").read_text("utf-8")
    for text in (printed, page, str([list(it.values) for it in book])):
        assert "7 of 7 people share 1 car" in text
        assert not any(it in text for it in ("zz-", "51.5", "Main Street"))


def test_a_study_is_refused_in_a_format_that_lists_people(tmp_path):
    result = match(tmp_path, [row("d", "driver")], "--anonymous", "--out", "study.csv")

    assert (result.status, (tmp_path / "study.csv").exists()) == (2, False)


def test_a_studys_charts_have_no_bar_for_a_small_group(tmp_path):
    rows = [row("d", "driver", seats=9), *(row(f"p{it}", home=ON_THE_WAY) for it in range(4))]
    rows += [row("night", "driver", arrive="22:00"), row("owl", home=ON_THE_WAY, arrive="22:00")]

    match(tmp_path, rows, "--anonymous", "--out", "study.html")

    page = (tmp_path / "study.html").read_text("utf-8")
    assert ("7 of 7 people" in page, "08:00" in page, "22:00" in page) == (True, True, False)
