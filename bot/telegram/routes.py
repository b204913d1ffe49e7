"""Tables of which handler takes which command or button, and the parsing of their arguments.

They replace python-telegram-bot's handlers, because ours need the turn's unit of work, and the same access
check for a command, a button and a form.
"""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from typing import Annotated, Any, TypeVar, get_type_hints

from pydantic import Field, TypeAdapter

from bot.core.errors import Refusal, RefusedError
from bot.telegram.access import Access
from bot.telegram.buttons import SEPARATOR, Verb
from bot.telegram.forms.question import Form, SentFile, UserInput
from bot.telegram.turn import Turn

Handler = Callable[..., Awaitable[None]]
H = TypeVar("H", bound=Handler)


# Arguments in these ranges overflow neither a calendar nor a column.
ComingDate = Annotated[date, Field(ge=date(2000, 1, 1), le=date(3000, 1, 1))]
TelegramId = Annotated[int, Field(gt=0, lt=2**63)]


class Interruption(Enum):
    """Why a message may be something other than the answer to the open question."""

    NO_QUESTION = auto()
    # The member did not open the question, and may not have seen it.
    UNASKED = auto()
    NO_ANSWER = auto()
    # Only a reply to another message takes precedence.
    UNLIKELY = auto()


# Takes a registered member's message that is no command, and returns whether it has dealt with it.
MessageHandler = Callable[[Turn, UserInput, Interruption], Awaitable[bool]]
DocumentHandler = Callable[[Turn, SentFile], Awaitable[None]]


class Route:
    """A handler takes the turn, and then its arguments, which are read from text by their annotations."""

    def __init__(self, handler: Handler, access: Access) -> None:
        self.handler, self.access = handler, access
        hints = get_type_hints(handler, include_extras=True)
        self._names = [name for name in hints if name not in ("turn", "return")]
        self._adapters: Sequence[TypeAdapter[Any]] = [TypeAdapter(hints[name]) for name in self._names]

    def community_in(self, arguments: Sequence[object]) -> str | None:
        """An organiser's access is checked against the argument that is called `community_id`."""
        return next(
            (str(it) for name, it in zip(self._names, arguments, strict=True) if name == "community_id"), None
        )

    def command_arguments(self, text: str) -> list[str]:
        return [text] if self._adapters else []

    def button_arguments(self, text: str) -> list[object]:
        """A client can send any data, so none is trusted."""
        parts = text.split(SEPARATOR, len(self._adapters) - 1) if self._adapters else []
        try:
            return [
                adapter.validate_python(part or None)
                for adapter, part in zip(self._adapters, parts, strict=True)
            ]
        except ValueError:
            raise RefusedError(Refusal.OLD_BUTTON) from None


@dataclass
class Routes:
    """The commands, buttons and forms of one module. `access` is the default for its commands and buttons."""

    access: Access = Access.REGISTERED
    commands: dict[str, Route] = field(default_factory=dict)
    buttons: dict[str, Route] = field(default_factory=dict)
    links: dict[str, Route] = field(default_factory=dict)
    forms: dict[str, Form] = field(default_factory=dict)

    def command(self, name: str, access: Access | None = None) -> Callable[[H], H]:
        return self._decorator(self.commands, name, access)

    def button(self, verb: Verb, access: Access | None = None) -> Callable[[H], H]:
        return self._decorator(self.buttons, verb, access)

    def link(self, prefix: str) -> Callable[[H], H]:
        """For a link that starts the bot with a code that begins so. Anybody may open one."""
        return self._decorator(self.links, prefix, Access.ANYONE)

    def add_forms(self, *forms: Form) -> None:
        self.forms |= {form.name: form for form in forms}

    def _decorator(self, table: dict[str, Route], key: str, access: Access | None) -> Callable[[H], H]:
        def add(handler: H) -> H:
            table[key] = Route(handler, access or self.access)
            return handler

        return add
