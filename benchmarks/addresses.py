"""Address search against its targets: `python -m benchmarks.addresses [PART ...]`."""

import argparse
import csv
import random
import re
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rapidfuzz import process
from rapidfuzz.utils import default_process

from benchmarks.address_lists import LISTS, measure_list, print_lists
from benchmarks.address_variants import as_mapped, rewrite
from benchmarks.generated_addresses import generate_region, with_compound_names
from benchmarks.harness import Scorecard, data_folder, peak_megabytes, print_table, timed
from geo.addresses import AddressIndex, Geocoder, Status
from geo.addresses.index.builder import build_index
from geo.addresses.index.cache import load_index, save_index
from geo.addresses.index.osm_reader import read_records
from geo.addresses.index.records import Address, MapRecords, Position
from geo.sphere import metres_between

COMPOUNDS = "compounds"
MAPS = {
    "Newport": "newport-wales.osm.pbf",
    "Baltimore County": "baltimore-county-nw.osm.pbf",
    "Queens": "queens-village.osm.pbf",
    "Moscow": "moscow-north.osm.gz",
    "Newport in compounds": COMPOUNDS,
}
OTHER_TOWNS = {
    "Newport": ("baltimore-county-nw.osm.pbf", "baltimore-city-se.osm.pbf"),
    "Baltimore County": ("newport-wales.osm.pbf", "baltimore-city-se.osm.pbf"),
    "Queens": ("newport-wales.osm.pbf", "baltimore-county-nw.osm.pbf"),
    "Newport in compounds": ("baltimore-county-nw.osm.pbf",),
}
# No other extract has Russian addresses, so Moscow's out-of-town queries are made from these.
RUSSIAN_STREETS = "улица Ленина, Садовая улица, проспект Победы, улица Гагарина, 2-я Парковая улица"
RUSSIAN_TOWNS = "Казань, Тверь, Самара"
# The costs were tuned on seeds 1 to 3.
REPORTED_SEED = 2026
SAMPLE = 1_000
NOWHERE = (0.0, 0.0)
RIGHT_METRES = 50.0
RAPIDFUZZ_SURE_SCORE = 90


class Query(NamedTuple):
    """A text to search for, and the right answers.

    `truth` holds every point that the map gives this address, the sampled one first. It is empty for an
    address of another town.
    """

    text: str
    truth: Sequence[Position]


class Answer(NamedTuple):
    """A finder's best point, and whether it would use that without asking."""

    point: Position | None
    is_sure: bool


class Accuracy(NamedTuple):
    """The columns of `HEADER`, which docs/benchmarks/addresses.md defines."""

    first: float
    first_strictly: float
    found: float
    found_wrong: float
    p95_ms: float

    def cells(self) -> list[str]:
        return [*(f"{share:.1%}" for share in self[:3]), f"{self.found_wrong:.2%}", f"{self.p95_ms:.1f}"]


Finder = Callable[[str], Answer]
HEADER = ["right first", "strictly", "right and `found`", "`found` yet wrong", "p95, ms"]


@cache
def records_of(file: str) -> MapRecords:
    if file == COMPOUNDS:
        return with_compound_names(records_of(MAPS["Newport"]))
    return read_records(data_folder() / "maps" / file)


@cache
def single_addresses(file: str) -> list[Address]:
    """The addresses of a map, with a building tagged "42; 44" counted as two."""
    return [
        address._replace(number=number.strip())
        for address in records_of(file).addresses
        for number in re.split("[;,]", address.number)
        if address.street and not address.estimated and re.search(r"\d", number)
    ]


def geocoder_finder(index: AddressIndex) -> Finder:
    def find(text: str) -> Answer:
        search = Geocoder(index).search(text)
        return Answer(
            search.matches[0].place.point if search.matches else None, search.status is Status.FOUND
        )

    return find


def rapidfuzz_finder(addresses: Sequence[Address]) -> Finder:
    """The baseline: fuzzy string matching against every address of the map."""
    labels = [default_process(str(as_mapped(address))) for address in addresses]

    def find(text: str) -> Answer:
        _, score, row = process.extractOne(default_process(text), labels)
        return Answer(addresses[row].point, score >= RAPIDFUZZ_SURE_SCORE)

    return find


