"""A job for each regular car, to make its rides of the coming days.

Release 0.1.0 made them on the eve. Left to the evening run, each would ring as news for a week.
"""

from datetime import UTC, datetime

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"

_LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)


def upgrade() -> None:
    jobs = sa.table(
        "jobs",
        *(sa.column(name, sa.Text) for name in ("key", "kind", "ticket")),
        *(sa.column(name, sa.DateTime(timezone=True)) for name in ("due_at", "next_try_at")),
        sa.column("payload", sa.JSON),
        sa.column("failures", sa.Integer),
    )
    drivers = sa.text("SELECT DISTINCT driver_id FROM standing_seats WHERE driver_keeps AND passenger_keeps")
    due = {
        "kind": "look-ahead",
        "ticket": revision,
        "due_at": _LONG_AGO,
        "next_try_at": _LONG_AGO,
        "failures": 0,
    }
    op.bulk_insert(
        jobs,
        [
            {"key": f"look-ahead:upgrade:{driver_id}", "payload": {"member_id": driver_id}, **due}
            for driver_id in op.get_bind().scalars(drivers)
        ],
    )
