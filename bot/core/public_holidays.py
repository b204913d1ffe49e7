"""Public holidays, by a country's ISO code and perhaps a part's: GB, GB-WLS or US-MD."""

from datetime import date
from functools import lru_cache


def holiday_region(text: str) -> str:
    """The code as it is stored. Raises ValueError for one that has no calendar."""
    code = text.strip().upper().replace("_", "-")
    try:
        if code:
            holidays_in(code, date.min.year)
    except NotImplementedError:
        raise ValueError(
            f"no public holidays are known for {text!r}; give a code such as GB, GB-WLS or US-MD"
        ) from None
    return code


@lru_cache(maxsize=256)
def holidays_in(region: str, year: int) -> dict[date, str]:
    """With their names, and with the weekdays that are free in place of a holiday at a weekend."""
    # It takes a tenth of a second to load, and many deployments set no region.
    import holidays

    country, _, part = region.partition("-")
    return dict(holidays.country_holidays(country, subdiv=part or None, years=year))
