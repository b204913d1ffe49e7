"""Drafts a migration with Alembic's autogeneration. Read the draft: a rename comes out as drop and add."""

import re
from pathlib import Path
from typing import Any, Literal

from alembic.autogenerate import produce_migrations, render_python_code
from alembic.runtime.migration import MigrationContext
from sqlalchemy import create_engine

from storage.migrations import upgrade, whole_schema
from storage.tables.base import Instant

_TEMPLATE = '''"""{title}."""

import sqlalchemy as sa
from alembic import op

revision = "{revision}"
down_revision = "{previous}"


def upgrade() -> None:
{steps}
'''


def draft(title: str, folder: Path) -> Path:
    engine = create_engine("sqlite://")
    with engine.begin() as connection:
        upgrade(connection)
        context = MigrationContext.configure(connection)
        previous = context.get_current_revision() or "0000"
        operations = produce_migrations(context, whole_schema()).upgrade_ops
    engine.dispose()
    if operations is None or operations.is_empty():
        raise SystemExit("The migrations already give the present tables.")
    code = render_python_code(operations, render_as_batch=True, render_item=_render_instant)
    steps = "\n".join(line for line in code.splitlines() if "# ###" not in line)
    revision = f"{int(previous) + 1:04}"
    path = folder / f"{revision}_{re.sub('[^a-z0-9]+', '_', title.lower())}.py"
    path.write_text(
        _TEMPLATE.format(title=title.capitalize(), revision=revision, previous=previous, steps=steps)
    )
    return path


def _render_instant(kind: str, item: Any, _: object) -> str | Literal[False]:
    # A migration must not depend on code that may change after it.
    return "sa.DateTime(timezone=True)" if kind == "type" and isinstance(item, Instant) else False
