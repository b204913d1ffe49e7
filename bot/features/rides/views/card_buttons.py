"""The buttons of a day's card. Each is there only while it can do something."""

from collections.abc import Sequence
from datetime import timedelta

from bot.core.messages.message import Button, Keyboard
from bot.features.meeting_points.views import walk_buttons
from bot.features.rides.two_cars import joint_revision
from bot.features.rides.views.itinerary import navigation
from bot.features.rides.views.ride_view import RideView
from bot.features.rides.views.signals import pickup_buttons, signal_buttons
from bot.telegram.buttons import FormName, Terms, Verb, button, form, keyboard
from locales.localizer import Localizer
from matching.commuter import Direction


def accept_buttons(say: Localizer, subject: str, revision: int, *, regular: bool) -> list[Button]:
    """The usual answer comes first."""
    one_day = button(
        say.label("Only this day") if regular else say.label("Accept"), Verb.ACCEPT, subject, revision
    )
    return (
        [button(say.label("Accept"), Verb.ACCEPT, subject, revision, Terms.REGULAR), one_day]
        if regular
        else [one_day]
    )


def offer_buttons(
    say: Localizer, day_view: Sequence[RideView], usual_walk: int | None, *, regular: bool
) -> Keyboard:
    asked, *also = (it for it in day_view if not it.seat.accepted)
    offer = (asked.seat.id, joint_revision(asked.seat, also[0].seat if also else None))
    more: list[Button | None] = []
    if asked.drives:
        more = [button(say.label("Other options"), Verb.OPTIONS, *offer, None)]
    elif usual_walk is not None:
        more = walk_buttons(say, usual_walk)
    decline = button(say.label("Decline"), Verb.DECLINE, *offer)
    # A trip that stands may be about to leave while the other is on offer.
    road = [row for it in day_view if it.agreed for trip in it.trips for row in navigation(say, it, trip)]
    return keyboard([*accept_buttons(say, *offer, regular=regular), decline], more, *road)


def day_buttons(say: Localizer, day_view: Sequence[RideView], soon: timedelta) -> Keyboard:
    last = day_view[-1]
    drop_out = button(say.label("Can’t make it"), Verb.WHICH_TRIP, last.seat.id)
    agreed = [it for it in day_view if it.agreed]
    if not agreed:
        return keyboard([drop_out])
    trips = [(it, trip) for it in agreed for trip in it.trips]
    imminent = [(it, trip) for it, trip in trips[:1] if trip.starts - soon <= it.now]
    begun = any(
        trip.starts <= it.now for it in agreed for trip in it.ride.trips if trip.visit_of(it.seat.member_id)
    )
    standing, seat_id, date = all(it.regular for it in agreed), agreed[-1].seat.id, last.ride.date
    # The morning's car may be another, whose ride is over.
    begun |= last.today == date and all(Direction.TO_WORK not in it.seat.directions for it in day_view)
    writing = [
        form(
            say.label("Message {name}’s car", name=it.driver.name)
            if day_view[1:]
            else say.label("Message the car"),
            FormName.TO_THE_CAR,
            it.seat.id,
        )
        for it in agreed
    ]
    return keyboard(
        *(row for it, trip in trips[: 1 if imminent else None] for row in navigation(say, it, trip)),
        *(
            row
            for it, trip in imminent
            for row in (*signal_buttons(say, it, trip), *pickup_buttons(say, it, trip))
        ),
        writing,
        [
            None if begun or imminent else button(say.label("Add to calendar"), Verb.CALENDAR, seat_id),
            None if standing else button(say.label("Keep this pool"), Verb.KEEP, seat_id),
        ],
        [
            button(say.label("Leave at another time"), Verb.LEAVE_WHEN, date)
            if last.today >= date and last.goes_home
            else None,
            button(say.label("A trip didn’t happen"), Verb.MISSED, date) if begun else None,
        ],
        [None if begun else button(say.label("Skip this day"), Verb.GIVE_UP, last.seat.id, None), drop_out],
    )
