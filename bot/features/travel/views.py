"""What a card says on the day of a ride, and messages between its members."""

from collections.abc import Sequence
from textwrap import shorten

from markupsafe import Markup

from bot.core.messages.message import Location, Media, Message
from bot.features.rides.views.itinerary import missing_trips
from bot.features.rides.views.ride_view import RideView
from bot.features.rides.views.signals import Signal, arrival_button
from bot.telegram.buttons import FormName, Verb, button, form, keyboard
from bot.telegram.formatting import bold, lines, quoted
from bot.telegram.forms.views import Prompt
from geo.place import Point
from locales.localizer import Localizer

_LONGEST_QUOTE = 100


def signalled(say: Localizer, name: str, signal: Signal, words: str) -> Markup:
    if signal is Signal.ON_MY_WAY:
        heading = say("{name} is on the way.", name=name)
    else:
        heading = say("{name} is at the pickup point.", name=name)
    return lines(bold(heading), quoted(shorten(words, _LONGEST_QUOTE, placeholder="…")) if words else None)


def car_told(say: Localizer) -> Message:
    return Message(say("I’ve told the car."))


def signal_sent(say: Localizer, ride_view: RideView, direction: str) -> Markup:
    arrived = arrival_button(say, ride_view.seat.id, direction).label
    again = say("Please tap “{button}” when you arrive.", button=arrived)
    return lines(car_told(say).text, again if ride_view.drives else None)


def done(say: Localizer, ride_view: RideView, *, may_arrive: bool) -> Message:
    """The last that a day's card says."""
    ride, seat = ride_view.ride, ride_view.seat
    text = say("Your ride on {date} is over. Its cost is shared out in /balance.", date=say.date(ride.date))
    arrived = [
        arrival_button(say, seat.id, way) for way in list(ride.visits_of(seat.member_id))[-1:] if may_arrive
    ]
    missed = button(say.label("A trip didn’t happen"), Verb.MISSED, ride.date)
    return Message(lines(text, missing_trips(say, ride_view)), keyboard([*arrived, missed]))


def what_to_tell(say: Localizer, longest: int) -> Prompt:
    return Prompt(say("What shall I tell the car? Type your message."), hint=cannot_pass_on(say, longest))


def cannot_pass_on(say: Localizer, longest: int) -> Markup:
    return say("I can pass on a pin, a photo, a voice note, or up to {count} characters.", count=longest)


def passed_on(say: Localizer, names: Sequence[str]) -> Message:
    return Message(say("I’ve passed that on to {names}.", names=say.all_of(names)))


def relayed(
    say: Localizer, ride_view: RideView, name: str, text: str, pin: Point | None, media: Media | None
) -> list[Message]:
    heading = say("{name}, about {date}:", name=name, date=say.date(ride_view.ride.date))
    if media and media.kind == "voice":
        # A member can forbid voice notes, and then gets only these words.
        heading = say("{name} sent a voice note about {date}.", name=name, date=say.date(ride_view.ride.date))
    reply = keyboard([form(say.label("Reply"), FormName.TO_THE_CAR, ride_view.seat.id)])
    if pin:
        return [Message(heading), Message("", reply, location=Location(*pin), silent=True)]
    return [Message(lines(heading, quoted(text) if text else None), reply, media=media)]
