"""The buttons with which a member tells the car where they are."""

from enum import StrEnum

from bot.core.messages.message import Button, Keyboard
from bot.features.rides.views.ride_view import RideView
from bot.telegram.buttons import Verb, button, keyboard
from locales.localizer import Localizer
from matching.commuter import Direction
from storage.models.ride import Progress, SharedTrip

LATE_MINUTES, MOST_LATE_MINUTES = 10, 60


class Signal(StrEnum):
    """What a member tells the car with one tap."""

    ON_MY_WAY = "way"
    HERE = "here"


class Pickup(StrEnum):
    """What a driver says of a passenger at the kerb."""

    PICKED_UP = "up"
    NOT_HERE = "not-here"
    LEAVING = "leaving"


def pickup_buttons(say: Localizer, ride_view: RideView, trip: SharedTrip) -> Keyboard:
    """For the driver, a row for each passenger who is still to be fetched."""
    rows = []
    order = {visit.member_id: visit.order for visit in trip.visits}
    seats = sorted(ride_view.ride.agreed[1:], key=lambda seat: order.get(seat.member_id, (0, 0)))
    for seat in seats if ride_view.drives else ():
        visit, name = trip.visit_of(seat.member_id), ride_view.people[seat.member_id].name.partition(" ")[0]
        if visit is None or visit.progress is Progress.ABOARD:
            continue
        about = (ride_view.seat.id, trip.direction, seat.id)
        if visit.progress is Progress.NOT_HERE:
            missing = button(
                say.label("Leaving without {name}", name=name), Verb.PICKUP, *about, Pickup.LEAVING
            )
        else:
            missing = button(say.label("{name} isn’t here", name=name), Verb.PICKUP, *about, Pickup.NOT_HERE)
        rows.append(
            [button(say.label("Picked up {name}", name=name), Verb.PICKUP, *about, Pickup.PICKED_UP), missing]
        )
    return keyboard(*rows)


def arrival_button(say: Localizer, seat_id: str, direction: str) -> Button:
    # Named for the destination, because "Arrived" would be tapped at the pickup.
    label = say.label("I’m at work") if direction == Direction.TO_WORK else say.label("I’m home")
    return button(label, Verb.ARRIVED, seat_id, direction)


def signal_buttons(say: Localizer, ride_view: RideView, trip: SharedTrip) -> Keyboard:
    about = (ride_view.seat.id, trip.direction)
    own = trip.visit_of(ride_view.seat.member_id)
    if own and own.progress is Progress.ABOARD:
        return keyboard([arrival_button(say, *about)])
    minutes = (own.late_minutes if own else 0) + LATE_MINUTES
    return keyboard(
        [
            button(say.label("On my way"), Verb.SIGNAL, *about, Signal.ON_MY_WAY),
            button(say.label("I’m here"), Verb.SIGNAL, *about, Signal.HERE),
        ],
        [
            button(say.label("{minutes} minutes late", minutes=minutes), Verb.LATE, *about, minutes),
            arrival_button(say, *about),
        ],
    )
