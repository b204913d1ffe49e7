"""One trip's stops and times, as the driver or a passenger sees them."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import groupby

from markupsafe import Markup

from bot.core.messages.message import Button, Location
from bot.features.meeting_points.views import name_of
from bot.features.places.kerbs import walk_seconds
from bot.features.places.views import long_walk
from bot.features.rides.views.ride_view import RideView, ShownStop
from bot.telegram.formatting import bold, lines, trip_name
from geo.navigation import route_links, stop_link, walk_link
from locales.localizer import Localizer
from matching.car import Action
from matching.commuter import Direction
from storage.models.ride import SharedTrip, Visit


def group_stops(stops: Sequence[ShownStop]) -> list[list[ShownStop]]:
    """Consecutive stops at one spot are one halt, with one number in the text and in the picture."""
    return [
        list(halt)
        for _, halt in groupby(
            stops,
            key=lambda stop: (stop.point, stop.exact or stop.place),
        )
    ]


def place_name(say: Localizer, stop: ShownStop) -> str:
    return name_of(say, stop.meeting) if stop.meeting else stop.place


def itinerary(say: Localizer, ride_view: RideView, trip: SharedTrip, *, brief: bool = False) -> Markup:
    """A `brief` one says only when the trip begins."""
    heading = trip_name(say, trip.direction)
    own = trip.visit_of(ride_view.seat.member_id) or trip.visits[0]
    if (day := own.sets_out.astimezone(say.zone).date()) != ride_view.ride.date:
        heading = say.label("{trip}, on {date}", trip=heading, date=say.date(day))
    if ride_view.drives:
        rows, note = _driver_rows(say, ride_view, trip), _length(say, trip)
    else:
        rows, note = _passenger_rows(say, ride_view, trip), _place_in_order(say, ride_view, trip)
    if brief:
        return lines(bold(heading), rows[0])
    return lines(
        Markup(" · ").join(filter(None, [bold(heading), note])),
        *_with_time_to_spare(say, rows, own, is_rough=trip.provisional and not ride_view.agreed),
    )


def missing_trips(say: Localizer, ride_view: RideView) -> Markup:
    """A passenger's warning of any trip that has no car."""
    missing = frozenset() if ride_view.drives else ride_view.uncovered
    home = say("⚠️ <b>You have no ride home yet.</b> I’ll keep looking, but can’t promise one.")
    work = say("⚠️ <b>You have no ride to work yet.</b> I’ll keep looking, but can’t promise one.")
    return lines(
        home if Direction.TO_HOME in missing else None, work if Direction.TO_WORK in missing else None
    )


def navigation(say: Localizer, ride_view: RideView, trip: SharedTrip) -> list[Button]:
    """A driver's links through the stops of those who have accepted; a passenger's to where they wait."""
    if not ride_view.drives:
        return _link_to_pickup(say, ride_view, trip)
    if not any(trip.visit_of(seat.member_id) for seat in ride_view.ride.agreed[1:]):
        return []
    links = route_links(
        [stop.car_point for stop in ride_view.stops(trip) if stop.exact], ride_view.navigation
    )
    to_work = trip.direction == Direction.TO_WORK
    first = say.label("Navigate to work") if to_work else say.label("Navigate home")
    name = trip_name(say, trip.direction)
    labels = [
        first,
        *(say.label("{trip}, part {number}", trip=name, number=n) for n in range(2, len(links) + 1)),
    ]
    return [Button(label, url=link) for label, link in zip(labels, links, strict=True)]


def pickup_pin(say: Localizer, ride_view: RideView, trip: SharedTrip) -> Location | None:
    visit = ride_view.visit(trip)
    if (meeting := visit.meetings[0]) is None:
        return None
    detail = say.label(
        "{name} picks you up at {time}.", name=ride_view.driver.name, time=say.time(visit.gets_in)
    )
    return Location(*meeting.point, name_of(say, meeting), detail)


def _link_to_pickup(say: Localizer, ride_view: RideView, trip: SharedTrip) -> list[Button]:
    visit = ride_view.visit(trip)
    meeting, kerb = visit.meetings[0], visit.kerbs[0]
    if meeting:
        link = walk_link(meeting.point, ride_view.navigation)
    elif kerb and kerb.place and walk_seconds(kerb):
        link = stop_link(kerb.place.point, ride_view.navigation)
    else:
        return []
    to_work = trip.direction == Direction.TO_WORK
    return [Button(say.label("Where to wait") if to_work else say.label("Pickup from work"), url=link)]


def _driver_rows(say: Localizer, ride_view: RideView, trip: SharedTrip) -> list[str]:
    rows: list[str] = []
    for number, halt in enumerate(group_stops(ride_view.stops(trip))):
        doing = say.sequence(_actions_at(say, ride_view, trip, halt))
        if number and halt[-1].action is Action.END:
            doing = Markup("{}. {}").format(number, doing)
        elif number:
            doing = say(
                "{number}. {doing}, {place}", number=number, doing=doing, place=place_name(say, halt[0])
            )
        rows.append(Markup("{}  {}").format(say.time(halt[0].at), doing))
        rows += _long_walk(say, halt[0])
    return rows


