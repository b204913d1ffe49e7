import random

import pytest

from benchmarks.address_variants import rewrite
from geo.addresses import Geocoder, Status, open_index
from geo.addresses.index.osm_reader import read_records
from geo.sphere import metres_between


def test_moscow_addresses_are_found_when_rewritten(data, tmp_path):
    file, chance = data / "maps/moscow-north.osm.gz", random.Random(7)
    geocoder = Geocoder(open_index(file, tmp_path))
    addresses = chance.sample([it for it in read_records(file).addresses if it.street], 150)

    searches = [geocoder.search(rewrite(address, chance)) for address in addresses]

    points = [search.matches[0].place.point for search in searches]
    assert (metres_between(points, [address.point for address in addresses]) < 50).mean() > 0.96


@pytest.mark.parametrize(
    ("file", "label", "typed"),
    [
        (
            "shanghai-centre.osm.gz",
            "淮海中路",
            ["上海市黄浦区淮海中路", "Middle Huaihai Rd", "huaihai zhong lu"],
        ),
        (
            "taipei.osm.gz",
            "忠孝東路四段",
            ["台北市大安區忠孝東路4段", "忠孝东路四段", "Zhongxiao E Rd Sec 4"],
        ),
    ],
)
def test_chinese_streets_by_any_of_their_names(data, tmp_path, file, label, typed):
    geocoder = Geocoder(open_index(data / "maps" / file, tmp_path))

    searches = [geocoder.search(text) for text in typed]

    assert {(search.status, search.matches[0].place.label) for search in searches} == {(Status.FOUND, label)}
