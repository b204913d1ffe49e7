"""What a message most likely asks for, with the dates, times and minutes in it."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from enum import StrEnum
from functools import cache

from bot.parsing.wishes.classifier import Classifier
from bot.parsing.wishes.clock import TypedTime, seconds_apart, take_minutes, take_times
from bot.parsing.wishes.dates import mark_calendar_dates, take_dates
from bot.parsing.wishes.lexicon import Lexicon, lexicon_for
from matching.commuter import Direction

# The rest of a longer message is not read.
LONGEST_READ = 400
SURE_SCORE, SURE_LEAD = 0.35, 0.15
LEAST_SCORE = 0.1
MOST_OFFERED = 3
_ANY_DAY = date(2027, 1, 4)


class Intent(StrEnum):
    """What a message is for. Each is a key of the examples' files."""

    NOT_COMING = "not_coming"
    OTHER_TIMES = "other_times"
    LATE = "late"
    HERE = "here"
    ON_MY_WAY = "on_my_way"
    WHERE_IS_CAR = "where_is_car"
    MY_RIDE = "my_ride"
    NEED_RIDE = "need_ride"
    CANNOT_DRIVE = "cannot_drive"
    CAN_DRIVE = "can_drive"
    YES = "yes"
    NO = "no"
    BALANCE = "balance"
    MOVED = "moved"
    PAUSE = "pause"
    RESUME = "resume"
    HELP = "help"
    INVITE = "invite"
    THANKS = "thanks"
    OTHER = "other"


@dataclass(frozen=True)
class Mention:
    """A time in a message, with the trip that the words around it name, if they do."""

    typed: TypedTime
    trip: Direction | None


@dataclass(frozen=True)
class Wish:
    """A message as it was understood. `intents` are the likeliest, in order.

    `trip` is set if the message is about only one. If `minutes` change the hours, they move the `shifted`
    trip, and perhaps `earlier`. `workplace` is whether a move is the workplace's.
    """

    intents: tuple[Intent, ...]
    sure: bool
    dates: tuple[date, ...] = ()
    trip: Direction | None = None
    times: tuple[Mention, ...] = ()
    minutes: int | None = None
    late_minutes: int | None = None
    earlier: bool = False
    shifted: Direction = Direction.TO_HOME
    workplace: bool = False

    @property
    def intent(self) -> Intent:
        return self.intents[0]

    def new_times(self, usual: dict[Direction, time]) -> dict[Direction, time]:
        """The start or end of work that the message gives, read beside the `usual` ones."""
        clear = [it for it in self.times if not it.typed.bare or it.trip] or self.times
        found: dict[Direction, time] = {}
        for mention in clear if self.minutes is None or not all(it.typed.bare for it in clear) else ():
            way = mention.trip or _nearest_trip(mention.typed, usual)
            found.setdefault(way, mention.typed.nearest(usual[way]))
        if not found and self.minutes:
            shift = timedelta(minutes=-self.minutes if self.earlier else self.minutes)
            found[self.shifted] = (datetime.combine(_ANY_DAY, usual[self.shifted]) + shift).time()
        return found


def read_wish(text: str, language: str, today: date) -> Wish:
    """The first call for a language fits its model, which takes about a second."""
    words = lexicon_for(text[:LONGEST_READ], language)
    normal = words.normalise(text[:LONGEST_READ])
    tagged, dates, times, minutes = _tagged(normal, words, today)
    ranked = sorted(_classifier(words).scores(_for_scoring(tagged)).items(), key=lambda it: -it[1])
    (_, best), (_, second) = ranked[:2]
    likely = tuple(Intent(name) for name, score in ranked[:MOST_OFFERED] if score >= LEAST_SCORE)
    return Wish(
        likely or (Intent.OTHER,),
        sure=not likely or (best >= SURE_SCORE and best - second >= SURE_LEAD),
        dates=dates,
        trip=_trip(normal, words),
        times=mentions(tagged, times, words),
        minutes=minutes,
        late_minutes=minutes or _bare_number(normal, words),
        earlier=words.has("earlier", normal),
        shifted=_end_of_day(tagged, words, tagged.find("MINUTES")) or Direction.TO_HOME,
        workplace=words.has("workplace", normal),
    )


