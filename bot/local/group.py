"""Simulates what people do in a Telegram group."""

from bot.local import markup
from bot.local.chats import Account, ChatMessage, GroupChat
from bot.local.errors import Json
from bot.local.phone import Phone, push_status_update
from bot.local.state import ServerState

SUPERGROUP_IDS_FROM = -1_000_000_000_000
ANONYMOUS_ADMIN = Account(1_087_968_824, "Group", "GroupAnonymousBot", is_bot=True)


class Group:
    """A group's actions. Each sends the bot the updates that Telegram would, and waits for `settle`."""

    def __init__(self, state: ServerState, chat: GroupChat, owner: Phone) -> None:
        self.chat = chat
        self._state = state
        self._owner = owner

    @property
    def id(self) -> int:
        return self.chat.id

    @property
    def messages(self) -> list[ChatMessage]:
        """What the bot has sent, oldest first."""
        return [message for message in self.chat.messages if message.sender is self._state.bot]

    @property
    def menu(self) -> dict[str, str]:
        """Commands and their descriptions, as a phone in English shows them here."""
        menus = self._state.menus
        commands = menus.get(("all_group_chats", "")) or menus.get(("default", ""), [])
        return {command["command"]: command["description"] for command in commands}

    async def add_bot(self, *, admin: bool = True, by: Phone | None = None) -> None:
        await self._set_status(by or self._owner, self._state.bot, "administrator" if admin else "member")

    async def remove_bot(self) -> None:
        await self._set_status(self._owner, self._state.bot, "kicked")

    async def join(self, phone: Phone, status: str = "member") -> None:
        await self._set_status(phone, phone.account, status)

    async def leave(self, phone: Phone) -> None:
        """A bot that is no admin gets only the service message."""
        self._service_message(self.chat, {"left_chat_member": phone.account.to_json()}, phone.account)
        await self._set_status(phone, phone.account, "left")

    async def send(self, phone: Phone, text: str) -> None:
        """Post a message. A bot that is no admin receives only commands, and none that names another bot."""
        message = self.chat.add(ChatMessage(self.chat, phone.account, self._state.now, markup.plain(text)))
        addressee = text.partition(" ")[0].partition("@")[2]
        is_own_command = text.startswith("/") and addressee in ("", self._state.bot.username)
        if self._bot_status == "administrator" or (self._bot_status == "member" and is_own_command):
            as_group = {"from": ANONYMOUS_ADMIN.to_json(), "sender_chat": self.chat.to_json()}
            sent = message.to_json() | (as_group if phone.id in self.chat.anonymous else {})
            self._state.updates.push("message", sent, self.id)
        await self._state.settle()

    async def migrate(self, *, silently: bool = False, status_first: bool = False) -> None:
        """Become a supergroup with a new id. If `silently`, the bot finds out only by an error.

        The bot also hears that it has joined the new chat, before or after the two service messages.
        """
        old, bot = self.chat, self._state.bot
        self.chat = GroupChat(
            SUPERGROUP_IDS_FROM + old.id, old.title, bot, self._state.max_messages, "supergroup"
        )
        self.chat.statuses, self.chat.anonymous, old.migrated_to = old.statuses, old.anonymous, self.id
        self._state.chats[self.id] = self.chat

        def tell_of_joining() -> None:
            push_status_update(self._state, self.chat, self._owner.account, bot, "left", self._bot_status)

        def tell_of_upgrade() -> None:
            self._service_message(old, {"migrate_to_chat_id": self.id}, self._owner.account)
            self._service_message(self.chat, {"migrate_from_chat_id": old.id}, ANONYMOUS_ADMIN)

        for tell in () if silently else (tell_of_upgrade, tell_of_joining)[:: -1 if status_first else 1]:
            tell()
            await self._state.settle()

    @property
    def _bot_status(self) -> str:
        return self.chat.status_of(self._state.bot)

    async def _set_status(self, by: Phone, account: Account, status: str) -> None:
        old, self.chat.statuses[account.id] = self.chat.status_of(account), status
        if account is self._state.bot or self._bot_status == "administrator":
            push_status_update(self._state, self.chat, by.account, account, old, status)
        await self._state.settle()

    def _service_message(self, chat: GroupChat, event: Json, by: Account) -> None:
        message = chat.add(ChatMessage(chat, by, self._state.now, attachment=event))
        if self._bot_status in ("administrator", "member"):
            self._state.updates.push("message", message.to_json(), chat.id)
