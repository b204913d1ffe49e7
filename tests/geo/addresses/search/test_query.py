import pytest
from hypothesis import given
from hypothesis import strategies as st

from geo.addresses import Geocoder, Precision, Status
from geo.place import Place
from geo.sphere import metres_between
from tests.geo.addresses.sketch import Sketch, at


def found(geocoder, text):
    search = geocoder.search(text)
    assert search.status is Status.FOUND, search
    return search.matches[0]


def labels(search):
    return {match.place.label for match in search.matches}


@pytest.mark.parametrize(
    "text",
    [
        "12 High Street",
        "12 HIGH ST.",
        "high street 12",
        "12, hihg street",
        "12 High Stret",
        "１２　Ｈｉｇｈ　Ｓｔ",
        "12high st",
        "No. 12 High St",
        "Flat 21, 12 High Street",
        "12 High Street Apt 6",
        "12 High St #2",
        "21/12 High Street",
        "12 High Street, 2nd floor",
        "Rose Cottage, 12 High Street",
        "12 High Street, Westby, AB1 2CD, UK",
        "12 High Street\nWestby\nSomeshire",
        "I live at 12 High Street",
        "12 ab12cd",
    ],
)
def test_one_house_however_it_is_typed(geocoder, text):
    match = found(geocoder, text)

    assert match.place == Place("12 High Street", "High Street", at(200, 10))
    assert match.precision is Precision.EXACT


@pytest.mark.parametrize(
    ("text", "spot"),
    [
        ("21 High Street", (500, 10)),
        ("12A High Street", (300, 10)),
        ("12 a High Street", (300, 10)),
        ("14-18 High Street", (400, 10)),
        ("16 High Street", (400, 10)),
        ("32 High Street", (600, 10)),
        ("221-11 104th Ave", (100, 610)),
        ("22111 104 AVE", (100, 610)),
        ("221 07 104 Av", (0, 610)),
        ("221-11 114th Ave", (0, 810)),
        ("7 Saint Marys Rd", (0, 410)),
        ("7 Heol y Santes Fair", (0, 410)),
        ("Unit 4, Foundry Way", (0, 1210)),
        ("unit k5 foundry way", (100, 1210)),
        ("High St & Mill Lane", (300, 0)),
        ("corner of mill ln and church lane", (300, 200)),
        ("westby general hosp", (100, 290)),
        ("General Hospital", (100, 290)),
        ("WGH", (100, 290)),
        ("Westby train station", (500, -60)),
        ("Freshmart, Eastwick", (6200, -30)),
        ("Freshmart High Street", (200, -30)),
        ("1 Church Lane, Eastwick", (6000, 10)),
        ("1 Church Lane AB1 3EF", (0, 210)),
    ],
)
def test_numbers_names_and_crossings_lead_to_their_own_spot(geocoder, text, spot):
    assert found(geocoder, text).place.point == at(*spot)


def test_a_numbered_street_is_never_taken_for_its_neighbour(geocoder):
    assert geocoder.search("221-11 105th Avenue").status is Status.NONE


@pytest.mark.parametrize(("text", "spot"), [("4 High Street", (50, 10)), ("221-15 104th Avenue", (150, 610))])
def test_an_unmapped_number_is_placed_between_its_neighbours_and_says_so(geocoder, text, spot):
    match = found(geocoder, text)

    assert metres_between(match.place.point, at(*spot)) < 1
    assert (match.place.label, match.precision) == (f"≈ {text}", Precision.ESTIMATED)


def test_a_street_without_numbers_stands_in_for_its_houses(geocoder):
    match = found(geocoder, "9 Orchard Close")

    assert (match.place.point, match.precision) == (at(300, 1000), Precision.STREET)


def test_a_flat_is_never_taken_for_the_house_of_its_number(geocoder):
    assert found(geocoder, "Flat 12, High Street").precision is Precision.STREET


@pytest.mark.parametrize(
    "text",
    [
        "900 High Street",
        "12 High Street, Eastwick",
        "12 High Street, Cardiff",
        "12 High Street, ZZ9 9ZZ",
        "12 High Court",
        "12 High Ct",
        "Orchard Close & Mill Lane",
    ],
)
def test_what_does_not_quite_fit_is_never_used_unasked(geocoder, text):
    assert geocoder.search(text).status is not Status.FOUND


@pytest.mark.parametrize("name", ["1 Church Lane", "Church Lane", "Freshmart"])
def test_namesakes_are_offered_with_their_districts(geocoder, name):
    search = geocoder.search(name)

    assert search.status is Status.AMBIGUOUS
    assert labels(search) == {f"{name}, Westby", f"{name}, Eastwick"}


def test_a_number_mapped_on_one_namesake_does_not_rule_out_the_other(geocoder):
    search = geocoder.search("3 Church Lane")

    assert search.status is Status.AMBIGUOUS
    assert [match.place.label for match in search.matches] == [
        "3 Church Lane, Westby",
        "≈ 3 Church Lane, Eastwick",
    ]


