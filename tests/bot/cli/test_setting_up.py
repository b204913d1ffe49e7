"""`carpool map` and `carpool init`, against stand-ins for Nominatim and Geofabrik as their docs describe
them.
"""

import hashlib
import io
import stat
import sys

import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer
from dotenv import dotenv_values

from bot.cli.local_customs import customs_of
from geo import open_map
from geo.extracts.locating import Town
from geo.place import Point


def square(lat, lon, reach):
    corners = [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]
    return {
        "type": "MultiPolygon",
        "coordinates": [[[[lon + reach * x, lat + reach * y] for x, y in corners]]],
    }


class Services:
    """The first download breaks off half way."""

    def __init__(self, extract, middle):
        self.extract, self.middle, self.asked = extract, middle, []
        self.checksum = hashlib.md5(extract).hexdigest()

    async def answer(self, request):
        name, (lat, lon) = request.match_info["name"], self.middle
        if name == "search":
            address = {"country_code": "gb", "ISO3166-2-lvl4": "GB-WLS"}
            found = {"lat": str(lat), "lon": str(lon), "display_name": "Alderford, Wales", "address": address}
            return web.json_response([found] if "Alderford" in request.query["q"] else [])
        if name == "index-v1.json":
            outlines = {
                "europe": square(lat, lon, 20),
                "shire": square(lat, lon, 1),
                "edge": square(lat, lon + 0.49, 0.5),
            }
            features = [
                {
                    "properties": {
                        "id": key,
                        "name": key,
                        "urls": {"pbf": str(request.url.with_name(f"{key}-latest.osm.pbf"))},
                    },
                    "geometry": it,
                }
                for key, it in outlines.items()
            ]
            return web.json_response({"type": "FeatureCollection", "features": features})
        if name.endswith(".md5"):
            return web.Response(text=f"{self.checksum}  {name[:-4]}\n")
        self.asked.append((name, start := request.http_range.start or 0))
        response = web.StreamResponse(
            status=206 if start else 200, headers={"Content-Length": str(len(self.extract) - start)}
        )
        await response.prepare(request)
        await response.write(self.extract[start : None if start else len(self.extract) // 2])
        request.transport.close()
        return response


@pytest.fixture
async def services(tmp_path, alderford):
    south, west, north, east = open_map(alderford).bounds
    stand_in = Services(alderford.read_bytes(), ((south + north) / 2, (west + east) / 2))
    app = web.Application()
    app.router.add_get("/{name}", stand_in.answer)
    async with TestServer(app, host="127.0.0.1") as server:
        stand_in.settings = {
            "geocoder_url": server.make_url(""),
            "extracts_url": server.make_url("/index-v1.json"),
            "cache_dir": tmp_path,
        }
        yield stand_in


async def test_the_smallest_covering_extract_is_resumed_verified_and_cut(
    carpool, services, tmp_path, alderford
):
    status, out, _ = await carpool("map", "Alderford", "--radius-km", "1.5", **services.settings)

    assert (status, out) == (0, "alderford.osm.pbf\n")
    assert services.asked == [
        ("shire-latest.osm.pbf", 0),
        ("shire-latest.osm.pbf", len(services.extract) // 2),
    ]
    part, whole = open_map(tmp_path / "alderford.osm.pbf"), open_map(alderford)
    assert 0 < len(part.addresses.houses.point) < len(whole.addresses.houses.point) / 2
    assert part.reaches(services.middle)

    _, _, errors = await carpool(
        "map", "Alderford", "--radius-km", "1", "--out", "again.osm.pbf", **services.settings
    )
    assert len(services.asked) == 2
    assert "0/?" not in errors


async def test_a_damaged_download_and_an_unknown_place_are_refused(carpool, services, tmp_path):
    services.checksum = "0" * 32
    for place, cause in (("Alderford", "does not match its checksum"), ("Atlantis", "no place is called")):
        status, _, errors = await carpool("map", place, **services.settings)
        assert (status, cause in errors) == (2, True)
    assert not list(tmp_path.rglob("*.pbf*"))


async def test_init_writes_the_settings_checks_them_and_prints_the_link(
    carpool, services, telegram, tmp_path, monkeypatch
):
    (tmp_path / ".env").write_text("CARPOOL_RUN_TIME=18:00\n", "utf-16")
    monkeypatch.setattr(sys, "stdin", io.StringIO(f" {telegram.token} \nAlderford\n"))

    status, out, _ = await carpool("init", "--radius-km", "1", **services.settings)

    written = dotenv_values(tmp_path / ".env")
    assert status == 0
    assert [
        written[f"CARPOOL_{it}"] for it in ("RUN_TIME", "MAP", "CURRENCY", "DISTANCE_UNIT", "HOLIDAYS")
    ] == ["18:00", "alderford.osm.pbf", "GBP", "mi", "GB-WLS"]
    assert written["TELEGRAM_BOT_TOKEN"] == telegram.token not in out
    assert "ok    map" in out
    assert out.endswith(f"https://t.me/local_carpool_bot?start=o-{written['CARPOOL_ORGANISER_CODE']}\n")
    assert stat.S_IMODE((tmp_path / ".env").stat().st_mode) == 0o600


def test_coordinates_alone_tell_the_local_customs():
    customs = {"timezone": "Europe/Lisbon", "currency": "EUR", "distance_unit": "km", "holidays": "PT"}

    assert customs_of(Town("", Point(41.15, -8.61))) == customs


async def test_the_version_the_template_and_a_new_folder_for_backups(carpool, tmp_path):
    assert (await carpool("--version"))[1] == "carpool 0.1.0\n"
    assert "home,work,days,arrive" in (await carpool("template"))[1]

    await carpool("backup", "backups/")

    assert (tmp_path / "backups").is_dir()
