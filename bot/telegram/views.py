"""Replies that belong to no feature: refusals, unknown input and failures."""

from bot.core.errors import Refusal
from bot.core.messages.message import Message
from bot.telegram.buttons import command, keyboard
from locales.localizer import Localizer


def unknown_command(say: Localizer, likely: str | None) -> Message:
    if likely:
        return Message(say("I don’t know that command. Did you mean /{command}?", command=likely))
    return Message(say("I don’t know that command. /help lists them all."))


def edits_ignored(say: Localizer) -> Message:
    return Message(say("I don’t read edits, so nothing has changed. Please send it as a new message."))


def failed(say: Localizer) -> Message:
    return Message(say("Sorry, something went wrong on my side. Please try again in a minute."))


def slow_down(say: Localizer) -> Message:
    return Message(say("That’s a lot at once, so I’ll answer more slowly for a while."))


def refusal(say: Localizer, why: Refusal, member_id: int) -> Message:
    if why is Refusal.NOT_REGISTERED:
        text = say("Please register first. It takes about a minute.")
        return Message(text, keyboard([command(say.label("Register"), "start")]))
    return Message(
        {
            Refusal.OLD_QUESTION: say(
                "That question is no longer open, so nothing has changed. /help shows what you can do."
            ),
            Refusal.REGISTERING: say("That works once you have registered."),
            Refusal.OLD_BUTTON: say(
                "That button is out of date, so nothing has changed. /rides shows what is arranged."
            ),
            Refusal.RIDE_OVER: say("That ride is over, so nothing has changed."),
            Refusal.TOO_EARLY: say("It’s too early for that. Tap it again as the trip ends."),
            Refusal.SEAT_GIVEN_UP: say(
                "You are no longer in that ride, so nothing has changed. /match finds another."
            ),
            Refusal.ALREADY_DONE: say("That is already done, so nothing has changed."),
            Refusal.NOT_CONFIRMED: say("That works once both sides have accepted the ride."),
            Refusal.NOT_ADMIN: say(
                "That is for the organiser only. If that is you, add your Telegram id, {id}, to "
                "CARPOOL_ADMINS.",
                id=member_id,
            ),
            Refusal.SUSPENDED: say(
                "The organiser has suspended you, so you get no rides for now. Please speak to them."
            ),
            Refusal.NO_COMMUNITY: say(
                "You are in no community, so I can’t match you. See Communities in /profile."
            ),
            Refusal.CLOSED: say("This carpool is by invitation. Please ask its organiser for a link."),
            Refusal.BAD_INVITATION: say(
                "That invitation is no longer valid. Please ask the organiser for a new link."
            ),
            Refusal.NOT_IN_GROUP: say(
                "That link is for members of a Telegram group, and I can’t see you in it."
            ),
            Refusal.TOO_MANY_PLACES: say("You have named as many places as I can keep. Forget one first."),
            Refusal.TOO_MANY_CHANGES: say(
                "You have changed as many dates as I can keep, so this one is not saved. See /week."
            ),
            Refusal.TOO_MANY_MOVES: say(
                "You have changed your places or pickup area very often today, so this is not saved. Please "
                "try again tomorrow."
            ),
            Refusal.BALANCE_CHANGED: say("That balance has changed since, so I did nothing. See /balance."),
            Refusal.NOT_DUE_YET: say("Please wait until their pickup time."),
            Refusal.TOO_MANY_POINTS: say("The list of meeting points is full. Please remove one first."),
            Refusal.LIST_FULL: say("That list is full. Please remove an entry first."),
            Refusal.LINK_USED: say(
                "That personal link has been used or has expired. Please ask the organiser for a new one."
            ),
            Refusal.NO_SAFE_STOP: say(
                "No car can safely stop there, or nobody can walk there. Please pick another spot."
            ),
            Refusal.NO_SUCH_PLACE: say("No place has that name, so nothing has changed."),
        }[why]
    )


def done(say: Localizer) -> Message:
    return Message(say("Done."))
