"""What has been worked out about members' days, for as long as nothing that it rests on changes."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from datetime import date, datetime

from matching.commuter import Commuter, Direction

MOST_DAYS = 4000


@dataclass
class Derived:
    """A member's trips on one date, and the engine's views of them. `basis` is all that they depend on."""

    basis: object
    trips: dict[Direction, datetime] | None = None
    commuters: dict[Hashable, Commuter[int] | None] = field(default_factory=dict)


class MemberMemo:
    """Each search weighs the same thousand neighbours, of whom few have changed. Threads may share one."""

    def __init__(self) -> None:
        self._days: dict[tuple[int, date], Derived] = {}

    def of(self, member_id: int, day: date, basis: object) -> Derived:
        known = self._days.get((member_id, day))
        # Checked on every read, so that workers need not tell each other of changes.
        if known is None or known.basis != basis:
            if len(self._days) >= MOST_DAYS:
                self._days = {}
            known = self._days[member_id, day] = Derived(basis)
        return known
