import re
from urllib.parse import parse_qs, unquote, urlsplit

import pytest

from geo.navigation import APPS, route_links, stop_link, to_gcj02
from geo.place import Point

STOPS = [Point(51.5 + index / 100, -3.0) for index in range(11)]


def latitudes(link):
    return sorted(float(lat) for lat in re.findall(r"51\.\d{6}", unquote(link)))


def test_a_google_link_holds_the_stops_in_order_and_starts_wherever_the_phone_is():
    (link,) = route_links(STOPS[:4])

    assert parse_qs(urlsplit(link).query) == {
        "api": ["1"],
        "travelmode": ["driving"],
        "dir_action": ["navigate"],
        "waypoints": ["51.510000,-3.000000|51.520000,-3.000000"],
        "destination": ["51.530000,-3.000000"],
    }


def test_an_osmand_link_uses_the_names_that_its_apps_read():
    (link,) = route_links(STOPS[:4], "osmand")

    assert parse_qs(urlsplit(link).query) == {
        "start": ["51.500000,-3.000000"],
        "via": ["51.510000,-3.000000;51.520000,-3.000000"],
        "end": ["51.530000,-3.000000"],
        "profile": ["car"],
    }


def test_a_long_route_goes_on_where_the_last_link_ended():
    assert [latitudes(link) for link in route_links(STOPS[:4], "amap")] == [
        [51.5, 51.51, 51.52],
        [51.52, 51.53],
    ]
    assert [latitudes(link) for link in route_links(STOPS[:6])] == [[51.51, 51.52, 51.53, 51.54], [51.55]]


@pytest.mark.parametrize("app", APPS)
def test_every_app_reaches_every_stop_by_https(app):
    links = route_links(STOPS, app)

    assert {lat for link in links for lat in latitudes(link)} >= {round(stop.lat, 2) for stop in STOPS[1:]}
    assert all(re.fullmatch(r"https://[^\s|]+", link) for link in links)
    assert latitudes(stop_link(STOPS[3], app)) == [51.53]


def test_two_people_at_one_spot_are_one_stop():
    assert route_links([STOPS[0], STOPS[1], STOPS[1]]) == route_links(STOPS[:2])


def test_a_tiny_coordinate_is_not_written_as_a_power_of_ten():
    assert "ll=51.500000,0.000010&" in stop_link((51.5, 1e-5), "waze")


def test_amap_gets_chinas_own_datum_with_the_longitude_first():
    # The pair is from the manual of the R package geoChina.
    beijing = Point(39.90105, 116.42079)

    (to,) = parse_qs(urlsplit(stop_link(beijing, "amap")).query)["to"]

    assert [float(part) for part in to.split(",")] == pytest.approx([116.42703, 39.90245], abs=1e-5)
    assert to_gcj02(STOPS[0]) == STOPS[0]


def test_an_unknown_app_is_refused_with_the_choices():
    with pytest.raises(ValueError, match=r"sextant.*google"):
        route_links(STOPS, "sextant")
