"""The least that an unmatched member and one other would have to give. Call it off the event loop."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from bot.core.region import Region
from bot.features.matches import search
from bot.features.profile.editing import MOST_FLEX_MINUTES, conceding
from bot.features.rides.day import Day
from bot.features.rides.timetable import prepare
from matching.cars import route_car
from matching.commuter import Commuter, Role
from matching.network import Network
from storage.models.member import Concession

MORE_FLEX_MINUTES = (0, 5, 10, 15, 20, 30, 45, 60, 90)
MORE_DRIVING_MINUTES = (0, 5, 10, 15, 20)
# The nearest members who are tried, and the best misses that are checked in full.
MOST_TRIED, MOST_CHECKED = 12, 3
# In minutes of one's own flexibility. Another member may say no, so what they give weighs more.
DRIVING_WEIGHT, LEAVING_CAR_WEIGHT, OTHERS_WEIGHT = 2, 15, 2


class NearMiss(NamedTuple):
    """A ride that two concessions would make, of which one may be empty."""

    own: Concession
    other_id: int
    other: Concession


class _Pairing(NamedTuple):
    """A driver, with whoever they carry already, and one more passenger."""

    driver: Commuter[int]
    aboard: Sequence[Commuter[int]]
    passenger: Commuter[int]


def nearest_miss(region: Region, day: Day, member_id: int) -> NearMiss | None:
    """The day's travellers must stand in order of nearness."""
    others = (key for key in day.travellers if key != member_id and day.member(key).candidate)
    pairs = (pair for key in others for pair in ((key, member_id), (member_id, key)))
    pairings = list(islice((it for pair in pairs for it in _pairing(day, *pair)), MOST_TRIED))
    misses = []
    for pairing in pairings:
        ready, network = prepare(region, day, [pairing.driver, *pairing.aboard, pairing.passenger])
        driver, *aboard, passenger = ready.values()
        if least := _least(day, _Pairing(driver, aboard, passenger), network, member_id):
            misses.append((_weight(day, least, member_id), driver.id, passenger.id, least))
    for _, driver_id, passenger_id, least in sorted(misses, key=lambda it: it[:3])[:MOST_CHECKED]:
        if any(least.values()) and _would_be_offered(region, day, driver_id, passenger_id, least):
            other_id = driver_id + passenger_id - member_id
            return NearMiss(least[member_id], other_id, least[other_id])
    return None


def _pairing(day: Day, driver_id: int, passenger_id: int) -> Iterator[_Pairing]:
    """Somebody who only drives may be asked to ride, if they have not left for work."""
    passenger = day.free(passenger_id)
    if passenger and passenger.role is Role.DRIVER:
        is_at_home = day.all_ahead(passenger_id) and not day.travellers[passenger_id].partners
        passenger = replace(passenger, role=Role.EITHER) if is_at_home else None
    if passenger and (found := search.crew(day, driver_id, passenger)):
        driver, *aboard = found[1]
        yield _Pairing(driver, aboard, passenger)


def _least(day: Day, pairing: _Pairing, network: Network, member_id: int) -> dict[int, Concession] | None:
    """Start from the most that could be asked, and take back what is not needed, the other's part first."""
    driver, aboard, passenger = pairing
    usual = day.usual_minutes(driver.id)
    wheel = MORE_DRIVING_MINUTES if usual is not None else (0,)
    steps: dict[str, Sequence[int]] = {
        "driver": MORE_FLEX_MINUTES,
        "passenger": MORE_FLEX_MINUTES,
        "wheel": wheel,
    }
    more = {name: ladder[-1] for name, ladder in steps.items()}

    def fits(name: str, minutes: int) -> bool:
        tried = more | {name: minutes}
        limit = driver.max_driving_extra_seconds
        at_the_wheel = replace(
            _more_flexible(driver, tried["driver"]),
            max_driving_extra_seconds=None if limit is None else limit + 60 * tried["wheel"],
        )
        return (
            route_car(at_the_wheel, [*aboard, _more_flexible(passenger, tried["passenger"])], network)
            is not None
        )

    if not fits("wheel", more["wheel"]):
        return None
    for name in (
        ("passenger", "wheel", "driver") if driver.id == member_id else ("wheel", "driver", "passenger")
    ):
        more[name] = _first(steps[name], partial(fits, name))

    def flex(commuter: Commuter[int], minutes: int) -> int | None:
        return _more_flexible(commuter, minutes).flex_seconds // 60 if minutes else None

    limit = (driver.max_driving_extra_seconds or 0) // 60
    return {
        driver.id: Concession(
            day.date, flex(driver, more["driver"]), limit + more["wheel"] if more["wheel"] else None
        ),
        passenger.id: Concession(
            day.date,
            flex(passenger, more["passenger"]),
            leaves_car=day.stated_role(passenger.id) is Role.DRIVER,
        ),
    }


def _first(ladder: Sequence[int], is_enough: Callable[[int], bool]) -> int:
    return ladder[bisect_left(ladder, True, hi=len(ladder) - 1, key=is_enough)]


def _more_flexible(commuter: Commuter[int], minutes: int) -> Commuter[int]:
    return replace(commuter, flex_seconds=min(commuter.flex_seconds + 60 * minutes, 60 * MOST_FLEX_MINUTES))


def _weight(day: Day, concessions: dict[int, Concession], member_id: int) -> int:
    total = 0
    for key, given in concessions.items():
        flex = given.flex_minutes - day.commute(key).flex_on(day.date) if given.flex_minutes else 0
        driving = given.driving_minutes - (day.usual_minutes(key) or 0) if given.driving_minutes else 0
        weight = flex + DRIVING_WEIGHT * driving + LEAVING_CAR_WEIGHT * given.leaves_car
        total += weight if key == member_id else OTHERS_WEIGHT * weight
    return total


def _would_be_offered(
    region: Region, day: Day, driver_id: int, passenger_id: int, concessions: dict[int, Concession]
) -> bool:
    for key, given in concessions.items():
        day = day.assuming(key, member=conceding(day.member(key), given))
    passenger = day.free(passenger_id)
    return passenger is not None and search.best_car(region, day, passenger, [driver_id]) is not None
