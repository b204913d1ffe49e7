"""The tokenizer. Map names and queries both go through it, so their tokens are comparable."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from geo.addresses.text.folding import fold, fold_alphanumeric, han_numerals_to_digits
from geo.addresses.text.lexicon import lexicon


class Shape(Enum):
    """The type of a token."""

    WORD = auto()
    NUMBER = auto()
    ORDINAL = auto()
    POSTCODE = auto()


class Token(NamedTuple):
    """One folded word, number or postcode.

    `separator` is what stood before it: nothing, a space, or one of , - / & #

    `width` is the count of digits as typed, since a number's text has no leading zeros.
    """

    text: str
    shape: Shape
    separator: str
    width: int = 0


_BRITISH_POSTCODE = (
    r"[a-z]{1,2}\d[a-z\d]? ?\d(?!st|nd|rd|th)[a-z]{2}|[a-z]{1,2}\d[a-z\d]? ?[04-9](?:st|nd|rd)"
)
_CANADIAN_POSTCODE = r"[a-z]\d[a-z] ?\d[a-z]\d"
_HYPHENATED_POSTCODE = r"\d{4,5}-\d{3}|\d{5}(?=-\d{4}\b)"
_TOKEN = re.compile(
    rf"\b(?P<postcode>{_BRITISH_POSTCODE}|{_CANADIAN_POSTCODE}|{_HYPHENATED_POSTCODE})(?:-\d{{4}})?\b"
    r"|(?P<number>\d+)"
    r"|(?P<word>[\u3400-\u9fff]|[^\W\d_\u3400-\u9fff]+)"
)
_SEPARATORS = (("&+@×", "&"), ("#", "#"), (",;()[]|\n、。", ","), ("/\\", "/"), ("-", "-"))
_ORDINAL_SIGN = re.compile(r"(?<=\d)\.?[ºª°]")
_NUMBER_SIGN = re.compile(r"\b[nN]\.? ?[º°]")
_HAN_NUMBER = re.compile("[一二三四五六七八九十百零〇]+(?=[段巷弄号號楼樓])")
_LAST_DIGIT_OF_SUFFIX = {"st": "1", "rd": "3"}
_SHORTEST_STEM = 3


def tokenize(text: str) -> list[Token]:
    """Split text into folded tokens. Each Chinese character is a word of its own."""
    text = _NUMBER_SIGN.sub("no ", _ORDINAL_SIGN.sub("th ", text))
    text = fold(text.replace("½", " 1/2").replace("之", "-"))
    text = _HAN_NUMBER.sub(lambda found: han_numerals_to_digits(found[0]), text)
    tokens: list[Token] = []
    end = 0
    for found in _TOKEN.finditer(text):
        separator, end = (
            _separator(text[end : found.start()]) if tokens or "#" in text[:1] else ",",
            found.end(),
        )
        if found["postcode"]:
            tokens.append(Token(fold_alphanumeric(found["postcode"]), Shape.POSTCODE, separator))
        elif found["number"]:
            tokens.append(Token(str(int(found["number"])), Shape.NUMBER, separator, len(found["number"])))
        elif tokens and _is_ordinal(tokens[-1], found["word"], separator):
            tokens[-1] = tokens[-1]._replace(shape=Shape.ORDINAL)
        else:
            tokens.extend(_split_ending(found["word"], separator))
    return tokens


def words_of(name: str) -> tuple[str, ...]:
    """The text of each token of a name."""
    return tuple(token.text for token in tokenize(name))


def without_flat(tokens: Sequence[Token]) -> list[Token]:
    """The tokens without "flat 2b", "#4" or "3rd floor", since a car stops at the building's door."""
    kept: list[Token] = []
    position = 0
    while position < len(tokens):
        end = _end_of_flat(tokens, position)
        if end == position:
            kept.append(tokens[position])
            end += 1
        elif end < len(tokens):
            kept.append(tokens[end]._replace(separator=","))
            end += 1
        position = end
    return kept if len(kept) == len(tokens) else without_flat(kept)


def without_position(tokens: Sequence[Token]) -> list[Token]:
    """The tokens without a last "in front" or "north-east side", as follows a Chinese number or corner."""
    end = len(tokens)
    while end and tokens[end - 1].text in lexicon().position_words:
        end -= 1
    signs = lexicon().number_signs | lexicon().lane_signs
    is_said_of_an_address = len(tokens) - end > 1 or (end and tokens[end - 1].text in signs)
    return list(tokens[:end] if end and is_said_of_an_address else tokens)


def _end_of_flat(tokens: Sequence[Token], start: int) -> int:
    first, second = tokens[start], tokens[start + 1] if start + 1 < len(tokens) else None
    if first.separator == "#" and any(token.shape is Shape.NUMBER for token in tokens[:start]):
        return _end_of_unspaced(tokens, start)
    if second is None or second.separator == ",":
        return start
    if first.text in lexicon().flat_before and (_is_numeric(second) or len(second.text) == 1):
        return _end_of_unspaced(tokens, start + 1)
    third = tokens[start + 2] if start + 2 < len(tokens) else None
    takes_its_own_number = second.text in lexicon().flat_before and third and _is_numeric(third)
    if _is_numeric(first) and second.text in lexicon().flat_after:
        return start + 2 if first.shape is Shape.ORDINAL or not takes_its_own_number else start
    return start


def _end_of_unspaced(tokens: Sequence[Token], start: int) -> int:
    end = start + 1
    while end < len(tokens) and tokens[end].separator == "" and len(tokens[end].text) <= 3:
        end += 1
    return end


def _is_numeric(token: Token) -> bool:
    return token.shape in (Shape.NUMBER, Shape.ORDINAL)


def _separator(between: str) -> str:
    if between in ("", " "):
        return between
    return next(
        (separator for signs, separator in _SEPARATORS if any(sign in between for sign in signs)), " "
    )


def _is_ordinal(number: Token, suffix: str, separator: str) -> bool:
    if (
        number.shape is not Shape.NUMBER
        or separator not in ("", "-")
        or suffix not in lexicon().ordinal_suffixes
    ):
        return False
    # 221ST is an ordinal, but 217ST is 217 Street.
    return number.text.endswith(_LAST_DIGIT_OF_SUFFIX.get(suffix, ""))


def _split_ending(word: str, separator: str) -> Iterator[Token]:
    """Split a street type off the end of a word: Hauptstraße becomes Haupt Straße."""
    if word.endswith(lexicon().endings):
        ending = max((ending for ending in lexicon().endings if word.endswith(ending)), key=len)
        if len(word) - len(ending) >= _SHORTEST_STEM:
            yield Token(word.removesuffix(ending), Shape.WORD, separator)
            word, separator = ending, ""
    yield Token(word, Shape.WORD, separator)
