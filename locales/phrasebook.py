"""Loads a language's words and example phrases, from which typed messages are understood."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from locales.catalogues import FOLDER

PHRASES = FOLDER / "phrases"
UNDERSTOOD = tuple(sorted(path.name.partition(".")[0] for path in PHRASES.glob("*.words.toml")))

Lists = Mapping[str, list[str]]


@dataclass(frozen=True)
class Phrasebook:
    """The tables of `<language>.words.toml`, which `en.words.toml` explains, and the examples by intent."""

    language: str
    letters: dict[str, str]
    spellings: Lists
    numbers: Lists
    grammar: Lists
    concepts: Lists
    examples: Lists


@cache
def phrasebook(language: str) -> Phrasebook:
    words = _read(f"{language}.words.toml")
    tables = (
        {name: [it.strip() for it in text.split("|")] for name, text in words[table].items()}
        for table in ("spellings", "numbers", "grammar", "concepts")
    )
    spellings, numbers, grammar, concepts = tables
    letters = dict(words.get("letters", "").split())
    examples = {name: text.strip().splitlines() for name, text in _read(f"{language}.examples.toml").items()}
    return Phrasebook(language, letters, spellings, numbers, grammar, concepts, examples)


def _read(name: str) -> dict[str, Any]:
    with (PHRASES / name).open("rb") as file:
        return tomllib.load(file)
