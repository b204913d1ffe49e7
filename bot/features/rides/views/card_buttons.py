"""The buttons of a day's card. Each is there only while it can do something."""

from collections.abc import Sequence
from datetime import timedelta

from bot.core.messages.message import Button, Keyboard
from bot.features.meeting_points.views import walk_buttons
from bot.features.rides.two_cars import joint_revision
from bot.features.rides.views.itinerary import navigation
from bot.features.rides.views.ride_view import RideView
from bot.features.rides.views.signals import pickup_buttons, signal_buttons
from bot.telegram.buttons import FormName, Terms, Verb, button, form, in_rows, keyboard
from locales.localizer import Localizer
from matching.commuter import Direction
from storage.models.ride import SharedTrip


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
    links = (link for it in day_view if it.agreed for trip in it.trips for link in navigation(say, it, trip))
    return keyboard([*accept_buttons(say, *offer, regular=regular), decline], more, *in_rows(links, 2))


def imminent_trip(day_view: Sequence[RideView], soon: timedelta) -> tuple[RideView, SharedTrip] | None:
    """The next trip that both sides have accepted, if it is under way or starts within `soon`.

    One that was put back for somebody who is late counts too, since its reminder does not come twice.
    """
    for view, trip in [(it, trip) for it in day_view if it.agreed for trip in it.trips][:1]:
        delay = timedelta(minutes=sum(visit.late_minutes for visit in trip.visits))
        if trip.starts - delay - soon <= view.now:
            return view, trip
    return None


def day_buttons(say: Localizer, day_view: Sequence[RideView], soon: timedelta) -> Keyboard:
    last = day_view[-1]
    drop_out = button(say.label("Can’t make it"), Verb.WHICH_TRIP, last.seat.id)
    agreed = [it for it in day_view if it.agreed]
    if not agreed:
        return keyboard([drop_out])
    imminent = imminent_trip(day_view, soon)
    begun = any(
        trip.starts <= it.now for it in agreed for trip in it.ride.trips if trip.visit_of(it.seat.member_id)
    )
    standing, seat_id, date = all(it.regular for it in agreed), agreed[-1].seat.id, last.ride.date
    # The morning's car may be another, whose ride is over.
    begun |= last.today == date and all(Direction.TO_WORK not in it.seat.directions for it in day_view)
    writing = [
        form(
            say.label("Message {name}’s car", name=it.driver.name.partition(" ")[0])
            if day_view[1:]
            else say.label("Message the car"),
            FormName.TO_THE_CAR,
            it.seat.id,
        )
        for it in agreed
    ]
    changes = [
        button(say.label("Leave at another time"), Verb.LEAVE_WHEN, date)
        if last.today >= date and last.goes_home
        else None,
        button(say.label("A trip didn’t happen"), Verb.MISSED, date) if begun else None,
    ]
    if imminent:
        # A slip of the thumb would now strand somebody, so there is only the way out that asks first.
        return keyboard(
            *in_rows([*navigation(say, *imminent), *writing], 2),
            *signal_buttons(say, *imminent),
            *pickup_buttons(say, *imminent),
            *in_rows([*changes, drop_out], 2),
        )
    links = (link for it in agreed for trip in it.trips for link in navigation(say, it, trip))
    planning = [
        None if begun else button(say.label("Add to calendar"), Verb.CALENDAR, seat_id),
        None if standing else button(say.label("Keep this pool"), Verb.KEEP, seat_id),
    ]
    return keyboard(
        *in_rows([*links, *writing, *planning, *changes], 2),
        [None if begun else button(say.label("Skip this day"), Verb.GIVE_UP, last.seat.id, None), drop_out],
    )
