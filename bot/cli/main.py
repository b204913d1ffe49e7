"""The `carpool` command. Each subcommand imports what is heavy only when it runs."""

import io
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from bot.cli.backup import backup, move, restore
from bot.cli.check import check
from bot.cli.demo import demo
from bot.cli.geocode import geocode
from bot.cli.get_map import get_map
from bot.cli.init import init, template
from bot.cli.match import match
from bot.cli.serve import serve
from bot.cli.traffic import traffic
from bot.core.garbage import collect_garbage_rarely

BAD_INPUT = 2

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"carpool {version('carpool-bot')}")
        raise typer.Exit


@app.callback()
def carpool(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """A Telegram carpool service that finds the best pools on real roads."""


app.command()(demo)
app.command()(init)
app.command("map", context_settings={"ignore_unknown_options": True})(get_map)
app.command()(serve)
app.command()(match)
app.command()(template)
app.add_typer(traffic, name="traffic")
app.command()(check)
# Southern coordinates begin with a minus.
app.command(context_settings={"ignore_unknown_options": True})(geocode)
app.command()(backup)
app.command()(restore)
app.command()(move)


def main() -> None:
    """Run the command; bad input ends it with one line and status 2."""
    collect_garbage_rarely()
    # Results hold names in any script, and a pipe's default encoding may be ASCII or a Windows code page.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        app()
    except MemoryError:
        print("carpool: there is not enough memory for that; use a smaller roster or map", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except (ValueError, OSError) as error:
        print(f"carpool: {_one_line(error)}", file=sys.stderr)
        sys.exit(BAD_INPUT)


def _one_line(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return " ".join(str(error).splitlines())
