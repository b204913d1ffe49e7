"""The jobs that the transport sets for itself."""

from datetime import UTC, datetime
from enum import StrEnum
from uuid import uuid4

from storage.jobs import Job

_COMPACT_EVERY_SECONDS = 300


class Chore(StrEnum):
    CHAT_LOST = "transport.chat_lost"
    CHAT_MIGRATED = "transport.chat_migrated"
    COMPACT = "transport.compact"


def chat_lost(chat_id: int, now: datetime) -> Job:
    return Job(uuid4().hex, Chore.CHAT_LOST, now, {"chat_id": chat_id})


def chat_migrated(old_id: int, new_id: int, now: datetime) -> Job:
    return Job(uuid4().hex, Chore.CHAT_MIGRATED, now, {"old_id": old_id, "new_id": new_id})


def compact(now: datetime) -> Job:
    """All erasures of one period share a job, since rewriting the file holds up every writer."""
    period_end = (int(now.timestamp()) // _COMPACT_EVERY_SECONDS + 1) * _COMPACT_EVERY_SECONDS
    return Job(f"{Chore.COMPACT}:{period_end}", Chore.COMPACT, datetime.fromtimestamp(period_end, UTC))
