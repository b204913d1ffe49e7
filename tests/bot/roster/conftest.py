import pytest

from geo.addresses import Geocoder, open_index
from tests.geo.addresses.sketch import two_villages


@pytest.fixture(scope="session")
def geocoder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("villages")
    return Geocoder(open_index(two_villages().save(folder / "villages.osm"), folder))


@pytest.fixture
def saved(tmp_path):
    def save(content, encoding="utf-8"):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save
