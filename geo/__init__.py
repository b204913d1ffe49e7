"""Maps: road tables, address search, pictures and navigation links."""

from typing import TYPE_CHECKING

from geo.errors import MapError

if TYPE_CHECKING:
    from geo.map import Map, open_map

__all__ = ["Map", "MapError", "open_map"]


def __getattr__(name: str) -> object:
    # Settings and `carpool --help` import light modules of this package, and must not wait for numpy.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    import geo.map

    return getattr(geo.map, name)
