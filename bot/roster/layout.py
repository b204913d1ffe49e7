"""The columns that one kind of table has, and which of them a heading may name."""

import re
import tomllib
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.resources import files
from itertools import product
from typing import Any, NamedTuple

from geo.addresses.text.folding import fold, fold_alphanumeric

_REMARK = re.compile(r"[(\[（].*")
# Alone, these head other things: a row count, or a tick.
_VAGUE_PARTS = ("x", "y", "no", "number")
_LONGEST_HEADING = 200
_UNUSED = "unused"


class Meaning(NamedTuple):
    """A column that a heading may name. One that is not `listed` was told from words in it."""

    column: str
    listed: bool


# Whether a column's cells, given by heading and by value, could be of that meaning.
Fits = Callable[[Meaning, str, Sequence[str]], bool]


@dataclass(frozen=True)
class Layout:
    """`section` is in headers.toml, which need not name the `unlisted` columns.

    A bare "latitude" or "postcode" belongs to the first of `places`. `guess` names a column from its cells
    alone. `remedies` say how to do without a required column.
    """

    noun: str
    section: str
    required: tuple[str, ...]
    places: tuple[str, ...]
    unlisted: tuple[str, ...] = ()
    fits: Fits = lambda *_: True
    guess: Callable[[Sequence[str]], str | None] = lambda _: None
    remedies: Mapping[str, str] = field(default_factory=dict)

    @property
    def names(self) -> list[str]:
        return list(
            dict.fromkeys([*self._columns.values(), *(it for it, _ in self._keywords if it != _UNUSED)])
        )

    def meanings(self, heading: str) -> list[Meaning]:
        """The likeliest first."""
        if len(heading) > _LONGEST_HEADING:
            return []
        spellings = (heading, _REMARK.sub("", heading))
        listed = [it for text in spellings if (it := self._columns.get(fold_alphanumeric(text)))]
        words = " ".join(fold(heading).replace("_", " ").split())
        told = [column for column, pattern in self._keywords if pattern.search(words)]
        told = [] if _UNUSED in told[:1] else [it for it in told if it != _UNUSED]
        return [*(Meaning(it, listed=True) for it in listed[:1]), *(Meaning(it, listed=False) for it in told)]

    def missing(self, columns: Collection[str]) -> list[str]:
        def has(column: str) -> bool:
            parts = {it.removeprefix(column) for it in columns if it.startswith(column)}
            return bool(parts & {"", "_street", "_postcode"}) or {"_lat", "_lon"} <= parts

        return [column for column in self.required if not has(column)]

    @cached_property
    def _keywords(self) -> list[tuple[str, re.Pattern[str]]]:
        rules = _headers().get(f"{self.section}_keywords", {})
        return [(column, re.compile(fold("|".join(patterns)))) for column, patterns in rules.items()]

    @cached_property
    def _columns(self) -> dict[str, str]:
        headers = _headers()
        listed = dict.fromkeys(self.unlisted, ()) | headers[self.section]
        names = {column: [column, *others] for column, others in listed.items()}
        for place, (part, others) in product(self.places, headers["parts"].items()):
            pairs = list(product(names[place], [part, *others]))
            spellings = [text for a, b in pairs for text in (a + b, b + a, f"{b} of {a}")]
            alone = [name for name in (part, *others) if name not in _VAGUE_PARTS and place == self.places[0]]
            names[f"{place}_{part}"] = spellings + alone
        return {fold_alphanumeric(name): column for column, spellings in names.items() for name in spellings}


@cache
def _headers() -> dict[str, Any]:
    return tomllib.loads(files("bot.roster").joinpath("headers.toml").read_text("utf-8"))
