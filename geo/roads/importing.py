"""From an OpenStreetMap file to the arrays of a road network."""

from collections.abc import Callable
from pathlib import Path

from geo.cache import save_arrays
from geo.errors import MapError
from geo.roads.extract import read_extract
from geo.roads.graph import build_graph
from geo.roads.grid import build_grid
from geo.roads.links import cut_links
from geo.roads.turns import Turns

# A file does not say how many roads it holds. This guess only paces the progress bar.
BYTES_PER_ROAD = 100


def import_roads(path: Path, folder: Path, progress: Callable[[str, float], None]) -> None:
    expected = path.stat().st_size / BYTES_PER_ROAD
    progress("Reading roads", 0.0)
    extract = read_extract(path, lambda count: progress("Reading roads", 0.8 * count / (count + expected)))
    progress("Joining roads", 0.8)
    links = cut_links(extract)
    if not len(links.metres):
        raise MapError(f"the map {path} has no roads for cars; is it the right file, and complete?")
    graph = build_graph(links, Turns(links, extract.restrictions))
    if not graph.may_stop.any():
        raise MapError(f"the map {path} has no connected streets where a car may stop")
    progress("Indexing streets", 0.9)
    for arrays in (links.streets, graph, build_grid(links.streets, graph.may_stop)):
        save_arrays(folder, arrays)
    progress("Indexing streets", 1.0)
