"""Picks answers about a commute out of a sentence, whichever question it replies to."""

import re

from bot.parsing.wishes.clock import TypedTime, take_minutes, take_times
from bot.parsing.wishes.lexicon import Lexicon, lexicon_for
from bot.parsing.wishes.wish import LONGEST_READ, mentions
from geo.addresses.text.folding import fold, is_han
from locales.vocabulary import vocabulary
from matching.commuter import Direction, Role

_PLACES = {"home": "live_at", "work": "work_at"}
_TIMES = {Direction.TO_WORK: "arrive", Direction.TO_HOME: "leave"}


def read_answers(text: str, language: str, asked: str) -> dict[str, str]:
    """By the questions' keys, each in a form that its question reads. `asked` is the open one."""
    words = lexicon_for(text[:LONGEST_READ], language)
    rest, found = _take_places(fold(text[:LONGEST_READ]), words, asked)
    normal = words.normalise(rest)
    # "Mill Drive" is an address, and no change of role.
    is_plain = all(words.knows(it) for it in normal.split() if it.islower())
    if asked in _PLACES and not found and not (is_plain and words.has("correction", normal)):
        return {}
    if seats := words.pattern(r"(\d\d?) <seats>").search(normal):
        found["seats"], normal = seats[1], normal.replace(seats[0], ",")
    if role := _role(normal, words, is_asked=asked == "role") or (seats and asked == "role" and Role.DRIVER):
        found["role"] = role
    # A word that is not known may be one more day.
    if is_plain and (days := _days(normal, words)):
        found["days"] = days
    rest, minutes = take_minutes(normal, words)
    if minutes is not None:
        found["flex_minutes"] = str(minutes)
    found |= _times(rest, words, asked)
    key = "seats" if found.get("role", Role.PASSENGER) != Role.PASSENGER else asked
    if key in ("seats", "flex_minutes") and found.keys().isdisjoint([key, *_TIMES.values()]):
        number = words.pattern(r"\d\d?").search(rest)
        found |= {key: number[0]} if number else {}
    return found


def ambiguous_half(text: str, language: str) -> int | None:
    """The hour in "half 8", which is 8:30 in Britain and 7:30 in much of Europe."""
    words = lexicon_for(text[:LONGEST_READ], language)
    found = words.pattern(r"<half> (1[012]|[1-9])").search(words.normalise(text[:LONGEST_READ]))
    return int(found[1]) if found else None


def _take_places(text: str, words: Lexicon, asked: str) -> tuple[str, dict[str, str]]:
    """An address runs from its cue to the next. It is cut from the text as typed, which a search needs."""
    cues = []
    for key, name in _PLACES.items():
        phrases = sorted(map(fold, words.book.grammar.get(name, [])), key=len, reverse=True)
        options = "|".join(re.escape(it) if is_han(it) else rf"\b{re.escape(it)}(?!\w)" for it in phrases)
        # "I work at 8" gives a time.
        cue = re.search(rf"(?:{options})(?!\s*[\d:.]+\s*(?:[ap]m)?\s*$)", text) if options else None
        cues += [(cue.start(), cue.end(), key)] if cue else []
    if not cues:
        return text, {}
    cues.sort()
    before = text[: cues[0][0]]
    if (
        asked == "home"
        and [key for *_, key in cues] == ["work"]
        and not words.has("correction", words.normalise(before))
    ):
        cues, before = [(0, 0, "home"), *cues], ""
    ends = [*(start for start, *_ in cues[1:]), len(text)]
    joiner = rf"(?:\s(?:{'|'.join(map(re.escape, words.book.grammar['and']))}))?[\s,;.。]*$"
    places = {
        key: re.sub(joiner, "", text[start:end].strip())
        for (_, start, key), end in zip(cues, ends, strict=True)
    }
    return before, {key: place for key, place in places.items() if place}


def _role(normal: str, words: Lexicon, *, is_asked: bool) -> Role | None:
    if is_asked and words.has("either", normal):
        return Role.EITHER
    said: list[Role] = []
    for clause in words.clauses(normal):
        negation = words.pattern("<not>").search(clause)
        for cue in words.pattern("(?P<drives><drives>)|(?P<rides><rides>)|<has_car>").finditer(clause):
            is_negated = negation is not None and (negation.start() < cue.start() or not any(cue.groups()))
            if cue["drives"] or cue["rides"] or is_negated:
                said.append(Role.PASSENGER if bool(cue["rides"]) != is_negated else Role.DRIVER)
    return Role.EITHER if len(set(said)) > 1 else next(iter(said), None)


def _days(normal: str, words: Lexicon) -> str | None:
    """As digits, with Monday as 1."""
    known, days = vocabulary(words.book.language), set[int]()
    named, *without = re.split("|".join(rf"(?<!\S){words.spaced(it)}(?!\S)" for it in known.without), normal)
    for first, last in words.pattern(r"W(\d)(?: (?:<through>|<through_date>) W(\d))?").findall(named):
        days |= {(int(first) + step) % 7 for step in range((int(last or first) - int(first)) % 7 + 1)}
    weeks = known.usual_weeks | {it: range(7) for it in known.every_day if len(words.split(it)) > 1}
    days = days or {
        day for name, week in weeks.items() if f" {words.spaced(name)} " in f" {named} " for day in week
    }
    days -= {int(it) for it in re.findall(r"W(\d)", " ".join(without))}
    return "".join(str(day + 1) for day in sorted(days)) or None


def _times(text: str, words: Lexicon, asked: str) -> dict[str, str]:
    halves = [int(it) for it in words.pattern(r"<half> (\d\d?)").findall(text)]

    def written(typed: TypedTime) -> str:
        hour, seconds = divmod(typed.seconds, 3600)
        return f"{words.book.grammar['half'][0]} {hour}" if hour in halves and seconds == 1800 else typed.text

    given = mentions(*take_times(text, words), words)
    is_asked = asked in _TIMES.values()
    unnamed = iter(_TIMES.values() if len(given) > 1 else [asked] if is_asked else [])
    found: dict[str, str] = {}
    for mention in given:
        key = _TIMES[mention.trip] if mention.trip else next((it for it in unnamed if it not in found), None)
        if key and (is_asked or mention.trip or not mention.typed.bare):
            found[key] = written(mention.typed)
    return found
