"""Addresses as people and registers write them, on maps that lack most doors."""

import pytest

from geo.addresses import Precision, Status
from geo.sphere import metres_between
from tests.geo.addresses.sketch import Sketch, at


def off(search, spot, rank=0):
    return float(metres_between(search.matches[rank].place.point, at(*spot)))


def long_street(town, name, north=0, *, east=0, metres=3000, **tags):
    spots = ((east + step, north) for step in range(0, metres + 1, 100))
    town.way(*spots, **{"highway": "secondary", "name": name} | tags)
    return town


def house(town, number, street, spot, **tags):
    return town.node(spot, addr__housenumber=number, addr__street=street, **tags)


def test_a_venue_of_many_words_before_an_address_hides_nothing(geocoder):
    search = geocoder.search("The Old Hand And Post Junior School, 7 Church Lane, Westby")

    assert search.matches[0].place.label == "≈ 7 Church Lane"


def test_an_unmapped_number_and_the_town_give_the_street_first(geocoder):
    assert geocoder.search("250 High Street, Westby").matches[0].place.label == "≈ 250 High Street"


def test_a_street_that_the_map_lacks_is_not_found_by_its_number_and_postcode(geocoder):
    assert geocoder.search("6 AB1 2CD").status is Status.FOUND
    assert geocoder.search("Invented Road 6, AB1 2CD").status is not Status.FOUND


@pytest.mark.parametrize(("number", "east"), [("100", 1000), ("260", 2600)])
def test_a_number_far_from_any_mapped_is_placed_by_the_streets_own_and_confirmed(geocoder_of, number, east):
    town = long_street(Sketch(), "Long Road")
    for mapped in (20, 180):
        house(town, str(mapped), "Long Road", (10 * mapped, 10))

    search = geocoder_of(town).search(f"{number} Long Road")

    assert (search.status, search.matches[0].precision) == (Status.AMBIGUOUS, Precision.STREET)
    assert off(search, (east, 0)) < 30


@pytest.mark.parametrize("postcode", ["AB1 2CD", "AB1 2CE"], ids=["mapped", "next in the alphabet"])
def test_a_postcode_places_a_number_along_its_street(geocoder_of, postcode):
    town = long_street(Sketch(), "Long Road")
    town.node((2500, 20), shop="bakery", addr__postcode="AB1 2CD")

    assert off(geocoder_of(town).search(f"12 Long Road, {postcode}"), (2500, 0)) < 30


def test_blocks_of_parallel_streets_place_a_number(geocoder_of):
    town = long_street(Sketch(), "Bare Street")
    for north, name in ((100, "Oak Street"), (-100, "Ash Street")):
        long_street(town, name, north)
        for east in range(0, 3001, 300):
            house(town, str(5000 - east), name, (east, north + 10))

    assert off(geocoder_of(town).search("2600 Bare Street"), (2400, 0)) < 30


def test_a_section_is_numbered_on_from_the_one_before_and_a_lane_marks_its_number(geocoder_of):
    town = long_street(Sketch(), "和平路一段", east=2000, metres=2000)
    long_street(town, "和平路二段", metres=2000)
    town.way((3800, 0), (3800, 200), highway="residential", name="和平路一段300巷")
    search = geocoder_of(town).search

    assert off(search("大安區和平路二段25號前"), (1900, 0)) < 50
    assert off(search("和平路一段302號對側"), (3800, 0)) < 50


def test_both_ends_are_offered_where_either_may_be_the_beginning(geocoder_of):
    search = geocoder_of(long_street(Sketch(), "Long Road")).search("25 Long Road")

    assert search.status is Status.AMBIGUOUS
    assert sorted(round(off(search, (0, 0), rank), -2) for rank in range(2)) == [100, 2900]


def test_a_chinese_crossing_needs_no_section(geocoder_of):
    town = long_street(Sketch(), "和平路二段")
    town.way((500, -100), (500, 0), (500, 100), highway="primary", name="復興路")

    assert off(geocoder_of(town).search("和平路與復興路口西北側"), (500, 0)) < 1


def test_a_compass_letter_is_the_streets_and_a_leading_number_the_flats(geocoder_of):
    town = Sketch()
    town.street("East Elm Street", 0)
    town.street("Elm Street", 4600, ["805"])
    town.street("West Oak Street", 200, ["310", "640", "660"])
    search = geocoder_of(town).search

    assert {it.place.label for it in search("805 E Elm St").matches[:1]} == {"≈ 805 East Elm Street"}
    assert off(search("310-650 W Oak St"), (150, 210)) < 5


