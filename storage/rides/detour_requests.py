"""Questions to drivers: would they take a passenger into their regular car, or beyond their usual minutes?"""

from collections.abc import Collection
from dataclasses import asdict, dataclass
from datetime import date, datetime, timedelta
from enum import StrEnum

from sqlalchemy import Connection, bindparam, insert, or_, select, update

from storage.errors import Conflict
from storage.statements import select_in
from storage.tables.people import detour_requests

# After a no, or no answer, a driver hears no more of that passenger for this long.
NOT_AGAIN_FOR = timedelta(days=14)


class DetourAnswer(StrEnum):
    THAT_DAY = "day"
    ALWAYS = "always"
    REGULAR = "regular"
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
        return self.answer not in (None, DetourAnswer.NO)


_NOT_GRANTED = select(detour_requests).where(
    or_(detour_requests.c.answer.is_(None), detour_requests.c.answer == DetourAnswer.NO),
    detour_requests.c.date > bindparam("since"),
)


def add(connection: Connection, request: DetourRequest) -> None:
    connection.execute(insert(detour_requests), asdict(request))


def get(connection: Connection, request_id: str) -> DetourRequest | None:
    row = connection.execute(select(detour_requests).filter_by(id=request_id)).first()
    return DetourRequest(*row) if row else None


def answer(connection: Connection, request_id: str, given: DetourAnswer) -> None:
    unanswered = update(detour_requests).filter_by(id=request_id, answer=None)
    if not connection.execute(unanswered.values(answer=given)).rowcount:
        raise Conflict


def about(connection: Connection, passenger_id: int) -> list[DetourRequest]:
    query = select(detour_requests).filter_by(passenger_id=passenger_id)
    return [DetourRequest(*row) for row in connection.execute(query)]


def not_granted(connection: Connection, driver_ids: Collection[int], day: date) -> list[DetourRequest]:
    """Those that keep their two members apart on that date."""
    rows = select_in(
        connection, _NOT_GRANTED, detour_requests.c.driver_id, driver_ids, since=day - NOT_AGAIN_FOR
    )
    return [DetourRequest(*row) for row in rows]


def of_driver(connection: Connection, driver_id: int) -> list[DetourRequest]:
    return [
        DetourRequest(*row)
        for row in connection.execute(select(detour_requests).filter_by(driver_id=driver_id))
    ]
