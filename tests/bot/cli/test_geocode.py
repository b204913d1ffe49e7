import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import bot
from tests.geo.addresses.sketch import at, two_villages


@pytest.fixture(scope="module")
def geocode(tmp_path_factory):
    folder = tmp_path_factory.mktemp("geocode")
    two_villages().save(folder / "map.osm")
    (folder / "aliases.csv").write_text("alias,place\n总部,12 High Street\n", "utf-8")

    def run(*arguments, typed=b""):
        command = [sys.executable, "-m", "bot", "geocode", *arguments]
        environment = os.environ | {"PYTHONPATH": str(Path(bot.__file__).parents[1])}
        done = subprocess.run(
            command, input=typed, capture_output=True, cwd=folder, env=environment, check=False
        )
        return done.returncode, done.stdout.decode(), done.stderr.decode()

    return run


def test_one_json_line_a_query_from_standard_input(geocode):
    typed = "总部\r\nchurch lane\r\n\r\nqwerty\r\n".encode("utf-16")

    status, output, _ = geocode("--map", "map.osm", "--aliases", "aliases.csv", "--json", typed=typed)

    answers = [json.loads(line) for line in output.splitlines()]
    lat, lon = at(200, 10)
    match = {"label": "12 High Street", "lat": lat, "lon": lon, "score": 1.0, "precision": "exact"}
    assert answers[0] == {"query": "总部", "status": "found", "matches": [match]}
    assert (status, [answer["status"] for answer in answers]) == (0, ["found", "ambiguous", "none"])


def test_an_estimate_says_so(geocode):
    status, output, _ = geocode("--map", "map.osm", "4 high st")

    assert (status, output.splitlines()[0]) == (0, "4 high st: found")
    assert "≈ 4 High Street  (estimated)" in output


def test_southern_coordinates_are_a_query_and_not_an_option(geocode):
    status, output, _ = geocode("--json", "-33.87, 151.21")

    assert (status, json.loads(output)["matches"][0]["lat"]) == (0, -33.87)


def test_an_overlong_query_is_bad_input_and_the_others_are_still_answered(geocode):
    status, output, errors = geocode("--json", "x" * 400, "51.5, -3.0")

    assert [json.loads(line)["status"] for line in output.splitlines()] == ["none", "found"]
    assert status == 2
    assert "query 1 is too long" in errors
