import io
import os
import re
import socket
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

import pytest
from rich.console import Console

from bot.local.demo.environment import open_environment
from bot.local.demo.tour import play_tour

ROOT = Path(__file__).parents[4]


def run_demo(*arguments, folder, **environment):
    command = [sys.executable, "-m", "bot", "demo", *map(str, arguments)]
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | environment
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=300)


def assert_tells_the_story(transcript):
    taps = re.findall(r"^(\w+) +taps \[(Accept|Decline)\]", transcript, re.MULTILINE)

    assert [answer for _, answer in taps[:4]] == ["Accept", "Accept", "Decline", "Accept"]
    assert {name for name, _ in taps} == {"Alex", "Mei", "Tom", "Ana", "Sam"}
    for scene in ("your regular car", "the car, moving", "min away", "home with Sam", "given up your seat"):
        assert scene in transcript


def test_the_tour_tells_its_story_and_leaves_real_settings_alone(tmp_path):
    (tmp_path / ".env").write_text("CARPOOL_TIMEZONE=Nowhere/Special\nCARPOOL_CLOSED=true\n")
    (temporary := tmp_path / "tmp").mkdir()

    tour = run_demo(
        "--tour",
        folder=tmp_path,
        CARPOOL_DATABASE="real.db",
        CARPOOL_ALIASES="none.csv",
        TMPDIR=str(temporary),
    )

    assert tour.returncode == 0, tour.stderr
    assert_tells_the_story(tour.stdout)
    assert "Set out on foot" in tour.stdout
    assert {path.name for path in tmp_path.rglob("*")} == {".env", "tmp"}


@pytest.mark.parametrize("name", ["newport-wales.osm.pbf", "moscow-north.osm.gz"])
async def test_the_tour_plays_on_a_real_map(data, name):
    async with open_environment(data / "maps" / name) as env:
        await play_tour(env, Console(file=(transcript := io.StringIO())))

    assert_tells_the_story(transcript.getvalue())
    assert not env.telegram.refused


def test_the_page_is_served_until_it_is_stopped_which_leaves_nothing_behind(tmp_path):
    environment = os.environ | {"PYTHONPATH": str(ROOT), "TMPDIR": str(tmp_path)}
    command = [sys.executable, "-m", "bot", "demo", "--port", "0"]
    with subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, text=True) as demo:
        try:
            port = int(re.search(r"http://127\.0\.0\.1:(\d+)/", demo.stdout.readline())[1])
            with closing(HTTPConnection("127.0.0.1", port)) as connection:
                connection.request("GET", "/")
                assert b"Carpool demo" in connection.getresponse().read()
        finally:
            demo.terminate()

    assert demo.returncode == 0
    assert not list(tmp_path.iterdir())


def test_a_port_in_use_is_refused_in_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        demo = run_demo("--port", taken.getsockname()[1], folder=tmp_path)

    assert demo.returncode == 2
    assert re.fullmatch(r"carpool: cannot listen on port \d+: .*--port\n", demo.stderr)


async def test_a_file_that_is_no_map_is_refused(tmp_path):
    (file := tmp_path / "city.osm").write_text("Not found")

    with pytest.raises(ValueError, match="not an OpenStreetMap file"):
        async with open_environment(file):
            pass
