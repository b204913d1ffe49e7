"""python-telegram-bot's client, over aiohttp."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit
from urllib.request import getproxies, proxy_bypass

import aiohttp
from telegram import Bot
from telegram.error import InvalidToken, NetworkError, RetryAfter, TimedOut
from telegram.request import BaseRequest, RequestData

from bot.settings import Settings, SettingsError

# Telegram sends `chat_member`, who joins and leaves a group, only to a bot that asks for it by name.
UPDATE_KINDS = ("message", "edited_message", "callback_query", "my_chat_member", "chat_member")
WRONG_TOKEN = (
    "Telegram does not accept TELEGRAM_BOT_TOKEN: copy it again from @BotFather (/mybots, API Token)"
)
_UPLOAD_PATIENCE = 3


class Client(Bot):
    __slots__ = ()

    async def call(self, method: str, **parameters: object) -> None:
        """A call whose answer is not needed. Building and parsing typed objects costs more than the call."""
        await self._post(method, parameters)

    async def fetch_updates(self, offset: int | None, wait_seconds: int) -> Sequence[Any]:
        """`get_updates`, unparsed: one update that cannot be parsed must not block those around it."""
        updates = await self._post(
            "getUpdates",
            {"offset": offset, "timeout": wait_seconds, "allowed_updates": UPDATE_KINDS},
            read_timeout=wait_seconds + (self.request.read_timeout or 0),
        )
        if not isinstance(updates, list):
            raise NetworkError("the answer is not a list of updates")
        return updates


def make_client(settings: Settings) -> Client:
    request = _AiohttpRequest(settings.api_timeout, _proxy_for(settings.telegram_api_url))
    return Client(
        settings.token(),
        base_url=f"{settings.telegram_api_url}/bot",
        base_file_url=f"{settings.telegram_api_url}/file/bot",
        request=request,
        get_updates_request=request,
    )


async def ask_username(settings: Settings, seconds: float) -> str:
    """Whose token this is. Raises SettingsError if it is nobody's, and TelegramError if no answer comes."""
    client = make_client(settings)
    await client.request.initialize()
    try:
        return str((await client.get_me(read_timeout=seconds)).username)
    except InvalidToken:
        raise SettingsError(WRONG_TOKEN) from None
    finally:
        await client.request.shutdown()


def wait_asked(error: RetryAfter) -> timedelta:
    # The public attribute warns, and is about to change its type.
    return error._retry_after


def _proxy_for(url: str) -> str | None:
    """HTTPS_PROXY, looked up once: aiohttp's `trust_env` would do it on a thread for every call."""
    parts = urlsplit(url)
    return None if parts.scheme != "https" or proxy_bypass(parts.netloc) else getproxies().get("https")


class _AiohttpRequest(BaseRequest):
    """Takes a fraction of the processor time per call that the default, httpx, does."""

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
            seconds *= _UPLOAD_PATIENCE
        try:
            async with self._session.request(
                method,
                url,
                data=_body(request_data),
                timeout=aiohttp.ClientTimeout(seconds),
                proxy=self._proxy,
            ) as response:
                return response.status, await response.read()
        except TimeoutError as error:
            raise TimedOut from error
        except aiohttp.ClientError as error:
            # aiohttp's own text may hold the URL, and so the token.
            raise NetworkError(type(error).__name__) from error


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
