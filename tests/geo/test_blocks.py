import random

import pytest

from geo import open_map
from geo.blocks import Blocks, blur
from geo.sphere import metres_between
from tests.geo.addresses.sketch import Sketch, at


@pytest.fixture(scope="module")
def blocks(tmp_path_factory):
    """A town 900 m square, and a lane that runs 6 km east from it."""
    town, folder = Sketch(), tmp_path_factory.mktemp("blocks")
    steps = range(0, 901, 100)
    for row in steps:
        town.way(*((it, row) for it in steps), highway="residential", name=f"Row {row}")
        town.way(*((row, it) for it in steps), highway="residential", name=f"Column {row}")
    town.way(*((it, 400) for it in range(900, 7000, 100)), highway="unclassified", name="Farm Lane")
    return Blocks(open_map(town.save(folder / "town.osm"), cache_dir=folder))


def test_all_doors_of_a_cell_have_one_public_place(blocks):
    luck, seen = random.Random(1), {}
    for door in (at(luck.uniform(0, 7000), luck.uniform(200, 600)) for _ in range(2000)):
        places = blocks.of_home(door), blocks.of_workplace(door)

        assert seen.setdefault(blur(door), places) == places


def test_in_town_a_block_is_its_own_cell(blocks):
    assert blur(blocks.of_home(at(450, 450)).point) == blur(at(450, 450))


def test_a_home_on_a_lonely_lane_is_hidden_in_a_wider_block(blocks):
    doors = [at(east, 410) for east in range(2000, 6800, 20)]

    public = [blocks.of_home(it).point for it in doors]

    assert len(set(public)) <= 5 < len(set(map(blur, doors))) / 3
    assert max(map(metres_between, doors, public)) < 900


def test_a_home_just_outside_town_counts_as_in_it(blocks):
    in_town = {blocks.of_home(at(east, north)) for east in range(0, 901, 50) for north in range(0, 901, 50)}

    assert blocks.of_home(at(1150, 410)) in in_town
