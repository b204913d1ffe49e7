"""A ride's card: the offer before a member has accepted, and their timetable afterwards."""

from collections.abc import Sequence
from datetime import timedelta

from markupsafe import Markup

from bot import fares
from bot.message import Keyboard, Message
from bot.views.buttons import FormName, Verb, button, form, keyboard
from bot.views.itinerary import itinerary, navigation
from bot.views.layout import bold, day_name, fact, lines, paragraphs
from bot.views.sheet import Sheet
from bot.views.travel import signals
from locales.voice import Voice
from matching.commuter import Direction


def card(
    say: Voice, sheet: Sheet, *, news: Sequence[str] = (), answer_within: timedelta | None, soon: timedelta
) -> Message:
    """A trip that starts within `soon` gets no reminder, so the card has the reminder's buttons."""
    text = paragraphs(
        lines(*news),
        bold(_heading(say, sheet)),
        *(itinerary(say, sheet, trip) for trip in sheet.trips),
        lines(_company(say, sheet), *_money(say, sheet), *_contacts(say, sheet)),
        lines(*_warnings(say, sheet)),
        _what_next(say, sheet, answer_within),
    )
    return Message(text, _accepted_buttons(say, sheet, soon) if sheet.seat.accepted else _answers(say, sheet))


def waiting(say: Voice, sheet: Sheet) -> Message:
    """All that there is to say to the first to accept."""
    return Message(_what_next(say, sheet, None), _accepted_buttons(say, sheet, timedelta()))


def _heading(say: Voice, sheet: Sheet) -> Markup:
    day = day_name(say, sheet.ride.date, sheet.today)
    if sheet.drives:
        count = len(sheet.ride.passengers)
        return say.plural(
            "{day}: you drive {n} passenger.", "{day}: you drive {n} passengers.", count, day=day
        )
    if sheet.agreed:
        return say("{day}: you ride with {name}.", day=day, name=sheet.driver.name)
    return say("{day}: a seat in {name}’s car.", day=day, name=sheet.driver.name)


def _company(say: Voice, sheet: Sheet) -> Markup | None:
    if sheet.drives:
        return None
    ride, own_id = sheet.ride, sheet.seat.member_id
    others = [seat.member_id for seat in ride.passengers if seat.member_id != own_id]
    if names := [sheet.people[key].name for key in others if ride.meet(own_id, key)]:
        return say("Also in the car: {names}.", names=say.all_of(names))
    return None if others else say("You are the only passenger.")


def _money(say: Voice, sheet: Sheet) -> list[str]:
    ride = sheet.ride
    total = fares.car_cents(ride)
    if not sheet.drives:
        share, alone = sheet.share_cents, fares.alone_cents(ride)[sheet.seat.member_id]
        amounts = {"share": say.money(share, ride.currency), "alone": say.money(alone, ride.currency)}
        return [say("Your share is {share}. Driving alone would cost {alone}.", **amounts)] if total else []
    rows: list[str] = []
    if (saved := fares.saved_metres(ride)) > 0:
        rows.append(say("That is {distance} less driving in all.", distance=say.distance(saved)))
    if total:
        paid, cost = say.money(fares.refund_cents(ride), ride.currency), say.money(total, ride.currency)
        rows.append(say("The drive costs {cost}, and you get {paid} of it back.", paid=paid, cost=cost))
    if not fares.is_fair(ride):
        rows.append(say("That leaves you paying more than you would alone."))
    return rows


def _contacts(say: Voice, sheet: Sheet) -> list[str]:
    return [
        fact(say, person.name, say.listing(details))
        for member_id, person in sheet.people.items()
        if member_id != sheet.seat.member_id
        and (details := [it for it in (person.phone, person.email) if it])
    ]


def _warnings(say: Voice, sheet: Sheet) -> list[str]:
    rows: list[str] = []
    if not sheet.drives and Direction.TO_HOME in sheet.uncovered:
        rows.append(say("⚠️ <b>You have no ride home yet.</b> I’ll keep looking, but can’t promise one."))
    if not sheet.drives and Direction.TO_WORK in sheet.uncovered:
        rows.append(say("⚠️ <b>You have no ride to work yet.</b> I’ll keep looking, but can’t promise one."))
    if sheet.estimated:
        rows.append(say("Times and distances are straight-line estimates, because I have no road map."))
    return rows


def _what_next(say: Voice, sheet: Sheet, within: timedelta | None) -> Markup:
    if not sheet.seat.accepted:
        if within is None:
            return say("This offer is waiting for your answer.")
        if sheet.drives:
            return say(
                "Please answer within {span}. You get exact stops once both sides accept.",
                span=say.duration(within),
            )
        return say(
            "Please answer within {span}, or the seat goes to someone else.", span=say.duration(within)
        )
    awaited = sheet.ride.passengers if sheet.drives else [sheet.ride.driver]
    if names := [sheet.people[seat.member_id].name for seat in awaited if not seat.accepted]:
        return say(
            "You have accepted. I’m waiting for {names}, and will tell you the answer.",
            names=say.all_of(names),
        )
    if sheet.ride.standing:
        return say("✅ Confirmed: this is your standing pool. Can’t come that day? Tap below.")
    return say("✅ Confirmed. I’ll tell you if anything changes.")


def _answers(say: Voice, sheet: Sheet) -> Keyboard:
    offer = (sheet.seat.id, sheet.seat.revision)
    return keyboard(
        [
            button(say.label("Accept"), Verb.ACCEPT, *offer),
            button(say.label("Decline"), Verb.DECLINE, *offer),
        ],
        [button(say.label("Other options"), Verb.OPTIONS, *offer, None) if sheet.drives else None],
    )


def _accepted_buttons(say: Voice, sheet: Sheet, soon: timedelta) -> Keyboard:
    seat_id = sheet.seat.id
    drop_out = button(say.label("Can’t make it"), Verb.WHICH_TRIP, seat_id)
    if not sheet.agreed:
        return keyboard([drop_out])
    imminent = [trip for trip in sheet.trips[:1] if trip.starts - soon <= sheet.now]
    return keyboard(
        *(row for trip in sheet.trips for row in navigation(say, sheet, trip)),
        *(row for trip in imminent for row in signals(say, sheet, trip)),
        [
            form(say.label("Message the car"), FormName.TO_THE_CAR, seat_id),
            button(say.label("Add to calendar"), Verb.CALENDAR, seat_id),
        ],
        [None if sheet.ride.standing else button(say.label("Keep this pool"), Verb.KEEP, seat_id), drop_out],
    )
