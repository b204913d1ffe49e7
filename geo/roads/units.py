"""Whole-number units, which keep the triangle inequality safe from rounding.

Each unit is a power of two, and a route of 1,000 km is fewer than 2**24 of them. So sums are exact as
integers, and stay exact as float32.
"""

import math

from geo.roads.driving import Rates

SECOND_UNIT = 1 / 64
METRE_UNIT = 1 / 16


def cost_unit(rates: Rates) -> float:
    """The power of two at or above the cost of one unit of everything."""
    step = rates.per_second * SECOND_UNIT + (rates.per_metre + rates.per_toll_metre) * METRE_UNIT
    return 2.0 ** math.ceil(math.log2(step)) if step else 1.0
