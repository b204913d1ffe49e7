"""Everything an organiser can set, read from the environment or `.env`."""

import re
from datetime import time
from pathlib import Path
from typing import Annotated, Any, Literal
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo, available_timezones

from pydantic import AfterValidator, BeforeValidator, Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict


class SettingsError(ValueError):
    """A setting is missing or wrong."""


def _web_address(text: str) -> str:
    parts = urlsplit(text)
    if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
        raise ValueError("expected an address that starts with http:// or https://")
    return text.rstrip("/")


def _padded_time(value: object) -> object:
    return f"0{value}" if isinstance(value, str) and re.match(r"\d:", value) else value


WebAddress = Annotated[str, AfterValidator(_web_address)]
UserPath = Annotated[Path, AfterValidator(Path.expanduser)]
Amount = Annotated[float, Field(ge=0, allow_inf_nan=False)]
Port = Annotated[int, Field(ge=0, le=65535)]


class Settings(BaseSettings):
    """`.env.example` explains each field."""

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

    run_time: Annotated[time, BeforeValidator(_padded_time)] = time(19)
    run_seconds: float = Field(default=60, gt=0, allow_inf_nan=False)
    offer_minutes: int = Field(default=60, gt=0)
    reminder_minutes: int = Field(default=30, ge=0)
    retention_days: int = Field(default=90, gt=0, le=36500)
    closed: bool = False

    currency: Annotated[str, Field(pattern="^[A-Za-z]{3}$"), AfterValidator(str.upper)] = "EUR"
    distance_unit: Literal["km", "mi"] = "km"
    cost: Literal["time", "distance", "toll", "mix"] = "time"
    price_per_km: Amount = 0.15
    toll_per_km: Amount = 0.10
    price_per_hour: Amount = 10.0
    rush_hours: str = ""
    navigation: str = "google"

    geocoder: Literal["nominatim", "photon"] | None = None
    geocoder_url: WebAddress | None = None
    osrm_url: WebAddress | None = None
    dask_url: str | None = None

    send_rate: int = Field(default=30, ge=0)
    chat_rate: Amount = 1
    flood_rate: Amount = 1
    api_timeout: float = Field(default=15, gt=0, allow_inf_nan=False)

    webhook_url: WebAddress | None = None
    webhook_secret: SecretStr | None = None
    webhook_host: str = "127.0.0.1"
    webhook_port: Port = 8443
    health_host: str = "127.0.0.1"
    health_port: Port | None = None
    log_level: Annotated[Literal["debug", "info", "warning", "error"], BeforeValidator(str.lower)] = "info"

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
        source: dict[str, Any] = {"_env_file": ".env", "_env_file_encoding": _encoding(Path(".env"))}
        return Settings(**source, **overrides)
    except ValidationError as error:
        faults = (
            f"{variable_name(str(fault['loc'][0]))}: {fault['msg'].removeprefix('Value error, ')}"
            for fault in error.errors()
        )
        raise SettingsError("; ".join(faults)) from None
    except (OSError, UnicodeError) as error:
        raise SettingsError(f".env cannot be read as UTF-8 text: {error}") from None


def _encoding(file: Path) -> str:
    # Notepad writes a byte order mark, and PowerShell's `>` writes UTF-16.
    is_wide = file.is_file() and file.read_bytes().startswith((b"\xff\xfe", b"\xfe\xff"))
    return "utf-16" if is_wide else "utf-8-sig"
