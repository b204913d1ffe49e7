"""Messages on the day of a ride."""

from bot.core.messages.message import Message
from bot.features.rides.views.itinerary import itinerary, missing_trips, navigation, pickup_pin
from bot.features.rides.views.ride_view import RideView
from bot.features.rides.views.signals import Signal, signal_buttons
from bot.telegram.buttons import FormName, Verb, button, form, keyboard
from bot.telegram.formatting import bold, lines, paragraphs, quoted
from bot.telegram.forms.views import Prompt, text_hint
from locales.localizer import Localizer
from storage.models.ride import SharedTrip


def reminder(say: Localizer, ride_view: RideView, trip: SharedTrip) -> Message:
    visit = ride_view.visit(trip)
    time = say.time(visit.gets_in)
    if ride_view.drives:
        heading = say("You leave at {time}.", time=time)
    elif visit.meetings[0]:
        values = {"name": ride_view.driver.name, "time": time, "start": say.time(visit.sets_out)}
        heading = say("Set out at {start}. {name} picks you up at {time}.", **values)
    else:
        heading = say("{name} picks you up at {time}.", name=ride_view.driver.name, time=time)
    more = [
        form(say.label("Message the car"), FormName.TO_THE_CAR, ride_view.seat.id),
        button(say.label("Can’t make it"), Verb.WHICH_TRIP, ride_view.seat.id),
    ]
    buttons = keyboard(*navigation(say, ride_view, trip), *signal_buttons(say, ride_view, trip), more)
    text = paragraphs(bold(heading), itinerary(say, ride_view, trip), missing_trips(say, ride_view))
    return Message(text, buttons, pin=pickup_pin(say, ride_view, trip))


def signalled(say: Localizer, name: str, signal: Signal) -> Message:
    if signal is Signal.ON_MY_WAY:
        return Message(say("{name} is on the way.", name=name))
    return Message(say("{name} is at the pickup point.", name=name))


def car_told(say: Localizer) -> Message:
    return Message(say("I’ve told the car."))


def signal_sent(say: Localizer, ride_view: RideView, trip: SharedTrip) -> Message:
    """With the buttons that remain, so that the next tap needs no scrolling."""
    text = lines(car_told(say).text, say("Please tap again as the trip ends: I learn the roads from it."))
    return Message(text, signal_buttons(say, ride_view, trip, under_way=True))


def late(say: Localizer, ride_view: RideView, trip: SharedTrip, name: str, minutes: int) -> Message:
    heading = say.plural(
        "{name} is {n} minute late. The times are now:",
        "{name} is {n} minutes late. The times are now:",
        minutes,
        name=name,
    )
    return Message(paragraphs(heading, itinerary(say, ride_view, trip)))


def late_noted(say: Localizer, ride_view: RideView, trip: SharedTrip) -> Message:
    text = paragraphs(say("I’ve told the car. The times are now:"), itinerary(say, ride_view, trip))
    return Message(text, signal_buttons(say, ride_view, trip))


def what_to_tell(say: Localizer, longest: int) -> Prompt:
    hint = text_hint(say, longest)
    return Prompt(say("What shall I tell the car? Type your message."), hint=hint)


def relayed(say: Localizer, ride_view: RideView, name: str, text: str) -> Message:
    heading = say("{name}, about {date}:", name=name, date=say.date(ride_view.ride.date))
    return Message(
        lines(heading, quoted(text)),
        keyboard([form(say.label("Reply"), FormName.TO_THE_CAR, ride_view.seat.id)]),
    )
