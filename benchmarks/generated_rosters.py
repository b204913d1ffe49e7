"""Larger rosters than we have, drawn from one that we do have."""

import csv
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from geo import open_map

# A new home is one of the map's junctions nearest to a point that is about this far from an old home.
SCATTER_DEGREES = 0.003
STAY_HOURS = (8, 10)
HALF_HOUR = 30


def _read(roster: Path) -> list[dict[str, str]]:
    with roster.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _write(rows: list[dict[str, str]], target: Path) -> Path:
    with target.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return target


def with_trips_home(roster: Path, target: Path) -> Path:
    """Everybody leaves on a half hour, 8 to 10 hours after they arrive."""
    rows, random = _read(roster), np.random.default_rng(0)
    for row in rows:
        hour, minute = map(int, row["arrive"].split(":"))
        stay = HALF_HOUR * int(random.integers(2 * STAY_HOURS[0], 2 * STAY_HOURS[1] + 1))
        row["leave"] = "{:02}:{:02}".format(*divmod(60 * hour + minute + stay, 60))
    return _write(rows, target)


def enlarged(roster: Path, map_file: Path, size: int, target: Path) -> Path:
    """Each has one member's role and workplace, another's hours, and a home of their own near the first's."""
    rows, random, town = _read(roster), np.random.default_rng(0), open_map(map_file)
    models, hours = random.integers(len(rows), size=(2, size))
    homes = np.array([row["home"].split(",") for row in rows], np.float64)[models]
    junctions = town.streets.points
    homes = junctions[KDTree(junctions).query(homes + random.normal(0, SCATTER_DEGREES, homes.shape))[1]]
    homes = homes + random.normal(0, SCATTER_DEGREES / 30, homes.shape)
    people = [
        rows[model] | {"id": f"g{number}", "home": f"{lat:.6f}, {lon:.6f}", "arrive": rows[other]["arrive"]}
        for number, (model, other, (lat, lon)) in enumerate(zip(models, hours, homes, strict=True))
    ]
    return _write(people, target)
