"""Members' own invitation links, and the language of a group's board."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    # A community that only its organiser could add to stays so.
    op.add_column(
        "communities", sa.Column("members_invite", sa.Boolean(), server_default=sa.false(), nullable=False)
    )
    op.add_column("communities", sa.Column("language", sa.Text(), server_default="en", nullable=False))

    op.create_table(
        "member_links",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("member_id", sa.BigInteger(), nullable=False),
        sa.Column("community_id", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["member_id"], ["members.id"], name=op.f("fk_member_links_member_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["community_id"], ["communities.id"], name=op.f("fk_member_links_community_id")
        ),
        sa.PrimaryKeyConstraint("code", name=op.f("pk_member_links")),
        sa.UniqueConstraint("member_id", "community_id", name="one_link_a_community"),
    )
    with op.batch_alter_table("member_links", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_member_links_community_id"), ["community_id"], unique=False)
