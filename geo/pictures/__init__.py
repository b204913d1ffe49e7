"""Map pictures for a phone's screen, drawn from the extract itself."""

from geo.blocks import blur
from geo.pictures.basemap import warm_up
from geo.pictures.frame import Frame
from geo.pictures.markers import Kind, Marker
from geo.pictures.picture import draw

__all__ = ["Frame", "Kind", "Marker", "blur", "draw", "warm_up"]
