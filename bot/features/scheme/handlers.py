"""The organiser lists workplaces, shifts and closed days, and chooses the public holidays."""

from bot.core.communities import community_by_id
from bot.core.public_holidays import holiday_region
from bot.features.communities.admin_views import PANEL
from bot.features.places.handlers import WHERE
from bot.features.scheme import editing, views
from bot.features.week.handlers import FirstDayQuestion, is_coming, read_both_days
from bot.telegram.access import Access
from bot.telegram.buttons import FormName, Verb
from bot.telegram.forms import parsers
from bot.telegram.forms.question import Draft, Form, TextQuestion
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from storage.models.member import Hours

routes = Routes(Access.ORGANISER)


@routes.button(Verb.SCHEME)
async def show(turn: Turn, community_id: str) -> None:
    turn.reply(views.scheme(turn.say, await community_by_id(turn.unit, community_id), turn.today))


@routes.button(Verb.UNLIST)
async def remove(turn: Turn, community_id: str, key: str) -> None:
    editing.remove(turn.unit, await community_by_id(turn.unit, community_id), key)
    await show(turn, community_id)


def _shift(text: str, draft: Draft) -> Hours:
    start, end = parsers.pair(lambda part, _: part)(text, draft)
    return Hours(arrive := parsers.work_time(start), parsers.time_after(end, arrive))


SHIFT = TextQuestion("shift", lambda draft: views.shift_question(draft.say), _shift)
FIRST = FirstDayQuestion(
    "first", lambda draft: views.first_closed_question(draft.say), parsers.calendar_date, is_coming
)
LAST = TextQuestion(
    "last",
    lambda draft: views.last_closed_question(draft.say, draft[FIRST]),
    parsers.calendar_date,
    lambda day, draft: day >= draft[FIRST] and is_coming(day, draft),
)
REGION = TextQuestion(
    "region",
    lambda draft: views.holidays_question(draft.say),
    parsers.optional(parsers.plain(holiday_region)),
)


async def _add(draft: Draft, kind: str, item: editing.Item) -> None:
    editing.add(draft.turn.unit, await community_by_id(draft.turn.unit, draft.subject), kind, item)
    await show(draft.turn, draft.subject)


async def set_holidays(turn: Turn, draft: Draft) -> None:
    editing.change(turn.unit, await community_by_id(turn.unit, draft.subject), holidays=draft[REGION] or "")
    await show(turn, draft.subject)


routes.add_forms(
    Form(
        FormName.ADD_WORKPLACE,
        [WHERE],
        lambda _, it: _add(it, "workplaces", it[WHERE]),
        PANEL,
        Access.ORGANISER,
    ),
    Form(FormName.ADD_SHIFT, [SHIFT], lambda _, it: _add(it, "shifts", it[SHIFT]), PANEL, Access.ORGANISER),
    Form(
        FormName.ADD_CLOSURE,
        [FIRST, LAST],
        lambda _, it: _add(it, "closures", (it[FIRST], it[LAST])),
        PANEL,
        Access.ORGANISER,
        read_sentence=read_both_days,
    ),
    Form(FormName.HOLIDAYS, [REGION], set_holidays, PANEL, Access.ORGANISER),
)
