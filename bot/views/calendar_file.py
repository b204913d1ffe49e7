"""A confirmed ride as an iCalendar file."""

from icalendar import Calendar, Event

from bot.message import Document, Message
from bot.views.itinerary import itinerary
from bot.views.layout import trip_name
from bot.views.sheet import Sheet
from locales.voice import Voice
from storage.ride import SharedTrip


def calendar_file(say: Voice, sheet: Sheet) -> Message:
    calendar = Calendar()
    calendar.add("prodid", "-//carpool-bot//EN")
    calendar.add("version", "2.0")
    for trip in sheet.ride.trips:
        if trip.visit_of(sheet.seat.member_id):
            calendar.add_component(_event(say, sheet, trip))
    document = Document(f"carpool-{sheet.ride.date}.ics", calendar.to_ical())
    return Message(say("Open this file to add the ride to your calendar."), document=document)


def _event(say: Voice, sheet: Sheet, trip: SharedTrip) -> Event:
    visit = sheet.ride.visits_of(sheet.seat.member_id)[trip.direction]
    rows = itinerary(say, sheet, trip).splitlines()[1:]
    event = Event()
    # With the same id and a higher sequence, a later file replaces the event and does not double it.
    event.add("uid", f"{sheet.seat.id}-{trip.direction}@carpool-bot")
    event.add("sequence", sheet.ride.version)
    event.add("dtstamp", sheet.now)
    event.add("dtstart", visit.gets_in)
    event.add("dtend", visit.gets_out)
    event.add("summary", say.label("Carpool: {trip}", trip=trip_name(say, trip.direction)))
    event.add("location", visit.origin.label)
    event.add("description", "\n".join(row.unescape() for row in rows))
    return event
