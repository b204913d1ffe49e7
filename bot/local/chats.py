"""Accounts, their chats with the bot, and the messages in them."""

import asyncio
from collections import deque
from dataclasses import dataclass, field
from itertools import count

from bot.core.messages.message import Document
from bot.local.errors import Json, bad_request, forbidden
from bot.local.keyboards import buttons_of
from bot.local.markup import FormattedText


@dataclass(slots=True)
class Account:
    """A Telegram user or bot. One who `hides_profile` cannot be linked to from a button."""

    id: int
    first_name: str
    username: str | None = None
    language: str | None = None
    is_bot: bool = False
    hides_profile: bool = False

    def to_json(self) -> Json:
        optional = {"username": self.username, "language_code": self.language}
        user = {"id": self.id, "is_bot": self.is_bot, "first_name": self.first_name}
        return user | {name: value for name, value in optional.items() if value}


@dataclass(slots=True, eq=False)
class ChatMessage:
    """A message from a user or the bot.

    `attachment` holds the Bot API's fields for whatever is not text: a photo, a pin, a contact.
    `shown` orders a chat's messages by when each was sent or last rewritten.
    """

    chat: "Chat" = field(repr=False)
    sender: Account = field(repr=False)
    date: int
    content: FormattedText = field(default_factory=FormattedText)
    attachment: Json = field(default_factory=dict)
    keyboard: list[list[Json]] = field(default_factory=list)
    picture: bytes | None = field(default=None, repr=False)
    document: Document | None = field(default=None, repr=False)
    edit_date: int | None = None
    silent: bool = False
    id: int = 0
    shown: int = 0
    reply_to: "ChatMessage | None" = field(default=None, repr=False)

    @property
    def text(self) -> str:
        """The text or the caption, as it is read."""
        return self.content.text

    @property
    def html(self) -> str:
        return self.content.source

    @property
    def buttons(self) -> list[str]:
        """The labels of the inline keyboard."""
        return [button["text"] for button in buttons_of(self.keyboard)]

    @property
    def links(self) -> list[str]:
        """Every URL, in the text and then on the buttons."""
        return [part["url"] for part in (*self.content.entities, *buttons_of(self.keyboard)) if "url" in part]

    def data_of(self, label: str) -> str:
        """The callback data of the button with this label."""
        for button in buttons_of(self.keyboard):
            if button["text"] == label and "callback_data" in button:
                return str(button["callback_data"])
        raise LookupError(f"No button {label!r} that answers the bot among {self.buttons}")

    def to_json(self) -> Json:
        text, entities = ("caption", "caption_entities") if self.attachment else ("text", "entities")
        optional = {
            text: self.text,
            entities: self.content.entities,
            "edit_date": self.edit_date,
            "reply_to_message": self.reply_to and self.reply_to.to_json(),
            "reply_markup": self.keyboard and {"inline_keyboard": self.keyboard},
        }
        return {
            "message_id": self.id,
            "from": self.sender.to_json(),
            "chat": self.chat.to_json(),
            "date": self.date,
            **self.attachment,
            **{name: value for name, value in optional.items() if value},
        }


class Chat:
    """Base of private and group chats. Keeps its last `max_messages`, or all if that is None.

    `rings` has the bot's messages that came with a sound, deleted or not. `pin_notes` has the ids of the
    service messages that tell of a pin.
    """

    def __init__(self, chat_id: int, max_messages: int | None) -> None:
        self.id = chat_id
        self.messages: deque[ChatMessage] = deque(maxlen=max_messages)
        self.reply_keyboard: list[list[Json]] = []
        self.pinned: list[ChatMessage] = []
        self.pin_notes: set[int] = set()
        self.rings: deque[ChatMessage] = deque(maxlen=max_messages)
        self._last_id = 0
        self._showings = count(1)
        self._listeners: list[asyncio.Future[ChatMessage]] = []

    def to_json(self) -> Json:
        raise NotImplementedError

    def check_bot_may_write(self) -> None:
        """Raise Telegram's error if the bot may not write here."""
        raise NotImplementedError

    def add(self, message: ChatMessage) -> ChatMessage:
        message.id = self.new_id()
        self.messages.append(message)
        if message.sender.is_bot and not message.silent:
            self.rings.append(message)
        self.mark_shown(message)
        return message

    def new_id(self) -> int:
        self._last_id += 1
        return self._last_id

    def mark_shown(self, message: ChatMessage) -> None:
        """Note that a message is new, or reads differently."""
        message.shown = next(self._showings)
        while message.sender.is_bot and self._listeners:
            if not (listener := self._listeners.pop()).done():
                listener.set_result(message)

    def remove(self, message: ChatMessage) -> None:
        self.messages.remove(message)
        self.unpin(message)

    def unpin(self, message: ChatMessage) -> None:
        self.pinned = [it for it in self.pinned if it is not message]

    def find(self, message_id: int) -> ChatMessage | None:
        return next((message for message in reversed(self.messages) if message.id == message_id), None)

    def next_from_bot(self) -> asyncio.Future[ChatMessage]:
        """A future for the next message that the bot sends or rewrites here."""
        self._listeners.append(asyncio.get_running_loop().create_future())
        return self._listeners[-1]


