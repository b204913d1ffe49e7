"""Reads a time of day: first the words around it, then the digits that are left."""

import re

from geo.addresses.text.folding import fold, han_numerals_to_digits
from matching.commuter import DAY_SECONDS


def _words(alternatives: str) -> re.Pattern[str]:
    """Whole words, which digits and Chinese may touch."""
    return re.compile(rf"(?<![a-zа-я])(?:{fold(alternatives)})(?![a-zа-я])")


_NAMED = (
    (_words("(?:12 )?(?:noon|midday)|mediodía|meio-dia|midi|полдень|^中午$"), "12:00"),
    (_words("(?:12 )?midnight|medianoche|meia-noite|minuit|полночь|^午夜$"), "24:00"),
)
_MORNING = _words(r"a\.? ?m\.?|a$|in the morning|de la mañana|da manhã|утра|утром|早上|早晨|上午|凌晨|早")
_AFTERNOON = _words(
    r"p\.? ?m\.?|p$|in the (?:afternoon|evening)|(?:de la|da) tarde|дня|вечера|вечером|下午|傍晚"
)
_NIGHT = _words("at night|de la noche|da noite|ночи|ночью|晚上|夜里|晚")
_MIDDAY = _words("中午")
_IDLE = _words(
    r"at|by|about|around|roughly|approx|ish|sharp|o ?clock|a las?|las?|sobre|en punto|às|um|uhr|"
    r"horas?|hours?|hrs?\.?|hs|в|к|около|час(?:а|ов|ам)?|мин(?:ут)?|min|钟|分|整|左右"
)
# Minutes that a phrase adds to the hour that it names.
_FRACTIONS = (
    (_words("half past|y media|e meia|半"), 30),
    (_words("(?:a )?quarter (?:past|after)|y cuarto|1刻"), 15),
    (_words("(?:a )?quarter to|menos cuarto|без четверти"), -15),
    (_words("3刻"), 45),
)
# Minutes after or before an hour. "10 to 6" is left out, since it is as often two times.
_COUNTED = (
    (re.compile(r"(?P<minutes>\d\d?) (?:past|after) (?P<hour>\d\d?)\b"), 1),
    (re.compile(r"(?P<hour>\d\d?) y (?P<minutes>\d\d?)\b"), 1),
    (re.compile(r"(?P<minutes>2[05]) to (?P<hour>1[012]|\d)\b"), -1),
    (re.compile(r"(?P<minutes>\d\d?) before (?P<hour>\d\d?)\b"), -1),
    (re.compile(r"(?P<hour>\d\d?) menos (?P<minutes>\d\d?)\b"), -1),
    (re.compile(r"без (?P<minutes>\d\d?) (?P<hour>\d\d?)\b"), -1),
)
# Russian counts half-way into the coming hour: "пол девятого" is 8:30.
_ORDINALS = fold(
    "первого второго третьего четвёртого пятого шестого седьмого восьмого девятого десятого одиннадцатого "
    "двенадцатого"
).split()
_HALF_INTO = _words(f"пол(?:овин[аеуы])?[ -]?({'|'.join(_ORDINALS)})")
# A spreadsheet puts a day of its own choosing before a time.
_DATE = re.compile(r"^(?:\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[./]\d\d?[./]\d{4})[ t]+(?=\d\d?:)")
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?:\s*[:.,;hч点點时時 -]\s*(?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:\.0+)?)?)?"
    r"\s*[hч点點时時.]?"
    r"|(?P<bare_hour>\d\d?)(?P<bare_minute>\d\d)\s*h?"
)
# In a number cell, 8.30 loses its zero. 8.5 is left out: it is 08:30 as likely as 08:50.
_LOST_ZERO = re.compile(r"(?:[1-9]|1\d|2[0-3])[.,][0-4]")
_SHARE_OF_A_DAY = re.compile(r"0[.,]\d{3,}")
_FIRST_HOUR_OF_EVENING = 6


def read_day_seconds(text: str) -> int | None:
    """Seconds since the day began. "24:00" and "midnight" are its end, and "0:00" and "12 am" its start."""
    text = _DATE.sub("", " ".join(han_numerals_to_digits(fold(text)).split()))
    if _SHARE_OF_A_DAY.fullmatch(text):
        return _after_midnight(round(float(text.replace(",", ".")) * DAY_SECONDS / 60))
    for name, digits in _NAMED:
        text = name.sub(digits, text)
    text = _HALF_INTO.sub(lambda found: f"{_ORDINALS.index(found[1]) or 12}:30", text)
    digits, added_minutes = text, 0
    for phrase, minutes in _FRACTIONS:
        digits, count = phrase.subn(" ", digits)
        added_minutes += count * minutes
    for phrase, sign in _COUNTED:
        if (counted := phrase.search(digits)) and int(counted["minutes"]) < 60:
            digits = phrase.sub(counted["hour"], digits)
            added_minutes += sign * int(counted["minutes"])
    for words in (_MORNING, _AFTERNOON, _NIGHT, _MIDDAY, _IDLE):
        digits = words.sub(" ", digits)
    digits = digits.strip(" ~!")
    clock = _CLOCK.fullmatch(digits + "0" if _LOST_ZERO.fullmatch(digits) else digits)
    if clock is None:
        return None
    hour = _hour_of_day(int(clock["hour"] or clock["bare_hour"]), text)
    minute, second = int(clock["minute"] or clock["bare_minute"] or 0), int(clock["second"] or 0)
    if hour is None or max(minute, second) >= 60 or (hour, minute) > (24, 0) or (minute and added_minutes):
        return None
    return _after_midnight(60 * hour + minute + added_minutes, second)


def is_on_a_dial(text: str) -> bool:
    """Whether a time could be in either half of the day, as "5" or "around 5:30" could, and "05:30" not."""
    seconds, half_day = read_day_seconds(text), DAY_SECONDS // 2
    if seconds is None or not 3600 <= seconds < half_day or re.search(r"(?<![\d:.,h])0\d", text):
        return False
    return read_day_seconds(f"{text} pm") == seconds + half_day


def _hour_of_day(hour: int, text: str) -> int | None:
    if _MORNING.search(text):
        return hour % 12 if hour <= 12 and not _AFTERNOON.search(text) else None
    if hour > 12:
        return hour
    if _AFTERNOON.search(text):
        return hour % 12 + 12 if hour else None
    if _NIGHT.search(text):
        return hour + 12 if hour >= _FIRST_HOUR_OF_EVENING else hour
    return hour + 12 if _MIDDAY.search(text) and hour < _FIRST_HOUR_OF_EVENING else hour


def _after_midnight(minutes: int, seconds: int = 0) -> int:
    total = 60 * minutes + seconds
    return total if total == DAY_SECONDS else total % DAY_SECONDS
