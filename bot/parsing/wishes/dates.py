"""Finds the dates that a normalised message is about.

Each date is first rewritten as `@` and its days from today, and each run of days as `@first~last`. Later
rules then join those: "from @1 until @3" becomes `@1~3`. "Next Friday" is next week's Friday.

The rules are our own because dateparser read "tomorrow at 8" wrongly in three of the four languages.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, timedelta

from bot.parsing.wishes.lexicon import Lexicon
from locales.vocabulary import vocabulary

MOST_DAYS_AHEAD = 366
_DAYS = re.compile(r"@(\d+)(?:~(\d+))?")
# "Until tomorrow", as a clause by itself.
_FAREWELL = "UNTIL1"
_WEEKDAY_BEFORE = r"(?:W\d (?:, )?)?"
_NUMBER = r"(?:<the> )?(?P<day>\d\d?)(?: (?:- )?<ordinal>)?"

Rule = Callable[[re.Match[str]], str]


def mark_calendar_dates(text: str, words: Lexicon, today: date) -> str:
    """Dates that have a number in them, which must go before the numbers that are left are read as times."""
    month_first = vocabulary(words.book.language).month_first

    def dated(found: re.Match[str]) -> str:
        parts = found.groupdict()
        day, month = int(parts["day"]), int(parts.get("month") or 0)
        readings = [(month, day), (day, month)] if parts.get("mark") else [(month, day)]
        for it in readings[::-1] if month_first else readings:
            if (ahead := _days_until(*it, today)) is not None:
                return f"@{ahead}!"
        return found[0]

    for template in (
        r"\d{4} - (?P<month>\d\d) - (?P<day>\d\d)",
        _WEEKDAY_BEFORE + r"(?P<day>\d\d?)(?P<mark>/)(?P<month>\d\d?)(?:/\d+)?",
        # 14.01 is a date, and 8.10 a time.
        _WEEKDAY_BEFORE + r"(?P<day>\d\d)\.(?P<month>0[1-9]|1[12])(?:\.\d+)?",
        _WEEKDAY_BEFORE + r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.\d+",
        _WEEKDAY_BEFORE + _NUMBER + r"(?: <of>)? M(?P<month>\d\d?)(?: 20\d\d)?",
        _WEEKDAY_BEFORE + r"M(?P<month>\d\d?) " + _NUMBER + r"(?: W\d)?",
    ):
        text = words.pattern(template).sub(dated, text)
    text = _share_month(text, words, today)
    for template in (
        _WEEKDAY_BEFORE + r"(?:<the> )?(?P<day>\d\d?) (?:- )?<ordinal>",
        _WEEKDAY_BEFORE + r"<the> (?P<day>\d\d?)(?! <days>)(?! <weeks>)",
        r"W\d (?P<day>1[3-9]|[23]\d)",
        r"(?P<day>\d\d?)(?= <through_date> \d\d?(?!\S))",
    ):
        text = _share_month(words.pattern(template).sub(dated, text), words, today)
    for template in (r"<in> (\d\d?) <days>", r"(\d\d?) <days> <later_on>"):
        text = words.pattern(template).sub(r"@\1", text)
    text = words.pattern(r"(\d\d?) <days>").sub(r"FOR\1", text)
    return words.pattern(r"(\d\d?) <weeks>").sub(lambda it: f"FOR{7 * int(it[1])}", text)


def _share_month(text: str, words: Lexicon, today: date) -> str:
    """In "18 to 22 Jan" and "Jan 18-22", the bare number is a day of the same month.

    `!` marks such a date.
    """

    def beside(found: re.Match[str], step: int) -> str:
        other = int(found["other"])
        near = range(other + step, other + 31 * step, step)
        ahead = next((it for it in near if (today + timedelta(it)).day == int(found["day"])), None)
        if ahead is None:
            return found[0]
        pair = [f"@{max(ahead, 0)}!", found["link"], f"@{other}!"]
        return " ".join(pair if step < 0 else pair[::-1])

    link = "(?P<link><through>|<through_date>|<and>)"
    text = words.pattern(rf"{_NUMBER} {link} @(?P<other>\d+)!").sub(lambda it: beside(it, -1), text)
    after = rf"@(?P<other>\d+)! {link} {_NUMBER}(?! <oclock>)(?! M\d)"
    return words.pattern(after).sub(lambda it: beside(it, 1), text)


def take_dates(text: str, words: Lexicon, today: date) -> tuple[str, tuple[date, ...]]:
    """The text with a tag for each mention of days, and the dates meant."""
    text = _join_runs(_mark_named_days(re.sub(r"(@\d+)!", r"\1", text), words, today), words)
    clauses = [it for it in words.clauses(text) if re.search(r"@|FOR\d|UNTIL\d|BACK\d", it)]
    meant = " ".join([it for it in clauses if not words.has("as_usual", it) and it != _FAREWELL] or clauses)
    days = {it for first, last in _DAYS.findall(meant) for it in range(int(first), int(last or first) + 1)}
    first = min(days, default=0)
    if end := re.search(r"(FOR|UNTIL|BACK)(\d+)", meant):
        number = int(end[2])
        last = first + number - 1 if end[1] == "FOR" else number + 7 * (number < first) - (end[1] == "BACK")
        days = set(range(first, last + 1)) or days
    tagged = _DAYS.sub(lambda it: "DAYS" if it[2] else "TODAY" if it[1] == "0" else "DATE", text)
    dates = tuple(today + timedelta(it) for it in sorted(days) if it <= MOST_DAYS_AHEAD)
    return re.sub(r"(FOR|UNTIL|BACK)\d+", r"\1 DAYS", tagged), dates


def _mark_named_days(text: str, words: Lexicon, today: date) -> str:
    monday = 7 - today.weekday()
    month_end = next(it for it in range(32) if (today + timedelta(it + 1)).day == 1)
    rules: list[tuple[str, Rule]] = [
        (r"<day_after_tomorrow>", lambda _: "@2"),
        (r"<tomorrow>(?: W\d)?", lambda _: "@1"),
        (r"<today>", lambda _: "@0"),
        # These also say which trip, so they stay.
        (r"<part_of_today>", lambda it: f"@0 {it[0]}"),
        (r"<part_of_tomorrow>", lambda it: f"@1 {it[0]}"),
        (r"(?:<next_week> (?:<on> )?|<next> )W(\d)", lambda it: f"@{monday + int(it[1])}"),
        (r"W(\d) (?:<of> )?<next_week>", lambda it: f"@{monday + int(it[1])}"),
        (
            r"(?:<this_week> (?:<on> )?)?W(\d)(?: (?:<of> )?<this_week>)?",
            lambda it: f"@{(int(it[1]) + monday) % 7}",
        ),
        (r"<next_week>", lambda _: f"@{monday}~{monday + 6}"),
        (r"<this_week>", lambda _: f"@0~{monday - 1}"),
        (r"<this_month>", lambda _: f"@0~{month_end}"),
    ]
    for template, rule in rules:
        text = words.pattern(template).sub(rule, text)
    return text


def _join_runs(text: str, words: Lexicon) -> str:
    def run(found: re.Match[str]) -> str:
        first, last = int(found[1]), int(found[2])
        # In "Friday to Wednesday" the Wednesday is the one after that Friday.
        return f"@{first}~{last if last >= first else last + 7 * -((last - first) // 7)}"

    small = "(?:<on> |<the> )*"
    rules: list[tuple[str, Rule]] = [
        (rf"@(\d+) (?:<through>|<through_date>|<until>) {small}@(?:\d+~)?(\d+)", run),
        (rf"<back> {small}@([1-9]\d*)(?:~\d+)?", lambda it: f"BACK{it[1]}"),
        (rf"<until> {small}@(?:\d+~)?(\d+)", lambda it: f"UNTIL{it[1]}"),
        (r"@([1-9]\d*)(?:~\d+)? <back_after>", lambda it: f"BACK{it[1]}"),
    ]
    for template, rule in rules:
        text = words.pattern(template).sub(rule, text)
    return text


def _days_until(month: int, day: int, today: date) -> int | None:
    """To the next such date. With a `month` of 0, any month will do."""
    for ahead in range(13):
        year, index = divmod(today.month - 1 + ahead, 12)
        with suppress(ValueError):
            if month in (0, index + 1) and (found := date(today.year + year, index + 1, day)) >= today:
                return (found - today).days
    return None
