"""Who may use a command, a button or a form."""

from enum import Enum, auto

from bot.core.errors import Refusal, RefusedError
from bot.telegram.buttons import FormName
from bot.telegram.turn import Turn


class Access(Enum):
    """What a user must be to use a route."""

    # Even a stranger to a closed deployment.
    ANYONE = auto()
    # Stored as a member, though perhaps not registered yet.
    ADMITTED = auto()
    REGISTERED = auto()
    # Of the community that the button or form is about.
    ORGANISER = auto()
    # An organiser of every community, and of all that they share.
    ADMIN = auto()


def may_organise(turn: Turn, access: Access, community_id: str | None) -> bool:
    """True for any access that is not an organiser's."""
    if access is Access.ORGANISER:
        return turn.organises(community_id) if community_id is not None else turn.is_organiser
    return access is not Access.ADMIN or turn.is_admin


def check_access(turn: Turn, access: Access, community_id: str | None = None) -> None:
    """Raise `RefusedError` unless the turn's member has that access."""
    if not may_organise(turn, access, community_id):
        raise RefusedError(Refusal.NOT_ADMIN)
    if access is Access.REGISTERED and not turn.member.commute:
        is_registering = turn.conversation is not None and turn.conversation.form == FormName.REGISTER
        raise RefusedError(Refusal.REGISTERING if is_registering else Refusal.NOT_REGISTERED)
    if access is Access.ADMITTED and not turn.member.version:
        raise RefusedError(Refusal.NOT_REGISTERED)
