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
        self._texts: dict[ChatMessage, str] = {}

    def follow(self, *phones: Phone) -> None:
        """From now on show what these phones send and get, and no others."""
        self._shown = {it: max((message.shown for message in it.chat.messages), default=0) for it in phones}
        self._texts = {message: message.text for it in phones for message in it.chat.messages}

    def chapter(self, title: str) -> None:
        self._console.print(Text(f"== {title} ==\n", "bold"))

    def remark(self, text: str) -> None:
        self._console.print(Text(f"{text}\n", "italic"), width=self._width)

    async def tap(self, phone: Phone, button: InlineButton) -> None:
        self._print(phone.account.first_name, Text(f"taps [{button.label}]"), "green")
        await button.press(phone)
        self.print_new_messages(phone)

    def print_new_messages(self, actor: Phone, *, is_reply: bool = True) -> None:
        """Print what is new, beginning with the phone that caused it."""
        for phone in sorted(self._shown, key=lambda phone: phone is not actor):
            name = phone.account.first_name
            fresh = (it for it in phone.chat.messages if it.shown > self._shown[phone])
            for message in sorted(fresh, key=lambda it: it.shown):
                if not message.sender.is_bot:
                    self._print(name, Text(message.text or "(shares a live location)"), "green")
                elif content := (
                    self._edit(message)
                    if message in self._texts
                    else self._content(message, is_reply=phone is actor and is_reply)
                ):
                    self._print(f"Bot > {name}", content, "cyan")
                    self._console.print()
                self._shown[phone], self._texts[message] = message.shown, message.text

    @property
    def _width(self) -> int:
        return min(self._console.width, MAX_WIDTH)

    def _print(self, speaker: str, content: Text, colour: str) -> None:
        for line in content.wrap(self._console, self._width - SPEAKER_WIDTH):
            whole = Text.assemble((speaker.ljust(SPEAKER_WIDTH), f"bold {colour}"), line)
            whole.rstrip()
            self._console.print(whole)
            speaker = ""

    def _edit(self, message: ChatMessage) -> Text | None:
        """Only the lines that are new."""
        known = self._texts[message].splitlines()
        rows = [Text(it) for it in message.text.splitlines() if it and it not in known]
        return Text("\n").join([Text("(edited, with no sound)", "dim"), *rows]) if rows else None

    def _content(self, message: ChatMessage, *, is_reply: bool) -> Text:
        if venue := message.attachment.get("venue"):
            return Text(f"(pin: {venue['title']})", "dim")
        if "location" in message.attachment:
            return Text("(the car, moving on a map)", "dim")
        rows: list[str] = []
        for button in (f"[{label}]" for label in message.buttons):
            fits = rows and cell_len(f"{rows[-1]} {button}") <= self._width - SPEAKER_WIDTH
            rows.append(f"{rows.pop()} {button}" if fits else button)
        notes = ["(no sound)"] * (message.silent and not is_reply) + ["(map picture)"] * bool(message.picture)
        picture = [Text(" ".join(notes), "dim")] if notes else []
        return Text("\n").join([*picture, Text(message.text), *(Text(row, "blue") for row in rows)])
