"""Everything an organiser can set, read from the environment or `.env`."""

import os
import re
from collections.abc import Mapping
from datetime import time
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo, available_timezones

from dotenv import set_key
from dotenv.parser import parse_stream
from pydantic import AfterValidator, BeforeValidator, Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from bot.core.public_holidays import holiday_region
from bot.planning.emissions import CO2_GRAMS_PER_KM, CO2_SOURCE, Emissions
from matching.commuter import MOST_WALK_METRES

MOST_EXTRA_MINUTES = 180
LONGEST_RIDE_HOME_TEXT = 500
_FILE = Path(".env")
_OURS = re.compile(r"\b(?:CARPOOL|TELEGRAM)_\w+", re.IGNORECASE)


class SettingsError(ValueError):
    """A setting is missing or wrong."""


class InvalidSettings(SettingsError):
    """Some settings cannot be read. `faults` has a line for each field that cannot be read."""

    def __init__(self, faults: Mapping[str, str]) -> None:
        super().__init__("; ".join(faults.values()))
        self.faults = faults


def _web_address(text: str) -> str:
    parts = urlsplit(text)
    if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
        raise ValueError("expected an address that starts with http:// or https://")
    return text


def _base_address(text: str) -> str:
    return _web_address(text).rstrip("/")


def _time_of_day(value: object) -> object:
    if not isinstance(value, str):
        return value
    if not (match := re.fullmatch(r"([01]?\d|2[0-3])(?:[:.]([0-5]\d)(?::([0-5]\d))?)?", value.strip())):
        raise ValueError("expected a local time on the 24-hour clock, such as 19:00")
    hour, minute, second = (int(part or 0) for part in match.groups())
    return time(hour, minute, second)


