"""The kinds of scheduled job, and a constructor for each. Kinds, keys and payloads are stored."""

from datetime import UTC, date, datetime
from enum import StrEnum

from bot.core.ids import new_id
from storage.queues.jobs import Job

_COMPACT_EVERY_SECONDS = 300


class JobKind(StrEnum):
    """What a job does. `bot.app` maps each to its use case."""

    EXPIRE = "expire"
    REMIND = "remind"
    AT_WORK = "at-work"
    FINISH = "finish"
    COUNT_TRIP = "count-trip"
    REMATCH = "rematch"
    LOOK_AHEAD = "look-ahead"
    CLOSE_CARDS = "close-cards"
    REVIEW = "review"
    FILL_FROM_WAITLIST = "serve-line"
    EVENING = "evening"
    RUN_NOW = "run-now"
    ANNOUNCE = "announce"
    PURGE = "purge"
    TELL_INVITER = "tell-inviter"
    BOARD = "board"
    CLOSURES = "closures"
    PUBLIC_POINTS = "public-points"
    MENUS = "menus"
    CHECK_GROUPS = "check-groups"
    CHECK_GROUP_MEMBERS = "check-group-members"
    CHAT_LOST = "transport.chat_lost"
    CHAT_MIGRATED = "transport.chat_migrated"
    COMPACT = "transport.compact"


def key(kind: JobKind, *parts: str) -> str:
    """The key under which a job is stored. Scheduling one with the same key replaces it."""
    return ":".join((kind, *parts))


def expire(seat_id: str, at: datetime) -> Job:
    """End an offer that is still unanswered."""
    return Job(key(JobKind.EXPIRE, seat_id), JobKind.EXPIRE, at, {"seat_id": seat_id})


def remind(ride_id: str, direction: str, at: datetime) -> Job:
    """Remind a car of one trip."""
    return Job(
        key(JobKind.REMIND, ride_id, direction),
        JobKind.REMIND,
        at,
        {"ride_id": ride_id, "direction": direction},
    )


def at_work(ride_id: str, at: datetime) -> Job:
    """Take the morning's buttons off the cards of a ride that goes on."""
    return Job(key(JobKind.AT_WORK, ride_id), JobKind.AT_WORK, at, {"ride_id": ride_id})


def finish(ride_id: str, at: datetime) -> Job:
    """Close a ride that is over, and book its shares."""
    return Job(key(JobKind.FINISH, ride_id), JobKind.FINISH, at, {"ride_id": ride_id})


def count_trip(ride_id: str, direction: str, at: datetime) -> Job:
    """Add a trip's taps to its community's sums, and delete them."""
    payload = {"ride_id": ride_id, "direction": direction}
    return Job(key(JobKind.COUNT_TRIP, ride_id, direction), JobKind.COUNT_TRIP, at, payload)


def rematch(member_id: int, day: date, at: datetime, *, expected: bool, unconfirmed: bool = False) -> Job:
    """Look for another car for a member.

    `expected`: the member was told that a search is coming, so they hear of a fruitless one too.
    `unconfirmed`: the seat that they lost had only been offered, so their day was never whole.
    """
    payload = {
        "member_id": member_id,
        "day": day.isoformat(),
        "expected": expected,
        "unconfirmed": unconfirmed,
    }
    return Job(key(JobKind.REMATCH, new_id()), JobKind.REMATCH, at, payload)


def look_ahead(member_id: int, now: datetime) -> Job:
    """Arrange a member's regular rides for the coming days, and look for a car on the others."""
    return Job(key(JobKind.LOOK_AHEAD, new_id()), JobKind.LOOK_AHEAD, now, {"member_id": member_id})


def close_cards(ride_id: str, at: datetime) -> Job:
    """Take the last buttons of the road off a finished ride's cards."""
    return Job(key(JobKind.CLOSE_CARDS, ride_id), JobKind.CLOSE_CARDS, at, {"ride_id": ride_id})


def review(member_id: int, now: datetime) -> Job:
    """Check a member's rides against what they have changed."""
    return Job(key(JobKind.REVIEW, new_id()), JobKind.REVIEW, now, {"member_id": member_id})


