"""The typical seconds of each road segment, in four parts that a fit can weigh apart.

Running is the time at free flow. Congestion is what measured speeds add to it, by road class and street
density. Signals and junctions are waits. All but running grow with the level of traffic and with density,
so a city has a rush hour and a country road hardly any.
"""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from geo.roads.driving import RoadClass
from geo.roads.segments import NO_OTHER_ROAD, Segments
from geo.traffic.density import street_density
from geo.traffic.profile import Level


class Part(IntEnum):
    RUNNING = 0
    CONGESTION = 1
    SIGNALS = 2
    JUNCTIONS = 3


# Delay at each level, as a share of the delay in the measured speeds, which are of ordinary daytime driving.
LOADS = {Level.QUIET: 0.1, Level.LIGHT: 0.5, Level.BUSY: 0.9, Level.PEAK: 1.15}

# The street densities of open country, a village, a suburb, a city, and the core of a very large one.
OPEN, RURAL, SUBURBAN, URBAN, CORE = 2.0, 5.0, 10.0, 17.0, 26.0
# In km/h: at free flow where no limit is posted, then as measured on rural, suburban and urban roads.
# The measured speeds are the world's row of OpenStreetMapSpeeds/schema (MIT licence). The residential ones
# are its unclassified roads' in the country, and elsewhere the mean of those and its residential roads'.
SPEEDS = {
    RoadClass.MOTORWAY: (90, 99, 93, 85),
    RoadClass.TRUNK: (80, 62, 46, 35),
    RoadClass.PRIMARY: (60, 51, 36, 27),
    RoadClass.SECONDARY: (50, 44, 32, 25),
    RoadClass.TERTIARY: (40, 33, 28, 23),
    RoadClass.RESIDENTIAL: (25, 23, 18, 16),
    RoadClass.SERVICE: (15, 8, 9, 10),
}
CORE_OVER_URBAN_TIME = 1.1
# The least congestion by density, as a share of the running time. It is what gives a motorway its rush hour.
LEAST_CONGESTION = {OPEN: 0.03, URBAN: 0.2, CORE: 0.5}
ROUNDABOUT_KMH = 25.0

# Mean waits with no other traffic. They are short, as the measured speeds hold some waiting already.
SIGNAL_SECONDS = 5.0
GIVE_WAY_SECONDS = 3.0
CROSSROADS_SECONDS = 1.0
RIGHT_ANGLE_SECONDS = 2.0
CALMING_SECONDS = 1.5
# Some maps have a signal for each approach and carriageway. Those closer than this turn green together.
SIGNAL_SPACING_METRES = 60.0


def typical_parts(segments: Segments, level: Level) -> NDArray[np.float64]:
    """Seconds by segment and `Part`. A closed segment's are finite, and mean nothing."""
    density = street_density(segments)
    free_kmh = np.where(segments.open & (segments.free_kmh > 0), segments.free_kmh, np.inf)
    running = segments.metres * 3.6 / free_kmh
    least = running * np.interp(density, list(LEAST_CONGESTION), list(LEAST_CONGESTION.values()))
    congestion = np.maximum(segments.metres * _lost_seconds_per_metre(segments, free_kmh, density), least)
    queueing = 1 + LOADS[level] * np.interp(density, (OPEN, URBAN), (0, 1))
    signals = np.minimum(segments.signals, segments.metres / SIGNAL_SPACING_METRES) * SIGNAL_SECONDS
    junctions = _junction_seconds(segments, running)
    return np.column_stack([running, congestion * LOADS[level], signals * queueing, junctions * queueing])


def _lost_seconds_per_metre(
    segments: Segments, free_kmh: NDArray[np.float64], density: NDArray[np.float64]
) -> NDArray[np.float64]:
    """A road with a low limit slows to the measured speed. One with a high limit stays ahead of it."""
    lost = np.zeros(len(density))
    for road_class, (usual, rural, suburban, urban) in SPEEDS.items():
        chosen = segments.road_class == road_class
        paces = 3.6 / np.array([usual, rural, suburban, urban, urban / CORE_OVER_URBAN_TIME])
        measured = np.interp(density[chosen], (OPEN, RURAL, SUBURBAN, URBAN, CORE), paces)
        lost[chosen] = measured - 3.6 / np.minimum(free_kmh[chosen], usual)
    return lost


def _junction_seconds(segments: Segments, running: NDArray[np.float64]) -> NDArray[np.float64]:
    """The graph has no turns, so a segment pays for those that every car on it must make."""
    at_grade = ~(segments.slip_road | segments.roundabout) & (segments.road_class > RoadClass.MOTORWAY)
    joins = at_grade & (segments.end_degree > 2)
    meets_better = joins & (segments.end_class < segments.road_class)
    crosses_equal = joins & (segments.end_class == segments.road_class) & (segments.end_degree > 3)
    gives_way = np.maximum(meets_better, segments.stop_signs + segments.give_ways)
    turning_in = (segments.start_class != NO_OTHER_ROAD) * np.minimum(segments.start_turn_degrees, 90)
    turning_out = joins * np.minimum(segments.end_turn_degrees, 90)
    circling = segments.roundabout * np.maximum(segments.metres * 3.6 / ROUNDABOUT_KMH - running, 0)
    return np.asarray(
        GIVE_WAY_SECONDS * gives_way
        + CROSSROADS_SECONDS * crosses_equal
        + RIGHT_ANGLE_SECONDS * at_grade * (turning_in + turning_out) / 90
        + CALMING_SECONDS * segments.calmings
        + circling
    )
