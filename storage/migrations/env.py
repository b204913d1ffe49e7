"""Alembic runs this file, with the connection that `storage.migrations` hands it."""

from alembic import context

from storage.migrations import whole_schema

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=whole_schema(),
    render_as_batch=True,
    transactional_ddl=True,
)
with context.begin_transaction():
    context.run_migrations()
