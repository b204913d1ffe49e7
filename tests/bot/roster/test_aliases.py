import pytest

from bot.roster.aliases import open_geocoder, read_aliases
from bot.roster.reading import read_roster
from geo import open_map
from geo.place import Place
from tests.geo.addresses.sketch import at


def test_a_place_is_an_address_a_name_coordinates_or_an_earlier_alias(saved, geocoder):
    lat, lon = at(450, 1020)
    file = saved(
        f"Our places\n\nPlace;ALIAS\n12 High St;HQ\nWGH;больница\n{lat}, {lon};depot\nhq;office\n", "cp1251"
    )

    aliases = read_aliases(file, geocoder)

    assert aliases["HQ"] == aliases["office"] == Place("12 High Street", "High Street", at(200, 10))
    assert aliases["больница"].point == at(100, 290)
    assert aliases["depot"] == Place("depot", "Orchard Close", (lat, lon))


def test_latitude_and_longitude_may_have_columns_of_their_own(saved, geocoder):
    aliases = read_aliases(saved("name;lng;lat\ndepot;-2,999;51,501"), geocoder)

    assert aliases["depot"].point == (51.501, -2.999)


def test_every_bad_row_is_named(saved, geocoder):
    file = saved(
        "alias,place\nHQ,12 High St\nh.q.,6 High St\nshop,Freshmart\n,WGH\nyard,-3.0 51.5\nx,51.5,-3.0\n"
    )

    with pytest.raises(ValueError, match="the alias table") as refusal:
        read_aliases(file, geocoder)

    causes = ["duplicate alias", "ambiguous", "no letter or digit", "swapped", "more cells"]
    for row, cause in enumerate(causes, 3):
        refusal.match(f"row {row}: [^;]*{cause}")


def test_the_newport_roster_is_read_whole(data):
    town = open_map(data / "maps/newport-wales.osm.pbf")
    geocoder = open_geocoder(town, data / "rosters/newport-aliases.csv")

    roster = read_roster(data / "rosters/newport-120.csv", geocoder, reaches=town.reaches)

    assert (len(roster.entries), roster.skipped, roster.notes) == (120, (), ())
    assert (roster.entries[0].home.label, roster.entries[0].work.label) == ("10 Latch Square", "Usk House")
