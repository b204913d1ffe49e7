"""Receives updates that Telegram posts, and answers 200 only once each is stored."""

import hmac
import re
import socket
from datetime import timedelta

from aiohttp import web
from telegram.error import BadRequest

from bot.core.context import AppContext
from bot.core.settings import Settings, SettingsError
from bot.telegram.transport import incoming
from bot.telegram.transport.client import UPDATE_KINDS, Client
from bot.telegram.transport.http_server import listen
from storage.backends.sqlite import Sqlite
from storage.errors import Unavailable

SECRET_HEADER = "X-Telegram-Bot-Api-Secret-Token"
# Telegram repeats a failed call after two minutes at most.
_RETRIES_WITHIN = timedelta(seconds=150)


class Webhook:
    """Receives updates by webhook."""

    def __init__(self, context: AppContext, bot: Client, url: str) -> None:
        self._bot = bot
        self._context = context
        self._url = url
        self._secret = webhook_secret(context.settings)
        self._runner: web.AppRunner | None = None

    async def start(self) -> None:
        if self._runner is None:
            self._runner = await self._listen()
        try:
            await self._bot.set_webhook(self._url, secret_token=self._secret, allowed_updates=UPDATE_KINDS)
        except BadRequest as error:
            raise SettingsError(f"Telegram refused CARPOOL_WEBHOOK_URL: {error.message}") from None

    async def stop(self) -> None:
        """The webhook stays set, for the other workers and so that Telegram keeps what comes meanwhile."""
        if self._runner:
            await self._runner.cleanup()

    async def probe(self) -> None:
        """Only Telegram knows when its calls stop short, at a broken proxy or an expired certificate."""
        status, info = self._context.telegram, await self._bot.get_webhook_info()
        failed_at = info.last_error_date
        if info.url != self._url:
            status.failed("another program changed this token's webhook; stop that one and restart this one")
        elif (
            info.pending_update_count
            and failed_at
            and self._context.clock.now() - failed_at < _RETRIES_WITHIN
        ):
            status.failed(f"it cannot reach CARPOOL_WEBHOOK_URL ({info.last_error_message})")
        else:
            status.worked()

    async def _listen(self) -> web.AppRunner:
        settings = self._context.settings
        # Workers on one machine share the port, and the kernel spreads connections over them.
        shared = hasattr(socket, "SO_REUSEPORT") and not isinstance(self._context.database.backend, Sqlite)
        routes = [web.post("/{path:.*}", self._receive)]
        return await listen(
            routes, settings.webhook_host, settings.webhook_port, "CARPOOL_WEBHOOK_PORT", shared
        )

    async def _receive(self, request: web.Request) -> web.Response:
        offered = request.headers.get(SECRET_HEADER, "").encode(errors="replace")
        if not hmac.compare_digest(offered, self._secret.encode()):
            return web.Response(status=403)
        try:
            update = await request.json()
        except (ValueError, RecursionError):
            update = None
        if not incoming.is_update(update):
            return web.Response(status=400)
        try:
            await incoming.store(self._context, [update])
        except Unavailable as error:
            self._context.telegram.failed(f"they cannot be stored, because {error}")
            return web.Response(status=503)
        self._context.telegram.worked()
        return web.Response()


def webhook_secret(settings: Settings) -> str:
    """Unless one is set it is derived from the token, so that identical workers agree on it."""
    if settings.webhook_secret is None:
        return hmac.new(settings.token().encode(), b"carpool webhook", "sha256").hexdigest()
    secret = settings.webhook_secret.get_secret_value()
    if not re.fullmatch(r"[A-Za-z0-9_-]{1,256}", secret):
        raise SettingsError("CARPOOL_WEBHOOK_SECRET: Telegram allows up to 256 letters, digits, _ and -")
    return secret
