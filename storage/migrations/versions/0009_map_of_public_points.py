"""Which map each member's stored points are from. Nobody has one yet, so the next start works them out."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    # Not in batch mode, which on SQLite may copy the table, and so delete all that cascades from it.
    op.add_column("members", sa.Column("map_id", sa.Text(), nullable=True))
