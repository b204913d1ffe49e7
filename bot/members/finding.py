"""From what a member typed or pinned to places that a car can reach."""

import asyncio
from collections.abc import Mapping, Sequence
from dataclasses import replace

from bot.context import Context
from bot.members import aliases
from bot.region import Region
from bot.views.places import Finding, Trouble
from geo.addresses import Match, Precision, QueryTooLong, Search, Status
from geo.addresses.outside import ATTRIBUTION, GeocoderDown
from geo.addresses.search import Problem
from geo.pictures import Marker, draw
from geo.place import Place, Point
from storage.member import Member, SavedPlace

# A match that needed any guessing is confirmed first, since a wrong one sends a driver to a stranger's door.
SURE_SCORE = 0.99


async def by_text(context: Context, member: Member, text: str) -> Finding | Trouble:
    region = context.region
    try:
        search = await asyncio.to_thread(_search, region, await aliases.usable_by(context, member), text)
    except QueryTooLong:
        return Trouble.TOO_LONG
    credit = None
    if search.status is Status.NONE:
        if search.problem is Problem.LINK_WITHOUT_COORDINATES:
            return Trouble.SHORT_LINK
        if region.outside is None:
            return Trouble.NOT_FOUND if region.map else Trouble.NO_MAP
        try:
            search, credit = await region.outside.search(text), ATTRIBUTION
        except GeocoderDown:
            return Trouble.SEARCH_DOWN
    if not search.matches:
        return Trouble.NOT_FOUND
    best = search.matches[0]
    sure = search.status is Status.FOUND and best.score >= SURE_SCORE and best.precision is Precision.EXACT
    matches = search.matches[:1] if search.status is Status.FOUND else search.matches
    return await asyncio.to_thread(
        _reachable,
        region,
        matches,
        Finding([], sure, swapped=search.problem is Problem.SWAPPED, credit=credit),
    )


async def by_pin(context: Context, point: Point) -> Finding | Trouble:
    """A pin stays where it was put."""
    region = context.region
    place = await asyncio.to_thread(region.geocoder({}).describe, point)
    return await asyncio.to_thread(_reachable, region, [Match(place, 1.0)], Finding([], sure=True))


async def pictured(context: Context, finding: Finding, *, miles: bool) -> Finding:
    if context.region.map is None:
        return finding
    several = len(finding.places) > 1
    markers = [
        Marker(Point(*it.point), str(n) if several else "") for n, it in enumerate(finding.places, start=1)
    ]
    return replace(
        finding, picture=await asyncio.to_thread(draw, context.region.map, markers=markers, miles=miles)
    )


def _search(region: Region, names: Mapping[str, Place], text: str) -> Search:
    return region.geocoder(names).search(text)


def _reachable(region: Region, matches: Sequence[Match], finding: Finding) -> Finding | Trouble:
    kept = [match for match in matches if region.roads.reaches(match.place.point)]
    if not kept:
        return Trouble.OFF_THE_MAP
    places = [
        SavedPlace(it.place.label, it.place.area, (float(it.place.point.lat), float(it.place.point.lon)))
        for it in kept
    ]
    return replace(finding, places=places, precision=kept[0].precision)
