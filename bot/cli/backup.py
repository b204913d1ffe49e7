"""`carpool backup`, `carpool restore` and `carpool move`."""

import os
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer


def backup(
    target: Annotated[
        str, typer.Argument(metavar="FILE", help="A new file, or a folder for a file named by the time.")
    ] = ".",
) -> None:
    """Copy the database to one file. The bot may keep running."""
    import asyncio

    from bot.core.settings import load_settings
    from storage.backup import back_up

    file = Path(target)
    # A `Path` forgets the slash that says that a folder is meant.
    if target.endswith(("/", os.sep)):
        file.mkdir(parents=True, exist_ok=True)
    if file.is_dir():
        file /= f"carpool-{datetime.now(UTC):%Y%m%d-%H%M%S}.db"
    asyncio.run(back_up(load_settings().database, file))
    print(file)


def restore(file: Annotated[Path, typer.Argument(help="A file that `carpool backup` wrote.")]) -> None:
    """Put a backup in place of the database. Stop the bot first."""
    import asyncio

    from bot.core.settings import load_settings
    from storage import backup as backups

    kept = asyncio.run(backups.restore(file, load_settings().database))
    print(f"Restored {file}." + (f" The database it replaced is kept as {kept}." if kept else ""))


def move(
    target: Annotated[str, typer.Argument(help="An empty database: a postgresql:// URL or a new file.")],
) -> None:
    """Copy the database to PostgreSQL, or back. Stop the bot first."""
    import asyncio

    from bot.core.settings import load_settings
    from storage import backup as backups

    rows = asyncio.run(backups.move(load_settings().database, target))
    print(f"Rows copied: {rows:,}. Set CARPOOL_DATABASE to the new database and start the bot.")
