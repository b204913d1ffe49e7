"""The time zone, currency, unit of distance and public holidays of a town, as settings."""

from contextlib import suppress
from importlib.resources import files

from babel.numbers import get_territory_currencies
from tzfpy import get_tz

from bot.core.public_holidays import holiday_region
from geo.extracts.locating import Town

# Where road signs are in miles.
_MILES = ("GB", "US", "LR", "MM", "PR", "GU", "VI", "IM", "JE", "GG")


def customs_of(town: Town) -> dict[str, str]:
    """By the settings' field names. What is not known is left out."""
    zone = get_tz(town.point.lon, town.point.lat)
    country = town.country or _country_of(zone)
    found = {
        "timezone": zone,
        "currency": next(iter(get_territory_currencies(country)), ""),
        "distance_unit": "mi" if country in _MILES else "km",
    }
    for region in filter(None, (country, town.part)):
        with suppress(ValueError):
            found["holidays"] = holiday_region(region)
    return {name: value for name, value in found.items() if value}


def _country_of(zone: str) -> str:
    rows = (
        line.split("\t")
        for line in (files("tzdata") / "zoneinfo" / "zone.tab").read_text("utf-8").splitlines()
    )
    return next((row[0] for row in rows if row[2:3] == [zone]), "")
