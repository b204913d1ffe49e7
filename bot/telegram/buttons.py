"""What a button carries: a verb and its arguments, in Telegram's 64 bytes.

Buttons stay in chats for years, so a verb keeps its spelling and its arguments in every later release.
"""

from collections.abc import Iterable
from enum import StrEnum
from itertools import islice

from bot.core.messages.message import Button, Keyboard

SEPARATOR = ":"
# For a list that can grow without bound: Telegram refuses a keyboard of over 100 buttons.
MOST_BUTTONS = 40


class Verb(StrEnum):
    """The first part of a button's data, which chooses its handler."""

    COMMAND = "do"
    FORM = "form"
    ANSWER = "answer"
    TICK = "tick"
    BACK = "back"
    ANSWERED = "answered"

    MATCH = "match"
    MATCH_SIZE = "size"
    MATCH_DAYS = "days"
    WIDEN = "widen"
    CONCEDE = "concede"
    CANDIDATES = "candidates"
    ACCEPT = "accept"
    DECLINE = "decline"
    OPTIONS = "options"
    CHOOSE = "choose"
    RIDE_INSTEAD = "instead"
    TO_WORK_ONLY = "to-work-only"
    WALK = "walk"
    DETOUR = "detour"

    WHICH_TRIP = "which"
    GIVE_UP = "give-up"
    SIGNAL = "signal"
    LATE = "late"
    ARRIVED = "arrived"
    WAIT = "wait"
    PICKUP = "pickup"
    LEAVE_WHEN = "leave-when"
    LEAVE_AT = "leave-at"
    MISSED = "missed"
    MISSED_TRIP = "missed-trip"
    CONTEST = "contest"
    CALENDAR = "calendar"
    KEEP = "keep"
    END_POOL = "end-pool"

    DAYS_OFF = "off"
    NEW_HOURS = "hours"
    TRAVEL_AS = "as"
    TELL_THE_CAR = "tell"
    DISMISS = "dismiss"

    ABOUT = "about"
    SPEAK = "speak"
    PREFERENCES = "preferences"
    PAUSE = "pause"
    SKIP_DAY = "skip"
    CLEAR_CHANGES = "clear"
    PLACES = "places"
    KEEP_PLACE = "keep-place"
    PROPOSE_PLACE = "propose"
    FORGET_PLACE = "forget"
    COMMUNITIES = "communities"
    LEAVE = "leave"
    JOIN_EVERYONE = "join"
    INVITE_TO = "invite-to"
    ON_BOARD = "on-board"
    COMPANIONS = "companions"
    COMPANION = "companion"
    RATE = "rate"
    SETTLE = "settle"
    PAID = "paid"
    ERASE = "erase"

    PANEL = "panel"
    RUN_NOW = "run"
    INVITATIONS = "invitations"
    INVITE = "invite"
    REVOKE = "revoke"
    LINK_GROUP = "link-group"
    REPORTS = "reports"
    JUDGE = "judge"
    SUSPENSIONS = "suspensions"
    REINSTATE = "reinstate"
    ALIASES = "aliases"
    JUDGE_ALIAS = "judge-alias"
    COMMUNITY_SETTINGS = "settings"
    MEETING_POINTS = "points"
    REMOVE_POINT = "remove-point"
    MEMBERS = "members"
    MEMBER_LIST = "member-list"
    MEMBER = "member"
    MEMBER_ACTION = "member-action"
    EXPORT_MEMBERS = "export-members"
    CARS_TODAY = "cars-today"
    SCHEME = "scheme"
    UNLIST = "unlist"
    MONTHS = "months"
    MONTH = "month"
    ROSTER = "roster"
    JOIN_BY_ROW = "row"


class FormName(StrEnum):
    """The stored name of a form. Each habit has one too, by the habit's own name."""

    REGISTER = "register"
    ROLE = "role"
    SEATS = "seats"
    HOME = "home"
    WORK = "work"
    DAYS = "days"
    ARRIVE = "arrive"
    LEAVE = "leave"
    FLEX = "flex"
    WALK = "walk"

    NAME = "name"
    PHONE = "phone"
    EMAIL = "email"
    CAR = "car"
    GENDER = "gender"
    AGE = "age"

    SAME_GENDER = "same-gender"
    AGE_RANGE = "age-range"
    LONGEST = "longest"
    EXTRA = "extra"
    TOLLS = "tolls"
    CORRIDOR = "corridor"
    QUIET = "quiet"

    HOLIDAY = "holiday"
    ONE_DAY = "one-day"
    WEEKDAY = "weekday"
    FORTNIGHT = "fortnight"

    OWN_PLACE = "own-place"
    TO_THE_CAR = "to-the-car"
    REPORT = "report"
    # No form, but the note that a typed wish awaits a tap.
    WISH = "wish"

    ANNOUNCE = "announce"
    ADD_ALIAS = "add-alias"
    REMOVE_ALIAS = "remove-alias"
    NEW_COMMUNITY = "new-community"
    COMMUNITY_NAME = "community-name"
    TIME_ZONE = "time-zone"
    RUN_TIME = "run-time"
    CURRENCY = "currency"
    DISTANCE_UNIT = "distance-unit"
    PRICES = "prices"
    DRIVER_EXTRA = "driver-extra"
    USUAL_WALK = "usual-walk"
    ADD_POINT = "add-point"
    RIDE_HOME = "ride-home"
    MEMBERS_INVITE = "members-invite"
    FIND_MEMBER = "find-member"
    ADD_WORKPLACE = "add-workplace"
    ADD_SHIFT = "add-shift"
    ADD_CLOSURE = "add-closure"
    HOLIDAYS = "holidays"
    ROSTER = "roster"


class Terms(StrEnum):
    """What follows the revision in a button that accepts. One without any is for that day alone."""

    REGULAR = "regular"
    # These two answer a question to a driver, whose id stands in place of a seat's.
    JOIN = "join"
    KEEP = "keep"


def button(label: str, verb: Verb, *arguments: object) -> Button:
    """None is written as nothing. Only the last argument may hold the separator."""
    return Button(label, SEPARATOR.join([verb, *("" if it is None else str(it) for it in arguments)]))


def command(label: str, name: str) -> Button:
    """A button that acts as the command `/name`."""
    return Button(label, command_data(name))


def command_data(name: str) -> str:
    return f"{Verb.COMMAND}{SEPARATOR}{name}"


def form(label: str, name: str, subject: str = "") -> Button:
    """A button that opens a form, perhaps about a `subject` such as a seat."""
    return button(label, Verb.FORM, name, subject)


def keyboard(*rows: Iterable[Button | None]) -> Keyboard:
    """Leaves out None, and rows with nothing else."""
    return tuple(kept for row in rows if (kept := tuple(it for it in row if it)))


def in_rows(buttons: Iterable[Button | None], width: int) -> Keyboard:
    rest = (it for it in buttons if it)
    return tuple(iter(lambda: tuple(islice(rest, width)), ()))


def answered(label: str) -> Keyboard:
    """Stands in for a question's choices, so that the chat shows what was tapped."""
    return ((Button(f"✓ {label}", Verb.ANSWERED),),)