def test_namesakes_on_a_map_without_districts_still_get_different_labels(geocoder_of):
    town = Sketch()
    for east, neighbour in ((0, "Rua do Sol"), (5000, "Rua da Lua")):
        town.street("Rua Nova", 0, east=east)
        town.street(neighbour, 100, east=east)

    assert labels(geocoder_of(town).search("r. nova")) == {"Rua Nova (Rua do Sol)", "Rua Nova (Rua da Lua)"}


@pytest.mark.parametrize(
    "text", ["", "  ", "asdf qwer", "hello", "road", "the", "😀", "12", "9" * 200, "high " * 55]
)
def test_nonsense_is_none(geocoder, text):
    assert geocoder.search(text).status is Status.NONE


WORDS = [
    "12",
    "1",
    "a",
    "-",
    "/",
    ",",
    "&",
    "#",
    "high",
    "st",
    "flat",
    "unit",
    "no",
    "к",
    "巷",
    "号",
    "westby",
    "½",
    "°",
]


@given(st.one_of(st.text(max_size=60), st.lists(st.sampled_from(WORDS), max_size=9).map(" ".join)))
def test_any_text_gets_an_answer_in_order_of_score(index, text):
    search = Geocoder(index).search(text)

    scores = [match.score for match in search.matches]
    assert scores == sorted(scores, reverse=True)
    assert bool(scores) == (search.status is not Status.NONE)


@pytest.mark.parametrize(
    ("name", "number", "label", "typed"),
    [
        ("Hauptstraße", "5", "Hauptstraße 5", ["hauptstr. 5", "Haupt Strasse 5"]),
        ("Müller-Weg", "5", "Müller-Weg 5", ["muellerweg 5", "Mullerweg 5"]),
        ("Søndergade", "8", "Søndergade 8", ["sondergade 8", "Soendergade 8, 2. sal"]),
        ("Rua de São João", "40", "Rua de São João 40", ["R. Sao Joao, 40", "rua s. joao n.º 40, 3º esq"]),
        ("Avenida de América", "3", "Avenida de América 3", ["Av. America 3", "avda de america, 3, piso 2"]),
        (
            "Rue de l'Église",
            "3 bis",
            "3 bis Rue de l'Église",
            ["3bis r. de l eglise", "3 bis, rue de l’Eglise"],
        ),
        (
            "улица Королёва",
            "8 к2",
            "улица Королёва, 8 к2",
            ["ул. Королева, д. 8, корп. 2, кв. 5", "Королева ул 8к2"],
        ),
        ("Ленинский проспект", "21А кБ", "Ленинский проспект, 21А кБ", ["Ленинский пр-т 21а корпус Б"]),
        (
            "南京东路",
            "100",
            "南京东路100号",
            ["上海市黄浦区南京东路100号", "南京東路１００號5樓", "nanjing dong lu 100"],
        ),
        ("信義路五段", "7號", "信義路五段7號", ["110台北市信义路5段7号"]),
    ],
)
def test_other_languages(geocoder_of, name, number, label, typed):
    town = Sketch()
    town.street(name, 0, ["1", number])
    geocoder = geocoder_of(town)

    assert {found(geocoder, text).place for text in typed} == {Place(label, name, at(100, 10))}


def test_an_area_is_never_a_building_that_was_tagged_as_a_street(geocoder_of):
    town = Sketch()
    town.street("High Street", 0)
    town.node((100, 30), addr__housenumber="4", addr__street="Nelson House")

    assert found(geocoder_of(town), "4 Nelson House").place.area == "High Street"


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("Stow Hill, Bigton", "Stow Hill"),
        ("Bigton Stow Hill", "Stow Hill"),
        ("Docklands, Bigton", "Docklands"),
        ("Station Road, Bigton", "Station Road"),
    ],
)
def test_a_town_does_not_compete_with_the_name_that_it_qualifies(geocoder_of, text, label):
    town = Sketch()
    town.node((0, 0), place="city", name="Bigton")
    town.node((300, -40), railway="station", name="Bigton")
    town.node((300, 600), place="suburb", name="Stow Hill")
    town.node((900, -900), place="suburb", name="Docklands")
    town.street("Stow Hill", 600)
    town.street("Station Road", 0)

    assert found(geocoder_of(town), text).place.label == label


def test_a_city_is_not_taken_for_the_road_that_leads_there(geocoder_of):
    town = Sketch()
    town.street("Bigton Road", 0)

    assert geocoder_of(town).search("Bigton").status is Status.AMBIGUOUS


def test_a_street_is_not_confused_with_the_end_of_its_name(geocoder_of):
    town = Sketch()
    town.node((0, 0), place="city", name="Bigton")
    town.node((300, 300), place="suburb", name="Gaer")
    town.street("Gaer Park Avenue", 0)
    town.street("Park Avenue", 600)

    assert found(geocoder_of(town), "Gaer Park Avenue, Bigton").place.label == "Gaer Park Avenue"