def measure(find: Finder, queries: Sequence[Query], show_misses: bool) -> Accuracy:
    """Run every query through a finder, and score its answers."""
    right, strictly, sure, seconds = [], 0, [], []
    for text, truth in queries:
        answer, took = timed(partial(find, text))
        metres = metres_between(truth, answer.point) if truth and answer.point else [np.inf]
        right.append(min(metres) <= RIGHT_METRES)
        strictly += int(metres[0] <= RIGHT_METRES)
        sure.append(answer.is_sure)
        seconds.append(took)
        if show_misses and not right[-1] and (truth or answer.is_sure):
            print(f"{'found yet wrong' if answer.is_sure else 'missed'}: {text}", file=sys.stderr)
    is_right, is_sure = np.array(right), np.array(sure)
    local = sum(bool(query.truth) for query in queries)
    return Accuracy(
        is_right.sum() / local,
        strictly / local,
        (is_right & is_sure).sum() / local,
        (is_sure & ~is_right).mean(),
        1000 * float(np.percentile(seconds, 95)),
    )


def queries_for(town: str, seed: int) -> list[Query]:
    """A sample of the town's addresses as people might type them, and a fifth as many from elsewhere."""
    rng = random.Random(f"{town} {seed}")
    addresses = single_addresses(MAPS[town])
    own = rng.sample(addresses, min(SAMPLE, len(addresses)))
    points = defaultdict(list)
    for address in addresses:
        points[address._replace(point=NOWHERE)].append(address.point)
    queries = [Query(rewrite(one, rng), [one.point, *points[one._replace(point=NOWHERE)]]) for one in own]
    queries += [Query(rewrite(address_elsewhere(town, rng), rng), []) for _ in range(len(own) // 5)]
    return queries


def address_elsewhere(town: str, rng: random.Random) -> Address:
    """An address that is not in this town, and so must not be `found`."""
    if town in OTHER_TOWNS:
        return rng.choice(single_addresses(rng.choice(OTHER_TOWNS[town])))
    street, other_town = (rng.choice(names.split(", ")) for names in (RUSSIAN_STREETS, RUSSIAN_TOWNS))
    return Address(str(rng.randint(1, 60)), street, NOWHERE, f"4{rng.randrange(10**5):05}", town=other_town)


def run_rewritten(options: argparse.Namespace, scorecard: Scorecard) -> None:
    """Measure the geocoder on each map's own addresses, rewritten."""
    rows = []
    for town in options.maps:
        queries = queries_for(town, options.seed)
        accuracy = measure(geocoder_finder(build_index(records_of(MAPS[town]))), queries, options.misses)
        rows.append([town, len(queries), *accuracy.cells()])
        first, _, _, wrong, p95 = accuracy.cells()
        scorecard.record(f"{town}: right first", target="≥ 99%", measured=first, met=accuracy.first >= 0.99)
        scorecard.record(
            f"{town}: found yet wrong", target="< 0.5%", measured=wrong, met=accuracy.found_wrong < 0.005
        )
        scorecard.record(f"{town}: p95", target="< 20 ms", measured=f"{p95} ms", met=accuracy.p95_ms < 20)
    print_table(f"Rewritten addresses, seed {options.seed}", ["map", "queries", *HEADER], rows)


def run_rapidfuzz(options: argparse.Namespace, _: Scorecard) -> None:
    """Measure the baseline on the same queries."""
    rows = []
    for town in options.maps:
        queries = queries_for(town, options.seed)
        accuracy = measure(rapidfuzz_finder(single_addresses(MAPS[town])), queries, show_misses=False)
        rows.append([town, len(queries), *accuracy.cells()])
    print_table(
        f"The same queries by rapidfuzz `extractOne`, seed {options.seed}", ["map", "queries", *HEADER], rows
    )


def run_city_records(options: argparse.Namespace, scorecard: Scorecard) -> None:
    """Measure both on Queens addresses as New York City's records spell them."""
    addresses = single_addresses(MAPS["Queens"])
    mapped = defaultdict(list)
    for address in addresses:
        mapped[record_key(f"{address.number} {address.street}")].append(address.point)
    with (data_folder() / "addresses/queens-village-city-records.csv").open(encoding="utf-8") as file:
        every = [Query(row["address"], mapped[record_key(row["address"])]) for row in csv.DictReader(file)]
    queries = [query for query in every if query.truth]
    ours = measure(geocoder_finder(build_index(records_of(MAPS["Queens"]))), queries, options.misses)
    rows = [
        ["this search", *ours.cells()],
        ["`extractOne`", *measure(rapidfuzz_finder(addresses), queries, False).cells()],
    ]
    print_table(
        f"City records: the {len(queries)} of {len(every)} that are on the map", ["search", *HEADER], rows
    )
    scorecard.record(
        "City records: right first", target="≥ 99%", measured=ours.cells()[0], met=ours.first >= 0.99
    )


def record_key(address: str) -> str:
    """The digits of the number, the street without its ordinal, and the street's type in full."""
    full = {"ST": "STREET", "AVE": "AVENUE", "AV": "AVENUE", "RD": "ROAD", "PL": "PLACE", "DR": "DRIVE"}
    full |= {"BLVD": "BOULEVARD", "LN": "LANE", "CT": "COURT", "TER": "TERRACE"}
    number, *street = re.sub(r"(?<=\d)(ST|ND|RD|TH)\b|\.|,.*", "", address.upper()).split()
    return " ".join([number.replace("-", ""), *(full.get(word, word) for word in street)])


def run_lists(options: argparse.Namespace, scorecard: Scorecard) -> None:
    """Measure the geocoder on lists of real places, as their keepers wrote them."""
    rows = [
        measure_list(name, Geocoder(build_index(records_of(file))), scorecard, show_misses=options.misses)
        for name, (file, _) in LISTS.items()
    ]
    print_lists(rows)


def run_million(options: argparse.Namespace, scorecard: Scorecard) -> None:
    """Measure indexing and search among a million generated addresses."""
    rng = random.Random(options.seed)
    streets = [*records_of(MAPS["Newport"]).streets, *records_of(MAPS["Baltimore County"]).streets]
    region = generate_region(1_000_000, (street.names[0] for street in streets), rng)
    built, seconds = timed(lambda: build_index(region))
    sample = rng.sample(region.addresses, SAMPLE)
    # Most queries name no town, and many streets have namesakes. This part is about speed, so any will do.
    namesakes: dict[tuple[str, str], list[Position]] = {(one.number, one.street): [] for one in sample}
    for address in region.addresses:
        namesakes.get((address.number, address.street), []).append(address.point)
    queries = [Query(rewrite(one, rng), [one.point, *namesakes[one.number, one.street]]) for one in sample]
    with tempfile.TemporaryDirectory() as folder:
        save_index(built, Path(folder))
        megabytes = sum(file.stat().st_size for file in Path(folder).iterdir()) >> 20
        accuracy = measure(geocoder_finder(load_index(Path(folder))), queries, options.misses)
    header = ["addresses", "indexing, s", "peak, MB", "on disk, MB", *HEADER]
    row = [
        f"{len(region.addresses):,}",
        f"{seconds:.0f}",
        f"{peak_megabytes():.0f}",
        megabytes,
        *accuracy.cells(),
    ]
    print_table("Generated addresses", header, [row])
    scorecard.record(
        "A million addresses: p95",
        target="< 100 ms",
        measured=f"{accuracy.p95_ms:.1f} ms",
        met=accuracy.p95_ms < 100,
    )


PARTS = {
    "rewritten": run_rewritten,
    "plain": run_rapidfuzz,
    "records": run_city_records,
    "lists": run_lists,
    "million": run_million,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default, all"
    )
    parser.add_argument("--maps", nargs="+", choices=MAPS, default=list(MAPS))
    parser.add_argument("--seed", type=int, default=REPORTED_SEED)
    parser.add_argument("--misses", action="store_true", help="print each query that went wrong")
    options = parser.parse_args()
    if not set(options.parts) <= set(PARTS):
        parser.error(f"the parts are {', '.join(PARTS)}")
    scorecard = Scorecard()
    for part in options.parts or PARTS:
        PARTS[part](options, scorecard)
    return scorecard.finish()


if __name__ == "__main__":
    sys.exit(main())
