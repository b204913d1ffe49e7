"""A day's card: the offer before a member has accepted, and their timetable afterwards.

A *day view* holds a view of each of the member's cars that day. Only a passenger can have two.
"""

from collections import Counter
from collections.abc import Sequence
from datetime import timedelta

from markupsafe import Markup

from bot.core.messages.message import Button, Keyboard, Message
from bot.features.balances import cost_split
from bot.features.meeting_points.views import walk_buttons
from bot.features.rides.two_cars import joint_revision
from bot.features.rides.views.itinerary import itinerary, missing_trips, navigation
from bot.features.rides.views.ride_view import RideView
from bot.features.rides.views.signals import signal_buttons
from bot.telegram.buttons import FormName, Verb, button, form, keyboard
from bot.telegram.formatting import bold, day_name, fact, lines, paragraphs
from locales.localizer import Localizer

DayView = Sequence[RideView]


def card(
    say: Localizer,
    day_view: DayView,
    *,
    news: Sequence[str] = (),
    answer_within: timedelta | None,
    soon: timedelta,
    usual_walk: int | None,
) -> Message:
    """A trip that starts within `soon` gets no reminder, so the card has the reminder's buttons.

    `usual_walk` is how far a member walks who has yet to choose that, and is asked here.
    """
    first, *second = day_view
    trips = [
        lines(itinerary(say, it, trip), _company(say, it) if second else None)
        for it in day_view
        for trip in it.trips
    ]
    contacts = dict.fromkeys(row for it in day_view for row in _contacts(say, it))
    text = paragraphs(
        lines(*news),
        bold(_heading(say, day_view)),
        *trips,
        lines(None if second else _company(say, first), *_money(say, day_view), *contacts),
        lines(
            missing_trips(say, first),
            say("Times and distances are straight-line estimates, because I have no road map.")
            if first.estimated
            else None,
        ),
        _what_next(say, day_view, answer_within),
    )
    if all(it.seat.accepted for it in day_view):
        return Message(text, _accepted_buttons(say, day_view, soon))
    return Message(text, _answers(say, day_view, usual_walk))


def waiting(say: Localizer, day_view: DayView) -> Message:
    """All that there is to say to the first to accept."""
    return Message(_what_next(say, day_view, None), _accepted_buttons(say, day_view, timedelta()))


def _heading(say: Localizer, day_view: DayView) -> Markup:
    first, *second = day_view
    day = day_name(say, first.ride.date, first.today)
    if second:
        names = {"one": first.driver.name, "other": second[0].driver.name}
        return say("{day}: to work with {one}, and home with {other}.", day=day, **names)
    if first.drives:
        count = len(first.ride.passengers)
        return say.plural(
            "{day}: you drive {n} passenger.", "{day}: you drive {n} passengers.", count, day=day
        )
    if first.agreed:
        return say("{day}: you ride with {name}.", day=day, name=first.driver.name)
    return say("{day}: a seat in {name}’s car.", day=day, name=first.driver.name)


def _company(say: Localizer, ride_view: RideView) -> Markup | None:
    if ride_view.drives:
        return None
    ride, own_id = ride_view.ride, ride_view.seat.member_id
    others = [seat.member_id for seat in ride.passengers if seat.member_id != own_id]
    if names := [ride_view.people[key].name for key in others if ride.meet(own_id, key)]:
        return say("Also in the car: {names}.", names=say.all_of(names))
    return None if others else say("You are the only passenger.")


def _money(say: Localizer, day_view: DayView) -> list[str]:
    if not day_view[0].drives:
        return _fare(say, day_view)
    ride = day_view[0].ride
    rows: list[str] = []
    if (saved := cost_split.saved_metres(ride)) > 0:
        rows.append(say("That is {distance} less driving in all.", distance=say.distance(saved)))
    if total := cost_split.car_cents(ride):
        paid, cost = say.money(cost_split.refund_cents(ride), ride.currency), say.money(total, ride.currency)
        rows.append(say("The drive costs {cost}, and you get {paid} of it back.", paid=paid, cost=cost))
    if not cost_split.is_fair(ride):
        rows.append(say("That leaves you paying more than you would alone."))
    return rows


