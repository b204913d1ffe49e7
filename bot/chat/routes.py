"""Which handler takes which command or button, and who may use it."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from typing import Annotated, Any, TypeVar, get_type_hints

from pydantic import Field, TypeAdapter

from bot.refusal import RefusedError, Why
from bot.views.buttons import SEPARATOR, Verb

Handler = Callable[..., Awaitable[None]]
H = TypeVar("H", bound=Handler)


# Arguments in these ranges overflow neither a calendar nor a column.
ComingDate = Annotated[date, Field(ge=date(2000, 1, 1), le=date(3000, 1, 1))]
TelegramId = Annotated[int, Field(gt=0, lt=2**63)]


class Access(Enum):
    # Even a stranger to a closed deployment.
    ANYONE = auto()
    ADMITTED = auto()
    REGISTERED = auto()
    ADMIN = auto()


class Route:
    """A handler takes the turn, and then its arguments, which are read from text by their annotations."""

    def __init__(self, handler: Handler, access: Access) -> None:
        self.handler, self.access = handler, access
        hints = get_type_hints(handler, include_extras=True)
        self._readers: Sequence[TypeAdapter[Any]] = [
            TypeAdapter(hint) for name, hint in hints.items() if name not in ("turn", "return")
        ]

    def after_command(self, text: str) -> list[str]:
        return [text] if self._readers else []

    def of_button(self, text: str) -> list[object]:
        """A client can send any data, so none is trusted."""
        parts = text.split(SEPARATOR, len(self._readers) - 1) if self._readers else []
        try:
            return [
                reader.validate_python(part or None)
                for reader, part in zip(self._readers, parts, strict=True)
            ]
        except ValueError:
            raise RefusedError(Why.OLD_BUTTON) from None


@dataclass
class Routes:
    access: Access = Access.REGISTERED
    commands: dict[str, Route] = field(default_factory=dict)
    buttons: dict[str, Route] = field(default_factory=dict)

    def command(self, name: str, access: Access | None = None) -> Callable[[H], H]:
        return self._adding(self.commands, name, access)

    def button(self, verb: Verb, access: Access | None = None) -> Callable[[H], H]:
        return self._adding(self.buttons, verb, access)

    def _adding(self, table: dict[str, Route], key: str, access: Access | None) -> Callable[[H], H]:
        def add(handler: H) -> H:
            table[key] = Route(handler, access or self.access)
            return handler

        return add
