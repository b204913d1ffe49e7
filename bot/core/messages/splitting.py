"""Cuts a message into parts that Telegram accepts, each of them well-formed HTML."""

import html
import re
from dataclasses import replace

from bot.core.messages.message import Message

TEXT_LIMIT = 4096
CAPTION_LIMIT = 1024
ENTITY_LIMIT = 100

_TAG = re.compile(r"<[^<>]*>")
_TOKEN = re.compile(r"<[^<>]*>|&#?\w{1,8};|.", re.DOTALL)


def split_message(message: Message) -> list[Message]:
    """Attachments come first, and the keyboard and the sound stay with the last of the text."""
    parts = []
    if message.picture and message.document:
        parts.append(Message("", picture=message.picture, silent=True))
        message = replace(message, picture=None)
    if message.picture or message.document or message.media:
        if fits_caption(message.text):
            return [*parts, message]
        parts.append(replace(message, text="", buttons=(), contact_keyboard=None, silent=True))
    *earlier, last = split_text(message.text)
    parts += [Message(text, silent=True) for text in earlier]
    return [*parts, replace(message, text=last, picture=None, document=None, media=None)]


def fits_caption(text: str) -> bool:
    return _fits(text, CAPTION_LIMIT)


def as_one_part(message: Message) -> Message:
    """For a message that will be edited, and so cannot be split: it loses its picture, and then its end."""
    if fits_caption(message.text):
        return message
    return replace(message, text=split_text(message.text)[0], picture=None)


def split_text(text: str, limit: int = TEXT_LIMIT) -> list[str]:
    """Break at a paragraph if possible, else at a line, else at a word. Open tags close and reopen."""
    pieces = []
    while not _fits(text, limit):
        tokens = _TOKEN.findall(text)
        cut = _best_cut(tokens, limit)
        opened = _open_tags(tokens[:cut])
        closing = "".join(f"</{tag[1:-1].split()[0]}>" for tag in reversed(opened))
        pieces.append("".join(tokens[:cut]) + closing)
        text = "".join(opened + tokens[cut:])
    # Telegram refuses a message of nothing but space.
    return [piece for piece in (*pieces, text) if plain(piece).strip()] or [text]


def plain(text: str) -> str:
    """What the reader sees."""
    return html.unescape(_TAG.sub("", text))


def _fits(text: str, limit: int) -> bool:
    return _length(text) <= limit and text.count("</") <= ENTITY_LIMIT


def _length(text: str) -> int:
    """In UTF-16 units, the stricter of the ways Telegram counts."""
    return len(plain(text).encode("utf-16-le", "surrogatepass")) // 2


def _best_cut(tokens: list[str], limit: int) -> int:
    length = entities = end = 0
    for token in tokens:
        length += _length(token)
        entities += _opens(token)
        if length > limit or entities > ENTITY_LIMIT:
            break
        end += 1
    for separator in (["\n", "\n"], ["\n"], [" "]):
        for cut in range(end, max(end // 2, 1), -1):
            if tokens[cut - len(separator) : cut] == separator:
                return cut
    return end


def _opens(token: str) -> bool:
    return len(token) > 2 and token[0] == "<" and token[1].isalpha()


def _open_tags(tokens: list[str]) -> list[str]:
    opened: list[str] = []
    for token in tokens:
        if _opens(token):
            opened.append(token)
        elif token.startswith("</") and opened:
            opened.pop()
    return opened
