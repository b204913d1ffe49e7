"""On the day: word from the road, messages to the car, and the calendar file."""

from pydantic import JsonValue

from bot.features.rides import cards
from bot.features.rides.views.signals import Signal
from bot.features.travel import trips, views
from bot.features.travel.calendar_file import calendar_file
from bot.features.travel.relay import Word, relay
from bot.telegram.buttons import FormName, Verb, command_data
from bot.telegram.forms import flow, parsers
from bot.telegram.forms.question import Answer, AskAgain, Draft, Form, Question, UserInput
from bot.telegram.forms.views import Prompt
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from matching.commuter import Direction

routes = Routes()


@routes.button(Verb.SIGNAL)
async def signal(turn: Turn, seat_id: str, direction: Direction, kind: Signal) -> None:
    await trips.signal(turn.unit, turn.member, seat_id, direction, kind)


@routes.button(Verb.CALENDAR)
async def calendar(turn: Turn, seat_id: str) -> None:
    day, own = await trips.agreed_view(turn.unit, turn.member, seat_id)
    turn.reply(calendar_file(turn.say, await cards.day_view_of(turn.unit, day, own.ride, own.seat)))


async def tell_the_car(turn: Turn, seat_id: str, sent: UserInput, direction: str | None = None) -> bool:
    """Returns whether it was something that can be passed on."""
    word = Word(sent.text or sent.caption, sent.pin, sent.media)
    if word == Word() or len(word.text) > parsers.LONGEST_MESSAGE:
        return False
    turn.reply(views.passed_on(turn.say, await relay(turn.unit, turn.member, seat_id, word, direction)))
    return True


class _WordQuestion(Question[None]):
    """Its answer is passed on as it is read, since a photo or a pin is not to be stored with a draft."""

    def prompt(self, draft: Draft) -> Prompt:
        return views.what_to_tell(draft.say, parsers.LONGEST_MESSAGE)

    async def read(self, reply: UserInput, draft: Draft) -> Answer | AskAgain:
        is_sent = await tell_the_car(draft.turn, draft.subject, reply)
        return Answer(None) if is_sent else AskAgain(self.prompt(draft).hint)

    def value(self, stored: JsonValue, draft: Draft) -> None:
        return None


async def _in_the_car(turn: Turn, seat_id: str) -> None:
    await trips.agreed_view(turn.unit, turn.member, seat_id)


routes.add_forms(
    Form(
        FormName.TO_THE_CAR,
        [_WordQuestion("text")],
        flow.nothing_more,
        command_data("rides"),
        check=_in_the_car,
    )
)
