"""`carpool map`."""

import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from bot.core.settings import Settings
    from geo.extracts.locating import Town

USUAL_RADIUS_KM, MOST_RADIUS_KM = 20, 200
_ENDINGS = (".pbf", ".osm", ".osm.gz", ".osm.bz2")

Radius = Annotated[
    float, typer.Option("--radius-km", metavar="R", help="How far from the middle the map reaches.")
]


def get_map(
    place: Annotated[str, typer.Argument(metavar="PLACE", help='A town, as "Newport, Wales", or lat, lon.')],
    radius_km: Radius = USUAL_RADIUS_KM,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Else one named after the place.")] = None,
) -> None:
    """Fetch an OpenStreetMap extract around a place, and cut it to size."""
    from bot.core.settings import load_settings

    settings = load_settings()
    check_radius(radius_km)
    if out and not (out.name.endswith(_ENDINGS) and out.parent.is_dir()):
        raise ValueError(
            f"--out: {out} must be in a folder that exists, and end in .osm.pbf, .osm, .osm.gz or .osm.bz2"
        )
    print(fetch_map(settings, choose_town(settings, place), radius_km, out))


def check_radius(radius_km: float) -> None:
    if not 0 < radius_km <= MOST_RADIUS_KM:
        raise ValueError(f"--radius-km must be above 0 and at most {MOST_RADIUS_KM}, not {radius_km:g}")


def choose_town(settings: "Settings", place: str) -> "Town":
    """Among namesakes, whoever is at the terminal chooses. A script gets the first, and is told."""
    from geo.extracts.locating import find_towns

    towns = find_towns(place, settings.geocoder_url if settings.geocoder != "photon" else None)
    number = 1
    if len(towns) > 1:
        print(*(f"{at}. {it.name}" for at, it in enumerate(towns, 1)), sep="\n", file=sys.stderr)
        while sys.stdin.isatty() and not 1 <= (number := typer.prompt("Which one", 1, err=True)) <= len(
            towns
        ):
            pass
    print(f"The place is {towns[number - 1].name}.", file=sys.stderr)
    return towns[number - 1]


def fetch_map(settings: "Settings", town: "Town", radius_km: float, out: Path | None) -> Path:
    from anyascii import anyascii
    from rich.console import Console
    from rich.progress import BarColumn, DownloadColumn, Progress, TimeRemainingColumn

    from geo.cache import default_cache_dir
    from geo.extracts import cutting, downloading, geofabrik

    index, box = geofabrik.read_index(settings.extracts_url), town.around(1000 * radius_km)
    extract, inner = (geofabrik.smallest_covering(index, it) for it in (box, town.around(250 * radius_km)))
    if extract is None:
        raise ValueError(f"no extract covers {radius_km:g} km around that place; try a smaller --radius-km")
    smaller = f" With a smaller --radius-km, {inner.name} would do." if inner and inner != extract else ""
    print(f"The smallest extract that covers it is {extract.name}.{smaller}", file=sys.stderr)
    with Progress(BarColumn(), DownloadColumn(), TimeRemainingColumn(), console=Console(stderr=True)) as bar:
        # A copy that is there already makes no progress to show.
        task = bar.add_task("", total=None, visible=False)
        folder = (settings.cache_dir or default_cache_dir()).expanduser() / "extracts"
        whole = downloading.download(
            extract.url,
            folder,
            lambda done, total: bar.update(task, completed=done, total=total, visible=True),
        )
    name = "-".join(re.findall("[a-z]+", anyascii(town.name.partition(",")[0]).lower())) or "town"
    out = out or Path(f"{name}.osm.pbf")
    print(f"Cutting it to size. The download stays in {folder}, and can be deleted.", file=sys.stderr)
    cutting.cut(whole, box, out)
    print("Map data © OpenStreetMap contributors, under the ODbL.", file=sys.stderr)
    return out
