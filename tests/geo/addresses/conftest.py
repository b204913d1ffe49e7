import pytest

from geo.addresses import Geocoder, open_index
from tests.geo.addresses.sketch import two_villages


@pytest.fixture(scope="session")
def index(tmp_path_factory):
    folder = tmp_path_factory.mktemp("villages")
    return open_index(two_villages().save(folder / "villages.osm"), folder)


@pytest.fixture
def geocoder(index):
    return Geocoder(index)


@pytest.fixture
def geocoder_of(tmp_path):
    return lambda sketch: Geocoder(open_index(sketch.save(tmp_path / "sketch.osm"), tmp_path))