class PrivateChat(Chat):
    """A user's chat with the bot. `toasts` are the texts with which the bot answered button presses."""

    def __init__(self, account: Account, max_messages: int | None) -> None:
        super().__init__(account.id, max_messages)
        self.account = account
        self.toasts: deque[str] = deque(maxlen=max_messages)
        self.started = False
        self.blocked = False
        self.deleted = False
        self.refuses_voice_notes = False

    def to_json(self) -> Json:
        chat = {"id": self.id, "type": "private", "first_name": self.account.first_name}
        return chat | {"username": self.account.username} if self.account.username else chat

    def check_bot_may_write(self) -> None:
        if self.deleted:
            raise forbidden("user is deactivated")
        if self.blocked:
            raise forbidden("bot was blocked by the user")
        if not self.started:
            raise forbidden("bot can't initiate conversation with a user")


_ADMIN_RIGHTS = """
    can_be_edited is_anonymous can_manage_chat can_delete_messages can_manage_video_chats
    can_restrict_members can_promote_members can_change_info can_invite_users can_post_stories
    can_edit_stories can_delete_stories
"""
_MEMBER_RIGHTS = """
    can_send_messages can_send_audios can_send_documents can_send_photos can_send_videos
    can_send_video_notes can_send_voice_notes can_send_polls can_send_other_messages
    can_add_web_page_previews can_edit_tag can_react_to_messages can_change_info can_invite_users
    can_pin_messages can_manage_topics
"""
_FIELDS_OF_STATUS: dict[str, Json] = {
    "creator": {"is_anonymous": False},
    "administrator": dict.fromkeys(_ADMIN_RIGHTS.split(), False) | {"can_manage_chat": True},
    "member": {},
    "restricted": dict.fromkeys(_MEMBER_RIGHTS.split(), False) | {"is_member": True, "until_date": 0},
    "left": {},
    "kicked": {"until_date": 0},
}


def chat_member_json(account: Account, status: str) -> Json:
    """The Bot API's ChatMember."""
    return {"status": status, "user": account.to_json(), **_FIELDS_OF_STATUS[status]}


class GroupChat(Chat):
    """A group or supergroup. `statuses` maps a user's id to their ChatMember status.

    The admins in `anonymous` write in the group's name.
    """

    def __init__(
        self, chat_id: int, title: str, bot: Account, max_messages: int | None, kind: str = "group"
    ) -> None:
        super().__init__(chat_id, max_messages)
        self.title = title
        self.kind = kind
        self.statuses: dict[int, str] = {}
        self.anonymous: set[int] = set()
        self.migrated_to: int | None = None
        self._bot = bot

    def to_json(self) -> Json:
        return {"id": self.id, "type": self.kind, "title": self.title}

    def status_of(self, account: Account) -> str:
        return self.statuses.get(account.id, "left")

    def check_bot_may_write(self) -> None:
        if self.migrated_to is not None:
            cause = "group chat was upgraded to a supergroup chat"
            raise bad_request(cause, unavoidable=True, migrate_to_chat_id=self.migrated_to)
        if self.status_of(self._bot) == "kicked":
            raise forbidden(f"bot was kicked from the {self.kind} chat")
        if self.status_of(self._bot) == "left":
            raise forbidden(f"bot is not a member of the {self.kind} chat")
