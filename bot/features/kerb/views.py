"""Word from the kerb, and reports of trips that did not happen."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from markupsafe import Markup

from bot.core.messages.message import Button, Message
from bot.features.rides.two_cars import Place
from bot.features.rides.views.signals import Pickup
from bot.telegram.buttons import Verb, button, keyboard
from bot.telegram.formatting import bold, lines, paragraphs, quoted, trip_name
from locales.localizer import Localizer
from matching.commuter import Direction
from storage.models.ride import SharedTrip, Visit
from storage.rides.missed_trips import MissedTrip


class TakenTrip(NamedTuple):
    """A passenger's seat on one trip, and the name of the reader's other side."""

    seat_id: str
    direction: str
    name: str


def late(say: Localizer, name: str, minutes: int) -> Markup:
    return bold(
        say.plural(
            "{name} is {n} minute late. The times are now:",
            "{name} is {n} minutes late. The times are now:",
            minutes,
            name=name,
        )
    )


def will_wait(say: Localizer, driver_name: str) -> Markup:
    return bold(say("{name} will wait. The times are now:", name=driver_name))


def lateness_told(say: Localizer) -> Markup:
    return bold(say("I’ve told the car. The times are now:"))


def wait_question(say: Localizer, name: str, place: Place, trip: SharedTrip, minutes: int) -> Message:
    span, about = (
        say.duration(timedelta(minutes=minutes)),
        (place.ride.driver.id, trip.direction, place.seat.id),
    )
    answers = [
        button(say.label("I’ll wait"), Verb.WAIT, *about, minutes),
        button(say.label("I can’t wait"), Verb.WAIT, *about, 0),
    ]
    text = say(
        "{name} is running {span} late. Will you wait? Everybody’s times would move.", name=name, span=span
    )
    return Message(text, keyboard(answers))


def wait_asked(say: Localizer, name: str) -> Markup:
    return bold(say("I’ve asked {name} to wait. Until they say yes, your time stands.", name=name))


def wait_refused(say: Localizer, name: str, visit: Visit) -> Markup:
    return bold(
        say("{name} can’t wait. The pickup stays at {time}.", name=name, time=say.time(visit.gets_in))
    )


def pickup_noted(say: Localizer, name: str, what: Pickup) -> Markup:
    if what is Pickup.PICKED_UP:
        return say("{name} is in the car.", name=name)
    return say("I’ve told {name} that you are waiting.", name=name)


def looked_for(say: Localizer, name: str) -> Markup:
    return bold(say("{name} is at your stop, and can’t see you.", name=name))


def left_behind(say: Localizer, name: str, missed: MissedTrip, ride_home_text: str) -> Message:
    going_home = missed.direction == Direction.TO_HOME
    text = paragraphs(
        bold(say("{name} has left without you. That trip is not charged.", name=name)),
        lines(say("From your organiser:"), quoted(ride_home_text)) if going_home and ride_home_text else None,
    )
    again = button(say.label("Find another car"), Verb.MATCH, missed.date)
    return Message(text, keyboard([again, _contest(say.label("I was there"), missed)]))


def minutes_away(say: Localizer, name: str, seconds: float) -> Markup:
    span = say.duration(timedelta(seconds=max(seconds, 60)))
    return bold(say("{name} is {span} away.", name=name, span=span))


def sharing(say: Localizer, *, has_trip: bool) -> Message:
    if has_trip:
        return Message(
            say("Each passenger of this trip sees the car until you pick them up. I keep none of it.")
        )
    return Message(
        say("I pass a live location on only to your passengers, from shortly before you drive them.")
    )


def which_missed(say: Localizer, day: date, trips: Sequence[TakenTrip]) -> Message:
    if not trips:
        return Message(say("No trip of {date} is left to report.", date=say.date(day)))
    choices = (
        [
            button(
                say.label("{trip}, with {name}", trip=trip_name(say, way), name=name),
                Verb.MISSED_TRIP,
                seat_id,
                way,
            )
        ]
        for seat_id, way, name in trips
    )
    text = say(
        "Which trip of {date} didn’t happen? It won’t be charged, and the other side is told.",
        date=say.date(day),
    )
    return Message(text, keyboard(*choices))


def missed_noted(say: Localizer) -> Message:
    return Message(say("That trip is not charged. /balance shows what is left."))


def missed_claimed(say: Localizer, name: str, missed: MissedTrip) -> Message:
    text = say(
        "{name} says that a trip didn’t happen, so it is not charged. {trip}, {date}.",
        name=name,
        trip=trip_name(say, missed.direction),
        date=say.date(missed.date),
    )
    return Message(text, keyboard([_contest(say.label("That’s not right"), missed)]))


def contest_noted(say: Localizer) -> Message:
    return Message(say("It doesn’t count against you, and I’ve passed it to the organiser."))


def no_shows(say: Localizer, count: int, days: int) -> str:
    """The text of a report."""
    return say.label("Did not come. Days missed in the last {days}: {count}.", days=days, count=count)


def contested(say: Localizer, missed: MissedTrip) -> str:
    """The text of a report."""
    values = {"trip": trip_name(say, missed.direction), "date": say.date(missed.date)}
    return say.label("Reported a missed trip, which I dispute. {trip}, {date}.", **values)


def _contest(label: str, missed: MissedTrip) -> Button:
    return button(label, Verb.CONTEST, missed.id)
