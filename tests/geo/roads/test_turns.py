import pytest

from tests.geo.roads.sketch import Sketch


def crossroads():
    """Without restrictions, s reaches w by turning left at x. One-way n-k-w leads there too."""
    sketch = Sketch("k n\n\nw x  e\n  s")
    return sketch.ways("sx xw xe").ways("xn nkw", oneway="yes")


@pytest.mark.parametrize(
    ("tags", "route"),
    [
        ({"restriction": "no_left_turn"}, "sxnkw"),
        ({"restriction__motorcar": "no_left_turn"}, "sxnkw"),
        ({"restriction": "no_left_turn", "except": "bus;bicycle"}, "sxnkw"),
        ({"restriction": "no_left_turn", "except": "psv; motorcar"}, "sxw"),
        ({"restriction__hgv": "no_left_turn"}, "sxw"),
        ({"restriction": "no_left_turn", "type": "restriction:bicycle"}, "sxw"),
        ({"restriction": "no_left_turn_on_red"}, "sxw"),
    ],
    ids=str,
)
def test_a_banned_turn_is_not_taken_if_the_ban_is_for_cars(tmp_path, tags, route):
    assert crossroads().restrict("sx", "x", "xw", **tags).open(tmp_path).route("sw") == route


def test_a_ban_holds_for_one_approach_only(tmp_path):
    town = crossroads().restrict("sx", "x", "xw", restriction="no_left_turn").open(tmp_path)

    assert [town.route(trip) for trip in ("ew", "ws", "se")] == ["exw", "wxs", "sxe"]


def test_an_only_turn_bans_all_the_others(tmp_path):
    town = crossroads().restrict("sx", "x", "xn", restriction="only_straight_on").open(tmp_path)

    assert [town.route(trip) for trip in ("sw", "se")] == ["sxnkw", "sxnkwxe"]


def test_stopping_in_the_junction_is_no_way_round_a_ban(tmp_path):
    town = crossroads().restrict("sx", "x", "xw", restriction="no_left_turn").open(tmp_path)

    metres = town.table("sxw", "distance").cost

    assert metres[0, 1] + metres[1, 2] >= metres[0, 2] == pytest.approx(700, abs=0.5)


def test_a_restriction_that_does_not_fit_the_roads_bans_nothing(tmp_path):
    town = crossroads().restrict("sx", "x", "nkw", restriction="only_straight_on").open(tmp_path)

    assert town.route("sw") == "sxw"


def dual_carriageway():
    """Eastwards along a-b-c, westwards along f-e-d, with a gap b-e that side streets also use."""
    sketch = Sketch("  n\na b  c\nd e  f\n  s")
    return sketch.ways("ab bc cf fe ed da", oneway="yes").ways("nb be es")


def test_a_ban_by_way_of_a_street_spares_those_who_drive_only_part_of_it(tmp_path):
    town = dual_carriageway().restrict("ab", "be", "ed", restriction="no_u_turn").open(tmp_path)

    assert town.route("ad", "distance") != "abed"
    assert town.metres("ad", "distance") == 700
    assert [town.route(trip) for trip in ("as", "nd")] == ["abes", "nbed"]


def test_an_only_turn_by_way_of_a_street_must_be_driven_to_its_end(tmp_path):
    town = dual_carriageway().restrict("ab", "be", "es", restriction="only_right_turn").open(tmp_path)

    assert town.route("ac").startswith("abes")
    assert town.route("nc") == "nbc"
