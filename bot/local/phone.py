"""Simulates one user's Telegram app, in its private chat with the bot."""

import asyncio
import re

from bot.local import markup
from bot.local.chats import Account, Chat, ChatMessage, PrivateChat, chat_member_json
from bot.local.errors import Json
from bot.local.keyboards import buttons_of
from bot.local.state import ServerState


def push_status_update(
    state: ServerState, chat: Chat, by: Account, account: Account, old: str, new: str
) -> None:
    """Tell the bot that `account`, perhaps its own, has a new status in `chat`."""
    change = {
        "chat": chat.to_json(),
        "from": by.to_json(),
        "date": state.now,
        "old_chat_member": chat_member_json(account, old),
        "new_chat_member": chat_member_json(account, new),
    }
    state.updates.push("my_chat_member" if account is state.bot else "chat_member", change, chat.id)


class Phone:
    """Sends messages and taps buttons as one user, and reads what the bot has sent them.

    Every action returns once the server's `settle` hook has, so the bot's reply is there to be read.
    """

    def __init__(self, state: ServerState, chat: PrivateChat) -> None:
        self.chat = chat
        self.account = chat.account
        self.id = chat.id
        self._state = state

    def __repr__(self) -> str:
        return f"Phone({self.id}, {self.account.first_name!r})"

    @property
    def messages(self) -> list[ChatMessage]:
        """What the bot has sent, oldest first."""
        return [message for message in self.chat.messages if message.sender.is_bot]

    @property
    def last_message(self) -> ChatMessage:
        """The one that the bot last sent or rewrote."""
        if not (messages := self.messages):
            raise LookupError(f"The bot has sent nothing to {self}")
        return max(messages, key=lambda message: message.shown)

    @property
    def rings(self) -> list[ChatMessage]:
        """The bot's messages that came with a sound, even if they have since been deleted."""
        return list(self.chat.rings)

    @property
    def pinned(self) -> list[ChatMessage]:
        return list(self.chat.pinned)

    @property
    def toasts(self) -> list[str]:
        return list(self.chat.toasts)

    @property
    def keys(self) -> list[str]:
        """The labels of the keyboard that the bot has put in place of the phone's own."""
        return [key["text"] for key in buttons_of(self.chat.reply_keyboard)]

    @property
    def menu(self) -> dict[str, str]:
        """Commands and their descriptions, from the narrowest scope and language that the bot has set."""
        for scope in (str(self.id), "all_private_chats", "default"):
            for language in ((self.account.language or "")[:2], ""):
                if commands := self._state.menus.get((scope, language)):
                    return {command["command"]: command["description"] for command in commands}
        return {}

    async def wait_for(self, text: str = "", *, after: int = 0, seconds: float = 10) -> ChatMessage:
        """The first message after the id `after` that holds `text`; for a bot in another process."""
        async with asyncio.timeout(seconds):
            while True:
                for message in self.messages:
                    if message.id > after and text in message.text:
                        return message
                await self.chat.next_from_bot()

    async def send(self, text: str, *, reply_to: ChatMessage | None = None) -> ChatMessage:
        return await self._post(markup.plain(text), {}, reply_to)

    async def open_link(self, url: str) -> ChatMessage:
        """Follow a `https://t.me/<bot>?start=<payload>` link and press Start."""
        link = re.fullmatch(rf"https://t\.me/{self._state.bot.username}\?start=([A-Za-z0-9_-]{{1,64}})", url)
        if not link:
            raise ValueError(f"Telegram would not pass the payload of {url} to this bot")
        return await self.send(f"/start {link[1]}")

    async def send_location(self, lat: float, lon: float, *, live: bool = False) -> ChatMessage:
        location = {"latitude": float(lat), "longitude": float(lon)}
        return await self._attach(location=location | {"live_period": 900} if live else location)

    async def move(self, message: ChatMessage, lat: float, lon: float, *, sharing: bool = True) -> None:
        """Update a live location of one's own. The last update, when sharing stops, has no period."""
        location = {"latitude": float(lat), "longitude": float(lon)}
        message.attachment["location"] = location | {"live_period": 900} if sharing else location
        await self.edit(message=message)

    async def send_venue(self, lat: float, lon: float, title: str, address: str = "") -> ChatMessage:
        location = {"latitude": float(lat), "longitude": float(lon)}
        return await self._attach(
            location=location, venue={"location": location, "title": title, "address": address}
        )

    async def send_contact(self, number: str = "+447700900123", *, own: bool = True) -> ChatMessage:
        owner = (
            {"first_name": self.account.first_name, "user_id": self.id} if own else {"first_name": "A friend"}
        )
        return await self._attach(contact={"phone_number": number, **owner})

    async def send_sticker(self) -> ChatMessage:
        return await self._attach(
            sticker=self._new_image() | {"type": "regular", "is_animated": False, "is_video": False}
        )

    async def send_photo(self, caption: str = "", *, reply_to: ChatMessage | None = None) -> ChatMessage:
        image = self._new_image()
        attachment = self._state.received_files[image["file_id"]] = {"photo": [image]}
        return await self._post(markup.plain(caption), attachment, reply_to)

    async def send_voice(self, *, reply_to: ChatMessage | None = None) -> ChatMessage:
        file_id = f"voice{next(self._state.id_counter)}"
        attachment = {"voice": {"file_id": file_id, "file_unique_id": file_id, "duration": 3}}
        self._state.received_files[file_id] = attachment
        return await self._post(markup.FormattedText(), attachment, reply_to)

    async def send_document(self, name: str, content: bytes) -> ChatMessage:
        file_id = f"document{next(self._state.id_counter)}"
        self._state.downloads[file_id] = content
        described = {
            "file_id": file_id,
            "file_unique_id": file_id,
            "file_name": name,
            "file_size": len(content),
        }
        return await self._attach(document=described)

    async def edit(self, text: str | None = None, message: ChatMessage | None = None) -> None:
        """Edit one's own message, by default the last. Without `text` it repeats, as a live pin does."""
        message = message or next(sent for sent in reversed(self.chat.messages) if not sent.sender.is_bot)
        message.content = message.content if text is None else markup.plain(text)
        message.edit_date = self._state.now
        await self._push_update("edited_message", message.to_json())

    async def tap(self, label: str, message: ChatMessage | None = None) -> None:
        """Tap a button of `message`, or else of the newest message that has it, or else a key.

        Part of a label will do, if no button of that message has all of it and only one has the part.
        """
        for shown in [message] if message else reversed(self.messages):
            if button := _match_label(label, shown.buttons):
                return await self.press(shown.data_of(button), shown)
            if message is None and (key := _match_label(label, self.keys)):
                await self.send(key)
                return None
        shown = message or self.last_message
        raise LookupError(f"{self} has no button {label!r}; it shows {shown.text!r} with {shown.buttons}")

    async def press(
        self, data: str, message: ChatMessage | None = None, *, inaccessible: bool = False
    ) -> None:
        """Send any callback data, as an altered client can. It comes from `message`, or the last."""
        query = {
            "id": self._state.open_callback_query(self.chat),
            "from": self.account.to_json(),
            "chat_instance": str(self.id),
            "data": data,
        }
        source = message or next(reversed(self.messages), None)
        if source and not inaccessible:
            query["message"] = source.to_json()
        else:
            query["message"] = {
                "chat": self.chat.to_json(),
                "message_id": source.id if source else 1,
                "date": 0,
            }
        self.chat.started = True
        await self._push_update("callback_query", query)

    async def block(self, *, silently: bool = False) -> None:
        """Block the bot. If `silently`, it finds out only when it next writes."""
        self.chat.blocked = True
        if not silently:
            push_status_update(self._state, self.chat, self.account, self._state.bot, "member", "kicked")
            await self._state.settle()

    async def set_auto_delete(self) -> None:
        """One of the settings that make a service message."""
        await self._attach(message_auto_delete_timer_changed={"message_auto_delete_time": 86_400})

    async def unblock(self) -> None:
        self.chat.blocked = False
        push_status_update(self._state, self.chat, self.account, self._state.bot, "kicked", "member")
        await self._state.settle()

    def delete(self, message: ChatMessage) -> None:
        """Delete a message, of which Telegram tells the bot nothing."""
        self.chat.remove(message)

    def delete_account(self) -> None:
        """Delete the account, for which Telegram sends no update."""
        self.chat.deleted = True

    async def _attach(self, **attachment: Json) -> ChatMessage:
        return await self._post(markup.FormattedText(), attachment)

    async def _post(
        self, content: markup.FormattedText, attachment: Json, reply_to: ChatMessage | None = None
    ) -> ChatMessage:
        self.chat.started = True
        message = self.chat.add(
            ChatMessage(self.chat, self.account, self._state.now, content, attachment, reply_to=reply_to)
        )
        await self._push_update("message", message.to_json())
        return message

    async def _push_update(self, kind: str, content: Json) -> None:
        self._state.updates.push(kind, content, self.id)
        await self._state.settle()

    def _new_image(self) -> Json:
        file_id = f"image{next(self._state.id_counter)}"
        return {"file_id": file_id, "file_unique_id": file_id, "width": 512, "height": 512}


def _match_label(wanted: str, labels: list[str]) -> str | None:
    partial = [label for label in labels if wanted in label]
    return wanted if wanted in labels else partial[0] if len(partial) == 1 else None
