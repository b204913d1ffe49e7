import logging
import multiprocessing
import pickle
from functools import lru_cache
from types import SimpleNamespace

import pytest

from bot.features.evening import solver_process
from bot.features.places import lookup
from bot.features.rides import pictures
from geo.pictures import draw
from geo.town import write_town
from tests.bot.town import open_town


@pytest.fixture(scope="session", autouse=True)
def forked_solvers(cache_dir):
    """A solver's process starts from one that has done the imports, which take longer than a small plan.

    Tests that run the `carpool` command still see it spawned.
    """
    with pytest.MonkeyPatch.context() as patch:
        if "forkserver" in multiprocessing.get_all_start_methods():
            forks = multiprocessing.get_context("forkserver")
            forks.set_forkserver_preload(["tests.bot.preloaded"])
            patch.setattr(solver_process, "multiprocessing", SimpleNamespace(get_context=lambda _: forks))
        yield


@pytest.fixture(scope="session", autouse=True)
def remembered_pictures():
    """The same residents live in most tests, so each of their pictures is drawn once."""

    @lru_cache(maxsize=256)
    def drawn(town, options):
        return draw(town, **pickle.loads(options))

    with pytest.MonkeyPatch.context() as patch:
        for module in (lookup, pictures):
            patch.setattr(module, "draw", lambda town, **options: drawn(town, pickle.dumps(options)))
        yield


@pytest.fixture(scope="session")
def alderford(tmp_path_factory):
    path = tmp_path_factory.mktemp("town") / "alderford.osm"
    write_town(path)
    return path


@pytest.fixture
async def town(database_target, alderford, caplog):
    """Monday noon in Alderford.

    A test fails if Telegram would have refused a call, or if a handler raised.
    """
    async with open_town(database_target, map=alderford) as town:
        yield town
    assert [it.getMessage() for it in caplog.get_records("call") if it.levelno >= logging.ERROR] == []
    assert [it for it in town.telegram.refused if "blocked" not in str(it)] == []
