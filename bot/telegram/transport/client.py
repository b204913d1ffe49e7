"""python-telegram-bot's client, over aiohttp."""

import re
import warnings
from collections.abc import Sequence
from datetime import timedelta
from http import HTTPStatus
from typing import Any
from urllib.parse import urlsplit
from urllib.request import getproxies, proxy_bypass

import aiohttp
from telegram import Bot
from telegram.error import EndPointNotFound, InvalidToken, NetworkError, RetryAfter, TimedOut
from telegram.request import BaseRequest, RequestData

from bot.core.settings import Settings, SettingsError

# Telegram sends `chat_member`, who joins and leaves a group, only to a bot that asks for it by name.
UPDATE_KINDS = ("message", "edited_message", "callback_query", "my_chat_member", "chat_member")
WRONG_TOKEN = (
    "Telegram does not accept TELEGRAM_BOT_TOKEN: copy it again from @BotFather (/mybots, API Token)"
)
_UPLOAD_TIMEOUT_FACTOR = 3
# Each 403 of Telegram's says what the bot cannot do, or that a user or a chat is gone.
_CHAT_LOST = re.compile(rb"Forbidden: (?:bots? |user is deactivated|the \w+ chat was deleted)")

# The library recommends its typed method on each untyped call, which we make on purpose.
warnings.filterwarnings("ignore", r"Please use 'Bot\.\w+' instead of 'Bot\.do_api_request")


class Client(Bot):
    """A `Bot` that can also call Telegram without building typed objects, which cost more than the call."""

    __slots__ = ()

    async def call(self, method: str, **parameters: object) -> Any:
        """Make a call, and return its result as plain JSON."""
        return await self._call_untyped(method, parameters, self.request.read_timeout)

    async def fetch_updates(self, offset: int | None, wait_seconds: int) -> Sequence[Any]:
        """`get_updates`, unparsed: one update that cannot be parsed must not block those around it."""
        updates = await self._call_untyped(
            "getUpdates",
            {"offset": offset, "timeout": wait_seconds, "allowed_updates": UPDATE_KINDS},
            wait_seconds + (self.request.read_timeout or 0),
        )
        if not isinstance(updates, list):
            raise NetworkError("the answer is not a list of updates")
        return updates

    async def _call_untyped(
        self, method: str, parameters: dict[str, object], seconds: float | None
    ) -> object:
        try:
            return await self.do_api_request(method, parameters, read_timeout=seconds)
        except EndPointNotFound as error:
            # The library blames the method for a token that is refused after start-up. Ours all exist.
            raise InvalidToken from error


def make_client(settings: Settings) -> Client:
    request = _AiohttpRequest(settings.api_timeout, _proxy_for(settings.telegram_api_url))
    return Client(
        settings.token(),
        base_url=f"{settings.telegram_api_url}/bot",
        base_file_url=f"{settings.telegram_api_url}/file/bot",
        request=request,
        get_updates_request=request,
    )


async def fetch_username(settings: Settings, seconds: float) -> str:
    """Whose token this is. Raises SettingsError if it is nobody's, and TelegramError if no answer comes."""
    client = make_client(settings)
    await client.request.initialize()
    try:
        return str((await client.get_me(read_timeout=seconds)).username)
    except InvalidToken:
        raise SettingsError(WRONG_TOKEN) from None
    finally:
        await client.request.shutdown()


def retry_delay(error: RetryAfter) -> timedelta:
    """How long Telegram asks us to wait. The library gives seconds today, and will give a timedelta."""
    delay = error.retry_after
    return delay if isinstance(delay, timedelta) else timedelta(seconds=delay)


def _proxy_for(url: str) -> str | None:
    """HTTPS_PROXY, looked up once: aiohttp's `trust_env` would do it on a thread for every call."""
    parts = urlsplit(url)
    return None if parts.scheme != "https" or proxy_bypass(parts.netloc) else getproxies().get("https")


class _AiohttpRequest(BaseRequest):
    """The library's HTTP layer over aiohttp, which takes a fraction of httpx's processor time a call."""

    def __init__(self, timeout_seconds: float, proxy: str | None) -> None:
        self._timeout_seconds = timeout_seconds
        self._session: aiohttp.ClientSession | None = None
        self._proxy = proxy

    @property
    def read_timeout(self) -> float:
        return self._timeout_seconds

    async def initialize(self) -> None:
        if self._session is None:
            self._session = aiohttp.ClientSession(
                connector=aiohttp.TCPConnector(limit=0), cookie_jar=aiohttp.DummyCookieJar()
            )

    async def shutdown(self) -> None:
        if self._session:
            await self._session.close()
            self._session = None

    async def do_request(
        self,
        url: str,
        method: str,
        request_data: RequestData | None = None,
        read_timeout: object = None,
        write_timeout: object = None,
        connect_timeout: object = None,
        pool_timeout: object = None,
    ) -> tuple[int, bytes]:
        if self._session is None:
            raise NetworkError("the client is closed")
        seconds = read_timeout if isinstance(read_timeout, int | float) else self._timeout_seconds
        if request_data and request_data.contains_files:
            seconds *= _UPLOAD_TIMEOUT_FACTOR
        try:
            async with self._session.request(
                method,
                url,
                data=_body(request_data),
                timeout=aiohttp.ClientTimeout(seconds),
                proxy=self._proxy,
            ) as response:
                status, body = response.status, await response.read()
        except TimeoutError as error:
            raise TimedOut from error
        except aiohttp.ClientError as error:
            # aiohttp's own text may hold the URL, and so the token.
            raise NetworkError(type(error).__name__) from error
        if not _is_telegrams(status, body):
            raise NetworkError(f"something on the way to Telegram answered with status {status}")
        return status, body


def _is_telegrams(status: int, body: bytes) -> bool:
    """The library goes by the status alone, and would take a proxy's 403 for a member's blocking the bot."""
    if status == HTTPStatus.FORBIDDEN:
        return _CHAT_LOST.search(body) is not None
    return status != HTTPStatus.BAD_REQUEST or b"Bad Request: " in body


def _body(request_data: RequestData | None) -> aiohttp.BytesPayload | aiohttp.FormData | None:
    if request_data is None:
        return None
    if not request_data.contains_files:
        # Quicker to write than a form, which is escaped byte by byte in Python.
        return aiohttp.BytesPayload(request_data.json_payload, content_type="application/json")
    form = aiohttp.FormData(request_data.json_parameters, quote_fields=False)
    for field, (filename, content, content_type) in request_data.multipart_data.items():
        form.add_field(field, content, filename=filename, content_type=content_type)
    return form
