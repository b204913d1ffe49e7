"""A generated staff survey, as a form would export it, for the organiser to send to the bot."""

import re
from collections.abc import Sequence

from bot.local.demo.commutes import Commute, compatible_commutes, typical_trip
from bot.local.phone import Phone
from bot.summaries.tables import csv_file
from geo import Map
from geo.addresses import Geocoder
from geo.place import Point
from matching.commuter import Role

FILE_NAME = "Generated staff survey.csv"
HEADINGS = (
    "Timestamp",
    "What is your name?",
    "Where do you live?",
    "Which site do you work at?",
    "Could you drive, or do you need a lift?",
    "Your usual working hours",
)
_ANSWERS = {Role.DRIVER: "I can drive", Role.PASSENGER: "I need a lift", Role.EITHER: "Either is fine"}
_ROLES = (Role.DRIVER, Role.PASSENGER, Role.EITHER, Role.PASSENGER) * 3
_SHIFTS = ("9 to 5:30", "10:00-18:00")


def staff_survey(town: Map) -> bytes:
    rows: list[Sequence[str]] = [HEADINGS]
    for seed, hours in enumerate(_SHIFTS, 2):
        for it in compatible_commutes(town, Commute(Role.DRIVER, *typical_trip(town, seed)), _ROLES, seed):
            places = (_written(town, point) for point in (it.home, it.work))
            submitted = f"2026/11/02 09:{len(rows):02}:17"
            rows.append((submitted, f"Generated {len(rows)}", *places, _ANSWERS[it.role], hours))
    return csv_file(rows)


def invitation_links(organiser: Phone) -> list[str]:
    """Those in the last file of links that the bot has sent."""
    files = (
        it.document
        for it in reversed(organiser.messages)
        if it.document and it.document.name.endswith("-links.csv")
    )
    return next((re.findall(r"https://[^,\s]+", it.content.decode()) for it in files), [])


def _written(town: Map, point: Point) -> str:
    """An address, where the map finds that very one."""
    geocoder = Geocoder(town.addresses)
    label = geocoder.describe(point).label
    is_sure = "≈" not in label and geocoder.search(label).status == "found"
    return label if is_sure else f"{point.lat:.5f}, {point.lon:.5f}"
