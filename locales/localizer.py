"""Sentences, dates, distances and money as one reader expects them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from zoneinfo import ZoneInfo

from babel import dates, lists, numbers, units
from markupsafe import Markup, escape

from locales.catalogues import SOURCE, translations

METRES_PER_UNIT = {"km": 1000.0, "mi": 1609.344}
_UNIT_NAMES = {"km": "length-kilometer", "mi": "length-mile"}
_METRES_PER_YARD = 0.9144
# Babel looks its locale up anew for each call, and most messages name the same few dates and amounts.
_format_date = lru_cache(maxsize=1024)(dates.format_date)
_format_unit = lru_cache(maxsize=1024, typed=True)(units.format_unit)
_format_list = lru_cache(maxsize=1024)(lists.format_list)


def cents_per_unit(currency: str) -> int:
    """100 for euros, 1 for yen."""
    return int(10 ** numbers.get_currency_precision(currency))


@dataclass(frozen=True)
class Localizer:
    """Translates messages, and formats values, for one language, time zone and distance unit.

    Call it `say`: the extractor looks for `say(...)`, `say.label(...)` and `say.plural(...)`.
    """

    language: str
    zone: ZoneInfo
    distance_unit: str = "km"

    def __call__(self, text: str, /, **values: object) -> Markup:
        """Telegram HTML. The values are escaped, so what people typed stays text."""
        return Markup(translations(self.language).gettext(text)).format(**values)

    def label(self, text: str, /, **values: object) -> str:
        """Plain text, for a button or a file."""
        return translations(self.language).gettext(text).format(**values)

    def plural(self, one: str, many: str, n: int, /, **values: object) -> Markup:
        return Markup(translations(self.language).ngettext(one, many, n)).format(n=n, **values)

    def month(self, day: date) -> str:
        """Such as "January 2027"."""
        name = str(dates.format_skeleton("yMMMM", datetime.combine(day, time()), locale=self.date_locale))
        return name[:1].upper() + name[1:]

    def time(self, moment: datetime | time) -> str:
        """On the 24-hour clock. `time.max` stands for the end of the day."""
        local = moment.astimezone(self.zone) if isinstance(moment, datetime) else moment
        return "24:00" if local == time.max else f"{local:%H:%M}"

    def date(self, day: date) -> str:
        """Such as "Tue 22 Dec". An abbreviation loses its last full stop, which a sentence would double."""
        # Translators: A CLDR date pattern, used inside sentences and on buttons.
        return _format_date(day, self.label("EEE d MMM"), self.date_locale).removesuffix(".")

    def weekday(self, weekday: int) -> str:
        return str(dates.get_day_names("abbreviated", "stand-alone", self.language)[weekday]).capitalize()

    def duration(self, span: timedelta) -> str:
        hours, minutes = divmod(round(span.total_seconds() / 60), 60)
        parts = [(hours, "duration-hour")] if hours else []
        parts += [(minutes, "duration-minute")] if minutes or not hours else []
        amounts = [self._amount(amount, unit) for amount, unit in parts]
        return _format_list(tuple(amounts), "unit-narrow", self.language)

    def distance(self, metres: float) -> str:
        amount = round(metres / METRES_PER_UNIT[self.distance_unit], 1)
        return self._amount(amount, _UNIT_NAMES[self.distance_unit])

    def short_distance(self, metres: float) -> str:
        """For a walk: in metres or yards, to the nearest ten."""
        if self.distance_unit == "mi":
            return self._amount(int(round(metres / _METRES_PER_YARD, -1)), "length-yard")
        return self._amount(int(round(metres, -1)), "length-meter")

    def weight(self, kilograms: float) -> str:
        return self._amount(round(kilograms, 1), "mass-kilogram")

    def number(self, amount: float) -> str:
        """With all its decimals and no grouping, so that it can be typed back."""
        return numbers.format_decimal(
            amount, locale=self.language, decimal_quantization=False, group_separator=False
        )

    def count(self, amount: int) -> str:
        return numbers.format_decimal(amount, locale=self.language)

    def percent(self, share: float) -> str:
        return numbers.format_percent(share, locale=self.language)

    def money(self, cents: int, currency: str) -> str:
        return numbers.format_currency(
            Decimal(cents) / cents_per_unit(currency), currency, locale=self.language
        )

    def all_of(self, items: Iterable[str]) -> Markup:
        """Such as "Mei, Tom and Ana"."""
        return Markup(lists.format_list([escape(item) for item in items], locale=self.date_locale))

    def listing(self, items: Iterable[str]) -> str:
        """Such as "Mon, Wed, Fri", in plain text."""
        # Translators: What stands between the items of a list.
        return self.label(", ").join(items)

    def sequence(self, doings: Sequence[str]) -> Markup:
        """Such as "Drop off Mei, then arrive": only the first keeps its capital."""
        first, *rest = map(escape, doings)
        # Translators: Joins what a driver does at one stop, as in "Drop off Mei, then arrive".
        return escape(self.label(", then ")).join([first, *(it[:1].lower() + it[1:] for it in rest)])

    def _amount(self, amount: float, unit: str) -> str:
        return _format_unit(amount, unit, "short", locale=self.language)

    @property
    def date_locale(self) -> str:
        # Plain `en` is American; "Tue 22 Dec" is clear everywhere.
        return "en_GB" if self.language == SOURCE else self.language
