"""Tries each thing that the bot needs. Nothing is changed, except that a new map is imported."""

import asyncio
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from telegram.error import TelegramError

from bot.core.executors import open_executor
from bot.core.region import open_region
from bot.core.settings import InvalidSettings, Settings, load_settings, unknown_variables
from bot.telegram.transport.client import fetch_username
from bot.telegram.transport.logs import describe
from bot.telegram.transport.webhook import webhook_secret
from storage.backends.sqlite import Sqlite
from storage.backup import check_database
from storage.database import backend_for


class Verdict(StrEnum):
    OK = "ok"
    NOTE = "note"
    FAULT = "FAULT"


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    subject: str
    text: str


Remarks = Iterator[tuple[Verdict, str]]


def run_checks() -> Iterator[Finding]:
    """One fault hides no other: a setting that cannot be read stands at its default for the other checks."""
    checks: dict[str, Callable[[Settings], Remarks]] = {
        "token": _token,
        "database": _database,
        "map": _map,
        "webhook": _webhook,
        "dask": _dask,
    }
    try:
        settings = load_settings()
    except InvalidSettings as error:
        yield from (Finding(Verdict.FAULT, "settings", fault) for fault in error.faults.values())
        settings = load_settings(**{field: Settings.model_fields[field].default for field in error.faults})
        # The token is not to be shown to a server that the organiser did not mean.
        if "telegram_api_url" in error.faults:
            del checks["token"]
    else:
        checks = {"settings": _choices} | checks
    yield from (Finding(Verdict.NOTE, "settings", remark) for remark in unknown_variables())
    for subject, check in checks.items():
        try:
            yield from (Finding(verdict, subject, text) for verdict, text in check(settings))
        except (ValueError, OSError) as error:
            yield Finding(Verdict.FAULT, subject, " ".join(str(error).splitlines()))


def _choices(settings: Settings) -> Remarks:
    yield Verdict.OK, f"the evening run is at {settings.run_time:%H:%M}, {settings.timezone.key} time"
    if "timezone" not in settings.model_fields_set:
        yield Verdict.NOTE, "members' times count as UTC. Set CARPOOL_TIMEZONE, such as Europe/London"
    if not settings.holidays:
        yield Verdict.NOTE, "rides are arranged on public holidays too. Set CARPOOL_HOLIDAYS, such as GB-WLS"
    if not (settings.admins or settings.organiser_code):
        yield Verdict.NOTE, "nobody can use the organiser's commands. Put your Telegram id in CARPOOL_ADMINS"


def _token(settings: Settings) -> Remarks:
    try:
        username = asyncio.run(fetch_username(settings, settings.api_timeout))
    except TelegramError as error:
        cause = f"no answer from {settings.telegram_api_url} ({describe(error)})"
        yield Verdict.FAULT, f"{cause}. Check the network, HTTPS_PROXY and TELEGRAM_API_URL"
    else:
        yield Verdict.OK, f"the bot is https://t.me/{username}"


def _database(settings: Settings) -> Remarks:
    backend = backend_for(settings.database)
    if isinstance(backend, Sqlite):
        path = backend.path.absolute()
        _must_be_writable(path)
        if not path.exists() or (path.is_file() and not path.stat().st_size):
            yield Verdict.OK, f"{path} will be created"
            return
    is_current = asyncio.run(check_database(settings.database))
    yield Verdict.OK, f"{backend.name} {'is up to date' if is_current else 'will be brought up to date'}"


def _must_be_writable(path: Path) -> None:
    # SQLite keeps its log beside the file, so it writes to the folder too.
    folder = next(parent for parent in path.parents if parent.exists())
    if not folder.is_dir() or not all(os.access(it, os.W_OK) for it in (folder, path) if it.exists()):
        raise OSError(f"{path} cannot be written. Change its permissions, or CARPOOL_DATABASE")


def _map(settings: Settings) -> Remarks:
    region = open_region(settings)
    if region.map and settings.map:
        south, west, north, east = region.map.bounds
        yield Verdict.OK, f"{settings.map} covers {south:.2f}, {west:.2f} to {north:.2f}, {east:.2f}"
    elif settings.osrm_url:
        yield Verdict.NOTE, "members can only send pins. For addresses and pictures, set CARPOOL_MAP"
    else:
        yield (
            Verdict.NOTE,
            "pins and straight-line estimates only. Set CARPOOL_MAP to an OpenStreetMap extract",
        )
    if settings.osrm_url:
        # Any answer will do, wherever the server's map is.
        region.roads.reaches((0, 0))
        yield Verdict.OK, "the OSRM server answers"
    if settings.aliases:
        yield Verdict.OK, f"aliases read from {settings.aliases}: {len(region.aliases)}"


def _webhook(settings: Settings) -> Remarks:
    if settings.webhook_url:
        webhook_secret(settings)
        listening = f"http://{settings.webhook_host}:{settings.webhook_port}"
        yield Verdict.NOTE, f"not tested: your proxy must pass {settings.webhook_url} on to {listening}"


def _dask(settings: Settings) -> Remarks:
    if settings.dask_url:
        with open_executor(settings):
            yield Verdict.OK, "the scheduler answers"
