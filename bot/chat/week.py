"""/week: days off, other times, alternating weeks and standing pools."""

from datetime import date, timedelta

from bot import week
from bot.chat.commute import ARRIVE, LEAVE
from bot.chat.forms import parsers
from bot.chat.forms.question import Draft, Form, Typed
from bot.chat.routes import ComingDate, Routes
from bot.chat.turn import Turn
from bot.members import profile
from bot.rides import cards, regulars
from bot.views import regulars as regulars_view
from bot.views import week as view
from bot.views.buttons import FormName, Verb, command_data
from storage.member import Change, Hours, Member

YEAR = timedelta(days=366)

routes = Routes()


@routes.command("week")
async def show(turn: Turn) -> None:
    await _show(turn, turn.member, saved=False)


@routes.button(Verb.SKIP_DAY)
async def skip(turn: Turn, day: ComingDate) -> None:
    await _change(turn, Change(day, day, None))


@routes.button(Verb.CLEAR_CHANGES)
async def clear_changes(turn: Turn) -> None:
    await _show(turn, profile.update_commute(turn.context, turn.member, changes=()))


@routes.button(Verb.KEEP)
async def keep_pool(turn: Turn, seat_id: str) -> None:
    kept = await regulars.keep(turn.context, turn.member, seat_id)
    turn.reply(regulars_view.kept(turn.say, kept.agreed, kept.asked))


@routes.button(Verb.END_POOL)
async def end_pool(turn: Turn) -> None:
    await regulars.stop(turn.context, turn.member)
    turn.reply(regulars_view.stopped(turn.say))


async def _change(turn: Turn, change: Change) -> None:
    await _show(turn, profile.change_dates(turn.context, turn.member, turn.community, change))


async def _show(turn: Turn, member: Member, *, saved: bool = True) -> None:
    turn.member = member
    days = week.coming_week(turn.commute, turn.community.zone, turn.context.now)
    ride_days = await cards.agreed_days(turn.context, member)
    changes = profile.changes_ahead(turn.context, member, turn.community)
    partners = [it.name for it in await regulars.partners(turn.context, member)]
    next_day = profile.next_whole_day(turn.context, member, turn.community)
    turn.reply(
        view.week(
            turn.say,
            days,
            changes,
            partners,
            today=turn.today,
            ride_days=ride_days,
            next_day=next_day,
            saved=saved,
        )
    )


def _weekday(text: str, draft: Draft) -> int:
    (day,) = parsers.weekdays(text, draft)
    return day


def _is_coming(day: date, draft: Draft) -> bool:
    return draft.turn.today <= day <= draft.turn.today + YEAR


def _monday(text: str, draft: Draft) -> date:
    return week.monday_of(parsers.calendar_date(text, draft))


FIRST = Typed(
    "first",
    lambda draft: view.first_day_off_question(draft.say, draft.turn.today),
    parsers.calendar_date,
    _is_coming,
)
LAST = Typed(
    "last",
    lambda draft: view.last_day_off_question(
        draft.say, max(draft[FIRST], draft.turn.today), draft.turn.today
    ),
    parsers.calendar_date,
    lambda day, draft: day >= draft[FIRST] and _is_coming(day, draft),
)
DATE = Typed(
    "date",
    lambda draft: view.one_date_question(draft.say, draft.turn.today),
    parsers.calendar_date,
    _is_coming,
)
WEEKDAY = Typed("weekday", lambda draft: view.weekday_question(draft.say, draft.turn.commute.days), _weekday)
FORTNIGHT = Typed(
    "from",
    lambda draft: view.fortnight_question(draft.say, week.monday_of(draft.turn.today)),
    parsers.optional(_monday),
)


async def take_days_off(turn: Turn, draft: Draft) -> None:
    await _change(turn, Change(draft[FIRST], draft[LAST], None))


async def change_one_date(turn: Turn, draft: Draft) -> None:
    await _change(turn, Change(draft[DATE], draft[DATE], Hours(draft[ARRIVE], draft[LEAVE])))


async def change_weekday(turn: Turn, draft: Draft) -> None:
    await _show(
        turn,
        profile.set_weekday_hours(
            turn.context, turn.member, draft[WEEKDAY], Hours(draft[ARRIVE], draft[LEAVE])
        ),
    )


async def alternate_weeks(turn: Turn, draft: Draft) -> None:
    await _show(turn, profile.update_commute(turn.context, turn.member, fortnight_from=draft[FORTNIGHT]))


forms = [
    Form(FormName.HOLIDAY, [FIRST, LAST], take_days_off, command_data("week")),
    Form(FormName.ONE_DAY, [DATE, ARRIVE, LEAVE], change_one_date, command_data("week")),
    Form(FormName.WEEKDAY, [WEEKDAY, ARRIVE, LEAVE], change_weekday, command_data("week")),
    Form(FormName.FORTNIGHT, [FORTNIGHT], alternate_weeks, command_data("week")),
]
