"""Times, numbers and choices as people write them, in a cell or in the chat.

Each parser raises ValueError, with a message that quotes the value and says what would do.
"""

import re
from collections.abc import Mapping
from datetime import time
from typing import TypeVar

from bot.parsing.times import read_day_seconds
from geo.addresses.text.folding import fold, fold_alphanumeric, han_numerals_to_digits
from matching.commuter import DAY_SECONDS, Gender, Habit, Role

Choice = TypeVar("Choice")

OLDEST = 120

_LONGEST_VALUE = 80
_NUMBER = re.compile(r"([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d\d?)?)\s*(\D*)")
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2},\d{3}")
_DURATION = re.compile(r"(\d+)\s*(?::|h|hrs?|hours?|ч|час|小时)\s*(\d\d?)(?::00)?\D*")


def _choices(words_by_choice: Mapping[Choice, str]) -> dict[str, Choice]:
    return {_key(word): choice for choice, words in words_by_choice.items() for word in words.split(",")}


def _key(text: str) -> str:
    """A tick or a thumb has no letters, and stands for itself."""
    return fold_alphanumeric(text) or text.strip()[:1]


_YES_NO = _choices(
    {
        True: "yes, y, yeah, yep, ok, okay, sure, true, t, on, 1, 1.0, x, ✓, ✔, ✅, ☑, √, 👍, sí, s,"
        "vale, claro, sim, verdadero, verdadeiro, oui, vrai, ja, j, wahr, tak, да, д, ага, конечно,"
        "истина, так, 是, 是的, 对, 對, 好, 好的, 要, 可以, 确定, 有",
        False: "no, n, nope, nah, false, f, off, 0, 0.0, ✗, ✘, ❌, ☐, 👎, não, falso, non, faux, nein,"
        "falsch, nee, nie, нет, н, не, ложь, ні, 否, 不, 不是, 不对, 不要, 不用, 不行, 没有, 无",
    }
)
_ROLES = _choices(
    {
        Role.DRIVER: "driver, drivers, drive, drives, driving, I drive, d, driver only, drive only,"
        "conductor, conductora, conducir, conduzco, condutor, motorista, conducteur, fahrer, fahrerin,"
        "водитель, за рулём, 司机, 司機, 车主, 开车, 驾驶员",
        Role.PASSENGER: "passenger, passengers, rider, ride, rides, riding, I ride, p, pax, passenger only,"
        "ride only, pasajero, pasajera, passageiro, passageira, passager, mitfahrer, mitfahrerin,"
        "beifahrer, пассажир, пассажирка, 乘客, 搭车, 乘车",
        Role.EITHER: "either, both, any, flexible, e, driver or passenger, driver/passenger, drive or ride,"
        "passenger/driver, ambos, ambas, cualquiera, qualquer, les deux, beides, egal, оба, любая, любой,"
        "всё равно, 都可以, 都行, 均可, 皆可",
    }
)
_GENDERS: dict[str, Gender | None] = _choices(
    {
        Gender.FEMALE: "female, f, w, woman, women, mujer, femenino, feminino, mulher, femme, weiblich, frau,"
        "ж, жен, женский, женщина, 女, 女性, 女士",
        Gender.MALE: "male, m, man, men, h, hombre, masculino, homem, homme, männlich, mann,"
        "м, муж, мужской, мужчина, 男, 男性, 先生",
        Gender.OTHER: "other, o, x, d, nb, non-binary, diverse, divers, otro, otra, no binario, outro, autre,"
        "другой, другое, 其他, 其它",
        None: "unstated, not stated, unspecified, unknown, prefer not to say, rather not say,не указан, 保密",
    }
)
_STANCES = _YES_NO | _choices({None: "either, any, no preference, don't mind"})
# Further words, which a habit need not have.
_STANCES_ON = {
    Habit.SMOKING: _choices(
        {
            True: "smoker, smokes, smoking, fumador, fumadora, raucher, курю, курит, 吸烟",
            False: "smoke-free, non-smoker, non-smoking, no smoking, no fumador, nichtraucher,"
            "не курю, не курит, 不吸烟, 无烟",
        }
    ),
}
_SMALL_NUMBERS = _choices(
    {
        0: "zero, cero, ноль",
        1: "one, uno, una, один, одна, одно",
        2: "two, dos, два, две",
        3: "three, tres, три",
        4: "four, cuatro, четыре",
        5: "five, cinco, пять",
        6: "six, seis, шесть",
        7: "seven, siete, семь",
        8: "eight, ocho, восемь",
        9: "nine, nueve, девять",
        10: "ten, diez, десять",
    }
)
_MINUTES_PER_UNIT = _choices(
    {
        1: ", ', m, min, mins, minute, minutes, minuto, minutos, minuten, м, мин, минут, минуты,"
        "分, 分钟, 分鐘",
        60: "h, hr, hrs, hour, hours, hora, horas, std, ч, час, часа, часов, 小时, 个小时, 小時",
    }
)
_KM_PER_UNIT = _choices(
    {
        1.0: "km, kms, kilometre, kilometres, kilometer, kilometers, kilómetros, км,"
        "километр, километра, километров, 公里, 千米",
        1.609344: "mi, mile, miles, milla, millas, ми, миля, мили, миль, 英里",
    }
)
_METRES_PER_UNIT = {unit: 1000 * km for unit, km in _KM_PER_UNIT.items()} | _choices(
    {
        1.0: ", m, metre, metres, meter, meters, metros, м, метр, метра, метров, 米",
        0.3048: "ft, foot, feet",
        0.9144: "yd, yds, yard, yards",
    }
)


