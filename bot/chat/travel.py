"""On the day: word from the road, messages to the car, and the calendar file."""

from bot.chat.forms import parsers
from bot.chat.forms.question import Draft, Form, Typed
from bot.chat.routes import Routes
from bot.chat.turn import Turn
from bot.rides import travel
from bot.views import travel as view
from bot.views.buttons import FormName, Verb, command_data
from bot.views.calendar_file import calendar_file
from bot.views.travel import Signal
from matching.commuter import Direction

routes = Routes()


@routes.button(Verb.SIGNAL)
async def signal(turn: Turn, seat_id: str, direction: Direction, kind: Signal) -> None:
    await travel.signal(turn.context, turn.member, seat_id, direction, kind)
    turn.reply(view.car_told(turn.say))


@routes.button(Verb.LATE)
async def late(turn: Turn, seat_id: str, direction: Direction, minutes: int) -> None:
    turn.reply(await travel.report_late(turn.context, turn.member, seat_id, direction, minutes))


@routes.button(Verb.CALENDAR)
async def calendar(turn: Turn, seat_id: str) -> None:
    _, sheet = await travel.agreed_sheet(turn.context, turn.member, seat_id)
    turn.reply(calendar_file(turn.say, sheet))


TEXT = Typed("text", lambda draft: view.what_to_tell(draft.say, parsers.LONGEST_MESSAGE), parsers.prose())


async def relay(turn: Turn, draft: Draft) -> None:
    await travel.relay(turn.context, turn.member, draft.subject, draft[TEXT])
    turn.reply(view.car_told(turn.say))


async def _in_the_car(turn: Turn, seat_id: str) -> None:
    await travel.agreed_sheet(turn.context, turn.member, seat_id)


forms = [Form(FormName.TO_THE_CAR, [TEXT], relay, command_data("rides"), check=_in_the_car)]
