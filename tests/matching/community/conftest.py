import random

import pytest

from matching.commuter import Commuter, Role
from tests.matching.exhaustive import EIGHT, a_network


@pytest.fixture(scope="session")
def a_town():
    """Makes `size` people for each shift, who cross a town to one of three workplaces."""

    def make(size, *, shifts=1, seed=0, seats=3):
        chance = random.Random(seed)
        people = [
            Commuter(
                id=f"s{shift}-{number}",
                home=(chance.randrange(25), chance.randrange(25)),
                work=chance.choice([(5, 20), (12, 12), (30, 10)]),
                arrive=EIGHT + shift * 5 * 3600,
                role=chance.choice(list(Role)),
                seats=seats,
                flex_seconds=600,
            )
            for shift in range(shifts)
            for number in range(size)
        ]
        return people, a_network(people)

    return make
