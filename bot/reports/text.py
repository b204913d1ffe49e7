"""Times, distances and reasons as an organiser reads them."""

from dataclasses import dataclass

from geo.roads.driving import DAY_SECONDS, Cost
from matching.car import Action
from matching.commuter import Direction
from matching.plan import Cause, Reason

HOLDS_HOMES = (
    "Confidential: this holds names, homes and times. For figures that you can share, use --anonymous."
)
METRES_IN = {"km": 1000.0, "mi": 1609.344}
TRIP_NAMES = {Direction.TO_WORK: "To work", Direction.TO_HOME: "Home again"}

_ACTIONS = {
    Action.START: "{} sets off",
    Action.PICKUP: "Pick up {}",
    Action.DROPOFF: "Drop off {}",
    Action.END: "{} arrives",
}
_CAUSES = {
    Cause.NO_ROAD: "No road joins home and work",
    Cause.NO_SEATS: "Only drives, and has no seat to offer",
    Cause.NO_DRIVERS: "Nobody offers a seat",
    Cause.NO_PASSENGERS: "No candidate wants a seat",
    Cause.NOBODY: "There is nobody to share with",
    Cause.PREFERENCES: "Preferences rule out those who would fit",
    Cause.TRIP_HOME: "Others fit the way to work, but not the trip home",
    Cause.TIMES: "Those who go the same way travel at other times",
    Cause.TOO_FAR: "Nobody goes the same way",
    Cause.LIMITS: "Sharing would break a limit on extra time or distance",
    Cause.NO_SAVING: "The detour would cost more than sharing saves",
    Cause.TAKEN: "Those who fit are in other cars",
}


@dataclass(frozen=True)
class Units:
    """The organiser's unit of length and currency."""

    length: str = "km"
    currency: str = "EUR"

    def number(self, metres: float) -> float:
        return metres / METRES_IN[self.length]

    def distance(self, metres: float) -> str:
        return f"{rounded(self.number(metres))} {self.length}"

    def cost(self, amount: float, kind: str, *, weighted: bool) -> str:
        """A `weighted` cost is not what anybody drives."""
        if kind == Cost.TIME:
            return f"{rounded(amount / 60)} min" + ("" if weighted else " of driving")
        return self.distance(amount) if kind == Cost.DISTANCE else f"{amount:,.2f} {self.currency}"


def rounded(number: float) -> str:
    """Tenths matter only in small numbers."""
    return f"{number:z,.{0 if abs(number) >= 99.95 else 1}f}"


def count_text(count: int, one: str, many: str = "") -> str:
    """A number with its noun, as "1 car" or "2 cars"."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def clock(seconds: float) -> str:
    """The time of day as HH:MM:SS, to the nearest second."""
    minutes, second = divmod(round(seconds) % DAY_SECONDS, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{second:02}"


def short_clock(seconds: float) -> str:
    """Seconds are cut off, never rounded up, so whoever keeps to the time shown is not late."""
    return clock(seconds)[:5]


def action_text(action: Action, name: str) -> str:
    return _ACTIONS[action].format(name)


def reason_text(reason: Reason) -> str:
    """Why a member is alone, in words.

    The first sentence is the same for everybody with that cause.
    """
    if reason.help is None:
        return f"{_CAUSES[reason.cause]}."
    matches = count_text(reason.help.matches, "match", "matches")
    minutes = reason.help.flex_seconds // 60
    return f"{_CAUSES[reason.cause]}. {minutes} more flex_minutes would give {matches}."
