"""What has changed in a ride, in words for one of its members.

Whoever is taken out by a rule "no longer fits", whatever the rule, so that a block is never given away.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from markupsafe import Markup

from bot.core.messages.message import Message
from bot.features.balances import cost_split
from bot.features.meeting_points.views import name_of
from bot.features.rides.views.card_buttons import accept_buttons
from bot.features.rides.views.ride_view import RideView
from bot.telegram.buttons import Verb, button, keyboard
from bot.telegram.formatting import lines, trip_name
from locales.localizer import Localizer
from matching.commuter import Direction
from storage.models.ride import Ride, Seat, SeatState


def changes(say: Localizer, ride_view: RideView, before: Ride, leaver: int | None) -> list[str]:
    """Nothing, if the member need not hear of it."""
    own = [
        *_lost_trips(say, ride_view, before, leaver),
        *_new_times(say, ride_view, before),
        *_new_places(say, ride_view, before),
    ]
    if ride_view.drives:
        news = [
            *_passenger_changes(say, ride_view, before, leaver),
            *own,
            *_acceptances(say, ride_view, before),
        ]
        news += _new_refund(say, ride_view, before)
        if before.driver.accepted and not ride_view.seat.accepted:
            news.append(say("That changes what you agreed to, so I’m asking again."))
    else:
        own += _new_share(say, ride_view, before)
        news = [*_passenger_changes(say, ride_view, before, leaver), *own] if own else []
        if ride_view.ride.driver.accepted and not before.driver.accepted:
            news.append(say("{name} has accepted.", name=ride_view.driver.name))
    old = before.seat(ride_view.seat.id)
    return news or (
        [say("The timetable has changed.")] if old and old.revision != ride_view.seat.revision else []
    )


def nudge(say: Localizer, day: date) -> Message:
    """For somebody who slept through a card that needs them."""
    return Message(
        say("While you slept, there was news about {date}. Please see its card above.", date=say.date(day))
    )


def someone_left(say: Localizer) -> Markup:
    return say("Someone has left this ride.")


def ended(say: Localizer, ride_view: RideView, before: Ride, leaver: int | None) -> Message:
    """For a member whose seat is gone."""
    date = say.date(ride_view.ride.date)
    label = say.label("Find passengers") if ride_view.drives else say.label("Find another car")
    again = keyboard([button(label, Verb.MATCH, ride_view.ride.date) if ride_view.travels else None])
    if ride_view.seat.state is SeatState.EXPIRED:
        text = say(
            "You haven’t answered about {date}, so I’m asking others too. A late yes still counts while the "
            "seats are free.",
            date=date,
        )
        late = (ride_view.seat.id, ride_view.seat.revision)
        return Message(text, keyboard(accept_buttons(say, *late, regular=True)) if ride_view.travels else ())
    if ride_view.seat.member_id == leaver:
        if ride_view.drives and any(seat.state is not SeatState.HELD for seat in before.passengers):
            return Message(
                say("You’re not taking anyone on {date}. Whoever was waiting for you is told.", date=date),
                again,
            )
        if (old := before.seat(ride_view.seat.id)) and not old.accepted:
            return Message(say("You have declined the offer for {date}.", date=date), again)
        if old and len(old.directions) == 1:
            # Their other trip may stand, in another car.
            trip = trip_name(say, *old.directions)
            return Message(say("{trip}: you have given up your seat on {date}.", trip=trip, date=date), again)
        return Message(say("You have given up your seat on {date}.", date=date), again)
    if ride_view.drives:
        alone = say(
            "Nobody else fits for now, so you have no passengers on {date}. I’ll tell you if that changes.",
            date=date,
        )
        return Message(lines(*_passenger_changes(say, ride_view, before, leaver), alone))
    name = _name(say, ride_view, ride_view.ride.driver)
    if ride_view.ride.driver.state is SeatState.EXPIRED:
        why = say("{name} didn’t answer in time, so your ride on {date} is off.", name=name, date=date)
    elif ride_view.ride.driver_id == leaver:
        why = say("{name} can’t drive you on {date}.", name=name, date=date)
    else:
        why = say("Your seat on {date} no longer fits the car’s plans.", date=date)
    return Message(lines(why, say("I’m looking for another car for you now.")))


def called_off(say: Localizer, ride: Ride) -> Message:
    return Message(
        say("Your ride on {date} is off. /rides shows what is arranged.", date=say.date(ride.date))
    )


def left_out(say: Localizer, lapsed: Message) -> Message:
    more = say("I’ll send you no more offers until I hear from you. Any word or tap will do.")
    return replace(lapsed, text=lines(lapsed.text, more))


def ride_off(say: Localizer, day: date, driver_name: str | None) -> Markup:
    """Heads whatever follows the loss of a ride."""
    if driver_name:
        return say("{name} can’t drive you on {date}.", name=driver_name, date=say.date(day))
    return say("Your earlier seat on {date} is off.", date=say.date(day))


def _passenger_changes(
    say: Localizer, ride_view: RideView, before: Ride, leaver: int | None
) -> Iterator[str]:
    freed = False
    for old in before.passengers:
        new, name = ride_view.ride.seat(old.id), _name(say, ride_view, old)
        if new is None or new.id == ride_view.seat.id:
            continue
        freed = freed or not new.taken
        # A trip that the reader has lost too is told as their own news.
        missed = (old.directions - new.directions) & ride_view.seat.directions
        if new.state is SeatState.EXPIRED:
            yield say("{name} didn’t answer in time.", name=name)
        elif not new.taken and new.member_id == leaver:
            yield say("{name} can’t make it.", name=name)
        elif not new.taken:
            yield say("{name} is no longer in this car.", name=name)
        elif Direction.TO_WORK in missed:
            yield say("{name} won’t ride to work with you.", name=name)
        elif Direction.TO_HOME in missed:
            yield say("{name} won’t ride home with you.", name=name)
    for seat in ride_view.ride.passengers:
        if not before.seat(seat.id) and seat.id != ride_view.seat.id:
            name = _name(say, ride_view, seat)
            if freed:
                yield say("{name} takes the seat if they accept.", name=name)
            else:
                yield say("{name} joins you if they accept.", name=name)


def _acceptances(say: Localizer, ride_view: RideView, before: Ride) -> Iterator[str]:
    for seat in ride_view.ride.passengers:
        if seat.accepted and not ((old := before.seat(seat.id)) and old.accepted):
            yield say("{name} has accepted.", name=_name(say, ride_view, seat))


def _lost_trips(say: Localizer, ride_view: RideView, before: Ride, leaver: int | None) -> Iterator[str]:
    old = before.seat(ride_view.seat.id)
    for direction in sorted(old.directions - ride_view.seat.directions if old else ()):
        to_work = direction == Direction.TO_WORK
        if ride_view.seat.member_id == leaver or ride_view.drives:
            yield (
                say("You have given up the trip to work.")
                if to_work
                else say("You have given up the trip home.")
            )
        elif to_work:
            yield say("This car can’t take you to work after all. I’m looking for another.")
        else:
            yield say("This car can’t take you home after all. I’m looking for another.")


def _new_times(say: Localizer, ride_view: RideView, before: Ride) -> Iterator[str]:
    earlier = before.visits_of(ride_view.seat.member_id)
    for direction, visit in ride_view.ride.visits_of(ride_view.seat.member_id).items():
        times = {"new": say.time(visit.gets_in), "old": say.time(earlier.get(direction, visit).gets_in)}
        if times["new"] == times["old"]:
            continue
        if ride_view.drives and direction == Direction.TO_WORK:
            yield say("You would leave home at {new}, not {old}.", **times)
        elif ride_view.drives:
            yield say("You would leave work at {new}, not {old}.", **times)
        elif direction == Direction.TO_WORK:
            yield say("Your pickup is now at {new}, not {old}.", **times)
        else:
            yield say("Your pickup from work is now at {new}, not {old}.", **times)


def _new_places(say: Localizer, ride_view: RideView, before: Ride) -> Iterator[str]:
    earlier = before.visits_of(ride_view.seat.member_id)
    visits = ride_view.ride.visits_of(ride_view.seat.member_id)
    if not ride_view.seat.accepted:
        # The offer names them, and nobody has yet learnt the old ones.
        if any(it.meetings != earlier.get(way, it).meetings for way, it in visits.items()):
            yield say("Your stops have changed.")
        return
    for direction, visit in visits.items():
        old, trip = earlier.get(direction, visit).meetings, trip_name(say, direction)
        start, end = (
            name_of(say, meeting) if meeting else door.label
            for meeting, door in zip(visit.meetings, (visit.origin, visit.destination), strict=True)
        )
        if visit.meetings[0] != old[0]:
            yield say("{trip}: you now get in at {place}.", trip=trip, place=start)
        if visit.meetings[1] != old[1]:
            yield say("{trip}: you now get out at {place}.", trip=trip, place=end)


def _new_share(say: Localizer, ride_view: RideView, before: Ride) -> Iterator[str]:
    old, currency = cost_split.shares(before).get(ride_view.seat.member_id, 0), before.currency
    if old != ride_view.share_cents:
        yield say(
            "Your share is now {new}, not {old}.",
            new=say.money(ride_view.share_cents, currency),
            old=say.money(old, currency),
        )


def _new_refund(say: Localizer, ride_view: RideView, before: Ride) -> Iterator[str]:
    old, new = (say.money(cost_split.refund_cents(it), it.currency) for it in (before, ride_view.ride))
    if old != new:
        yield say("You now get {new} back, not {old}.", new=new, old=old)


def _name(say: Localizer, ride_view: RideView, seat: Seat) -> str:
    """Someone who is being erased has no name."""
    return ride_view.people[seat.member_id].name or say.label("A former member")