def _fare(say: Localizer, day_view: DayView) -> list[str]:
    """By currency, since two cars may belong to two communities."""
    shares: Counter[str] = Counter()
    alone: Counter[str] = Counter()
    for it in day_view:
        if cost_split.car_cents(it.ride):
            shares[it.ride.currency] += it.share_cents
            alone[it.ride.currency] += cost_split.alone_cents(it.ride)[it.seat.member_id]
    return [
        say(
            "Your share is {share}. Driving alone would cost {alone}.",
            share=say.money(share, currency),
            alone=say.money(alone[currency], currency),
        )
        for currency, share in shares.items()
    ]


def _contacts(say: Localizer, ride_view: RideView) -> list[str]:
    return [
        fact(say, person.name, say.listing(details))
        for member_id, person in ride_view.people.items()
        if member_id != ride_view.seat.member_id
        and (details := [it for it in (person.phone, person.email) if it])
    ]


def _what_next(say: Localizer, day_view: DayView, within: timedelta | None) -> Markup:
    if not all(it.seat.accepted for it in day_view):
        if within is None:
            return say("This offer is waiting for your answer.")
        if day_view[0].drives:
            return say(
                "Please answer within {span}. You get exact stops once both sides accept.",
                span=say.duration(within),
            )
        return say(
            "Please answer within {span}, or the seat goes to someone else.", span=say.duration(within)
        )
    names = [
        it.people[seat.member_id].name
        for it in day_view
        for seat in (it.ride.passengers if it.drives else [it.ride.driver])
        if not seat.accepted
    ]
    if names:
        return say(
            "You have accepted. I’m waiting for {names}, and will tell you the answer.",
            names=say.all_of(names),
        )
    if all(it.ride.standing for it in day_view):
        return say("✅ Confirmed: this is your standing pool. Can’t come that day? Tap below.")
    return say("✅ Confirmed. I’ll tell you if anything changes.")


def _answers(say: Localizer, day_view: DayView, usual_walk: int | None) -> Keyboard:
    asked, *also = (it for it in day_view if not it.seat.accepted)
    offer = (asked.seat.id, joint_revision(asked.seat, also[0].seat if also else None))
    more: list[Button | None] = []
    if asked.drives:
        more = [button(say.label("Other options"), Verb.OPTIONS, *offer, None)]
    elif usual_walk is not None:
        more = walk_buttons(say, usual_walk)
    return keyboard(
        [
            button(say.label("Accept"), Verb.ACCEPT, *offer),
            button(say.label("Decline"), Verb.DECLINE, *offer),
        ],
        more,
    )


def _accepted_buttons(say: Localizer, day_view: DayView, soon: timedelta) -> Keyboard:
    drop_out = button(say.label("Can’t make it"), Verb.WHICH_TRIP, day_view[-1].seat.id)
    agreed = [it for it in day_view if it.agreed]
    if not agreed:
        return keyboard([drop_out])
    trips, seat_id = [(it, trip) for it in agreed for trip in it.trips], agreed[-1].seat.id
    imminent = [(it, trip) for it, trip in trips[:1] if trip.starts - soon <= it.now]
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
    standing = all(it.ride.standing for it in agreed)
    calendar = button(say.label("Add to calendar"), Verb.CALENDAR, seat_id)
    return keyboard(
        *(row for it, trip in trips for row in navigation(say, it, trip)),
        *(row for it, trip in imminent for row in signal_buttons(say, it, trip)),
        *([writing, [calendar]] if day_view[1:] else [[*writing, calendar]]),
        [None if standing else button(say.label("Keep this pool"), Verb.KEEP, seat_id), drop_out],
    )
