"""Where people without a car lack a seat, as daily counts. No group of fewer than five is noted."""

from collections import Counter
from collections.abc import Iterable

from bot.core.region import Region
from bot.features.rides.day import Day
from bot.summaries.summary import SMALLEST_GROUP
from geo.place import Point
from matching.commuter import Role

# The names are stored. Each of these but the first is followed by a district or an hour.
WITHOUT_SEAT, IN_DISTRICT, AT_HOUR = "without a seat", "without a seat in ", "without a seat at "


def shortages(region: Region, day: Day, unmatched: Iterable[int]) -> dict[str, int]:
    """Call it off the event loop."""
    counts = Counter[str]()
    for key in (it for it in unmatched if day.stated_role(it) is Role.PASSENGER):
        hours, home = day.hours(key), Point(*day.public_places(key)[0].point)
        counts[WITHOUT_SEAT] += 1
        if region.map and (district := region.map.addresses.district_at(home)):
            counts[IN_DISTRICT + district] += 1
        if hours and hours.arrive:
            counts[f"{AT_HOUR}{hours.arrive:%H}:00"] += 1
    return {name: count for name, count in counts.items() if count >= SMALLEST_GROUP}
