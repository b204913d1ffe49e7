"""One trip's stops and times, as the driver or a passenger sees them."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import groupby

from markupsafe import Markup

from bot.core.messages.message import Button, Keyboard, Location
from bot.features.meeting_points.views import name_of
from bot.features.places.kerbs import walk_seconds
from bot.features.places.views import long_walk
from bot.features.rides.views.ride_view import RideView, ShownStop
from bot.telegram.buttons import in_rows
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


def itinerary(say: Localizer, ride_view: RideView, trip: SharedTrip) -> Markup:
    heading = trip_name(say, trip.direction)
    own = trip.visit_of(ride_view.seat.member_id) or trip.visits[0]
    if (day := own.sets_out.astimezone(say.zone).date()) != ride_view.ride.date:
        heading = say.label("{trip}, on {date}", trip=heading, date=say.date(day))
    rows = _driver_rows(say, ride_view, trip) if ride_view.drives else _passenger_rows(say, ride_view, trip)
    return lines(
        bold(heading), *rows, _time_to_spare(say, own, is_rough=trip.provisional and not ride_view.agreed)
    )


def missing_trips(say: Localizer, ride_view: RideView) -> Markup:
    """A passenger's warning of any trip that has no car."""
    missing = frozenset() if ride_view.drives else ride_view.uncovered
    home = say("⚠️ <b>You have no ride home yet.</b> I’ll keep looking, but can’t promise one.")
    work = say("⚠️ <b>You have no ride to work yet.</b> I’ll keep looking, but can’t promise one.")
    return lines(
        home if Direction.TO_HOME in missing else None, work if Direction.TO_WORK in missing else None
    )


def navigation(say: Localizer, ride_view: RideView, trip: SharedTrip) -> Keyboard:
    """A driver's links through the stops of those who have accepted; a passenger's to where they wait."""
    if not ride_view.drives:
        return _link_to_pickup(say, ride_view, trip)
    if not any(trip.visit_of(seat.member_id) for seat in ride_view.ride.agreed[1:]):
        return ()
    links = route_links(
        [stop.car_point for stop in ride_view.stops(trip) if stop.exact], ride_view.navigation
    )
    to_work = trip.direction == Direction.TO_WORK
    first = say.label("Navigate to work") if to_work else say.label("Navigate home")
    labels = [first, *(say.label("Part {number}", number=n) for n in range(2, len(links) + 1))]
    return in_rows((Button(label, url=link) for label, link in zip(labels, links, strict=True)), 3)


def pickup_pin(say: Localizer, ride_view: RideView, trip: SharedTrip) -> Location | None:
    visit = ride_view.visit(trip)
    if (meeting := visit.meetings[0]) is None:
        return None
    detail = say.label(
        "{name} picks you up at {time}.", name=ride_view.driver.name, time=say.time(visit.gets_in)
    )
    return Location(*meeting.point, name_of(say, meeting), detail)


def _link_to_pickup(say: Localizer, ride_view: RideView, trip: SharedTrip) -> Keyboard:
    visit = ride_view.visit(trip)
    meeting, kerb = visit.meetings[0], visit.kerbs[0]
    if meeting:
        link = walk_link(meeting.point, ride_view.navigation)
    elif kerb and kerb.place and walk_seconds(kerb):
        link = stop_link(kerb.place.point, ride_view.navigation)
    else:
        return ()
    return ((Button(say.label("{trip}: where to wait", trip=trip_name(say, trip.direction)), url=link),),)


def _driver_rows(say: Localizer, ride_view: RideView, trip: SharedTrip) -> list[str]:
    rows: list[str] = []
    for number, halt in enumerate(group_stops(ride_view.stops(trip))):
        doing = say.sequence(_actions_at(say, ride_view, trip, halt))
        if number:
            doing = say(
                "{number}. {doing}, {place}", number=number, doing=doing, place=place_name(say, halt[0])
            )
        rows.append(Markup("{}  {}").format(say.time(halt[0].at), doing))
        rows += _long_walk(say, halt[0])
    driven, alone = say.distance(trip.drive.metres), say.distance(trip.visits[0].alone.metres)
    values = {"distance": driven, "alone": alone, "extra": say.duration(trip.detour)}
    # The quickest way alone may well be the longer one.
    if driven == alone or trip.drive.metres < trip.visits[0].alone.metres:
        return [*rows, say("{distance}, no further than alone (+{extra}).", **values)]
    return [*rows, say("{distance}, against {alone} alone (+{extra}).", **values)]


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
    if Action.END in actions:
        return [say("Arrive with {names}", names=getting_out) if getting_out else say("Arrive")]
    dropping = [say("Drop off {names}", names=getting_out)] if getting_out else []
    return [*dropping, *([say("Pick up {names}", names=getting_in)] if getting_in else [])]


def _passenger_rows(say: Localizer, ride_view: RideView, trip: SharedTrip) -> list[str]:
    stops = ride_view.stops(trip)
    gets_in, gets_out = (stop for stop in stops if stop.member_id == ride_view.seat.member_id)
    visit = ride_view.visit(trip)
    return [
        *_walk(say, visit.sets_out, visit.gets_in, gets_in),
        say("{time}  Pickup at {place}", time=say.time(gets_in.at), place=place_name(say, gets_in)),
        *_long_walk(say, gets_in),
        say("{time}  Drop-off at {place}", time=say.time(gets_out.at), place=place_name(say, gets_out)),
        *_long_walk(say, gets_out),
        *_walk(say, visit.gets_out, visit.arrives, gets_out),
        *_place_in_order(say, ride_view, trip, stops),
    ]


def _walk(say: Localizer, start: datetime, end: datetime, stop: ShownStop) -> list[str]:
    if stop.meeting is None:
        return []
    values = {"span": say.duration(end - start), "distance": say.short_distance(stop.meeting.walk_metres)}
    if stop.action is Action.PICKUP:
        return [say("{time}  Set out on foot: {span}, {distance}", time=say.time(start), **values)]
    return [say("{time}  Arrive on foot: {span}, {distance}", time=say.time(end), **values)]


def _place_in_order(
    say: Localizer, ride_view: RideView, trip: SharedTrip, stops: Sequence[ShownStop]
) -> list[str]:
    """The order at people's homes, which is the one that differs."""
    at_home = Action.PICKUP if trip.direction == Direction.TO_WORK else Action.DROPOFF
    order = [stop.member_id for stop in stops if stop.action is at_home]
    place = {"number": order.index(ride_view.seat.member_id) + 1, "count": len(order)}
    if len(order) == 1:
        return []
    if at_home is Action.PICKUP:
        return [say("You are pickup {number} of {count}.", **place)]
    return [say("You are drop-off {number} of {count}.", **place)]


def _long_walk(say: Localizer, stop: ShownStop) -> list[str]:
    return [long_walk(say, stop.kerb)] if stop.kerb and walk_seconds(stop.kerb) else []


def _time_to_spare(say: Localizer, visit: Visit, *, is_rough: bool) -> Markup | None:
    """In whole minutes, so that it agrees with the two times as they are shown.

    Rough times do not yet allow for the member's own walk, so they cannot show them to be late.
    """
    if visit.due is None:
        return None
    at_work = visit.arrives + timedelta(seconds=walk_seconds(visit.kerbs[1]))
    spare = visit.due.replace(second=0) - at_work.replace(second=0)
    values = {"time": say.time(at_work), "span": say.duration(abs(spare))}
    if spare < timedelta():
        return None if is_rough else say("Expected at work at {time}, {span} late.", **values)
    return say("Expected at work at {time}, with {span} to spare.", **values) if spare else None
