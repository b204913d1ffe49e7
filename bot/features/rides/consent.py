"""Asking a driver again when a change leaves them paying more than they agreed to."""

from datetime import datetime, timedelta

from bot.features.balances import cost_split
from bot.features.rides import states
from storage.models.ride import Ride, SeatState

# With less time than this, an unanswered question would only leave the passengers at the kerb.
TIME_TO_ANSWER = timedelta(minutes=15)


def newly_unfair(before: Ride | None, after: Ride) -> bool:
    """Whether a driver who has accepted now pays more than alone, and by more than they knew."""
    if before is None or not (before.driver.accepted and after.driver.accepted and after.passengers):
        return False
    return cost_split.excess_cents(after) > cost_split.excess_cents(before)


def ask_again(before: Ride | None, after: Ride, now: datetime) -> Ride:
    """The ride with its driver's seat on offer again, if it is `newly_unfair` and the day has not begun."""
    if newly_unfair(before, after) and after.trips[0].starts > now + TIME_TO_ANSWER:
        return states.move_seats(after, [after.driver], SeatState.OFFERED)
    return after