def review_on_return(member_id: int, at: datetime) -> Job:
    """The same for a member who is heard from again. It has one key, so that it can be put off."""
    return Job(key(JobKind.REVIEW, "return", str(member_id)), JobKind.REVIEW, at, {"member_id": member_id})


def fill_from_waitlist(driver_id: int, now: datetime) -> Job:
    """Offer a driver's free seats to those who wait."""
    return Job(
        key(JobKind.FILL_FROM_WAITLIST, new_id()), JobKind.FILL_FROM_WAITLIST, now, {"driver_id": driver_id}
    )


def evening(community_id: str, at: datetime) -> Job:
    """A community's scheduled evening run."""
    return Job(key(JobKind.EVENING, community_id), JobKind.EVENING, at, {"community_id": community_id})


def run_now(community_id: str, admin_id: int, now: datetime) -> Job:
    """An evening run that an organiser asked for."""
    return Job(
        key(JobKind.RUN_NOW, community_id),
        JobKind.RUN_NOW,
        now,
        {"community_id": community_id, "admin_id": admin_id},
    )


def announce(community_id: str, text: str, now: datetime, after_id: int = 0) -> Job:
    """Send an announcement to the next batch of members: those whose ids follow `after_id`."""
    payload = {"community_id": community_id, "text": text, "after_id": after_id}
    return Job(key(JobKind.ANNOUNCE, new_id()), JobKind.ANNOUNCE, now, payload)


def tell_inviter(member_id: int, now: datetime) -> Job:
    """Tell whoever invited a member who has just joined, if the two could share a car."""
    return Job(key(JobKind.TELL_INVITER, str(member_id)), JobKind.TELL_INVITER, now, {"member_id": member_id})


def board(community_id: str, at: datetime, *, routine: bool = False, anew: bool = False) -> Job:
    """Bring a group's board up to date, or post it `anew`. A `routine` job is for the passing of time."""
    name = key(JobKind.BOARD, community_id, "routine" if routine else "anew" if anew else "change")
    return Job(name, JobKind.BOARD, at, {"community_id": community_id, "anew": anew})


def closures(community_id: str, now: datetime) -> Job:
    """Call off the rides on days when a community is now closed."""
    return Job(key(JobKind.CLOSURES, community_id), JobKind.CLOSURES, now, {"community_id": community_id})


def public_points(now: datetime) -> Job:
    """Store each member's public points, as the present map has them."""
    return Job(key(JobKind.PUBLIC_POINTS), JobKind.PUBLIC_POINTS, now)


def menus(at: datetime) -> Job:
    """Bring the command menus up to date."""
    return Job(key(JobKind.MENUS), JobKind.MENUS, at)


def check_groups(at: datetime) -> Job:
    """Follow any group that became a supergroup unnoticed."""
    return Job(key(JobKind.CHECK_GROUPS), JobKind.CHECK_GROUPS, at)


def check_group_members(community_id: str, at: datetime) -> Job:
    """Tell the organisers who is in a community and not in its group."""
    kind = JobKind.CHECK_GROUP_MEMBERS
    return Job(key(kind, community_id), kind, at, {"community_id": community_id})


def purge(at: datetime) -> Job:
    """Delete what is older than the retention period."""
    return Job(key(JobKind.PURGE), JobKind.PURGE, at)


def chat_lost(chat_id: int, now: datetime) -> Job:
    """Act on a chat that refused a message, having blocked the bot or gone."""
    return Job(key(JobKind.CHAT_LOST, new_id()), JobKind.CHAT_LOST, now, {"chat_id": chat_id})


def chat_migrated(old_chat_id: int, new_chat_id: int, now: datetime) -> Job:
    """Act on a group that has become a supergroup."""
    payload = {"old_id": old_chat_id, "new_id": new_chat_id}
    return Job(key(JobKind.CHAT_MIGRATED, new_id()), JobKind.CHAT_MIGRATED, now, payload)


def compact(now: datetime) -> Job:
    """Rewrite the database after an erasure.

    All erasures of one period share a job, since rewriting the file holds up every writer.
    """
    period_end = (int(now.timestamp()) // _COMPACT_EVERY_SECONDS + 1) * _COMPACT_EVERY_SECONDS
    return Job(
        key(JobKind.COMPACT, str(period_end)), JobKind.COMPACT, datetime.fromtimestamp(period_end, UTC)
    )
