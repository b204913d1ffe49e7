from enum import StrEnum

from bot.planning.shortlist import ruled_out_for, tally
from matching import filters
from matching.commuter import Commuter, Role


def commuter(name, **answers):
    return Commuter(name, (0.0, 0.0), (0.0, 1.0), arrive=8 * 3600, **answers)


def test_a_new_preference_is_counted_under_its_own_name(monkeypatch):
    pets = StrEnum("Filter", ["PETS"]).PETS
    no_dogs = filters.Preference(pets, lambda member: member.id == "dog", lambda _, has_dog: not has_dog)
    monkeypatch.setattr(filters, "PREFERENCES", (*filters.PREFERENCES, no_dogs))
    driver = commuter("d", never_with=frozenset({"foe"}))
    people = [commuter("dog"), commuter("foe"), commuter("drives", role=Role.DRIVER), commuter("fits")]

    counts = tally(ruled_out_for(driver, people))

    assert list(counts.items()) == [("role", 1), ("block", 1), ("pets", 1)]
