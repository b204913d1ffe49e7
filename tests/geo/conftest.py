import pytest

from geo.town import write_town


@pytest.fixture(scope="session")
def generated_map(tmp_path_factory):
    """The OpenStreetMap file of the generated town."""
    write_town(path := tmp_path_factory.mktemp("town") / "alderford.osm")
    return path
