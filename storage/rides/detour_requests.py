"""Questions to drivers: would they give more than their usual minutes, for one passenger on one date?"""

from dataclasses import asdict, dataclass
from datetime import date, datetime
from enum import StrEnum

from sqlalchemy import Connection, insert, or_, select, update

from storage.errors import Conflict
from storage.tables.people import detour_requests


class DetourAnswer(StrEnum):
    THAT_DAY = "day"
    ALWAYS = "always"
    NO = "no"


@dataclass(frozen=True)
class DetourRequest:
    """`minutes` are the driver's whole extra time on a trip."""

    id: str
    driver_id: int
    passenger_id: int
    date: date
    minutes: int
    asked_at: datetime
    answer: str | None = None

    @property
    def granted(self) -> bool:
        return self.answer in (DetourAnswer.THAT_DAY, DetourAnswer.ALWAYS)


def add(connection: Connection, request: DetourRequest) -> None:
    connection.execute(insert(detour_requests), asdict(request))


def get(connection: Connection, request_id: str) -> DetourRequest | None:
    row = connection.execute(select(detour_requests).filter_by(id=request_id)).first()
    return DetourRequest(*row) if row else None


def answer(connection: Connection, request_id: str, given: DetourAnswer) -> None:
    unanswered = update(detour_requests).filter_by(id=request_id, answer=None)
    if not connection.execute(unanswered.values(answer=given)).rowcount:
        raise Conflict


def around(connection: Connection, passenger_id: int, day: date, since: datetime) -> list[DetourRequest]:
    """All about that date, and those about that passenger since then."""
    own = (detour_requests.c.passenger_id == passenger_id) & (detour_requests.c.asked_at >= since)
    query = select(detour_requests).where(or_(detour_requests.c.date == day, own))
    return [DetourRequest(*row) for row in connection.execute(query)]


def of_driver(connection: Connection, driver_id: int) -> list[DetourRequest]:
    return [
        DetourRequest(*row)
        for row in connection.execute(select(detour_requests).filter_by(driver_id=driver_id))
    ]
