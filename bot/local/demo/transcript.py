"""Several phones' chats as one readable column in the terminal."""

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from bot.local.chats import ChatMessage
from bot.local.demo.chat_actions import InlineButton
from bot.local.phone import Phone

MAX_WIDTH = 100
SPEAKER_WIDTH = 13


class Transcript:
    """Prints the messages of the phones that it follows, each beside the name of its sender."""

    def __init__(self, console: Console) -> None:
        self._console = console
        self._shown: dict[Phone, int] = {}

    def follow(self, phone: Phone) -> None:
        """Show what this phone sends and gets from now on."""
        self._shown[phone] = phone.chat.messages[-1].id if phone.chat.messages else 0

    def chapter(self, title: str) -> None:
        self._console.print(Text(f"== {title} ==\n", "bold"))

    def remark(self, text: str) -> None:
        self._console.print(Text(f"{text}\n", "italic"), width=self._width)

    async def tap(self, phone: Phone, button: InlineButton) -> None:
        self._print(phone.account.first_name, Text(f"taps [{button.label}]"), "green")
        await button.press(phone)
        self.print_new_messages(phone)

    def print_new_messages(self, actor: Phone) -> None:
        """Print what is new, beginning with the phone that caused it."""
        for phone in sorted(self._shown, key=lambda phone: phone is not actor):
            name = phone.account.first_name
            for message in [it for it in phone.chat.messages if it.id > self._shown[phone]]:
                if message.sender.is_bot:
                    self._print(f"Bot > {name}", self._content(message), "cyan")
                    self._console.print()
                else:
                    self._print(name, Text(message.text), "green")
                self._shown[phone] = message.id

    @property
    def _width(self) -> int:
        return min(self._console.width, MAX_WIDTH)

    def _print(self, speaker: str, content: Text, colour: str) -> None:
        for line in content.wrap(self._console, self._width - SPEAKER_WIDTH):
            whole = Text.assemble((speaker.ljust(SPEAKER_WIDTH), f"bold {colour}"), line)
            whole.rstrip()
            self._console.print(whole)
            speaker = ""

    def _content(self, message: ChatMessage) -> Text:
        if venue := message.attachment.get("venue"):
            return Text(f"(pin: {venue['title']})", "dim")
        rows: list[str] = []
        for button in (f"[{label}]" for label in message.buttons):
            fits = rows and cell_len(f"{rows[-1]} {button}") <= self._width - SPEAKER_WIDTH
            rows.append(f"{rows.pop()} {button}" if fits else button)
        picture = [Text("(map picture)", "dim")] if message.picture else []
        return Text("\n").join([*picture, Text(message.text), *(Text(row, "blue") for row in rows)])
