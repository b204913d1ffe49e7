"""The welcome, the help, the command menu, and what is said when something cannot be done."""

from bot.message import Message
from bot.refusal import Why
from bot.views.buttons import command, keyboard
from bot.views.layout import lines, paragraphs
from locales.voice import Voice


def menu(say: Voice) -> dict[str, str]:
    return {
        "match": say.label("Find a car or passengers"),
        "rides": say.label("My coming rides"),
        "week": say.label("Days off and other times"),
        "profile": say.label("My commute and preferences"),
        "balance": say.label("Who owes whom"),
        "help": say.label("How it works"),
    }


def welcome(say: Voice, name: str) -> Message:
    text = say(
        "Hello, {name}! I find people who go your way, so that you can share a car to work. "
        "Registering takes about a minute. /privacy says what I keep.",
        name=name,
    )
    return Message(text, keyboard([command("🌐 " + say.label("Language"), "language")]))


def help_page(say: Voice, *, registered: bool, admin: bool) -> Message:
    more = {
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
            "Each evening I offer you the best pool for the next day, and you accept or decline. If "
            "someone drops out, I look for another at once."
        ),
        say(
            "A car’s running cost and tolls are split in proportion to what each of you would spend "
            "driving alone."
        ),
        lines(*(f"/{name} – {meaning}" for name, meaning in commands.items() if name != "help")),
    )
    return Message(text, keyboard([None if registered else command(say.label("Register"), "start")]))


def what_now(say: Voice) -> Message:
    return Message(
        say(
            "I didn’t get that. Tap below, or see /help. To write to your car, use “Message the car” under "
            "/rides."
        ),
        keyboard(
            [command(say.label("Find a match now"), "match"), command(say.label("My rides"), "rides")],
            [
                command(say.label("Change my week"), "week"),
                command(say.label("Change my commute"), "profile"),
            ],
        ),
    )


def unknown_command(say: Voice, likely: str | None) -> Message:
    if likely:
        return Message(say("I don’t know that command. Did you mean /{command}?", command=likely))
    return Message(say("I don’t know that command. /help lists them all."))


def edits_ignored(say: Voice) -> Message:
    return Message(say("I don’t read edits, so nothing has changed. Please send it as a new message."))


def failed(say: Voice) -> Message:
    return Message(say("Sorry, something went wrong on my side. Please try again in a minute."))


def slow_down(say: Voice) -> Message:
    return Message(say("That’s a lot at once, so I’ll answer more slowly for a while."))


def refusal(say: Voice, why: Why, member_id: int) -> Message:
    if why is Why.NOT_REGISTERED:
        text = say("Please register first. It takes about a minute.")
        return Message(text, keyboard([command(say.label("Register"), "start")]))
    return Message(
        {
            Why.OLD_QUESTION: say(
                "That question is no longer open, so nothing has changed. /help shows what you can do."
            ),
            Why.REGISTERING: say("That works once you have registered."),
            Why.OLD_BUTTON: say(
                "That button is out of date, so nothing has changed. /rides shows what is arranged."
            ),
            Why.RIDE_OVER: say("That ride is over, so nothing has changed."),
            Why.SEAT_GIVEN_UP: say(
                "You are no longer in that ride, so nothing has changed. /match finds another."
            ),
            Why.ALREADY_DONE: say("That is already done, so nothing has changed."),
            Why.NOT_CONFIRMED: say("That works once both sides have accepted the ride."),
            Why.NOT_ADMIN: say(
                "That is for the organiser only. If that is you, add your Telegram id, {id}, to "
                "CARPOOL_ADMINS.",
                id=member_id,
            ),
            Why.SUSPENDED: say(
                "The organiser has suspended you, so you get no rides for now. Please speak to them."
            ),
            Why.NO_COMMUNITY: say(
                "You are in no community, so I can’t match you. See Communities in /profile."
            ),
            Why.CLOSED: say("This carpool is by invitation. Please ask its organiser for a link."),
            Why.BAD_INVITATION: say(
                "That invitation is no longer valid. Please ask the organiser for a new link."
            ),
            Why.NOT_IN_GROUP: say("That link is for members of a Telegram group, and I can’t see you in it."),
            Why.TOO_MANY_PLACES: say("You have named as many places as I can keep. Forget one first."),
            Why.BALANCE_CHANGED: say("That balance has changed since, so I did nothing. See /balance."),
            Why.NO_SUCH_PLACE: say("No place has that name, so nothing has changed."),
        }[why]
    )
