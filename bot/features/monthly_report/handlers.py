"""The organiser chooses a month, and gets its report."""

import asyncio
from collections import Counter
from datetime import date

from bot.core import workdays
from bot.core.communities import community_by_id
from bot.core.notifications import localizer_for
from bot.features.monthly_report import views
from bot.telegram.access import Access
from bot.telegram.buttons import MOST_BUTTONS, Verb
from bot.telegram.routes import ComingDate, Routes
from bot.telegram.turn import Turn
from storage.rides import daily_counts

routes = Routes(Access.ORGANISER)


@routes.button(Verb.MONTHS)
async def which_month(turn: Turn, community_id: str) -> None:
    today = workdays.today((await community_by_id(turn.unit, community_id)).zone, turn.unit.now)
    months = {today.replace(day=1), *await _history(turn, community_id, today)}
    turn.reply(views.which_month(turn.say, community_id, sorted(months, reverse=True)[:MOST_BUTTONS]))


@routes.button(Verb.MONTH)
async def send_report(turn: Turn, community_id: str, day: ComingDate) -> None:
    community = await community_by_id(turn.unit, community_id)
    history = await _history(turn, community_id, day)
    month = views.Month(community, day.replace(day=1), history, turn.unit.settings.emissions)
    for message in await asyncio.to_thread(views.report, localizer_for(turn.member, community), month):
        turn.reply(message)


async def _history(turn: Turn, community_id: str, until: date) -> dict[date, dict[date, Counter[str]]]:
    """The daily counts, by the first day of each month up to that date's."""
    months: dict[date, dict[date, Counter[str]]] = {}
    for day, counts in (await turn.unit.read(daily_counts.by_date, community_id)).items():
        if day.replace(day=1) <= until:
            months.setdefault(day.replace(day=1), {})[day] = counts
    return months
