"""Ranks candidates, decides between `found` and `ambiguous`, and makes equal labels differ."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from geo.addresses import costs
from geo.addresses.index.address_index import AddressIndex
from geo.addresses.results import Match, Precision, Search, Status
from geo.addresses.search.candidate import Candidate
from geo.addresses.spatial import metres_apart
from geo.addresses.text.folding import fold, fold_alphanumeric
from geo.place import Place

MAX_MATCHES = 5

_SAME_DOOR_METRES = 40.0
# A shop and its building, or a campus and its gate, are mapped apart under one name.
_SAME_NAME_METRES = 150.0
# A bus stop is named after what it is near.
_NAMED_AFTER_METRES = 500.0
_ANOTHER_TOWN_METRES = 2_000.0
_SAMPLES_FOR_A_SECOND_STREET = 60


def rank_candidates(index: AddressIndex | None, candidates: Iterable[Candidate]) -> Search:
    """The search result: the cheapest distinct candidates, `found` only if the best has no competitor."""
    shown = _distinct(candidates)
    if not shown:
        return Search(Status.NONE)
    best = shown[0]
    limit = costs.MAX_FOUND_HOUSE_COST if best.is_mapped_house else costs.MAX_FOUND_COST
    is_sure = (
        best.cost < limit
        and not best.needs_confirmation
        and not any(_competes_with(index, best, other) for other in shown[1:])
    )
    labels = _unique_labels(index, shown) if index else [candidate.label for candidate in shown]
    matches = (_match(index, candidate, label) for candidate, label in zip(shown, labels, strict=True))
    return Search(Status.FOUND if is_sure else Status.AMBIGUOUS, tuple(matches))


def _distinct(candidates: Iterable[Candidate]) -> list[Candidate]:
    shown: list[Candidate] = []
    for candidate in sorted(
        candidates,
        key=lambda one: (round(one.cost, 6), one.is_second_guess, one.needs_confirmation, -one.radius_metres),
    ):
        if shown and (
            len(shown) == MAX_MATCHES or candidate.cost > shown[0].cost + costs.MAX_COST_ABOVE_BEST
        ):
            break
        if not any(_is_same_place(candidate, other) for other in shown):
            shown.append(candidate)
    return shown


def _is_same_place(one: Candidate, other: Candidate) -> bool:
    metres = metres_apart(one.point, other.point)
    if fold_alphanumeric(one.label) != fold_alphanumeric(other.label):
        return metres <= _SAME_DOOR_METRES and one.precision is other.precision
    if one.is_second_guess or (None not in (one.street, other.street) and one.street != other.street):
        return metres <= _SAME_NAME_METRES
    if one.street is None and abs(one.cost - other.cost) >= costs.AMBIGUITY_MARGIN:
        return metres <= _NAMED_AFTER_METRES
    return metres <= _SAME_NAME_METRES + max(one.radius_metres, other.radius_metres)


def _competes_with(index: AddressIndex | None, best: Candidate, other: Candidate) -> bool:
    if best.area is not None and other.area is None:
        # An alias wins over the map.
        return False
    if other.cost > best.cost and _is_tail_of(other.label, best.label):
        # "Gaer Park Avenue" is that street, and not the Park Avenue of Gaer.
        return False
    # A door that is mapped speaks against a guess on a street that is only named a little better.
    is_firmer = other.is_mapped_house and best.is_numbered and best.precision is Precision.STREET
    if other.cost < best.cost + costs.AMBIGUITY_MARGIN * (2 if is_firmer else 1):
        return True
    return index is not None and _may_be_on_same_named_street(index, best, other)


def _is_tail_of(label: str, longer: str) -> bool:
    return fold(longer).endswith(f" {fold(label)}") and not longer[0].isdecimal()


def _may_be_on_same_named_street(index: AddressIndex, best: Candidate, other: Candidate) -> bool:
    """That one of two High Streets has its numbers mapped does not show that the person lives on that one."""
    if best.street is None or other.street is None or best.street == other.street:
        return False
    fits_as_well = other.cost - other.number_cost < best.cost - best.number_cost + costs.INSIDE / 2
    if not fits_as_well or index.label(best.street) != index.label(other.street):
        return False
    is_far = metres_apart(best.point, other.point) > _ANOTHER_TOWN_METRES + other.radius_metres
    return not best.is_mapped_house or (is_far and other.number_cost < costs.NUMBER_OUT_OF_RANGE)


def _unique_labels(index: AddressIndex, shown: Sequence[Candidate]) -> list[str]:
    """Extend equal labels with their district, then a street nearby, then their coordinates, as needed."""
    labels = [candidate.label for candidate in shown]
    describers: list[Callable[[AddressIndex, Candidate], str]] = [_district, _street_nearby, _position]
    for describe in describers:
        counts = Counter(map(fold_alphanumeric, labels))
        details = [
            describe(index, one) if counts[fold_alphanumeric(label)] > 1 else ""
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