def quoted(text: str) -> str:
    """A value as a message shows it."""
    text = " ".join(text.split())
    return f'"{text}"' if len(text) <= _LONGEST_VALUE else f'"{text[:_LONGEST_VALUE]}…"'


def parse_day_seconds(text: str) -> int:
    """8, 8am, 8.30, 0830, 8h30, 17:00, 5 PM, "las 8 y media", "5 вечера" or "早上八点半".

    The result is in seconds since the day began, so "24:00" and "midnight" are 86,400.
    """
    seconds = read_day_seconds(text) if len(text) <= _LONGEST_VALUE else None
    if seconds is None:
        raise ValueError(f"{quoted(text)} is not a clear time of day; write it like 08:30 or 5:15 pm")
    return seconds


def parse_time(text: str) -> time:
    """The same as a reading of the clock, which cannot tell the end of a day from its start."""
    minutes, second = divmod(parse_day_seconds(text) % DAY_SECONDS, 60)
    return time(*divmod(minutes, 60), second)


def parse_yes_no(text: str) -> bool:
    return _choose(text, _YES_NO, "yes or no")


def parse_role(text: str) -> Role:
    return _choose(text, _ROLES, "driver, passenger or either")


def parse_gender(text: str) -> Gender | None:
    """None is "rather not say"."""
    return _choose(text, _GENDERS, "female, male or other") if text.strip() else None


def parse_stance(habit: Habit, text: str) -> bool | None:
    """True for having the habit, False for avoiding it, and None for not minding."""
    return _choose(text, _STANCES | _STANCES_ON.get(habit, {}), "yes, no or any")


def parse_number(text: str) -> float:
    """A finite number, with a decimal point or comma. A word after it, as in "3 seats", is ignored."""
    return _amount(text)[0]


def parse_whole(text: str, least: int, most: int) -> int:
    number = parse_number(text)
    if not (number.is_integer() and least <= number <= most):
        raise ValueError(f"{quoted(text)} is not a whole number from {least} to {most}")
    return int(number)


def parse_minutes(text: str) -> float:
    """20, "20 min", "1.5 h" or "0:20"."""
    if duration := _DURATION.fullmatch(fold(text).strip()[:_LONGEST_VALUE]):
        return 60.0 * int(duration[1]) + int(duration[2])
    number, unit = _amount(text)
    if number < 0 or unit not in _MINUTES_PER_UNIT:
        raise ValueError(f"{quoted(text)} is not a number of minutes")
    return number * _MINUTES_PER_UNIT[unit]


def parse_kilometres(text: str, usual_unit: str = "km") -> float:
    """25, "25,5 km" or "15 miles". A bare number is in `usual_unit`, "km" or "mi"."""
    number, unit = _amount(text)
    if number < 0 or (unit or usual_unit) not in _KM_PER_UNIT:
        raise ValueError(f"{quoted(text)} is not a distance in km or miles")
    return number * _KM_PER_UNIT[unit or usual_unit]


def parse_metres(text: str, most: float) -> float:
    """400, "400 m", "0.4 km" or "450 yards"."""
    number, unit = _amount(text)
    if unit not in _METRES_PER_UNIT or not 0 <= number * _METRES_PER_UNIT[unit] <= most:
        raise ValueError(f"{quoted(text)} is not a distance from 0 to {most:g} metres")
    return number * _METRES_PER_UNIT[unit]


def _choose(text: str, choices: Mapping[str, Choice], expected: str) -> Choice:
    if _key(text) not in choices:
        raise ValueError(f"{quoted(text)} is not {expected}")
    return choices[_key(text)]


def _amount(text: str) -> tuple[float, str]:
    """A number and the unit that follows it."""
    plain = han_numerals_to_digits(fold(text)).strip() if len(text) <= _LONGEST_VALUE else ""
    word, _, rest = plain.partition(" ")
    if _key(word) in _SMALL_NUMBERS:
        return float(_SMALL_NUMBERS[_key(word)]), fold_alphanumeric(rest)
    found = _NUMBER.fullmatch(plain)
    if not found:
        raise ValueError(f"{quoted(text)} is not a number")
    if _THOUSANDS_OR_DECIMALS.fullmatch(found[1]):
        raise ValueError(f"the comma in {quoted(text)} may mark thousands or decimals; write it without one")
    return float(found[1].replace(",", ".")), fold_alphanumeric(found[2])
