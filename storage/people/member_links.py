"""The invitation links that members hand out themselves, one for each of their communities."""

from dataclasses import asdict, dataclass

from sqlalchemy import Connection, insert, select

from storage.tables.people import member_links


@dataclass(frozen=True)
class MemberLink:
    code: str
    member_id: int
    community_id: str


def add(connection: Connection, link: MemberLink) -> None:
    connection.execute(insert(member_links), asdict(link))


def get(connection: Connection, code: str) -> MemberLink | None:
    row = connection.execute(select(member_links).filter_by(code=code)).first()
    return MemberLink(*row) if row else None


def of_member(connection: Connection, member_id: int) -> list[MemberLink]:
    return [
        MemberLink(*row) for row in connection.execute(select(member_links).filter_by(member_id=member_id))
    ]
