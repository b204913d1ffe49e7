import pytest

from geo.roads.driving import Driving, Prices, RoadClass, RushHours

HOUR = 3600


def test_a_rush_hour_runs_from_its_start_until_just_before_its_end():
    rush = RushHours.parse("07:00-09:30 motorway=0.6 primary=0.7; 16:30-19:00 all=0.8")

    assert rush.speeds_at(7 * HOUR) == (("motorway", 0.6), ("primary", 0.7))
    assert rush.speeds_at(9.5 * HOUR) == rush.speeds_at(7 * HOUR - 1) == ()
    assert rush.speeds_at(17 * HOUR) == (("all", 0.8),)


def test_a_period_may_span_midnight_and_a_trip_may_fall_on_another_day():
    rush = RushHours.parse("23:00-01:00 all=1.2")

    assert [bool(rush.speeds_at(hour * HOUR)) for hour in (-0.5, 0.5, 1, 22, 24.5)] == [1, 1, 0, 0, 1]


def test_rush_hours_may_be_typed_loosely():
    assert RushHours.parse(" 7.00 – 9.30  Primary = 0,7, ALL=.9 ;") == RushHours.parse(
        "07:00-09:30 all=0.9 primary=0.7"
    )
    assert RushHours.parse("") == RushHours()


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("mornings", "cannot read"),
        ("07:00-09:00", "cannot read"),
        ("07:00-25:00 all=0.5", "cannot read"),
        ("07:00-07:00 all=0.5", "ends when it starts"),
        ("07:00-09:00 freeway=0.5", "unknown road class 'freeway'"),
        ("07:00-09:00 all=60", "must be from"),
        ("07:00-09:00 all=0.5; 08:00-10:00 all=0.6", "overlap"),
    ],
)
def test_a_bad_rush_hour_is_explained(text, complaint):
    with pytest.raises(ValueError, match=complaint):
        RushHours.parse(text)


def test_a_class_s_own_factor_beats_the_one_for_all():
    driving = Driving(speeds=(("all", 0.8), ("motorway", 0.5)))

    assert [driving.speed_factor(each) for each in (RoadClass.MOTORWAY, RoadClass.SERVICE)] == [0.5, 0.8]


@pytest.mark.parametrize("price", [-1, float("nan"), float("inf")])
def test_a_price_must_be_zero_or_more(price):
    with pytest.raises(ValueError, match="toll_per_km"):
        Prices(toll_per_km=price)
