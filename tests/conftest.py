import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

from bot.core.garbage import collect_garbage_rarely

pytest_plugins = ["tests.browser", "tests.databases"]

collect_garbage_rarely()
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    """As `carpool serve` does: walking all that has been imported, again and again, frees nothing."""
    gc.freeze()


@pytest.fixture(scope="session")
def data():
    """The folder of real maps, rosters and reference files."""
    folder = os.environ.get("CARPOOL_TEST_DATA")
    if not folder:
        pytest.skip("CARPOOL_TEST_DATA does not name the folder of real maps and rosters")
    return Path(folder).resolve()


@pytest.fixture(scope="session", autouse=True)
def cache_dir(tmp_path_factory):
    """Imported maps go to a scratch folder, never to the user's own cache. The run's processes share it."""
    own = tmp_path_factory.getbasetemp()
    (folder := (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "maps").mkdir(exist_ok=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CARPOOL_CACHE_DIR", str(folder))
        yield folder
