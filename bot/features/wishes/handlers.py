"""A message that is neither a command nor the answer to a question."""

import asyncio

from bot.core.messages.message import Button, Message
from bot.features.balances import handlers as balances
from bot.features.help.handlers import show_help
from bot.features.invitations import handlers as invitations
from bot.features.offers.handlers import show_rides
from bot.features.rides import day_cards
from bot.features.rides.views.signals import Signal
from bot.features.travel import trips
from bot.features.travel import views as travel_views
from bot.features.travel.handlers import tell_the_car
from bot.features.wishes import answer_views, open_questions, proposals, views
from bot.features.wishes.situation import AROUND, SOON, Situation
from bot.features.wishes.views import Proposal
from bot.parsing.wishes.wish import Intent, Wish, read_wish
from bot.telegram.buttons import FormName, form
from bot.telegram.forms.parsers import LONGEST_MESSAGE
from bot.telegram.forms.question import UserInput
from bot.telegram.routes import Interruption
from bot.telegram.turn import Turn
from storage.people.conversations import Conversation
from storage.rides import taps
from storage.rides.taps import TapKind

# These leave somebody waiting at the kerb, so they count even in a reply or in the middle of a form.
_URGENT = (Intent.NOT_COMING, Intent.LATE, Intent.CANNOT_DRIVE)
_SIGNALS = {Intent.HERE: Signal.HERE, Intent.ON_MY_WAY: Signal.ON_MY_WAY}
_REPLY_BUTTON = str(form("", FormName.TO_THE_CAR).data)


async def on_message(turn: Turn, sent: UserInput, interruption: Interruption) -> bool:
    replied = [it.removeprefix(_REPLY_BUTTON) for it in sent.replied_to if it.startswith(_REPLY_BUTTON)]
    if interruption is Interruption.UNLIKELY and not replied:
        return False
    now = await Situation.of(turn.unit, turn.member, turn.community)
    wish = await _read(turn, sent.text) if sent.text else None
    # A day's card has such a button too, and whoever answers the card is talking to the bot.
    if replied and len(sent.replied_to) == 1:
        await _pass_on(turn, replied[0], sent)
        if sent.text and wish and wish.sure and wish.intent in _URGENT:
            _show_back(turn, proposals.propose(turn.say, wish.intent, wish, now), sent.text, None)
        return True
    if not _interrupts(wish, interruption):
        return False
    if sent.text and wish:
        await _on_text(turn, sent.text, wish, now)
    elif own := now.next_trip(AROUND):
        await _pass_on(turn, own.place.seat.id, sent, own.trip.direction)
    else:
        turn.reply(views.what_now(turn.say, None, None))
    return True


def _interrupts(wish: Wish | None, interruption: Interruption) -> bool:
    if interruption is Interruption.NO_QUESTION:
        return True
    if interruption is Interruption.UNASKED:
        return wish is None or (wish.sure and wish.intent is not Intent.OTHER)
    return (
        interruption is Interruption.NO_ANSWER and wish is not None and wish.sure and wish.intent in _URGENT
    )


async def _read(turn: Turn, text: str) -> Wish:
    return await asyncio.to_thread(read_wish, text, turn.say.language, turn.today)


async def _on_text(turn: Turn, text: str, wish: Wish, now: Situation) -> None:
    around, say = now.next_trip(AROUND), turn.say
    # Only what could be passed on is quoted.
    near, coming = (
        own.place.seat.id if own and len(text) <= LONGEST_MESSAGE else None
        for own in (around, now.next_trip())
    )
    if wish.sure and wish.intent in (Intent.YES, Intent.NO) and await _yes_or_no(turn, text, wish, now):
        return
    is_chat = wish.intent in (Intent.OTHER, Intent.YES, Intent.NO) or (
        wish.intent is Intent.WHERE_IS_CAR and around is not None and around.drives
    )
    if around and is_chat:
        await _pass_on(turn, around.place.seat.id, UserInput(text), around.trip.direction)
    elif not wish.sure and (likely := await _guesses(turn, wish, now)):
        turn.reply(views.guesses(say, likely, text, coming))
    elif proposal := proposals.propose(say, wish.intent, wish, now):
        _show_back(turn, proposal, text, near)
    elif not (wish.sure and await _answer(turn, text, wish, now)):
        turn.reply(views.what_now(say, text, coming))


