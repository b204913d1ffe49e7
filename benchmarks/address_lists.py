"""The address search on real lists, most of whose doors the map lacks."""

import csv
import sys
from collections import Counter
from functools import partial

import numpy as np

from benchmarks.harness import Scorecard, data_folder, print_table, timed
from geo.addresses import Geocoder, Search, Status
from geo.sphere import metres_between

# The list's map, and the share that must be within `NEAR_METRES` in the first three.
LISTS = {
    "newport-food-premises.csv": ("newport-wales.osm.pbf", 0.9),
    "taipei-bike-stations.csv": ("taipei.osm.gz", 0.6),
}
AT_THE_DOOR_METRES, NEAR_METRES, FAR_METRES = 150, 300, 500
MOST_FOUND_FAR_OFF = 0.005
COLUMNS = {
    "right": f"`found`, within {AT_THE_DOOR_METRES} m",
    "far": f"`found`, over {FAR_METRES} m off",
    "near": f"within {NEAR_METRES} m in the first three",
    "none": "`none`",
}


def _marks(search: Search, truth: tuple[float, float]) -> dict[str, bool]:
    metres = [float(metres_between(it.place.point, truth)) for it in search.matches[:3]]
    is_found = search.status is Status.FOUND
    return {
        "right": is_found and metres[0] <= AT_THE_DOOR_METRES,
        "far": is_found and metres[0] > FAR_METRES,
        "near": min(metres, default=np.inf) <= NEAR_METRES,
        "none": search.status is Status.NONE,
    }


def measure_list(name: str, geocoder: Geocoder, scorecard: Scorecard, *, show_misses: bool) -> list[object]:
    """One row of the table."""
    with (data_folder() / "addresses" / name).open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    counts, seconds = Counter[str](), []
    for row in rows:
        search, took = timed(partial(geocoder.search, row["query"]))
        marks = _marks(search, truth := (float(row["lat"]), float(row["lon"])))
        counts.update(key for key, holds in marks.items() if holds)
        seconds.append(took)
        if show_misses and (marks["far"] or not marks["near"]):
            shown = (
                f"{it.place.label} ({it.score:.2f}, {metres_between(it.place.point, truth):.0f} m)"
                for it in search.matches[:3]
            )
            print(f"{search.status}: {row['query']} → {'; '.join(shown)}", file=sys.stderr)
    share = {key: counts[key] / len(rows) for key in COLUMNS}
    least = LISTS[name][1]
    scorecard.record(
        f"{name}: found yet far off",
        target=f"≤ {MOST_FOUND_FAR_OFF:.1%}",
        measured=f"{share['far']:.2%}",
        met=share["far"] <= MOST_FOUND_FAR_OFF,
    )
    scorecard.record(
        f"{name}: near in the first three",
        target=f"≥ {least:.0%}",
        measured=f"{share['near']:.1%}",
        met=share["near"] >= least,
    )
    p95_ms = 1000 * np.percentile(seconds, 95)
    return [name, len(rows), *(f"{it:.1%}" for it in share.values()), f"{p95_ms:.1f}"]


def print_lists(rows: list[list[object]]) -> None:
    print_table("Real lists", ["list", "queries", *COLUMNS.values(), "p95, ms"], rows)
