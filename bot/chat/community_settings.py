"""Founding a community, and setting its clock, units and prices."""

from dataclasses import replace
from typing import Any
from zoneinfo import available_timezones

from babel.numbers import list_currencies

from bot.chat.forms import parsers
from bot.chat.forms.question import Draft, Form, Question, Typed
from bot.chat.organiser import PANEL, show_invitations
from bot.chat.routes import Access, Routes
from bot.chat.turn import Turn
from bot.members import membership
from bot.typed.values import parse_time
from bot.views import community_settings as view
from bot.views.buttons import FormName, Verb
from locales.voice import METRES_PER_UNIT

LONGEST_NAME = 64

routes = Routes(Access.ADMIN)


@routes.button(Verb.COMMUNITY_SETTINGS)
async def show(turn: Turn, community_id: str) -> None:
    turn.reply(view.settings(turn.say, await membership.editable(turn.context, community_id)))


def _zone(text: str, draft: Draft) -> str:
    return parsers.one_of(available_timezones())("_".join(text.split()), draft)


NAME = Typed("name", lambda draft: view.name_question(draft.say, LONGEST_NAME), parsers.line(LONGEST_NAME))
ZONE = Typed("timezone", lambda draft: view.zone_question(draft.say), _zone)
RUN_TIME = Typed("run_time", lambda draft: view.run_time_question(draft.say), parsers.plain(parse_time))
CURRENCY = Typed(
    "currency", lambda draft: view.currency_question(draft.say), parsers.one_of(list_currencies())
)
UNIT = Typed("distance_unit", lambda draft: view.unit_question(draft.say), parsers.one_of(METRES_PER_UNIT))
RUNNING_PRICE = Typed("price_per_km", lambda draft: view.running_price_question(draft.say), parsers.amount)
TOLL_PRICE = Typed("toll_per_km", lambda draft: view.toll_price_question(draft.say), parsers.amount)


async def found(turn: Turn, draft: Draft) -> None:
    community = membership.found(turn.context, draft[NAME])
    turn.reply(view.settings(turn.say, community))
    show_invitations(turn, community, [membership.invite(turn.context, community)])


def _changing(name: FormName, *questions: Question[Any]) -> Form:
    """Each question's key is the name of a field of the community."""

    async def finish(turn: Turn, draft: Draft) -> None:
        community = await membership.editable(turn.context, draft.subject)
        changed = membership.save(turn.context, replace(community, **{it.key: draft[it] for it in questions}))
        turn.reply(view.settings(turn.say, changed))

    return Form(name, questions, finish, PANEL, Access.ADMIN)


forms = [
    Form(FormName.NEW_COMMUNITY, [NAME], found, PANEL, Access.ADMIN),
    _changing(FormName.COMMUNITY_NAME, NAME),
    _changing(FormName.TIME_ZONE, ZONE),
    _changing(FormName.RUN_TIME, RUN_TIME),
    _changing(FormName.CURRENCY, CURRENCY),
    _changing(FormName.DISTANCE_UNIT, UNIT),
    _changing(FormName.PRICES, RUNNING_PRICE, TOLL_PRICE),
]
