"""/week: days off, other times and alternating weeks."""

from datetime import date, time, timedelta

from bot.core import workdays
from bot.features.profile import editing as profile_editing
from bot.features.profile.commute_handlers import ARRIVE, LEAVE, read_own_sentence
from bot.features.rides import cards
from bot.features.standing_pools import pools
from bot.features.week import editing, views
from bot.parsing.wishes.wish import read_date_range
from bot.telegram.buttons import FormName, Verb, command_data
from bot.telegram.forms import parsers
from bot.telegram.forms.question import Draft, Form, Question, TextQuestion, Volunteered
from bot.telegram.routes import ComingDate, Routes
from bot.telegram.turn import Turn
from storage.models.member import DateOverride, Hours, Member

YEAR = timedelta(days=366)

routes = Routes()


@routes.command("week")
async def show(turn: Turn) -> None:
    await _show(turn, turn.member, saved=False)


@routes.button(Verb.SKIP_DAY)
async def skip(turn: Turn, day: ComingDate) -> None:
    await _change(turn, DateOverride(day, day, None))


@routes.button(Verb.LEAVE_WHEN)
async def leave_when(turn: Turn, day: ComingDate) -> None:
    turn.reply(
        views.which_departure(
            turn.say, day, editing.other_departures(turn.unit, turn.member, turn.community, day)
        )
    )


@routes.button(Verb.LEAVE_AT)
async def leave_at(turn: Turn, day: ComingDate, at: time) -> None:
    editing.move_departure(turn.unit, turn.member, turn.community, day, at)
    turn.mark_pressed()
    turn.reply(views.departure_moved(turn.say, at))


@routes.button(Verb.CLEAR_CHANGES)
async def clear_changes(turn: Turn) -> None:
    await _show(turn, profile_editing.update_commute(turn.unit, turn.member, changes=()))


async def _change(turn: Turn, change: DateOverride) -> None:
    await _show(turn, editing.add_override(turn.unit, turn.member, turn.community, change))


async def _show(turn: Turn, member: Member, *, saved: bool = True) -> None:
    turn.member = member
    days = workdays.coming_week(turn.commute, turn.community, turn.unit.now)
    ride_days = await cards.agreed_days(turn.unit, member)
    changes = editing.overrides_ahead(turn.unit, member, turn.community)
    partners = [it.name for it in await pools.partners(turn.unit, member)]
    next_day = editing.next_whole_day(turn.unit, member, turn.community)
    turn.reply(
        views.week(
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


def is_coming(day: date, draft: Draft) -> bool:
    return draft.turn.today <= day <= draft.turn.today + YEAR


def _monday(text: str, draft: Draft) -> date:
    return workdays.monday_of(parsers.calendar_date(text, draft))


class FirstDayQuestion(TextQuestion[date]):
    """A range answers it too, by `read_both_days`, so it is not taken for a wish to cancel rides."""

    def date_range(self, text: str, draft: Draft) -> tuple[date, date] | None:
        if not super().rules_out(text, draft):
            return None
        return read_date_range(text, draft.say.language, draft.turn.today)

    def rules_out(self, text: str, draft: Draft) -> bool:
        return super().rules_out(text, draft) and not self.date_range(text, draft)


async def read_both_days(text: str, draft: Draft, asked: Question[object]) -> Volunteered | None:
    """For a form whose other question has the key of `LAST`."""
    if isinstance(asked, FirstDayQuestion) and (days := asked.date_range(text, draft)):
        return Volunteered({asked.key: days[0].isoformat(), LAST.key: days[1].isoformat()})
    return None


FIRST = FirstDayQuestion(
    "first",
    lambda draft: views.first_day_off_question(draft.say, draft.turn.today),
    parsers.calendar_date,
    is_coming,
)
LAST = TextQuestion(
    "last",
    lambda draft: views.last_day_off_question(
        draft.say, max(draft[FIRST], draft.turn.today), draft.turn.today
    ),
    parsers.calendar_date,
    lambda day, draft: day >= draft[FIRST] and is_coming(day, draft),
)
DATE = TextQuestion(
    "date",
    lambda draft: views.one_date_question(draft.say, draft.turn.today),
    parsers.calendar_date,
    is_coming,
)
WEEKDAY = TextQuestion(
    "weekday", lambda draft: views.weekday_question(draft.say, draft.turn.commute.days), _weekday
)
FORTNIGHT = TextQuestion(
    "from",
    lambda draft: views.fortnight_question(draft.say, workdays.monday_of(draft.turn.today)),
    parsers.optional(_monday),
)


async def take_days_off(turn: Turn, draft: Draft) -> None:
    await _change(turn, DateOverride(draft[FIRST], draft[LAST], None))


async def change_one_date(turn: Turn, draft: Draft) -> None:
    await _change(turn, DateOverride(draft[DATE], draft[DATE], Hours(draft[ARRIVE], draft[LEAVE])))


async def change_weekday(turn: Turn, draft: Draft) -> None:
    await _show(
        turn,
        editing.set_weekday_hours(turn.unit, turn.member, draft[WEEKDAY], Hours(draft[ARRIVE], draft[LEAVE])),
    )


async def alternate_weeks(turn: Turn, draft: Draft) -> None:
    await _show(turn, profile_editing.update_commute(turn.unit, turn.member, fortnight_from=draft[FORTNIGHT]))


routes.add_forms(
    Form(FormName.HOLIDAY, [FIRST, LAST], take_days_off, command_data("week"), read_sentence=read_both_days),
    Form(
        FormName.ONE_DAY,
        [DATE, ARRIVE, LEAVE],
        change_one_date,
        command_data("week"),
        read_sentence=read_own_sentence,
    ),
    Form(
        FormName.WEEKDAY,
        [WEEKDAY, ARRIVE, LEAVE],
        change_weekday,
        command_data("week"),
        read_sentence=read_own_sentence,
    ),
    Form(FormName.FORTNIGHT, [FORTNIGHT], alternate_weeks, command_data("week")),
)
