"""What a model of travel times may know about each stretch of road."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.roads.driving import RoadClass

# The values of OpenStreetMap's `highway` key that cars use: the class, and the km/h where no limit is mapped.
HIGHWAY_KINDS = {
    "motorway": (RoadClass.MOTORWAY, 90),
    "motorway_link": (RoadClass.MOTORWAY, 45),
    "trunk": (RoadClass.TRUNK, 80),
    "trunk_link": (RoadClass.TRUNK, 40),
    "primary": (RoadClass.PRIMARY, 60),
    "primary_link": (RoadClass.PRIMARY, 30),
    "secondary": (RoadClass.SECONDARY, 50),
    "secondary_link": (RoadClass.SECONDARY, 25),
    "tertiary": (RoadClass.TERTIARY, 40),
    "tertiary_link": (RoadClass.TERTIARY, 20),
    "unclassified": (RoadClass.RESIDENTIAL, 25),
    "residential": (RoadClass.RESIDENTIAL, 25),
    "road": (RoadClass.RESIDENTIAL, 20),
    "living_street": (RoadClass.RESIDENTIAL, 10),
    "service": (RoadClass.SERVICE, 15),
}
HIGHWAYS = tuple(HIGHWAY_KINDS)
NO_OTHER_ROAD = len(RoadClass)


class Segments(NamedTuple):
    """One row per direction of each link: `2 * i` is driven along link `i`, and `2 * i + 1` against it."""

    # Whether a car may ever drive it. The speeds and seconds of the others mean nothing.
    open: NDArray[np.bool_]
    road_class: NDArray[np.uint8]
    # An index into HIGHWAYS. A ferry counts as a service road.
    highway: NDArray[np.uint8]
    slip_road: NDArray[np.bool_]
    roundabout: NDArray[np.bool_]
    ferry: NDArray[np.bool_]
    metres: NDArray[np.float64]
    # Latitude and longitude.
    middle: NDArray[np.float32]
    # NaN where no limit is mapped.
    limit_kmh: NDArray[np.float32]
    # On an empty road. A model's seconds take the place of `free_seconds`, which include the signals.
    free_kmh: NDArray[np.float32]
    free_seconds: NDArray[np.float64]
    # Added to any model's seconds: gates, entering a street for visitors, and all of a ferry's time.
    fixed_seconds: NDArray[np.float64]
    # Counts. One at a junction counts half on the way in, and half on the way out.
    signals: NDArray[np.float32]
    stop_signs: NDArray[np.float32]
    give_ways: NDArray[np.float32]
    crossings: NDArray[np.float32]
    calmings: NDArray[np.float32]
    # The number of links that meet at its end.
    end_degree: NDArray[np.uint8]
    # The best class among the roads that it meets, other than its own continuation; or NO_OTHER_ROAD.
    start_class: NDArray[np.uint8]
    end_class: NDArray[np.uint8]
    # The least turn by which a car can enter it, and leave it: 0 is straight on, and 180 is turning round.
    start_turn_degrees: NDArray[np.float32]
    end_turn_degrees: NDArray[np.float32]


class Path(NamedTuple):
    """The rows of `Segments` that a route drives, in order, and the share that it drives of each."""

    segments: NDArray[np.int64]
    shares: NDArray[np.float64]
