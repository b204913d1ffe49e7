import asyncio
import logging
import time

import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer

from geo.addresses import Precision, Status
from geo.addresses.outside import GeocoderDown, OutsideGeocoder
from geo.place import Place

BOUNDS = (51.0, -3.5, 52.0, -2.5)
HOUSE = Place("12 New Road, Westby", "New Road", (51.5, -3.0))


def nominatim_answer(lat=51.5):
    address = {"house_number": "12", "road": "New Road", "village": "Westby"}
    return [{"lat": str(lat), "lon": "-3.0", "display_name": "12, New Road, Westby", "address": address}]


class Service:
    """Answers every request with `reply`, on loopback."""

    def __init__(self):
        self.requests = []
        self.reply = lambda: web.json_response(nominatim_answer())
        self.may_answer = asyncio.Event()
        self.may_answer.set()

    async def answer(self, request):
        self.requests.append(request)
        await self.may_answer.wait()
        return self.reply()

    def geocoder(self, name="nominatim", interval_seconds=0, **options):
        return OutsideGeocoder(name, self.url, BOUNDS, interval_seconds=interval_seconds, **options)


@pytest.fixture
async def service():
    service, app = Service(), web.Application()
    app.router.add_get("/{path:.*}", service.answer)
    async with TestServer(app, host="127.0.0.1") as service.server:
        service.url = str(service.server.make_url("/geo/"))
        yield service
        service.may_answer.set()


async def test_nominatim_is_asked_within_the_area_and_a_person_confirms_its_answer(service):
    search = await service.geocoder().search("12 New Rd")

    (request,) = service.requests
    assert (request.path, request.query["q"]) == ("/geo/search", "12 New Rd")
    assert (request.query["viewbox"], request.query["bounded"]) == ("-3.5,51.0,-2.5,52.0", "1")
    assert request.headers["User-Agent"].startswith("carpool-bot")
    assert (search.status, [match.place for match in search.matches]) == (Status.AMBIGUOUS, [HOUSE])


async def test_photon_is_asked_within_the_area(service):
    properties = {"osm_key": "place", "housenumber": "12", "street": "New Road", "city": "Westby"}
    feature = {"geometry": {"coordinates": [-3.0, 51.5]}, "properties": properties}
    service.reply = lambda: web.json_response({"features": [feature]})

    (match,) = (await service.geocoder("photon").search("12 New Rd")).matches

    assert (service.requests[0].path, service.requests[0].query["bbox"]) == (
        "/geo/api",
        "-3.5,51.0,-2.5,52.0",
    )
    assert (match.place, match.precision) == (HOUSE, Precision.EXACT)


@pytest.mark.parametrize("answer", [[], nominatim_answer(lat=40.0)])
async def test_nothing_within_the_area_is_none(service, answer):
    service.reply = lambda: web.json_response(answer)

    assert (await service.geocoder().search("12 New Rd")).status is Status.NONE


async def test_a_query_is_sent_once_and_a_link_never(service):
    geocoder = service.geocoder()

    await asyncio.gather(*map(geocoder.search, ["12 New Rd", "12  new RD", "https://maps.app.goo.gl/x"]))

    assert len(service.requests) == 1


async def test_requests_keep_their_distance(service):
    geocoder, started = service.geocoder(interval_seconds=0.1), time.perf_counter()

    await asyncio.gather(*map(geocoder.search, ["one", "two", "three"]))

    assert len(service.requests) == 3
    assert time.perf_counter() - started >= 0.2


@pytest.mark.parametrize(
    ("status", "body"), [(503, ""), (200, "<html>Sign in"), (200, '[{"lat": "x"}]'), (200, "7")]
)
async def test_an_outage_is_an_outage_and_is_not_remembered(service, status, body, caplog):
    caplog.set_level(logging.DEBUG, "geopy")
    geocoder, working = service.geocoder(), service.reply
    service.reply = lambda: web.Response(status=status, text=body)

    with pytest.raises(GeocoderDown) as outage:
        await geocoder.search("12 Secret Rd")
    service.reply = working

    assert (await geocoder.search("12 Secret Rd")).status is Status.AMBIGUOUS
    assert (
        "Secret" not in f"{outage.value} {[line.message for line in caplog.records if line.name == 'geopy']}"
    )


@pytest.mark.parametrize("status", [403, 429])
async def test_a_service_that_refuses_is_left_alone_for_a_while(service, status):
    geocoder = service.geocoder()
    service.reply = lambda: web.Response(status=status)

    for text in ("one", "two"):
        with pytest.raises(GeocoderDown, match="refused"):
            await geocoder.search(text)

    assert len(service.requests) == 1


async def test_silence_is_an_outage(service):
    service.may_answer.clear()

    with pytest.raises(GeocoderDown):
        await service.geocoder(timeout_seconds=0.05).search("12 New Rd")
