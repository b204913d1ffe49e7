"""A member as stored. Roles, genders and the like are the plain strings of the engine's enums.

The profile is kept as JSON, so a new field with a default needs no migration.
"""

from dataclasses import dataclass, field
from datetime import date, datetime, time

# 24:00, which `time` cannot hold. Tuesday's is the end of Tuesday, and its 00:00 the start.
END_OF_DAY = time.max


@dataclass(frozen=True)
class SavedPlace:
    """A home, workplace or other place. `label` finds the door, and `area` is its street or district.

    `walk_seconds` are those from the kerb, if that was a long way when the member gave the place.
    """

    label: str
    area: str
    point: tuple[float, float]
    walk_seconds: int = 0


@dataclass(frozen=True)
class Hours:
    """When a member must be at work, and can leave.

    Local times. None leaves that trip out, and a `leave` not after `arrive` is on the next day.
    """

    arrive: time | None
    leave: time | None


@dataclass(frozen=True)
class DateOverride:
    """Other hours, or with None no commute at all, from `first` to `last` inclusive."""

    first: date
    last: date
    hours: Hours | None


@dataclass(frozen=True)
class Commute:
    """A member's places, role and weekly pattern.

    Weekdays count from Monday as 0. With `fortnight_from`, a Monday, only every second week counts.
    """

    role: str
    seats: int
    home: SavedPlace
    work: SavedPlace
    days: frozenset[int]
    hours: Hours
    flex_minutes: int
    weekday_hours: dict[int, Hours] = field(default_factory=dict)
    fortnight_from: date | None = None
    changes: tuple[DateOverride, ...] = ()
    # More flexibility, for single dates.
    flex_by_date: dict[date, int] = field(default_factory=dict)
    # Another role, for single dates.
    role_by_date: dict[date, str] = field(default_factory=dict)
    # More extra time at the wheel, for single dates.
    driving_minutes_by_date: dict[date, int] = field(default_factory=dict)

    def role_on(self, day: date) -> str:
        return self.role_by_date.get(day, self.role)

    def flex_on(self, day: date) -> int:
        return max(self.flex_minutes, self.flex_by_date.get(day, 0))

    def makes_exception_on(self, day: date) -> bool:
        """Whether the member has another role or wider limits on that date alone."""
        return day in self.flex_by_date or day in self.role_by_date or day in self.driving_minutes_by_date


@dataclass(frozen=True)
class Corridor:
    """Share only with people who live this near a road or place or, without one, one's own route."""

    metres: int
    along: SavedPlace | None


@dataclass(frozen=True)
class Preferences:
    """Whom and how a member is willing to share with, and the facts that others' preferences test.

    `driving_extra_minutes` stands in for the community's limit at the wheel. `walk_metres` is None until the
    member chooses; until then the community's walk holds if `usual_walk`, and otherwise the door.
    """

    gender: str | None = None
    same_gender: bool = False
    age: int | None = None
    age_range: tuple[int, int] | None = None
    habits: frozenset[str] = frozenset()
    avoids: frozenset[str] = frozenset()
    max_metres: int | None = None
    max_extra_minutes: int | None = None
    avoid_tolls: bool = False
    corridor: Corridor | None = None
    quiet_hours: tuple[time, time] | None = (time(22), time(7))
    driving_extra_minutes: int | None = None
    walk_metres: int | None = None
    usual_walk: bool = False
    # The communities whose group's board may show the member.
    boards: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Concession:
    """What a member could give to make a ride on a date.

    Each figure is a new total, or None for no change.
    """

    date: date
    flex_minutes: int | None = None
    driving_minutes: int | None = None
    leaves_car: bool = False

    def __bool__(self) -> bool:
        return bool(self.flex_minutes or self.driving_minutes or self.leaves_car)


@dataclass(frozen=True)
class Member:
    """Somebody who has started the bot.

    `id` is the Telegram user's, and so their chat's. `version` is 0 until first saved. A `silent`
    member has let an offer lapse, and not been heard from since. `car` is None until they are asked for it.
    `last_asked` is what they were last asked to give for another's sake. `invited_with` is the code of the
    link that a member gave them, until they have registered.
    """

    id: int
    name: str
    language: str
    commute: Commute | None = None
    preferences: Preferences = Preferences()
    phone: str | None = None
    email: str | None = None
    paused: bool = False
    suspended: bool = False
    unreachable: bool = False
    version: int = 0
    silent: bool = False
    car: str | None = None
    last_asked: Concession | None = None
    invited_with: str | None = None
    # An organiser of every community, as those in the settings are; or else of some.
    admin: bool = False
    organises: frozenset[str] = frozenset()
    # When they changed a place or their pickup area, within a day of the last such change.
    moved_at: tuple[datetime, ...] = ()

    @property
    def first_name(self) -> str:
        return self.name.partition(" ")[0]

    @property
    def may_ride(self) -> bool:
        return self.commute is not None and not self.suspended and not self.unreachable

    @property
    def active(self) -> bool:
        return self.may_ride and not self.paused

    @property
    def candidate(self) -> bool:
        """Whether they may be offered a ride unasked."""
        return self.active and not self.silent
