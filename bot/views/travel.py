"""Messages on the day of a ride."""

from collections.abc import Collection
from enum import StrEnum

from bot.message import Keyboard, Message
from bot.views.buttons import FormName, Verb, button, command, form, keyboard
from bot.views.itinerary import itinerary, navigation
from bot.views.layout import bold, lines, paragraphs, quoted, trip_name
from bot.views.sheet import Sheet
from bot.views.wording import Wording, text_hint
from locales.voice import Voice
from matching.commuter import Direction
from storage.ride import Ride, Seat, SharedTrip

LATE_MINUTES = 10


class Signal(StrEnum):
    ON_MY_WAY = "way"
    HERE = "here"


def reminder(say: Voice, sheet: Sheet, trip: SharedTrip) -> Message:
    time = say.time((trip.visit_of(sheet.seat.member_id) or trip.visits[0]).gets_in)
    if sheet.drives:
        heading = say("You leave at {time}.", time=time)
    else:
        heading = say("{name} picks you up at {time}.", name=sheet.driver.name, time=time)
    more = [
        form(say.label("Message the car"), FormName.TO_THE_CAR, sheet.seat.id),
        button(say.label("Can’t make it"), Verb.WHICH_TRIP, sheet.seat.id),
    ]
    buttons = keyboard(*navigation(say, sheet, trip), *signals(say, sheet, trip), more)
    return Message(paragraphs(bold(heading), itinerary(say, sheet, trip)), buttons)


def signals(say: Voice, sheet: Sheet, trip: SharedTrip) -> Keyboard:
    about = (sheet.seat.id, trip.direction)
    own = trip.visit_of(sheet.seat.member_id)
    minutes = (own.late_minutes if own else 0) + LATE_MINUTES
    return keyboard(
        [
            button(say.label("On my way"), Verb.SIGNAL, *about, Signal.ON_MY_WAY),
            button(say.label("I’m here"), Verb.SIGNAL, *about, Signal.HERE),
        ],
        [button(say.label("{minutes} minutes late", minutes=minutes), Verb.LATE, *about, minutes)],
    )


def signalled(say: Voice, name: str, signal: Signal) -> Message:
    if signal is Signal.ON_MY_WAY:
        return Message(say("{name} is on the way.", name=name))
    return Message(say("{name} is at the pickup point.", name=name))


def car_told(say: Voice) -> Message:
    return Message(say("I’ve told the car."))


def late(say: Voice, sheet: Sheet, trip: SharedTrip, name: str, minutes: int) -> Message:
    heading = say.plural(
        "{name} is {n} minute late. The times are now:",
        "{name} is {n} minutes late. The times are now:",
        minutes,
        name=name,
    )
    return Message(paragraphs(heading, itinerary(say, sheet, trip)))


def late_noted(say: Voice, sheet: Sheet, trip: SharedTrip) -> Message:
    text = paragraphs(say("I’ve told the car. The times are now:"), itinerary(say, sheet, trip))
    return Message(text, signals(say, sheet, trip))


def what_to_tell(say: Voice, longest: int) -> Wording:
    hint = text_hint(say, longest)
    return Wording(say("What shall I tell the car? Type your message."), hint=hint)


def relayed(say: Voice, sheet: Sheet, name: str, text: str) -> Message:
    heading = say("{name}, about {date}:", name=name, date=say.date(sheet.ride.date))
    return Message(
        lines(heading, quoted(text)), keyboard([form(say.label("Reply"), FormName.TO_THE_CAR, sheet.seat.id)])
    )


def which_trip(say: Voice, ride: Ride, seat: Seat, directions: Collection[str]) -> Message:
    """Also the confirmation, since a slip here would strand people."""
    stay = command(say.label("Keep the ride"), "rides")
    date = say.date(ride.date)
    if len(directions) < len(Direction):
        leave = button(say.label("Yes, give it up"), Verb.GIVE_UP, seat.id, None)
        return Message(say("Give up your ride on {date}?", date=date), keyboard([leave, stay]))
    trips = [button(trip_name(say, way), Verb.GIVE_UP, seat.id, way) for way in Direction]
    whole = button(say.label("The whole day"), Verb.GIVE_UP, seat.id, None)
    return Message(say("What can’t you make on {date}?", date=date), keyboard([whole], trips, [stay]))
