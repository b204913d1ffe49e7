"""The help page and the entries of the command menu."""

from bot.core.messages.message import Message
from bot.telegram.buttons import command, keyboard
from bot.telegram.formatting import lines, paragraphs
from locales.localizer import Localizer


def menu(say: Localizer) -> dict[str, str]:
    return {
        "match": say.label("Find a car or passengers"),
        "rides": say.label("My coming rides"),
        "week": say.label("Days off and other times"),
        "profile": say.label("My commute and preferences"),
        "balance": say.label("Who owes whom"),
        "invite": say.label("Invite somebody"),
        "help": say.label("How it works"),
    }


def group_menu(say: Localizer) -> dict[str, str]:
    return {"board": say.label("Free seats and wanted rides"), "start": say.label("Join the carpool")}


def help_page(say: Localizer, *, registered: bool, admin: bool) -> Message:
    more = {
        "pause": say.label("Pause matching"),
        "resume": say.label("Resume matching"),
        "stats": say.label("What I have saved"),
        "language": say.label("Change the language"),
        "cancel": say.label("Cancel the current question"),
        "privacy": say.label("What is kept about me"),
        "export": say.label("Send me my data"),
        "delete": say.label("Erase my data"),
    }
    commands = menu(say) | more | ({"admin": say.label("The organiser’s panel")} if admin else {})
    text = paragraphs(
        say(
            "I offer you a regular car, and you say yes once. After that you only tell me when you skip a "
            "day. If someone drops out, I look for another car at once."
        ),
        say(
            "A car’s running cost and tolls are shared, and a detour is paid by whoever causes it. Nobody "
            "pays more than alone."
        ),
        say(
            "You can simply write to me: “sick tomorrow”, “10 min late”, “who drives me?”. I change nothing "
            "until you tap."
        ),
        lines(*(f"/{name} – {meaning}" for name, meaning in commands.items() if name != "help")),
    )
    return Message(text, keyboard([None if registered else command(say.label("Register"), "start")]))
