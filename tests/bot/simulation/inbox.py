"""What a commuter knows from the messages on their phone, read as a person would read them."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from tests.bot.simulation.people import TO_HOME, TO_WORK
from tests.bot.town import data_on

DATE = r"(\w{3} \d+ \w{3})"
CARD = re.compile(rf"{DATE}: (you drive|you ride with|a seat in|to work with) ")
SETTING_OUT = re.compile(r"^Trip (to work|home).*\n(\d\d:\d\d)  ", re.MULTILINE)
MONEY = r"€(\d+)\.(\d\d)"
NO_RIDE = re.compile(
    r"(?:No (?:car|pool|ride home) for|can’t drive you on|[Yy]our (?:ride|seat|earlier seat) on|the offer for"
    rf"|found a car for|haven’t answered about) {DATE}"
)
# A card that leaves out one of the trips says so in one of these ways.
LEFT_OUT = {
    TO_WORK: re.compile("no ride to work yet|can’t take you to work|given up the trip to work"),
    TO_HOME: re.compile("no ride home yet|can’t take you home|given up the trip home"),
}


class Heard(NamedTuple):
    """A message as it read when it arrived, or was rewritten."""

    message: object
    text: str
    buttons: list[str]

    @classmethod
    def of(cls, message):
        return cls(message, message.text, data_on(message))


@dataclass
class Card:
    """`times` has the time to set out on each trip. `cents` is what a passenger pays, or a driver gets."""

    text: str
    seat: str
    day: date
    two_cars: bool
    accepted: bool
    times: dict[str, str]
    cents: int

    @classmethod
    def on(cls, heard, today):
        """None, unless the message is a card with its buttons."""
        heading = CARD.search(heard.text)
        seats = [it.split(":")[1] for it in heard.buttons if it.startswith(("decline:", "which:"))]
        if not heading or not seats:
            return None
        times = {TO_HOME if way == "home" else TO_WORK: at for way, at in SETTING_OUT.findall(heard.text)}
        amount = re.search(rf"(?:Your share is|and you get) {MONEY}", heard.text)
        accepted = not any(it.startswith("decline:") for it in heard.buttons)
        day, two_cars = _date(heading[1], today), heading[2] == "to work with"
        return cls(heard.text, seats[0], day, two_cars, accepted, times, cents_in(*amount.groups()))


class Inbox:
    def __init__(self, person):
        self.person = person
        # By message, in its newest form.
        self.unanswered = {}
        # The latest for each seat.
        self.cards = {}
        # The days and trips of which they were told that there is no ride.
        self.warned = set()
        # And those for which they have had a ride.
        self.promised = set()
        self.left_out = False
        # What the chat showed when they last blocked the bot, which then could not correct it.
        self.stale_up_to = 0

    def cards_on(self, phone, today):
        """The cards that the chat shows now."""
        shown = (Heard.of(it) for it in phone.messages if it.shown > self.stale_up_to)
        return [card for heard in shown if (card := Card.on(heard, today))]

    def read(self, heard, today):
        self.unanswered[heard.message] = heard
        self.left_out |= "no more offers until I hear from you" in heard.text
        if blocked := re.match(r"You won’t share a car with (\w+) again", heard.text):
            self.person.never_with.add(blocked[1])
        elif card := Card.on(heard, today):
            for earlier in self.cards.values():
                earlier.two_cars |= card.two_cars and earlier.day == card.day
            self.cards[card.seat] = card
            self.promised |= {(card.day, way) for way in card.times}
            self.warned |= {(card.day, way) for way, words in LEFT_OUT.items() if words.search(heard.text)}
        if notice := NO_RIDE.search(heard.text):
            self.warned |= {(_date(notice[1], today), way) for way in LEFT_OUT}


def cents_in(euros, cents):
    return 100 * int(euros) + int(cents)


def _date(text, today):
    near = (today + timedelta(days=offset) for offset in range(-20, 30))
    return next(day for day in near if text == f"{day:%a} {day.day} {day:%b}")