def read_date_range(text: str, language: str, today: date) -> tuple[date, date] | None:
    """The first and last day of "4 to 8 Jan" and the like. None unless several days follow each other."""
    words = lexicon_for(text[:LONGEST_READ], language)
    dates = _tagged(words.normalise(text[:LONGEST_READ]), words, today)[1]
    return (dates[0], dates[-1]) if dates[1:] and (dates[-1] - dates[0]).days == len(dates) - 1 else None


def mentions(tagged: str, times: list[TypedTime], words: Lexicon) -> tuple[Mention, ...]:
    """Each time with its trip. The one after "instead of" is the old time, and is left out."""
    trips: dict[int, Direction | None] = {}
    for clause in words.clauses(words.pattern(r"<instead_of> T\d+").sub("", tagged)):
        if span := words.pattern(r"T(\d+) (?:<through>|<until>) T(\d+)").search(clause):
            trips |= {int(span[1]): Direction.TO_WORK, int(span[2]): Direction.TO_HOME}
        for found in re.finditer(r"T(\d+)", clause):
            trips.setdefault(int(found[1]), _end_of_day(clause, words, found.start()))
    if len(trips) == len(Direction) and any(set(trips.values()) == {it} for it in Direction):
        # One verb stands between the two times, and was taken for both.
        trips = dict(zip(sorted(trips), Direction, strict=True))
    return tuple(Mention(times[index], trip) for index, trip in sorted(trips.items()))


def _tagged(
    normal: str, words: Lexicon, today: date
) -> tuple[str, tuple[date, ...], list[TypedTime], int | None]:
    text, minutes = take_minutes(normal, words)
    text, times = take_times(mark_calendar_dates(text, words, today), words)
    return *take_dates(text, words, today), times, minutes


def _bare_number(text: str, words: Lexicon) -> int | None:
    """As in "10 late", and not in "at 10"."""
    numbers = words.pattern(r"(<at> )?(\d\d?)( <oclock>)?").finditer(text)
    return next((int(it[2]) for it in numbers if not it[1] and not it[3]), None)


def _for_scoring(tagged: str) -> str:
    return re.sub(r"T\d+", "TIME", tagged)


@cache
def _classifier(words: Lexicon) -> Classifier:
    examples = {
        intent: [_for_scoring(_tagged(words.normalise(it), words, _ANY_DAY)[0]) for it in phrases]
        for intent, phrases in words.book.examples.items()
    }
    return Classifier(words, examples)


def _trip(text: str, words: Lexicon) -> Direction | None:
    """The first clause that names a trip decides. A later one says what becomes of the other."""
    for clause in words.clauses(words.pattern("<whole_day>").sub("", text)):
        if not (words.has("as_usual", clause) or words.pattern("<greeting>").fullmatch(clause)):
            names = dict(zip(Direction, ("to_work", "to_home"), strict=True))
            if named := [way for way, name in names.items() if words.has(name, clause)]:
                return named[0] if len(named) == 1 else None
    return None


def _end_of_day(clause: str, words: Lexicon, place: int) -> Direction | None:
    """Whether the verb nearest to a place in the clause is one of starting work, or of leaving it."""
    if words.has("not", clause):
        # "Not in until 10" is about the start.
        clause = words.pattern("<until>").sub(lambda it: "_" * len(it[0]), clause)
    gaps = [
        (max(place - found.end(), found.start() - place), way)
        for way, name in zip(Direction, ("arrive", "leave"), strict=True)
        for found in words.pattern(f"<{name}>").finditer(clause)
    ]
    return min(gaps)[1] if gaps else None


def _nearest_trip(typed: TypedTime, usual: dict[Direction, time]) -> Direction:
    def gap(way: Direction) -> int:
        read = typed.nearest(usual[way])
        return seconds_apart(3600 * read.hour + 60 * read.minute, usual[way])

    return min(Direction, key=gap)
