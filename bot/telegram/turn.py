"""One update from one member, and the means to answer it."""

from dataclasses import dataclass
from datetime import date

import telegram

from bot.core import workdays
from bot.core.members import commute_of, save_member
from bot.core.messages.message import Keyboard, Message
from bot.core.notifications import localizer_for
from bot.core.unit_of_work import UnitOfWork
from bot.telegram.buttons import answered
from locales.localizer import Localizer
from storage.models.member import Commute, Member
from storage.people import conversations
from storage.people.communities import Community
from storage.people.conversations import Conversation


@dataclass
class Turn:
    """What a handler is given: who wrote, their open question, and the unit of work.

    A newcomer's `member` is not stored yet. `asked` is whether this turn has put or ended a question.
    `shown_back` is the member's last message, if the bot has just asked them to confirm it.
    """

    unit: UnitOfWork
    bot: telegram.Bot
    member: Member
    community: Community
    conversation: Conversation | None
    press: telegram.CallbackQuery | None
    asked: bool = False
    shown_back: str | None = None

    @property
    def say(self) -> Localizer:
        return localizer_for(self.member, self.community)

    @property
    def commute(self) -> Commute:
        return commute_of(self.member)

    @property
    def today(self) -> date:
        return workdays.today(self.community.zone, self.unit.now)

    @property
    def is_admin(self) -> bool:
        return self.member.admin or self.member.id in self.unit.settings.admins

    @property
    def is_organiser(self) -> bool:
        """Of at least one community."""
        return self.is_admin or bool(self.member.organises)

    def organises(self, community_id: str) -> bool:
        return self.is_admin or community_id in self.member.organises

    @property
    def pressed_quote(self) -> str | None:
        """What the message whose button was pressed quotes."""
        message = self.press.message if self.press else None
        if not isinstance(message, telegram.Message):
            return None
        return next(iter(message.parse_entities([telegram.MessageEntity.BLOCKQUOTE]).values()), None)

    def reply(self, message: Message) -> None:
        self.unit.send(self.member.id, message)

    def replace_buttons(self, keyboard: Keyboard = ()) -> None:
        """On the message whose button was pressed, unless that is one which is kept up to date anyway."""
        if self.press and self.press.message and not self.unit.pressed and self.press.message.is_accessible:
            self.unit.edit_buttons(self.member.id, self.press.message.message_id, keyboard)

    def mark_pressed(self) -> None:
        """Leave only the pressed button, ticked, so that the chat shows what was chosen."""
        message = self.press.message if self.press else None
        if self.press and isinstance(message, telegram.Message) and message.reply_markup:
            shown = (it for row in message.reply_markup.inline_keyboard for it in row)
            label = next((it.text for it in shown if it.callback_data == self.press.data), None)
            self.replace_buttons(answered(label) if label else ())

    def remember(self, conversation: Conversation | None) -> None:
        if conversation:
            if not self.member.version:
                self.member = save_member(self.unit, self.member)
            self.unit.write(conversations.save, self.member.id, conversation)
        elif self.conversation:
            self.unit.write(conversations.end, self.member.id)
        self.conversation, self.asked = conversation, True
