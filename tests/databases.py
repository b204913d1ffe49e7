"""A fresh database for each test: a SQLite file, or one in a private PostgreSQL cluster on loopback."""

import asyncio
import os
import shutil
import socket
import subprocess
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from itertools import count
from pathlib import Path

import pytest

from storage.database import Database

SERVER_SETTINGS = (
    "listen_addresses=127.0.0.1",
    "unix_socket_directories=",
    "fsync=off",
    "autovacuum=off",
    "jit=off",
    "shared_buffers=32MB",
)

FEATURE_TESTS = Path(__file__).parent / "bot" / "features"


def pytest_collection_modifyitems(config, items):
    """Only every fourth test of a feature's file is repeated on PostgreSQL, unless the run may be long.

    So is any with "at_once" in its name, and everything about storage, the transport and upgrading.
    """
    if "CARPOOL_TEST_LONG" in os.environ:
        return
    numbers = defaultdict(count)
    left_out = {
        item
        for item in items
        if FEATURE_TESTS in item.path.parents
        and hasattr(item, "callspec")
        and item.callspec.params.get("database_target") == "postgresql"
        and next(numbers[item.path]) % 4
        and "at_once" not in item.name
    }
    config.hook.pytest_deselected(items=list(left_out))
    items[:] = [item for item in items if item not in left_out]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def run_apart(coroutine):
    """On a thread of its own, because the test's event loop may be running on this one."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, coroutine).result()


async def migrate(target):
    await (await Database.open(target)).close()


class Cluster:
    def __init__(self, programs, folder):
        self._programs = programs
        self._folder = folder
        self._port = free_port()
        self._numbers = count()
        # PostgreSQL refuses to run as root.
        self._user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
        if self._user:
            shutil.chown(folder, self._user)
        self._run(
            "initdb", "--auth=trust", "--no-sync", "--username=carpool", "--encoding=UTF8", "--locale=C"
        )

    def start(self):
        options = " ".join(f"-c {it}" for it in (f"port={self._port}", *SERVER_SETTINGS))
        self._run("pg_ctl", "start", "--wait", "--log=log", "-o", options)

    def stop(self):
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate")

    def url(self, name):
        return f"postgresql://carpool@127.0.0.1:{self._port}/{name}"

    def create(self, template="template0"):
        name = f"test_{next(self._numbers)}"
        self._execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return name

    def drop(self, name):
        self._execute(f"DROP DATABASE {name} WITH (FORCE)")

    def _execute(self, statement):
        import asyncpg

        async def execute():
            connection = await asyncpg.connect(self.url("postgres"))
            await connection.execute(statement)
            await connection.close()

        run_apart(execute())

    def _run(self, program, *arguments):
        command = [self._programs / program, "-D", "data", *arguments]
        subprocess.run(command, cwd=self._folder, user=self._user, check=True, stdout=subprocess.DEVNULL)


def postgresql_programs():
    on_path = [Path(found).resolve()] if (found := shutil.which("initdb")) else []
    return next(
        (each.parent for each in on_path + sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))), None
    )


@pytest.fixture(scope="session")
def cluster():
    programs = postgresql_programs()
    if not programs or not find_spec("asyncpg"):
        pytest.skip("needs the PostgreSQL server's programs (initdb) and asyncpg")
    # pytest's own temporary folders are closed to other users.
    with tempfile.TemporaryDirectory(prefix="carpool-postgresql-") as folder:
        cluster = Cluster(programs, Path(folder))
        cluster.start()
        yield cluster
        cluster.stop()


@pytest.fixture(scope="session")
def postgresql_template(cluster):
    name = cluster.create()
    run_apart(migrate(cluster.url(name)))
    return name


@pytest.fixture
def postgresql_target(cluster, postgresql_template):
    name = cluster.create(postgresql_template)
    yield cluster.url(name)
    cluster.drop(name)


@pytest.fixture(scope="session")
def sqlite_template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "carpool.db"
    run_apart(migrate(path))
    return path


@pytest.fixture
def sqlite_target(sqlite_template, tmp_path):
    return str(shutil.copy(sqlite_template, tmp_path))


@pytest.fixture(params=["sqlite", "postgresql"])
def database_target(request):
    """What CARPOOL_DATABASE would hold, once for each kind of database."""
    return request.getfixturevalue(f"{request.param}_target")


@pytest.fixture
async def database(database_target):
    async with await Database.open(database_target) as database:
        yield database
