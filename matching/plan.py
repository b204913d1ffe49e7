"""All the pools of a run, and why the others travel alone."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, NamedTuple

from matching.car import Car
from matching.commuter import Id, ReturnCar


class Cause(StrEnum):
    """The furthest that anybody got towards sharing a car with a member."""

    NO_ROAD = "no_road"
    NO_SEATS = "no_seats"
    NO_DRIVERS = "no_drivers"
    NO_PASSENGERS = "no_passengers"
    NOBODY = "nobody"
    PREFERENCES = "preferences"
    TRIP_HOME = "trip_home"
    TIMES = "times"
    TOO_FAR = "too_far"
    LIMITS = "limits"
    NO_SAVING = "no_saving"
    TAKEN = "taken"


class FlexSuggestion(NamedTuple):
    """With `flex_seconds` more flexibility, the member could share with `matches` cars or passengers."""

    flex_seconds: int
    matches: int


@dataclass(frozen=True)
class Reason:
    """Why a member travels alone, and the extra flexibility that would change that, if any would."""

    cause: Cause
    help: FlexSuggestion | None = None


class Alone(NamedTuple, Generic[Id]):
    """A member who is in no car."""

    member: Id
    reason: Reason


@dataclass(frozen=True)
class Plan(Generic[Id]):
    """The cars of a run, and everybody who is in none.

    `solo_cost` is the cost with no cars at all. No plan costs less than `bound`. With any `return_car`, the
    costs cover both trips, and a passenger may be in two cars; with the same, each member's first trip.
    The bound of a plan that was made `in_parts` is weak.
    """

    cars: tuple[Car[Id], ...]
    alone: tuple[Alone[Id], ...]
    cost: float
    solo_cost: float
    bound: float
    proven: bool
    return_car: ReturnCar = ReturnCar.SAME
    in_parts: bool = False
