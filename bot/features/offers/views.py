"""A driver's other options, giving up a trip, and the end of /rides."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, time

from markupsafe import Markup

from bot.core.messages.message import Message
from bot.features.balances import cost_split
from bot.features.profile.views import next_run
from bot.features.rides.views.ride_view import RideView
from bot.telegram.buttons import Verb, button, command, in_rows, keyboard
from bot.telegram.formatting import bold, lines, paragraphs, trip_name
from locales.localizer import Localizer
from matching.commuter import Direction
from storage.models.ride import Ride, Seat


def rest_of_agenda(
    say: Localizer, *, has_rides: bool, waits: Sequence[date], paused: bool, run_time: time
) -> Message | None:
    if has_rides and not waits:
        return None
    dates = say.all_of(say.date(day) for day in waits)
    text = lines(
        None if has_rides else say("You have no rides coming."),
        say("I’m still looking for a match for {dates}.", dates=dates) if waits else None,
        next_run(say, run_time, paused=paused),
    )
    resume = button(say.label("Resume matching"), Verb.PAUSE, False) if paused else None
    return Message(text, keyboard([command(say.label("Find a match now"), "match"), resume]))


@dataclass(frozen=True)
class Options:
    """A driver's alternatives to their offer.

    `pools` go by a digest of their passengers, which lets a button name one without naming them.
    """

    seat: Seat
    size: int | None
    sizes: range
    pools: dict[str, RideView]
    could_ride: bool


def options(say: Localizer, found: Options) -> Message:
    offer = (found.seat.id, found.seat.revision)
    numbered = list(enumerate(found.pools.items(), start=1))
    listing = [_option(say, number, ride_view) for number, (_, ride_view) in numbered]
    heading = (
        say("Other pools, the best first:")
        if listing
        else say("No other pool fits. Try another number of passengers, or keep your offer.")
    )
    choose = [
        button(say.label("Pool {number}", number=number), Verb.CHOOSE, *offer, found.size, digest)
        for number, (digest, _) in numbered
    ]
    sizes = [
        button(say.plural("{n} passenger", "{n} passengers", size).unescape(), Verb.OPTIONS, *offer, size)
        for size in found.sizes
        if size != found.size and len(found.sizes) > 1
    ]
    instead = button(say.label("Ride instead"), Verb.RIDE_INSTEAD, *offer) if found.could_ride else None
    back = command(say.label("Keep my offer"), "rides")
    return Message(paragraphs(heading, *listing), keyboard(choose, *in_rows(sizes, 3), [instead, back]))


def option_gone(say: Localizer) -> Message:
    return Message(say("Someone in that pool has just found another car. Your own offer still stands."))


def no_seat_instead(say: Localizer) -> Message:
    return Message(say("No car has a seat for you just now. Your own offer still stands."))


def too_late(say: Localizer, day: date, *, drives: bool) -> Message:
    if drives:
        return Message(
            say(
                "Thank you. Those passengers have other plans for {date} now. I’ll look for more.",
                date=say.date(day),
            )
        )
    return Message(
        say("Thank you. That seat on {date} has gone. I’m looking for another.", date=say.date(day))
    )


def regular_ahead(say: Localizer, days: Sequence[date]) -> Message:
    text = say(
        "Also arranged, in your regular car: {dates}.", dates=say.all_of(say.date(day) for day in days)
    )
    return Message(text, keyboard(*in_rows((button(say.date(day), Verb.MATCH, day) for day in days), 3)))


def offer_changed(say: Localizer) -> Markup:
    return say("The offer has changed since that message, so I did nothing. Here it is now:")


def _option(say: Localizer, number: int, ride_view: RideView) -> Markup:
    trip = ride_view.ride.trips[0]
    names = say.all_of(ride_view.people[seat.member_id].name for seat in ride_view.ride.passengers)
    return lines(
        bold(Markup("{}. {}").format(number, names)),
        say(
            "Leave at {time}, +{extra}. Together you save {distance}.",
            time=say.time(trip.starts),
            extra=say.duration(trip.detour),
            distance=say.distance(max(cost_split.saved_metres(ride_view.ride), 0)),
        ),
    )


def which_trip(say: Localizer, ride: Ride, seat: Seat, directions: Collection[str]) -> Message:
    """Also the confirmation, since a slip here would strand people."""
    stay = command(say.label("Keep the ride"), "rides")
    date = say.date(ride.date)
    if len(directions) < len(Direction):
        leave = button(say.label("Yes, give it up"), Verb.GIVE_UP, seat.id, None)
        return Message(say("Give up your ride on {date}?", date=date), keyboard([leave, stay]))
    trips = [button(trip_name(say, way), Verb.GIVE_UP, seat.id, way) for way in Direction]
    whole = button(say.label("The whole day"), Verb.GIVE_UP, seat.id, None)
    return Message(say("What can’t you make on {date}?", date=date), keyboard([whole], trips, [stay]))
