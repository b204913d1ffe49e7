"""Fills numba's cache with one part of the kernels, so that the parts can be compiled side by side."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import geo.pictures
import matching
from geo.town import write_town
from matching.community.solving import load_kernels
from matching.search.pools import load_check


def engine():
    matching.warm_up()
    load_kernels()
    load_check()


def solvers():
    for metric in True, False:
        matching.best_pool(np.ones((6, 6)), 1, metric=metric)


def roads():
    with TemporaryDirectory() as folder:
        write_town(file := Path(folder, "town.osm"))
        town = geo.open_map(file, cache_dir=folder)
        town.table(ends := town.streets.points[[0, -1]])
        town.route(ends)
        geo.pictures.warm_up(town)


if __name__ == "__main__":
    {"engine": engine, "solvers": solvers, "roads": roads}[sys.argv[1]]()
