"""The kinds of due work, and the jobs that ask for it."""

from datetime import date, datetime
from enum import StrEnum

from bot.context import new_id
from storage.jobs import Job


class Kind(StrEnum):
    EXPIRE = "expire"
    REMIND = "remind"
    FINISH = "finish"
    REMATCH = "rematch"
    REVIEW = "review"
    SERVE_LINE = "serve-line"
    EVENING = "evening"
    RUN_NOW = "run-now"
    ANNOUNCE = "announce"
    PURGE = "purge"


def key(kind: Kind, *parts: str) -> str:
    return ":".join((kind, *parts))


def expire(seat_id: str, at: datetime) -> Job:
    return Job(key(Kind.EXPIRE, seat_id), Kind.EXPIRE, at, {"seat_id": seat_id})


def remind(ride_id: str, direction: str, at: datetime) -> Job:
    return Job(
        key(Kind.REMIND, ride_id, direction), Kind.REMIND, at, {"ride_id": ride_id, "direction": direction}
    )


def finish(ride_id: str, at: datetime) -> Job:
    return Job(key(Kind.FINISH, ride_id), Kind.FINISH, at, {"ride_id": ride_id})


def rematch(member_id: int, day: date, now: datetime, *, expected: bool) -> Job:
    """`expected`: the member was told that a search is coming, so they hear of a fruitless one too."""
    payload = {"member_id": member_id, "day": day.isoformat(), "expected": expected}
    return Job(key(Kind.REMATCH, new_id()), Kind.REMATCH, now, payload)


def review(member_id: int, now: datetime) -> Job:
    return Job(key(Kind.REVIEW, new_id()), Kind.REVIEW, now, {"member_id": member_id})


def serve_line(driver_id: int, now: datetime) -> Job:
    return Job(key(Kind.SERVE_LINE, new_id()), Kind.SERVE_LINE, now, {"driver_id": driver_id})


def evening(community_id: str, at: datetime) -> Job:
    return Job(key(Kind.EVENING, community_id), Kind.EVENING, at, {"community_id": community_id})


def run_now(community_id: str, admin_id: int, now: datetime) -> Job:
    return Job(
        key(Kind.RUN_NOW, community_id),
        Kind.RUN_NOW,
        now,
        {"community_id": community_id, "admin_id": admin_id},
    )


def announce(community_id: str, text: str, now: datetime, after_id: int = 0) -> Job:
    payload = {"community_id": community_id, "text": text, "after_id": after_id}
    return Job(key(Kind.ANNOUNCE, new_id()), Kind.ANNOUNCE, now, payload)


def purge(at: datetime) -> Job:
    return Job(key(Kind.PURGE), Kind.PURGE, at)
