"""Opening an OpenStreetMap file, whatever it is called."""

from pathlib import Path

import osmium.io

from geo.errors import MapError


def osm_file(path: Path) -> osmium.io.File:
    """The file with its format taken from its first bytes: browsers rename downloads and unpack them."""
    with path.open("rb") as file:
        head = file.read(256)
    # An absolute path is never mistaken for a URL or for standard input.
    return osmium.io.File(str(path.absolute()), _format(head, path))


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