async def _yes_or_no(turn: Turn, text: str, wish: Wish, now: Situation) -> bool:
    """Returns whether there was a question for it."""
    yes = wish.intent is Intent.YES
    if turn.shown_back is not None:
        earlier = await _read(turn, turn.shown_back)
        if not yes and earlier.intent is not Intent.NO:
            turn.reply(views.nothing_changed(turn.say))
            return True
        proposal = proposals.propose(
            turn.say, earlier.intent, earlier, now
        ) or await open_questions.answer_to(turn.unit, turn.say, now, yes=earlier.intent is Intent.YES)
        _show_back(turn, proposal, turn.shown_back, None, again=True)
    else:
        proposal = await open_questions.answer_to(turn.unit, turn.say, now, yes=yes)
        _show_back(turn, proposal, text, None)
    return proposal is not None


async def _guesses(turn: Turn, wish: Wish, now: Situation) -> list[Button]:
    found = [await _guess(turn, intent, wish, now) for intent in wish.intents]
    return list({it.data: it for it in found if it}.values())


async def _guess(turn: Turn, intent: Intent, wish: Wish, now: Situation) -> Button | None:
    if intent in (Intent.YES, Intent.NO):
        proposal = await open_questions.answer_to(turn.unit, turn.say, now, yes=intent is Intent.YES)
    else:
        proposal = proposals.propose(turn.say, intent, wish, now)
    return proposal.button if proposal else answer_views.guess(turn.say, intent, now.next_trip(AROUND))


async def _answer(turn: Turn, text: str, wish: Wish, now: Situation) -> bool:
    """Returns whether the wish was one that has an answer."""
    own = now.next_trip(SOON)
    match wish.intent:
        case Intent.HERE | Intent.ON_MY_WAY if around := now.next_trip(AROUND):
            seat_id, way = around.place.seat.id, around.trip.direction
            await trips.signal(turn.unit, turn.member, seat_id, way, _SIGNALS[wish.intent], words=text)
        case Intent.HERE | Intent.ON_MY_WAY if own is None:
            _show_back(turn, views.no_trip_soon(turn.say), text, None)
        case Intent.WHERE_IS_CAR if own and not own.drives:
            driver_id = own.place.ride.driver_id
            tapped = await turn.unit.read(taps.of_trip, own.place.ride.id, own.trip.direction)
            left = [it.at for it in tapped if (it.member_id, it.kind) == (driver_id, TapKind.LEFT)]
            where = answer_views.whereabouts(
                turn.say, own, now.names[driver_id], now.now, min(left, default=None)
            )
            _show_back(turn, where, text, own.place.seat.id if len(text) <= LONGEST_MESSAGE else None)
        case Intent.MY_RIDE | Intent.WHERE_IS_CAR:
            await _show_ride(turn, text, wish, now)
        case Intent.BALANCE:
            await balances.show_balances(turn)
        case Intent.HELP:
            await show_help(turn)
        case Intent.INVITE:
            await invitations.invite(turn)
        case Intent.THANKS:
            turn.reply(answer_views.welcome(turn.say))
        case Intent.YES | Intent.NO:
            _show_back(turn, answer_views.nothing_open(turn.say), text, None)
        case _:
            return False
    return True


async def _show_ride(turn: Turn, text: str, wish: Wish, now: Situation) -> None:
    ahead = [it for it in now.places if any(trip.ends > now.now for trip in it.ride.trips)]
    if len(wish.dates) > 1 or not (wish.dates or ahead):
        await show_rides(turn)
    elif place := next((it for it in ahead if wish.dates in ((), (it.ride.date,))), None):
        await day_cards.show_again(turn.unit, place)
    else:
        _show_back(turn, answer_views.no_ride(turn.say, wish.dates[0]), text, None)


def _show_back(
    turn: Turn, proposal: Proposal | None, text: str, seat_id: str | None, *, again: bool = False
) -> None:
    if proposal:
        turn.reply(views.shown_back(turn.say, proposal, text, seat_id, again=again))
    if proposal and proposal.button:
        turn.remember(Conversation(FormName.WISH, "", turn.unit.now, notes=text))


async def _pass_on(turn: Turn, seat_id: str, sent: UserInput, direction: str | None = None) -> None:
    if not await tell_the_car(turn, seat_id, sent, direction):
        turn.reply(Message(travel_views.cannot_pass_on(turn.say, LONGEST_MESSAGE)))
