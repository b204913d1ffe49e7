"""Cuts a community into parts by workplace, direction of travel and time."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from matching.commuter import Commuter, Id
from matching.kernel import Floats, Integers

KM_PER_DEGREE = 111.2
# Starting this much apart keeps two people from sharing about as surely as working a kilometre apart.
SECONDS_A_KM = 120.0
# How far a later cut may stray from the middle, and by what factor a feature's weight may.
MOST_OFF_CENTRE, MOST_REWEIGHED = 0.15, 1.6


def features_of(members: Sequence[Commuter[Id]]) -> Floats:
    """A row for each, in which those who might share are near each other.

    A long trip carries the short ones along it, so only the bearing of the home counts, and not its distance.
    """
    places = np.array([(it.home, it.work) for it in members])
    km = places * KM_PER_DEGREE * np.array([1, math.cos(math.radians(places[..., 0].mean()))])
    ways = km[:, 0] - km[:, 1]
    lengths = np.hypot(*ways.T)[:, None]
    times = np.array([(it.arrive, it.leave) for it in members], np.float64)
    return np.hstack([km[:, 1], ways / lengths.clip(min=1) * lengths.mean() / 2, times / SECONDS_A_KM])


def split(
    features: Floats,
    sizes: Integers,
    most: int,
    fits: Callable[[Integers], bool],
    random: np.random.Generator | None = None,
) -> Iterator[Integers]:
    """Parts of rows whose `sizes` add up to about `most`, or less until each `fits`.

    Each cut is across the direction in which the rows are most spread. With `random`, they fall elsewhere.
    """
    unsplit = [np.arange(len(sizes), dtype=np.int32)]
    while unsplit:
        rows = unsplit.pop()
        count = round(sizes[rows].sum() / most)
        if len(rows) == 1 or (count < 2 and fits(rows)):
            yield rows
            continue
        centred, share = _centred(features[rows]), max(count, 2) // 2 / max(count, 2)
        if random:
            centred *= MOST_REWEIGHED ** random.uniform(-1, 1, centred.shape[1])
            share += random.uniform(-MOST_OFF_CENTRE, MOST_OFF_CENTRE)
        rows = rows[np.argsort(centred @ np.linalg.eigh(centred.T @ centred)[1][:, -1], kind="stable")]
        reached = sizes[rows].cumsum()
        cut = int(np.clip(reached.searchsorted(share * reached[-1]), 1, len(rows) - 1))
        unsplit += [rows[:cut], rows[cut:]]


def _centred(features: Floats) -> Floats:
    """The time of a trip that somebody does not make counts as the average."""
    known = ~np.isnan(features)
    means = np.nansum(features, axis=0) / known.sum(axis=0).clip(min=1)
    return np.where(known, features - means, 0.0)
