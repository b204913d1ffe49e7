"""What a commuter knows from the messages on their phone, read as a person would read them."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from tests.bot.simulation.people import TO_HOME, TO_WORK
from tests.bot.town import data_on

DATE = r"(\w{3} \d+ \w{3})"
CARD = re.compile(rf"{DATE}: (you drive|you ride with|a seat in) (\w+)")
SETTING_OUT = re.compile(r"^Trip (to work|home).*\n(\d\d:\d\d)  ", re.MULTILINE)
MONEY = r"€(\d+)\.(\d\d)"
BRIEF = re.compile(rf"(?:Today, |Tomorrow, )?{DATE}(?:: (\w+)’s car)?\n")
NO_RIDE = re.compile(
    r"(?:No (?:car|pool|ride home) for|can’t drive you on|[Yy]our (?:ride|seat) on|(?:Your|the) offer for"
    rf"|not taking anyone on|you have no passengers on) {DATE}"
)
PASSENGER_GONE = re.compile("can’t make it|didn’t answer|no longer in this car|won’t ride")
# A card that leaves out one of the trips says so in one of these ways.
LEFT_OUT = {
    TO_WORK: re.compile("no ride to work yet|can’t take you to work|given up the trip to work"),
    TO_HOME: re.compile("no ride home yet|can’t take you home|given up the trip home"),
}


class Heard(NamedTuple):
    """A message as it arrived, before the bot edited its buttons."""

    message: object
    text: str
    buttons: list[str]

    @classmethod
    def of(cls, message):
        return cls(message, message.text, data_on(message))


@dataclass
class Card:
    """`times` has the time to set out on each trip. `cents` is what a passenger pays, or a driver gets."""

    number: int
    seat: str
    day: date
    driver: str | None
    accepted: bool
    times: dict[str, str]
    cents: int

    @property
    def drives(self):
        return self.driver is None


class Inbox:
    def __init__(self, person):
        self.person = person
        self.unanswered = []
        # The latest for each seat.
        self.cards = {}
        # For each day and trip, the number of the latest message that said there is no ride.
        self.warned = {}

    def read(self, heard, today):
        self.unanswered.append(heard)
        if blocked := re.match(r"You won’t share a car with (\w+) again", heard.text):
            self.person.never_with.add(blocked[1])
        elif heading := CARD.search(heard.text):
            self._read_card(
                heard, _date(heading[1], today), None if heading[2] == "you drive" else heading[3]
            )
        elif notice := NO_RIDE.search(heard.text):
            self.warned |= {(_date(notice[1], today), way): heard.message.id for way in LEFT_OUT}
        elif heading := BRIEF.match(heard.text):
            self._read_brief(heard, _date(heading[1], today), heading[2])
        elif heard.text.startswith("You have accepted"):
            self.cards[_seat(heard)].accepted = True

    def _read_card(self, heard, day, driver):
        number, seat = heard.message.id, _seat(heard)
        times = {TO_HOME if way == "home" else TO_WORK: at for way, at in SETTING_OUT.findall(heard.text)}
        amount = re.search(rf"(?:Your share is|and you get) {MONEY}", heard.text)
        accepted = not heard.buttons[0].startswith("accept:")
        self.cards[seat] = Card(number, seat, day, driver, accepted, times, cents_in(*amount.groups()))
        self._note_warnings(heard, day)

    def _read_brief(self, heard, day, driver):
        if change := re.search(
            rf"(?:Your share is now|You now get) {MONEY}(?: back)?, not {MONEY}", heard.text
        ):
            card = next(it for it in reversed(self.cards.values()) if (it.day, it.driver) == (day, driver))
            assert card.cents == cents_in(change[3], change[4]), (card, heard.text)
            card.cents = cents_in(change[1], change[2])
        if PASSENGER_GONE.search(heard.text) and any(
            it.drives for it in self.cards.values() if it.day == day
        ):
            self.warned |= {(day, way): heard.message.id for way in LEFT_OUT}
        self._note_warnings(heard, day)

    def _note_warnings(self, heard, day):
        missing = (way for way, words in LEFT_OUT.items() if words.search(heard.text))
        self.warned |= {(day, way): heard.message.id for way in missing}


def cents_in(euros, cents):
    return 100 * int(euros) + int(cents)


def _seat(heard):
    return next(data.split(":")[1] for data in heard.buttons if data.startswith(("accept:", "which:")))


def _date(text, today):
    near = (today + timedelta(days=offset) for offset in range(-2, 30))
    return next(day for day in near if text == f"{day:%a} {day.day} {day:%b}")
