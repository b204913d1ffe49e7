"""What is kept about a member, and taking it out or away."""

from datetime import datetime

from bot.core.messages.message import Document, Message
from bot.telegram.buttons import Verb, button, command, keyboard
from bot.telegram.formatting import bold, lines, paragraphs
from locales.localizer import Localizer


def privacy(say: Localizer, retention_days: int, outside_geocoder: str | None) -> Message:
    kept = lines(
        bold(say("What I keep")),
        say(
            "Until you delete them: your Telegram id, name, places, schedule, preferences, any contact "
            "details and car that you gave, your opinions of companions, balances and totals."
        ),
        say.plural("For {n} day: rides and reports.", "For {n} days: rides and reports.", retention_days),
        say(
            "Your taps on the road: until an hour and a half after the trip. Then only sums that name nobody."
        ),
        say("A driver’s live location: not at all. It only passes to that trip’s passengers."),
        say("Messages: only until they are handled or delivered."),
    )
    seen = lines(
        bold(say("Who sees it")),
        say(
            "Before both sides accept, others see your first name and a street nearby, and all times and "
            "prices go by your block of 300 m or more. Afterwards the driver gets your exact stops, and the "
            "car gets your name and contact details."
        ),
        say(
            "Nobody learns whom you blocked. Your organiser sees your name, street or area, workplace, "
            "hours and car, and runs my database. Telegram carries this chat."
        ),
        say("An address that my map lacks is looked up with {service}.", service=outside_geocoder.title())
        if outside_geocoder
        else None,
    )
    return Message(paragraphs(kept, seen, say("/export sends you all of it. /delete erases it.")))


def export(say: Localizer, content: bytes) -> Message:
    return Message(
        say("This is everything that I keep about you."), document=Document("carpool-data.json", content)
    )


def nothing_kept(say: Localizer) -> Message:
    return Message(say("I keep nothing about you. Send /start to register."))


def confirm_erasure(say: Localizer, now: datetime, *, has_balances: bool) -> Message:
    text = lines(
        say("Erase everything that I keep about you? Your rides are given up, and this can’t be undone."),
        say("⚠️ You have unsettled balances, which would be erased too: see /balance.")
        if has_balances
        else None,
    )
    return Message(
        text,
        keyboard(
            [
                button(say.label("Yes, delete everything"), Verb.ERASE, round(now.timestamp())),
                command(say.label("No, keep it"), "profile"),
            ]
        ),
    )


def erased(say: Localizer) -> Message:
    return Message(say("Everything is erased. Send /start if you ever want to come back."))
