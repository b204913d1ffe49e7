"""A month's figures."""

import io

import openpyxl

from storage.rides import rides
from tests.bot.features.steps import on_sqlite_only
from tests.bot.town import a_driver, choose, living_on_route

NAMES = ("Mei Marsh", "Tom Tanner", "Ana Archer", "Kit Kerr")


async def december(town):
    await choose(town.admin, "/admin", "Monthly figures", "December 2026")
    return town.admin.messages[-3:]


async def test_a_month_names_nobody_and_outlasts_its_rides(town):
    roles = ("passenger", "passenger", "passenger", "either")
    riders = [living_on_route(name=name, role=role) for name, role in zip(NAMES, roles, strict=True)]
    driver, *_ = await town.pool(a_driver(seats=4), *riders)
    await town.at("2026-12-22 19:30")
    await town.restart(co2_grams_per_km=100, co2_source="Our fleet", retention_days=1)
    await town.later(days=3)
    assert all(it.date.day != 22 for it in await town.database.read(rides.ever_with, driver.id))

    text, page, book = await december(town)

    assert "People who shared a car: 5" in text.text
    assert (
        "Rides: 4\nPeople a car: 5\nParking spaces freed: 1\nRides for people without a car: 3" in text.text
    )
    figures = {
        row[0]: row[1:] for row in openpyxl.load_workbook(io.BytesIO(book.document.content)).active.values
    }
    kilometres, kilograms = (float(figures[it][0].split()[0]) for it in ("Driving saved", "CO₂ saved"))
    assert kilograms == round(kilometres / 10, 1) > 0
    html = page.document.content.decode()
    assert "at 100 g a km (Our fleet)" in html
    assert not any(word in html for word in ("Dan", "Mei", "Market", "Westfield"))


@on_sqlite_only
async def test_fewer_than_five_people_give_no_figures(town):
    await town.pool(a_driver(), living_on_route())
    await town.at("2026-12-22 18:00")

    *_, message = await december(town)

    assert message.text.endswith("Fewer than 5 people shared a car, so no figures are given.")
