class MapError(ValueError):
    """A map file cannot be used, or a point is nowhere near its streets."""
