"""The reasons for which a use case refuses a request. It raises before it queues any change."""

from enum import Enum, auto


class Refusal(Enum):
    """Why a request is refused. Each has a sentence in `bot.telegram.views.refusal`."""

    # Also for a button that belongs to somebody else, so that nothing is given away.
    OLD_BUTTON = auto()
    OLD_QUESTION = auto()
    NOT_REGISTERED = auto()
    REGISTERING = auto()
    RIDE_OVER = auto()
    TOO_EARLY = auto()
    NOT_DUE_YET = auto()
    SEAT_GIVEN_UP = auto()
    ALREADY_DONE = auto()
    NOT_CONFIRMED = auto()
    NOT_ADMIN = auto()
    SUSPENDED = auto()
    NO_COMMUNITY = auto()
    CLOSED = auto()
    BAD_INVITATION = auto()
    NOT_IN_GROUP = auto()
    TOO_MANY_PLACES = auto()
    TOO_MANY_CHANGES = auto()
    TOO_MANY_MOVES = auto()
    TOO_MANY_POINTS = auto()
    LIST_FULL = auto()
    LINK_USED = auto()
    NO_SAFE_STOP = auto()
    NO_SUCH_PLACE = auto()
    BALANCE_CHANGED = auto()


class RefusedError(Exception):
    """A use case refuses a request. The router replies with the reason."""

    def __init__(self, why: Refusal) -> None:
        super().__init__(why.name)
        self.why = why
