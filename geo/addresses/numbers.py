"""House numbers: 12, 12a, 12-14, 221-11, 13/12 с1 and 226 1/2. They match exactly or not at all."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from anyascii import anyascii

from geo.addresses.folding import is_han
from geo.addresses.lexicon import lexicon
from geo.addresses.tokens import Shape, Token, tokenize

_MOST_DIGITS = 5
_LIST_SEPARATOR = re.compile(r"\s*[;,&]\s*(?=\d)")


class HouseNumber(NamedTuple):
    """`second` follows a hyphen or a slash; `suffix` holds letters and building parts, such as "ak2"."""

    first: int
    second: int | None = None
    suffix: str = ""
    written: str = ""


def read_number(tokens: Sequence[Token], start: int) -> tuple[HouseNumber, int] | None:
    """The house number that begins at `start`, and where it ends."""
    position = start + (start < len(tokens) and tokens[start].text in lexicon().number_signs)
    if not _is_number(tokens, position):
        return None
    begin, first, second = position, int(tokens[position].text), None
    position += 1
    if _is_number(tokens, position) and tokens[position].gap in "-/" and not _is_half(tokens, position):
        second = int(tokens[position].text)
        position += 1
    suffix = ""
    while part := _read_suffix(tokens, position, first_part=not suffix):
        suffix, position = suffix + part[0], part[1]
    written = "".join(token.gap + token.text.zfill(token.width) for token in tokens[begin:position])[
        len(tokens[begin].gap) :
    ]
    if position < len(tokens) and is_han(sign := tokens[position].text) and sign in lexicon().number_signs:
        position += 1
    return HouseNumber(first, second, suffix, written), position


@lru_cache(maxsize=1 << 14)
def parse_number(written: str) -> HouseNumber | None:
    """The number of a mapped house, even behind a word, as in "Unit 61"."""
    tokens = tokenize(written)
    return next((found[0] for start in range(len(tokens)) if (found := read_number(tokens, start))), None)


def split_numbers(written: str) -> list[str]:
    """A building tagged "42; 44" has two addresses."""
    return _LIST_SEPARATOR.split(written.strip())


def _is_number(tokens: Sequence[Token], position: int) -> bool:
    if position >= len(tokens):
        return False
    return tokens[position].shape is Shape.NUMBER and len(tokens[position].text) <= _MOST_DIGITS


def _is_half(tokens: Sequence[Token], position: int) -> bool:
    following = tokens[position : position + 2]
    return [token.text for token in following] == ["1", "2"] and following[1].gap == "/"


def _read_suffix(tokens: Sequence[Token], position: int, *, first_part: bool) -> tuple[str, int] | None:
    if position >= len(tokens):
        return None
    word, gap = tokens[position].text, tokens[position].gap
    if _is_half(tokens, position):
        return "½", position + 2
    if _is_number(tokens, position + 1) and tokens[position + 1].gap != ",":
        parts, count = lexicon().building_parts, tokens[position + 1].text
        if word in parts:
            return parts[word] + count, position + 2
        if first_part and gap == "" and word[1:] in parts:
            return _latin(word[0]) + parts[word[1:]] + count, position + 2
    is_letter = len(word) == 1 and word.isalpha() and not is_han(word)
    if first_part and gap != "," and (is_letter or word in lexicon().number_suffixes):
        return _latin(word), position + 1
    return None


def _latin(letters: str) -> str:
    return anyascii(letters).lower()
