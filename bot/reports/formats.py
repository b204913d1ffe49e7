"""Writes a report in the format that its file's extension names."""

import os
import uuid
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from bot.reports.anonymous import anonymous_summary
from bot.reports.drawing import load_scenery
from bot.reports.geojson import to_geojson
from bot.reports.outcome import Outcome
from bot.reports.plan_json import to_json
from bot.reports.spreadsheet import to_csv, to_xlsx
from bot.reports.webpage import to_html
from bot.summaries import files
from geo.map import Map


class Format(NamedTuple):
    """One kind of report file.

    The seconds are what writing takes, roughly, so that a search can stop in time for it.
    """

    render: Callable[[Outcome], bytes]
    fixed_seconds: float
    seconds_per_person: float
    prepare: Callable[[Map | None], None] = lambda town: None


FORMATS = {
    ".csv": Format(to_csv, 0, 0.0001),
    ".xlsx": Format(to_xlsx, 0.3, 0.0007),
    ".json": Format(lambda outcome: to_json(outcome).encode(), 0, 0.00005),
    ".geojson": Format(to_geojson, 0.1, 0.003),
    ".html": Format(to_html, 0.5, 0.0022, load_scenery),
}
FORMATS[".htm"] = FORMATS[".html"]


def format_of(path: Path) -> Format:
    if path.suffix.lower() not in FORMATS:
        raise ValueError(
            f"cannot tell what to write to {path}: end it in .csv, .xlsx, .json, .geojson or .html"
        )
    return FORMATS[path.suffix.lower()]


def check_destination(path: Path, inputs: Iterable[Path | None]) -> None:
    """Refuse now what would otherwise fail, or do harm, after a long search."""
    format_of(path)
    if not path.parent.is_dir():
        raise ValueError(f"cannot write {path}: there is no folder {path.parent}")
    if path.is_dir():
        raise ValueError(f"cannot write {path}: it is a folder")
    if not all(os.access(it, os.W_OK) for it in (path.parent, path) if it.exists()):
        raise ValueError(f"cannot write {path}: permission denied")
    if path.exists() and any(it and it.exists() and it.samefile(path) for it in inputs):
        raise ValueError(f"will not write over {path}, which is an input: choose another name")


def save(outcome: Outcome, path: Path, *, anonymous: bool = False) -> None:
    """An earlier file stays whole until the new one is, and hands on who may read it."""
    render = files.workbook if path.suffix.lower() == ".xlsx" else files.page
    content = render(anonymous_summary(outcome)) if anonymous else format_of(path).render(outcome)
    target = path.resolve()
    draft = target.with_name(f".{uuid.uuid4().hex}")
    try:
        draft.touch(target.stat().st_mode if target.exists() else 0o666)
        draft.write_bytes(content)
        draft.replace(target)
    except OSError as error:
        raise OSError(f"cannot write {path}: {error.strerror}") from error
    finally:
        draft.unlink(missing_ok=True)
