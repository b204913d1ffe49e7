"""A confirmed ride as an iCalendar file."""

from collections.abc import Sequence

from icalendar import Calendar, Event

from bot.core.messages.message import Document, Message
from bot.features.meeting_points.views import name_of
from bot.features.rides.views.itinerary import itinerary
from bot.features.rides.views.ride_view import RideView
from bot.telegram.formatting import trip_name
from locales.localizer import Localizer
from storage.models.ride import SharedTrip


def calendar_file(say: Localizer, day_view: Sequence[RideView]) -> Message:
    calendar = Calendar()
    calendar.add("prodid", "-//carpool-bot//EN")
    calendar.add("version", "2.0")
    for ride_view in day_view:
        for trip in ride_view.ride.trips:
            if ride_view.agreed and trip.visit_of(ride_view.seat.member_id):
                calendar.add_component(_event(say, ride_view, trip))
    document = Document(f"carpool-{day_view[0].ride.date}.ics", calendar.to_ical())
    return Message(say("Open this file to add the ride to your calendar."), document=document)


def _event(say: Localizer, ride_view: RideView, trip: SharedTrip) -> Event:
    visit = ride_view.visit(trip)
    rows = itinerary(say, ride_view, trip).splitlines()[1:]
    event = Event()
    # With the same id and a higher sequence, a later file replaces the event and does not double it.
    event.add("uid", f"{ride_view.seat.id}-{trip.direction}@carpool-bot")
    event.add("sequence", ride_view.ride.version)
    event.add("dtstamp", ride_view.now)
    event.add("dtstart", visit.sets_out)
    event.add("dtend", visit.arrives)
    event.add("summary", say.label("Carpool: {trip}", trip=trip_name(say, trip.direction)))
    event.add("location", name_of(say, visit.meetings[0]) if visit.meetings[0] else visit.origin.label)
    event.add("description", "\n".join(row.unescape() for row in rows))
    return event
