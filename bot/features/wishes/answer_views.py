"""Answers to typed questions, and a typed yes or no shown back."""

from datetime import date, datetime

from bot.core.messages.message import Button, Message
from bot.features.matches import near_miss_views
from bot.features.rides.views.card_buttons import accept_buttons
from bot.features.rides.views.signals import Signal
from bot.features.wishes.situation import OwnTrip
from bot.features.wishes.views import Proposal
from bot.parsing.wishes.wish import Intent
from bot.telegram.buttons import Terms, Verb, button, command
from bot.telegram.formatting import lines
from locales.localizer import Localizer
from storage.models.member import Commute, Concession
from storage.models.ride import Progress
from storage.rides.detour_requests import DetourAnswer, DetourRequest


def guess(say: Localizer, intent: Intent, own: OwnTrip | None) -> Button | None:
    """For an intent that changes nothing, the button that stands for it among other guesses."""
    signals = {
        Intent.HERE: (say.label("I’m here"), Signal.HERE),
        Intent.ON_MY_WAY: (say.label("On my way"), Signal.ON_MY_WAY),
    }
    if own and intent in signals:
        label, signal = signals[intent]
        return button(label, Verb.SIGNAL, own.place.seat.id, own.trip.direction, signal)
    rides = command(say.label("My rides"), "rides")
    return {
        Intent.MY_RIDE: rides,
        Intent.WHERE_IS_CAR: rides,
        Intent.BALANCE: command(say.label("Who owes whom"), "balance"),
        Intent.INVITE: command(say.label("Invite somebody"), "invite"),
    }.get(intent)


def whereabouts(
    say: Localizer, own: OwnTrip, driver: str, now: datetime, left_at: datetime | None
) -> Proposal:
    due = {"name": driver, "time": say.time(own.visit.gets_in)}
    if own.visit.progress in (Progress.CAR_THERE, Progress.NOT_HERE):
        return Proposal(say("{name} is at your stop.", name=driver))
    if own.visit.progress is Progress.CAR_NEAR:
        return Proposal(say("{name} is about to reach your stop.", name=driver))
    if now < own.visit.gets_in:
        plan = say(
            "{name} is due at your stop at {time}, in {span}.",
            **due,
            span=say.duration(own.visit.gets_in - now),
        )
    else:
        plan = say("{name} was due at your stop at {time}.", **due)
    return Proposal(
        lines(plan, say("The car set out at {time}.", time=say.time(left_at)) if left_at else None)
    )


def no_ride(say: Localizer, day: date) -> Proposal:
    find = button(say.label("Find a match now"), Verb.MATCH, day)
    return Proposal(say("You have no ride on {date}.", date=say.date(day)), others=[find])


def welcome(say: Localizer) -> Message:
    return Message(say("You’re welcome."))


def offer_answer(
    say: Localizer, day: date, seat_id: str, revision: int, *, yes: bool, regular: bool
) -> Proposal:
    if not yes:
        question = say("Decline the offer for {date}?", date=say.date(day))
        return Proposal(question, button(say.label("Decline"), Verb.DECLINE, seat_id, revision))
    usual, *others = accept_buttons(say, seat_id, revision, regular=regular)
    if regular:
        return Proposal(
            say("Accept the offer, as your regular car from {date}?", date=say.date(day)), usual, others
        )
    return Proposal(say("Accept the offer for {date}?", date=say.date(day)), usual)


def request_answer(say: Localizer, request: DetourRequest, *, yes: bool) -> Proposal:
    when = say.date(request.date)
    if not yes:
        no = button(say.label("Decline"), Verb.DETOUR, request.id, DetourAnswer.NO)
        return Proposal(say("Say no to my question about {date}?", date=when), no)
    regularly, once = (
        button(label, Verb.ACCEPT, request.id, Terms.JOIN, given)
        for label, given in (
            (say.label("Yes, regularly"), DetourAnswer.REGULAR),
            (say.label("Only this day"), DetourAnswer.THAT_DAY),
        )
    )
    return Proposal(say("Say yes to my question about {date}?", date=when), regularly, [once])


def concession_answer(say: Localizer, given: Concession, commute: Commute) -> Proposal:
    that_day, for_good = near_miss_views.buttons(say, given, commute)
    question = say("Say yes to my question about {date}?", date=say.date(given.date))
    return Proposal(lines(question, near_miss_views.terms(say, given, commute)), that_day, [for_good])


def nothing_open(say: Localizer) -> Proposal:
    return Proposal(
        say("No question is open, so nothing has changed."), others=[command(say.label("My rides"), "rides")]
    )
