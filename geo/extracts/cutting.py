"""Cuts a box out of an extract.

A way that touches the box is kept whole, so that no road ends at its edge.
"""

import uuid
from pathlib import Path

import osmium
from osmium.osm import NODE, RELATION, WAY

from geo.errors import MapError
from geo.extracts.locating import Box
from geo.osm_file import entities, osm_file


def cut(source: Path, box: Box, target: Path) -> None:
    """An earlier `target` stays whole until the new one is."""
    touching, whole = osmium.IdTracker(), osmium.IdTracker()
    south, west, north, east = box
    for node in entities(source, NODE):
        if south <= node.lat <= north and west <= node.lon <= east:
            touching.add_node(node.id)
            whole.add_node(node.id)
    if not len(touching.node_ids()):
        raise MapError(f"{source.name} holds nothing at that place")
    touching.complete_forward_references(osm_file(source))
    for way in entities(source, WAY, touching.id_filter()):
        whole.add_way(way.id)
        whole.add_references(way)
    # Relations bring no further members, since a bus route or a border would reach far beyond the box.
    draft = target.with_name(f".{uuid.uuid4().hex}{''.join(target.suffixes[-2:])}")
    try:
        with osmium.SimpleWriter(str(draft.absolute())) as writer:
            for kinds, tracker in ((NODE | WAY, whole), (RELATION, touching)):
                with osmium.io.Reader(osm_file(source), kinds) as reader:
                    osmium.apply(reader, tracker.id_filter(), writer)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
