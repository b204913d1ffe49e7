"""The local Telegram's data, shared by the Bot API methods and the simulated users."""

from collections.abc import Awaitable, Callable
from itertools import count
from typing import NamedTuple

from bot.core.clock import Clock
from bot.local.chats import Account, Chat, ChatMessage, PrivateChat
from bot.local.errors import Json, bad_request
from bot.local.rate_limits import RateLimits
from bot.local.updates import UpdateQueue
from bot.local.webhook import Webhook

MESSAGES_KEPT_WITHOUT_HISTORY = 3
ANSWER_WITHIN_SECONDS = 15


class _CallbackQuery(NamedTuple):
    chat: PrivateChat
    pressed_at: float


async def _do_not_wait() -> None:
    """The default of `ServerState.settle`."""


class ServerState:
    """The bot's account, its chats, its pending updates and its command menus.

    Four attributes are for the caller to set. `settle` is awaited after each action of a user, and should
    return once the bot has dealt with it. `on_message` is called with each message that the bot sends,
    and `on_edit` with each that it changes. `rates` turns rate limits on.
    """

    def __init__(self, clock: Clock, *, history: bool) -> None:
        self.clock = clock
        self.history = history
        self.max_messages = None if history else MESSAGES_KEPT_WITHOUT_HISTORY
        self.bot = Account(7_000_000_001, "Carpool", "local_carpool_bot", is_bot=True)
        self.chats: dict[int, Chat] = {}
        self.updates = UpdateQueue(clock)
        self.webhook = Webhook(self.updates, clock)
        self.menus: dict[tuple[str, str], list[Json]] = {}
        self.menu_changes: list[int] = []
        # The attachments of users' photos and voice notes, by file id.
        self.received_files: dict[str, Json] = {}
        self.downloads: dict[str, bytes] = {}
        self.rates: RateLimits | None = None
        self.settle: Callable[[], Awaitable[object]] = _do_not_wait
        self.on_message: Callable[[ChatMessage], object] | None = None
        self.on_edit: Callable[[ChatMessage], object] | None = None
        self.id_counter = count(1)
        self._callback_queries: dict[str, _CallbackQuery] = {}

    @property
    def now(self) -> int:
        """The clock's time in Unix seconds."""
        return int(self.clock.now().timestamp())

    def chat(self, chat_id: int | None) -> Chat:
        if chat_id is None or chat_id not in self.chats:
            raise bad_request("chat not found")
        return self.chats[chat_id]

    def account(self, user_id: int) -> Account | None:
        chat = self.chats.get(user_id)
        if isinstance(chat, PrivateChat):
            return chat.account
        return self.bot if user_id == self.bot.id else None

    def open_callback_query(self, chat: PrivateChat) -> str:
        """Record a button press, and return the id of its callback query."""
        self._expire_callback_queries()
        query_id = str(next(self.id_counter))
        self._callback_queries[query_id] = _CallbackQuery(chat, self.now)
        return query_id

    def close_callback_query(self, query_id: str) -> PrivateChat:
        """Mark a callback query as answered, which can happen once, and return its chat."""
        self._expire_callback_queries()
        if query_id not in self._callback_queries:
            cause = "query is too old and response timeout expired or query ID is invalid"
            raise bad_request(cause, unavoidable=True)
        return self._callback_queries.pop(query_id).chat

    def _expire_callback_queries(self) -> None:
        too_old = self.now - ANSWER_WITHIN_SECONDS
        while (
            self._callback_queries
            and self._callback_queries[oldest := next(iter(self._callback_queries))].pressed_at < too_old
        ):
            del self._callback_queries[oldest]
