"""A day's card: the offer before a member has accepted, and their timetable afterwards.

A *day view* holds a view of each of the member's cars that day. Only a passenger can have two.
A chat opens at its end, so the news at a card's head is seen only if its words and buttons fit one screen.
"""

from collections import Counter
from collections.abc import Sequence, Set
from datetime import timedelta

from markupsafe import Markup

from bot.core.messages.message import Message
from bot.features.balances import cost_split
from bot.features.profile.commute_views import days_name
from bot.features.rides.views.card_buttons import day_buttons, imminent_trip, offer_buttons
from bot.features.rides.views.itinerary import itinerary, missing_trips
from bot.features.rides.views.ride_view import RideView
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
    regular_days: Set[int],
    usual_walk: int | None,
) -> Message:
    """A trip that starts within `soon` brings the buttons for the road, and leaves any later trip one row.

    An offer is for a regular car if it has `regular_days`. `usual_walk` is how far a member walks who has
    yet to choose that, and is asked here.
    """
    first, *second = day_view
    on_the_road = all(it.agreed for it in day_view) and imminent_trip(day_view, soon) is not None
    own_trips = [(it, trip) for it in day_view for trip in it.trips]
    trips = (
        lines(
            itinerary(say, it, trip, brief=on_the_road and number > 0),
            _company(say, it) if second and not (on_the_road and number) else None,
        )
        for number, (it, trip) in enumerate(own_trips)
    )
    contacts = dict.fromkeys(row for it in day_view for row in _contacts(say, it))
    is_settled = on_the_road and all(it.ride.agreed == it.ride.taken for it in day_view)
    text = paragraphs(
        lines(*news) or _reminder(say, day_view, soon),
        lines(bold(_heading(say, day_view)), *trips),
        lines(
            None if second else _company(say, first),
            *_money(say, day_view),
            *contacts,
            missing_trips(say, first),
            say("Times and distances are straight-line estimates, because I have no road map.")
            if first.estimated
            else None,
        ),
        lines(
            _regular(say, first, regular_days),
            None if is_settled else _what_next(say, day_view, answer_within),
        ),
    )
    if all(it.seat.accepted for it in day_view):
        return Message(text, day_buttons(say, day_view, soon))
    return Message(text, offer_buttons(say, day_view, usual_walk, regular=bool(regular_days)))


def _reminder(say: Localizer, day_view: DayView, soon: timedelta) -> Markup | None:
    for view in day_view:
        for trip in view.trips if view.agreed else ():
            visit = view.visit(trip)
            if not trip.starts - soon <= view.now < visit.gets_in:
                continue
            values = {"name": view.driver.name, "time": say.time(visit.gets_in)}
            if view.drives:
                hint = say("📎 Share your live location with the car.")
                return lines(bold(say("You leave at {time}.", time=values["time"])), hint)
            if visit.meetings[0]:
                return bold(
                    say(
                        "Set out at {start}. {name} picks you up at {time}.",
                        start=say.time(visit.sets_out),
                        **values,
                    )
                )
            return bold(say("{name} picks you up at {time}.", **values))
    return None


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
    return None if others or ride_view.agreed else say("You are the only passenger.")


def _money(say: Localizer, day_view: DayView) -> list[str]:
    if not day_view[0].drives:
        return _fare(say, day_view)
    ride = day_view[0].ride
    rows: list[str] = []
    if not day_view[0].seat.accepted and (saved := cost_split.saved_metres(ride)) > 0:
        rows.append(say("That is {distance} less driving in all.", distance=say.distance(saved)))
    if total := cost_split.car_cents(ride):
        paid, cost = say.money(cost_split.refund_cents(ride), ride.currency), say.money(total, ride.currency)
        rows.append(say("The drive costs {cost}, and you get {paid} back.", paid=paid, cost=cost))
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
            "Your share is {share}, against {alone} alone.",
            share=say.money(share, currency),
            alone=say.money(alone[currency], currency),
        )
        for currency, share in shares.items()
    ]


def _contacts(say: Localizer, ride_view: RideView) -> list[Markup]:
    car = ride_view.driver.car if not ride_view.drives else None
    return [say("{name}’s car: {car}", name=ride_view.driver.name, car=car)] * bool(car) + [
        fact(say, person.name, say.listing(details))
        for member_id, person in ride_view.people.items()
        if member_id != ride_view.seat.member_id
        and (details := [it for it in (person.phone, person.email) if it])
    ]


def _regular(say: Localizer, ride_view: RideView, weekdays: Set[int]) -> Markup | None:
    if not weekdays:
        return None
    return lines(
        say(
            "<b>Accept</b> makes this your regular car ({days}), with no daily answer.",
            days=days_name(say, weekdays),
        ),
        say("Those who can drive take turns at the wheel.") if ride_view.takes_turns else None,
    )


def _what_next(say: Localizer, day_view: DayView, within: timedelta | None) -> Markup:
    if not all(it.seat.accepted for it in day_view):
        if within is None:
            return say("This offer is waiting for your answer.")
        span = say.duration(within)
        if day_view[0].drives:
            return say("Please answer within {span}. Exact stops follow.", span=span)
        return say("Please answer within {span}, or I ask others too.", span=span)
    names = [
        it.people[seat.member_id].name
        for it in day_view
        for seat in (it.ride.passengers if it.drives else [it.ride.driver])
        if not seat.accepted
    ]
    if names:
        return say(
            "You have accepted. I’m waiting for {names}.",
            names=say.all_of(names),
        )
    if all(it.regular for it in day_view):
        return say("✅ Confirmed: this is your regular car.")
    return say("✅ Confirmed. I’ll tell you if anything changes.")