def _length(say: Localizer, trip: SharedTrip) -> str:
    """With the time that the passengers add."""
    return say(
        "{distance} (+{extra})", distance=say.distance(trip.drive.metres), extra=say.duration(trip.detour)
    )


def _actions_at(
    say: Localizer, ride_view: RideView, trip: SharedTrip, halt: Sequence[ShownStop]
) -> list[str]:
    names = {
        action: say.all_of(ride_view.people[stop.member_id].name for stop in halt if stop.action is action)
        for action in Action
    }
    actions, getting_in, getting_out = (
        {stop.action for stop in halt},
        names[Action.PICKUP],
        names[Action.DROPOFF],
    )
    if Action.START in actions and trip.direction == Direction.TO_WORK:
        return [say("Leave home with {names}", names=getting_in) if getting_in else say("Leave home")]
    if Action.START in actions:
        return [say("Leave work with {names}", names=getting_in) if getting_in else say("Leave work")]
    if Action.END in actions and trip.direction == Direction.TO_WORK:
        return [say("Arrive at work")]
    if Action.END in actions:
        return [say("Arrive home with {names}", names=getting_out) if getting_out else say("Arrive home")]
    dropping = [say("Drop off {names}", names=getting_out)] if getting_out else []
    return [*dropping, *([say("Pick up {names}", names=getting_in)] if getting_in else [])]


def _passenger_rows(say: Localizer, ride_view: RideView, trip: SharedTrip) -> list[str]:
    gets_in, gets_out = (it for it in ride_view.stops(trip) if it.member_id == ride_view.seat.member_id)
    visit, to_work = ride_view.visit(trip), trip.direction == Direction.TO_WORK
    start, end = say.time(gets_in.at), say.time(gets_out.at)
    return [
        *_walk(say, visit.sets_out, visit.gets_in, gets_in),
        say("{time}  Pickup at {place}", time=start, place=place_name(say, gets_in))
        if to_work or gets_in.meeting
        else say("{time}  Pickup at work", time=start),
        *_long_walk(say, gets_in),
        say("{time}  Drop-off at work", time=end)
        if to_work and not gets_out.meeting
        else say("{time}  Drop-off at {place}", time=end, place=place_name(say, gets_out)),
        *_long_walk(say, gets_out),
        *_walk(say, visit.gets_out, visit.arrives, gets_out),
    ]


def _walk(say: Localizer, start: datetime, end: datetime, stop: ShownStop) -> list[str]:
    if stop.meeting is None:
        return []
    values = {"span": say.duration(end - start), "distance": say.short_distance(stop.meeting.walk_metres)}
    if stop.action is Action.PICKUP:
        return [say("{time}  Set out on foot: {span}, {distance}", time=say.time(start), **values)]
    return [say("{time}  Arrive on foot: {span}, {distance}", time=say.time(end), **values)]


def _place_in_order(say: Localizer, ride_view: RideView, trip: SharedTrip) -> str:
    """The order at people's homes, which is the one that differs. Empty for a lone passenger."""
    at_home = Action.PICKUP if trip.direction == Direction.TO_WORK else Action.DROPOFF
    order = [stop.member_id for stop in ride_view.stops(trip) if stop.action is at_home]
    place = {"number": order.index(ride_view.seat.member_id) + 1, "count": len(order)}
    if len(order) == 1:
        return ""
    if at_home is Action.PICKUP:
        return say("pickup {number} of {count}", **place)
    return say("drop-off {number} of {count}", **place)


def _long_walk(say: Localizer, stop: ShownStop) -> list[str]:
    return [long_walk(say, stop.kerb)] if stop.kerb and walk_seconds(stop.kerb) else []


def _with_time_to_spare(say: Localizer, rows: list[str], visit: Visit, *, is_rough: bool) -> list[str]:
    """In whole minutes, so that it agrees with the times as they are shown.

    Rough times do not yet allow for the member's own walk, so they cannot show them to be late.
    """
    walk = timedelta(seconds=walk_seconds(visit.kerbs[1]))
    at_work = visit.arrives + walk
    spare = visit.due.replace(second=0) - at_work.replace(second=0) if visit.due else timedelta()
    if not spare or (is_rough and spare < timedelta()):
        return rows
    *earlier, last = [*rows, say("{time}  At work", time=say.time(at_work))] if walk else rows
    if spare < timedelta():
        return [*earlier, say("{arrival} ({span} late)", arrival=last, span=say.duration(-spare))]
    return [*earlier, say("{arrival} ({span} to spare)", arrival=last, span=say.duration(spare))]
