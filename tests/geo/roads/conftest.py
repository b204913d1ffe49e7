from functools import cache

import pytest

from benchmarks.osrm import NOT_INSTALLED, find_osrm
from geo import open_map


@pytest.fixture(scope="session")
def real_map(data):
    """Opens one of the real maps by its file name."""
    return cache(lambda name: open_map(data / "maps" / name))


@pytest.fixture(scope="session")
def osrm():
    return find_osrm() or pytest.skip(NOT_INSTALLED)