@pytest.mark.parametrize("typed", ["Lindesntrasse 4", "Kirkveej 4", "Hogfasse 4", "Muehlenwge 4"])
def test_a_slip_where_a_compound_joins_is_forgiven(geocoder_of, typed):
    town, names = Sketch(), ["Lindenstraße", "Kirkevej", "Hofgasse", "Mühlenweg"]
    for row, name in enumerate(names):
        town.street(name, 200 * row, ["4"])

    search = geocoder_of(town).search(typed)

    assert (search.status, search.matches[0].place.label[0]) == (Status.FOUND, typed[0])


def test_a_branch_is_not_found_at_a_namesake_far_from_the_place_named_with_it(geocoder_of):
    town = Sketch()
    town.node((0, 0), place="town", name="Westby")
    town.street("Seven Stiles Avenue", 0)
    town.node((3000, 0), amenity="fast_food", name="Burger Barn")

    search = geocoder_of(town).search("Burger Barn, Seven Stiles Avenue, Westby")

    assert search.status is Status.AMBIGUOUS
    assert search.matches[0].place.label == "Seven Stiles Avenue"


def test_a_street_without_its_first_name_rivals_the_street_that_has_none(geocoder_of):
    town = Sketch()
    town.street("Rua Camões", 0)
    town.street("Rua Luís de Camões", 3000, ["45"])

    search = geocoder_of(town).search("Rua Camões 45")

    assert search.status is Status.AMBIGUOUS
    assert "Rua Luís de Camões 45" in [it.place.label for it in search.matches]


def test_numbers_take_their_street_from_a_line_or_from_the_nearest(geocoder_of):
    town = long_street(Sketch(), "Long Road")
    long_street(town, "Other Road", 45)
    for number, spot in (("2", (0, 30)), ("202", (1000, 30))):
        town.corner(spot, addr__housenumber=number)
    town.way((0, 30), (1000, 30), addr__interpolation="even", addr__street="Long Road")
    town.node((2000, -10), addr__housenumber="501")
    search = geocoder_of(town).search

    for number, spot in (("2", (0, 30)), ("122", (600, 30)), ("501", (2000, -10))):
        assert search(f"{number} Long Road").status is Status.FOUND
        assert off(search(f"{number} Long Road"), spot) < 10
    assert search("114 Long Road").matches[0].precision is Precision.ESTIMATED


@pytest.mark.parametrize(
    ("tags", "typed"),
    [
        ({"ref": "MD 26"}, ["MD-26", "Rte 26", "Hwy 26", "md26"]),
        ({"ref": "A48"}, ["A48", "a 48"]),
        ({"name": "County Road 12"}, ["CR 12", "Co Rd 12", "Hwy 12"]),
        ({"name": "Estrada Nacional 13"}, ["EN 13", "EN13"]),
    ],
)
def test_a_numbered_road_goes_by_its_short_forms(geocoder_of, tags, typed):
    town = long_street(Sketch(), **{"name": "Liberty Road"} | tags)
    house(town, "700", tags.get("name", "Liberty Road"), (900, 10))
    search = geocoder_of(town).search

    assert [it for it in typed if off(search(f"700 {it}"), (900, 10)) > 1] == []


@pytest.mark.parametrize(
    "link",
    [
        "https://www.openstreetmap.org/directions?route=51.4%2C-3.1%3B51.5%2C-3.0#map=14/51.45/-3.05",
        "https://yandex.ru/maps/?ll=-3.05,51.45&mode=routes&rtext=51.4,-3.1~51.5,-3.0",
        "https://www.google.com/maps/dir/51.4,-3.1/51.41,-3.1/51.5,-3.0/@51.45,-3.05,14z",
        "https://www.google.com/maps/dir/A/B/@51.45,-3.05,14z/data=!4m2!2m2!1d-3.1!2d51.4!2m2!1d-3.0!2d51.5!3e0",
    ],
)
def test_a_link_to_a_route_means_its_end(geocoder, link):
    search = geocoder.search(link)

    assert (search.status, search.matches[0].place.point) == (Status.FOUND, (51.5, -3.0))


@pytest.mark.parametrize("path", ["search/Mill+Lane", "place/Mill+Lane", "dir/51.4,-3.1/Mill+Lane"])
def test_a_link_that_only_names_its_place_is_a_question(geocoder, path):
    search = geocoder.search(f"https://www.google.com/maps/{path}/@51.51,-3.0,14z")

    assert (search.status, search.matches[0].place.label) == (Status.AMBIGUOUS, "Mill Lane")


@pytest.mark.parametrize("typed", ["9C3VG222+22", "G222+22", "g222+22 High Street", "Westby, G222+22"])
def test_a_plus_code_is_its_spot(geocoder, typed):
    search = geocoder.search(typed)

    assert search.status is Status.FOUND
    assert off(search, (0, 0)) < 15


def test_a_short_plus_code_of_a_town_that_the_map_lacks_is_a_question(geocoder):
    assert geocoder.search("G222+22 Qwertyville").status is Status.AMBIGUOUS
