"""On the day: word from the road, messages to the car, and the calendar file."""

from bot.features.rides import cards
from bot.features.rides.views.signals import Signal
from bot.features.travel import trips, views
from bot.features.travel.calendar_file import calendar_file
from bot.telegram.buttons import FormName, Verb, command_data
from bot.telegram.forms import parsers
from bot.telegram.forms.question import Draft, Form, TextQuestion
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


TEXT = TextQuestion(
    "text", lambda draft: views.what_to_tell(draft.say, parsers.LONGEST_MESSAGE), parsers.prose()
)


async def relay(turn: Turn, draft: Draft) -> None:
    await trips.relay(turn.unit, turn.member, draft.subject, draft[TEXT])
    turn.reply(views.car_told(turn.say))


async def _in_the_car(turn: Turn, seat_id: str) -> None:
    await trips.agreed_view(turn.unit, turn.member, seat_id)


routes.add_forms(Form(FormName.TO_THE_CAR, [TEXT], relay, command_data("rides"), check=_in_the_car))
