import csv
import json

import pytest

from tests.bot.matching_command import ON_THE_WAY, match, row, seconds
from tests.browser import open_page

PLAIN = ("--cost", "distance", "--traffic", "none", "--stranded-weight", "1")
# 300 m up Hill Lane from Main Street.
UP_THE_LANE = "51.5027, -2.95"
CORNER = "Corner of Main Street and Hill Lane"
WALKER = [row("d", "driver", leave="17:00"), row("p", home=UP_THE_LANE, leave="17:00")]
TWO_CARS = [
    row("early", "driver", leave="16:00"),
    row("late", "driver", arrive="10:00", leave="19:00"),
    row("p", home=UP_THE_LANE, leave="19:00"),
]


def own_stops(car, trip="stops"):
    return [stop for stop in car[trip] if stop["member"] == "p"]


def test_with_any_return_car_a_passenger_changes_cars_and_both_trips_are_priced(tmp_path):
    same, apart = (
        match(tmp_path, TWO_CARS, "--json", *PLAIN, "--return-car", it).json for it in ("same", "any")
    )

    assert same["cars"] == []
    trips = {car["driver"]: (len(car["stops"]), len(car["return_stops"])) for car in apart["cars"]}
    assert trips == {"early": (4, 2), "late": (2, 4)}
    assert apart["solo_cost"] == pytest.approx(2 * same["solo_cost"])
    assert (
        apart["bound"]
        == apart["cost"]
        == pytest.approx(sum(it["metres"] + it["return_metres"] for it in apart["cars"]))
    )


def test_a_stop_keeps_the_members_own_place_and_gains_the_meeting_point(tmp_path):
    door, walking = (match(tmp_path, WALKER, "--json", *PLAIN, "--walk", it).json for it in (299, 400))

    (car,) = walking["cars"]
    pickup, at_work = own_stops(car)
    assert (pickup["lat"], pickup["lon"]) == (51.5027, -2.95)
    assert pickup["meeting_point"] == {
        "label": CORNER,
        "lat": 51.5,
        "lon": -2.95,
        "walk_metres": 301,
        "walk_seconds": 237,
    }
    assert own_stops(car, "return_stops")[1]["meeting_point"] == pickup["meeting_point"]
    assert "meeting_point" not in at_work
    assert seconds(at_work) == 8 * 3600
    assert door["cost"] - walking["cost"] == pytest.approx(600, abs=2)


@pytest.mark.parametrize(
    ("cell", "flag", "walks"),
    [("", 400, True), ("0", 400, False), ("none", 400, False), ("0.4 km", 0, True), ("300 yd", 400, False)],
)
def test_a_row_says_how_far_it_walks_and_the_flag_fills_the_rest(tmp_path, cell, flag, walks):
    rows = [WALKER[0], WALKER[1] | {"Walk (m)": cell}]

    (car,) = match(tmp_path, rows, "--json", "--walk", flag).json["cars"]

    assert ("meeting_point" in own_stops(car)[0]) == walks


@pytest.mark.parametrize(("cell", "cars"), [("", 0), ("no limit", 1), ("10", 1)])
def test_max_extra_minutes_fills_only_empty_cells(tmp_path, cell, cars):
    rows = [row("d", "driver", max_extra_minutes=cell), row("p", home=ON_THE_WAY, max_extra_minutes="5")]

    assert len(match(tmp_path, rows, "--json", "--max-extra-minutes", 0.5).json["cars"]) == cars


def test_the_organisers_points_are_used_and_one_where_no_car_can_stop_is_refused(tmp_path):
    (tmp_path / "points.csv").write_text('name,place\nThe pump,"51.5, -2.95"\n')
    (car,) = match(tmp_path, WALKER, "--json", "--walk", 400, "--meeting-points", "points.csv").json["cars"]
    assert own_stops(car)[0]["meeting_point"]["label"] == "The pump"

    (tmp_path / "points.csv").write_text('name,place\nMotorway,"51.49, -2.95"\n')
    refused = match(tmp_path, WALKER, "--walk", 400, "--meeting-points", "points.csv")

    assert refused.status == 2
    assert "Motorway" in refused.err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--walk", 5000), "1500 at most"),
        (("--walk", -1), "0 or more"),
        (("--max-extra-minutes", "nan"), "0 or more"),
        (("--return-car", "any", "--driver", "d"), "leave out --driver"),
    ],
)
def test_a_flag_that_cannot_be_used_is_named(tmp_path, flags, words):
    result = match(tmp_path, WALKER, *flags)

    assert result.status == 2
    assert words in result.err


def test_one_drivers_pool_has_meeting_points_too(tmp_path):
    assert f"{CORNER} (301 m on foot)" in match(tmp_path, WALKER, "--driver", "d", "--walk", 400).out


def test_every_report_counts_a_passenger_in_two_cars_once_and_shows_the_walk(tmp_path):
    flags = (*PLAIN, "--return-car", "any", "--walk", 400)

    text = match(tmp_path, TWO_CARS, *flags, "--out", "plan.csv").out
    match(tmp_path, TWO_CARS, *flags, "--out", "plan.geojson")

    assert "3 of 3 people share 2 cars" in text
    assert "1 passenger goes home in another car" in text
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig") as file:
        (own,) = (it for it in csv.DictReader(file) if it["id"] == "p")
    assert (own["driver"], own["driver_home"], own["shares_with"]) == ("early", "late", "early, late")
    assert own["picked_up_at"] == own["dropped_off_going_home"] == f"{CORNER} (301 m on foot)"
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    walks = [it["geometry"]["coordinates"] for it in features if it["properties"]["kind"] == "walk"]
    assert walks == [[[-2.95, 51.5027], [-2.95, 51.5]]] * 2


async def test_the_page_draws_the_trip_whose_timetable_is_tapped(tmp_path):
    match(tmp_path, TWO_CARS, *PLAIN, "--return-car", "any", "--walk", 400, "--out", "plan.html")
    async with open_page() as page:
        await page.goto((tmp_path / "plan.html").as_uri())
        await page.wait_for_selector("body[data-ready]")
        await page.click("[data-car='0'] summary")
        pictures = []
        for trip in ("to_work", "to_home", "to_work"):
            await page.click(f"[data-car='0'] [data-trip={trip}]")
            pictures.append(await page.evaluate("document.querySelector('canvas').toDataURL()"))

    assert pictures[0] == pictures[2] != pictures[1]


def test_the_page_lists_a_cars_passengers_trip_by_trip(tmp_path):
    match(tmp_path, TWO_CARS, *PLAIN, "--return-car", "any", "--out", page := tmp_path / "plan.html")

    assert "to work with p; home alone" in page.read_text("utf-8")
    assert "to work alone; home with p" in page.read_text("utf-8")


def test_a_skipped_row_goes_by_its_name_and_not_by_a_forms_number(tmp_path):
    result = match(
        tmp_path, [row("7", home="nowhere", name="Ann Ash")], "--out", sheet := tmp_path / "plan.csv"
    )

    assert "Row 2 (Ann Ash)" in result.out
    assert "Nobody is left to match" in result.out
    assert "2,7,Ann Ash,skipped" in sheet.read_text("utf-8")
