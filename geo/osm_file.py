"""Opening an OpenStreetMap file, whatever it is called."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import osmium
from osmium.osm import Node, Relation, Way

from geo.errors import MapError


def osm_file(path: Path) -> osmium.io.File:
    """The file with its format taken from its first bytes: browsers rename downloads and unpack them."""
    with path.open("rb") as file:
        head = file.read(256)
    # An absolute path is never mistaken for a URL or for standard input.
    return osmium.io.File(str(path.absolute()), _format(head, path))


def entities(path: Path, kinds: osmium.osm.osm_entity_bits, *filters: Any) -> Iterator[Any]:
    """The file's nodes, ways or relations that pass the filters. Each is valid only until the next."""
    processor: Any = osmium.FileProcessor(osm_file(path), kinds)
    for handler in filters:
        processor.with_filter(handler)
    try:
        yield from (entity for entity in processor if entity.visible)
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        reason = " ".join(str(error).split())
        raise MapError(f"the map {path} is truncated or damaged ({reason}); download it again") from error


def tags_of(entity: Node | Way | Relation) -> dict[str, str]:
    try:
        return {tag.k: tag.v for tag in entity.tags}
    except UnicodeDecodeError:
        return {}


def _format(head: bytes, path: Path) -> str:
    if head.startswith(b"\x1f\x8b"):
        return "osm.gz"
    if head.startswith(b"BZh"):
        return "osm.bz2"
    if b"OSMHeader" in head[:32]:
        return "pbf"
    # A failed download often saves the server's error page under the map's name.
    if head.lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"<") and b"<html" not in head.lower():
        return "osm"
    fault = "is not an OpenStreetMap file (.osm.pbf, .osm, .osm.gz or .osm.bz2)" if head else "is empty"
    raise MapError(f"the map {path} {fault}")
