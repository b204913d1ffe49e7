"""Decides whether the best candidate is sure enough to use unasked, and labels namesakes apart."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from geo.addresses import costs
from geo.addresses.candidate import Candidate
from geo.addresses.folding import squash
from geo.addresses.index import AddressIndex
from geo.addresses.nearest import metres_apart
from geo.addresses.search import Match, Precision, Search, Status
from geo.place import Place

MOST_MATCHES = 5

_SAME_DOOR_METRES = 40.0
# A shop and its building, or a campus and its gate, are mapped apart under one name.
_SAME_NAME_METRES = 150.0
# A bus stop is named after what it is near.
_NAMED_AFTER_METRES = 500.0
_ANOTHER_TOWN_METRES = 2_000.0
_SAMPLES_FOR_A_SECOND_STREET = 60


def decide(index: AddressIndex | None, candidates: Iterable[Candidate]) -> Search:
    shown = _distinct(candidates)
    if not shown:
        return Search(Status.NONE)
    best = shown[0]
    limit = costs.SURE_OF_A_MAPPED_HOUSE if best.is_mapped_house else costs.SURE
    is_sure = (
        best.cost < limit
        and not best.doubtful
        and not any(_rivals(index, best, other) for other in shown[1:])
    )
    labels = _labels(index, shown) if index else [candidate.label for candidate in shown]
    matches = (_match(index, candidate, label) for candidate, label in zip(shown, labels, strict=True))
    return Search(Status.FOUND if is_sure else Status.AMBIGUOUS, tuple(matches))


def _distinct(candidates: Iterable[Candidate]) -> list[Candidate]:
    shown: list[Candidate] = []
    for candidate in sorted(
        candidates, key=lambda one: (round(one.cost, 6), one.doubtful, -one.spread_metres)
    ):
        if shown and (
            len(shown) == MOST_MATCHES or candidate.cost > shown[0].cost + costs.WORTH_SHOWING_BESIDE_BEST
        ):
            break
        if not any(_is_same_place(candidate, other) for other in shown):
            shown.append(candidate)
    return shown


def _is_same_place(one: Candidate, other: Candidate) -> bool:
    metres = metres_apart(one.point, other.point)
    if squash(one.label) != squash(other.label):
        return metres <= _SAME_DOOR_METRES and one.precision is other.precision
    if None not in (one.street, other.street) and one.street != other.street:
        return metres <= _SAME_NAME_METRES
    if one.street is None and abs(one.cost - other.cost) >= costs.MARGIN:
        return metres <= _NAMED_AFTER_METRES
    return metres <= _SAME_NAME_METRES + max(one.spread_metres, other.spread_metres)


def _rivals(index: AddressIndex | None, best: Candidate, other: Candidate) -> bool:
    if best.area is not None and other.area is None:
        # An alias wins over the map.
        return False
    if other.cost < best.cost + costs.MARGIN:
        return True
    return index is not None and _may_be_on_a_namesake(index, best, other)


def _may_be_on_a_namesake(index: AddressIndex, best: Candidate, other: Candidate) -> bool:
    """That one of two High Streets has its numbers mapped does not show that the person lives on that one."""
    if best.street is None or other.street is None or best.street == other.street:
        return False
    fits_as_well = other.cost - other.number_cost < best.cost - best.number_cost + costs.INSIDE / 2
    if not fits_as_well or index.label(best.street) != index.label(other.street):
        return False
    is_far = metres_apart(best.point, other.point) > _ANOTHER_TOWN_METRES + other.spread_metres
    return not best.is_mapped_house or (is_far and other.number_cost < costs.NUMBER_OUT_OF_RANGE)


def _labels(index: AddressIndex, shown: Sequence[Candidate]) -> list[str]:
    """Namesakes get their district and, while that is not enough, a street nearby and then their position."""
    labels = [candidate.label for candidate in shown]
    describers: list[Callable[[AddressIndex, Candidate], str]] = [_district, _street_nearby, _position]
    for describe in describers:
        counts = Counter(map(squash, labels))
        details = [
            describe(index, one) if counts[squash(label)] > 1 else ""
            for one, label in zip(shown, labels, strict=True)
        ]
        labels = [label + detail for label, detail in zip(labels, details, strict=True)]
    return labels


def _district(index: AddressIndex, candidate: Candidate) -> str:
    suburb = "" if candidate.house is None else index.texts[int(index.houses.suburb[candidate.house])]
    district = suburb or index.district_at(candidate.point)
    return f", {district}" if district and district != candidate.label else ""


def _street_nearby(index: AddressIndex, candidate: Candidate) -> str:
    streets = index.streets_near(candidate.point, _ANOTHER_TOWN_METRES, _SAMPLES_FOR_A_SECOND_STREET)
    other = next((name for name in map(index.label, streets) if name not in candidate.label), None)
    return f" ({other})" if other else ""


def _position(_: AddressIndex, candidate: Candidate) -> str:
    return f" [{candidate.point.lat:.4f}, {candidate.point.lon:.4f}]"


def _match(index: AddressIndex | None, candidate: Candidate, label: str) -> Match:
    area = candidate.area
    if area is None and index:
        is_wide = candidate.precision is Precision.STREET and candidate.street is None
        area = (
            index.district_at(candidate.point)
            if is_wide
            else index.area_at(candidate.point, candidate.street)
        )
    return Match(Place(label, area or "", candidate.point), round(1 - candidate.cost, 3), candidate.precision)