def _plain_word(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


AnyCase = BeforeValidator(_plain_word)
WebAddress = Annotated[str, AfterValidator(_base_address)]
UserPath = Annotated[Path, AfterValidator(Path.expanduser)]
Amount = Annotated[float, Field(ge=0, allow_inf_nan=False)]
Port = Annotated[int, Field(ge=0, le=65535)]


class Settings(BaseSettings):
    """The deployment's settings. `.env.example` explains each field."""

    model_config = SettingsConfigDict(
        env_prefix="CARPOOL_",
        env_ignore_empty=True,
        extra="ignore",
        frozen=True,
        hide_input_in_errors=True,
        str_strip_whitespace=True,
    )

    telegram_bot_token: SecretStr | None = Field(None, validation_alias="telegram_bot_token")
    telegram_api_url: WebAddress = Field("https://api.telegram.org", validation_alias="telegram_api_url")
    database: str = Field("carpool.db", repr=False)
    map: UserPath | None = None
    aliases: UserPath | None = None
    timezone: ZoneInfo = ZoneInfo("UTC")
    admins: Annotated[frozenset[int], NoDecode] = frozenset()
    cache_dir: UserPath | None = None

    run_time: Annotated[time, BeforeValidator(_time_of_day)] = time(19)
    run_seconds: float = Field(default=60, gt=0, allow_inf_nan=False)
    offer_minutes: int = Field(default=60, gt=0, le=7 * 24 * 60)
    reminder_minutes: int = Field(default=30, ge=0, le=24 * 60)
    retention_days: int = Field(default=90, gt=0, le=36500)
    days_ahead: int = Field(default=7, ge=0, le=28)
    ride_home_text: str = Field(default="", max_length=LONGEST_RIDE_HOME_TEXT)
    closed: bool = False
    holidays: Annotated[str, AfterValidator(holiday_region)] = ""
    organiser_code: SecretStr | None = None
    driver_extra_minutes: int = Field(default=10, ge=0, le=MOST_EXTRA_MINUTES)
    walk_metres: int = Field(default=0, ge=0, le=MOST_WALK_METRES)

    currency: Annotated[str, Field(pattern="^[A-Za-z]{3}$"), AfterValidator(str.upper)] = "EUR"
    distance_unit: Annotated[Literal["km", "mi"], AnyCase] = "km"
    cost: Annotated[Literal["time", "distance", "toll", "mix"], AnyCase] = "time"
    price_per_km: Amount = 0.15
    toll_per_km: Amount = 0.10
    price_per_hour: Amount = 10.0
    co2_grams_per_km: Amount = CO2_GRAMS_PER_KM
    co2_source: str = ""
    traffic: str = "typical"
    rush_hours: str = ""
    navigation: Annotated[str, AnyCase] = "google"

    geocoder: Annotated[Literal["nominatim", "photon"] | None, AnyCase] = None
    geocoder_url: WebAddress | None = None
    extracts_url: WebAddress = "https://download.geofabrik.de/index-v1.json"
    osrm_url: WebAddress | None = None
    dask_url: str | None = None

    send_rate: int = Field(default=30, ge=0)
    chat_rate: Amount = 1
    flood_rate: Amount = 1
    api_timeout: float = Field(default=15, gt=0, allow_inf_nan=False)

    # Kept to the letter: a proxy answers a missing slash with a redirect, which Telegram does not follow.
    webhook_url: Annotated[str, AfterValidator(_web_address)] | None = None
    webhook_secret: SecretStr | None = None
    webhook_host: str = "127.0.0.1"
    webhook_port: Port = 8443
    health_host: str = "127.0.0.1"
    health_port: Port | None = None
    log_level: Annotated[Literal["debug", "info", "warning", "error"], AnyCase] = "info"

    @field_validator("database", mode="before")
    @classmethod
    def _path_as_text(cls, value: object) -> object:
        return str(value) if isinstance(value, Path) else value

    @field_validator("timezone", mode="before")
    @classmethod
    def _known_zone(cls, value: object) -> object:
        if not isinstance(value, str):
            return value
        for name in available_timezones():
            if name.lower() == value.strip().lower():
                return ZoneInfo(name)
        raise ValueError(f"{value!r} is not a time zone; use an IANA name such as Europe/London")

    @field_validator("admins", mode="before")
    @classmethod
    def _user_ids(cls, value: object) -> object:
        if not isinstance(value, str):
            return value
        ids = re.findall(r"[^,;\s]+", value)
        if not all(user_id.isdecimal() for user_id in ids):
            raise ValueError("expected numeric Telegram user ids separated by commas, not usernames")
        return frozenset(int(user_id) for user_id in ids)

    @property
    def emissions(self) -> Emissions:
        """The EPA is named only for its own figure."""
        usual = CO2_SOURCE if self.co2_grams_per_km == CO2_GRAMS_PER_KM else ""
        return Emissions(self.co2_grams_per_km, self.co2_source or usual)

    def token(self) -> str:
        """The bot's token. Only commands that talk to Telegram need one."""
        token = self.telegram_bot_token.get_secret_value().strip() if self.telegram_bot_token else ""
        if not token:
            raise SettingsError(
                "TELEGRAM_BOT_TOKEN is not set: get a token from @BotFather in Telegram and put it in .env"
            )
        if not re.fullmatch(r"[A-Za-z0-9:_.-]+", token):
            raise SettingsError("TELEGRAM_BOT_TOKEN is not a token: copy it whole from @BotFather")
        return token


def variable_name(field: str) -> str:
    """The environment variable that sets a field."""
    return field.upper() if field.startswith("telegram_") else f"CARPOOL_{field.upper()}"


def load_settings(**overrides: Any) -> Settings:
    """Read the environment, then `.env` in the working folder."""
    try:
        _names_in_file()
        source: dict[str, Any] = {"_env_file": _FILE, "_env_file_encoding": _encoding(_FILE)}
        return Settings(**source, **overrides)
    except ValidationError as error:
        causes = {str(it["loc"][0]).lower(): _cause(it["type"], it["msg"]) for it in error.errors()}
        faults = {field: f"{variable_name(field)}: {cause}" for field, cause in causes.items()}
        raise InvalidSettings(faults) from None
    except UnicodeError:
        raise SettingsError(".env is not UTF-8 text: save it again with that encoding") from None


def save_settings(values: Mapping[str, str]) -> None:
    """Set these fields in `.env`, which keeps its other lines. Only its owner can read it afterwards."""
    _FILE.touch(0o600)
    _FILE.write_text(_FILE.read_text(_encoding(_FILE)), "utf-8")
    for field, value in values.items():
        set_key(
            _FILE, variable_name(field), value, "never" if re.fullmatch(r"[\w:/.+-]+", value) else "always"
        )
    _FILE.chmod(0o600)


def unknown_variables() -> list[str]:
    """A remark on each variable that seems meant as a setting, but is none and has no effect."""
    known = [variable_name(field) for field in Settings.model_fields]
    written, remarks = _names_in_file(), []
    for name in sorted(written.union(map(str.upper, os.environ)).difference(known)):
        if meant := get_close_matches(name, known, n=1, cutoff=0.85):
            remarks.append(f"{name} is not a setting and is ignored. Did you mean {meant[0]}?")
        elif name in written and _OURS.match(name):
            remarks.append(f"{name} is not a setting and is ignored. .env.example lists them all")
    return remarks


def _cause(kind: str, message: str) -> str:
    return (
        "expected a number, such as 0.15"
        if kind == "float_parsing"
        else message.removeprefix("Value error, ")
    )


def _names_in_file() -> set[str]:
    """Refuses a line of ours that cannot be read: skipping it would quietly leave the default in force."""
    if not _FILE.is_file():
        return set()
    with _FILE.open(encoding=_encoding(_FILE)) as file:
        lines = list(parse_stream(file))
    for line in lines:
        is_unread = line.error or (line.key and line.value is None)
        if is_unread and (name := _OURS.search(line.original.string)):
            raise SettingsError(f".env: cannot read the line with {name[0]}; write it as {name[0]}=value")
    return {line.key.upper() for line in lines if line.key}


def _encoding(file: Path) -> str:
    # Notepad writes a byte order mark, and PowerShell's `>` writes UTF-16.
    is_wide = file.is_file() and file.read_bytes().startswith((b"\xff\xfe", b"\xfe\xff"))
    return "utf-16" if is_wide else "utf-8-sig"
