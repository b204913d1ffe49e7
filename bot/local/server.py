"""A Bot API server on loopback that refuses what Telegram refuses."""

import asyncio
import secrets
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple, Self

from aiohttp import web

from bot.core.clock import Clock
from bot.local.chats import Account, GroupChat, PrivateChat
from bot.local.errors import ApiError, Json
from bot.local.faults import Fault, Faults
from bot.local.group import Group
from bot.local.methods import METHODS
from bot.local.parameters import Parameters
from bot.local.phone import Phone
from bot.local.state import ServerState

MAX_UPLOAD_BYTES = 50 * 2**20
CALLS_KEPT_WITHOUT_HISTORY = 100
_METHOD_NAMES = {name.lower(): name for name in METHODS}


class Call(NamedTuple):
    """One recorded call. `status` is 0 if no answer was given, and `at` is by `time.monotonic`."""

    method: str
    parameters: Json
    status: int
    description: str
    at: float


class LocalTelegram(ServerState):
    """The server, which listens at `url` while it is open as an async context manager.

    `calls` records every call. `refused` records those that a correct bot would not have made, so tests
    assert that it is empty. Without `history`, only the last few calls and messages are kept, and no files.
    """

    def __init__(self, clock: Clock | None = None, *, history: bool = True) -> None:
        super().__init__(clock or Clock(), history=history)
        self.token = f"{self.bot.id}:{secrets.token_urlsafe(26)}"
        self.url = ""
        self.faults = Faults()
        self.calls: deque[Call] = deque(maxlen=None if history else CALLS_KEPT_WITHOUT_HISTORY)
        self.refused: list[Call] = []
        self._down = False
        app = web.Application(client_max_size=MAX_UPLOAD_BYTES)
        app.router.add_route("*", "/bot{token}/{method}", self._handle_request)
        app.router.add_get("/file/bot{token}/documents/{file_id}", self._download)
        self._runner = web.AppRunner(app, access_log=None, handler_cancellation=True, shutdown_timeout=0.1)

    async def __aenter__(self) -> Self:
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0, backlog=1024).start()
        self.url = f"http://127.0.0.1:{self._runner.addresses[0][1]}"
        return self

    async def __aexit__(self, *_: object) -> None:
        self.updates.end_long_poll()
        await self.webhook.delete()
        await self._runner.cleanup()

    def phone(
        self,
        user_id: int,
        first_name: str,
        username: str | None = None,
        language: str | None = "en",
        *,
        started: bool = False,
    ) -> Phone:
        """The phone of this account, new or known. The bot may write first only if it is `started`."""
        chat = self.chats.get(user_id)
        if not isinstance(chat, PrivateChat):
            chat = self.chats[user_id] = PrivateChat(
                Account(user_id, first_name, username, language), self.max_messages
            )
        chat.started |= started
        return Phone(self, chat)

    def group(self, title: str, owner: Phone) -> Group:
        """A new group with only its owner in it."""
        chat = GroupChat(-next(self.id_counter), title, self.bot, self.max_messages)
        chat.statuses[owner.id] = "creator"
        self.chats[chat.id] = chat
        return Group(self, chat, owner)

    @contextmanager
    def outage(self) -> Iterator[None]:
        """Cut the bot off. Phones go on sending, and their updates wait or expire by the clock."""
        self._down = self.webhook.paused = True
        self.updates.end_long_poll(ApiError(502, "Bad Gateway", unavoidable=True))
        try:
            yield
        finally:
            self._down = self.webhook.paused = False

    async def _handle_request(self, request: web.Request) -> web.Response:
        method = _METHOD_NAMES.get(request.match_info["method"].lower(), request.match_info["method"])
        call = Parameters({})
        try:
            call = await Parameters.read(request)
            fault = Fault(method, None, 1) if self._down else self.faults.take(method, call.chat_id)
            if fault:
                return await self._apply_fault(request, method, call, fault)
            result = await self._call_method(request, method, call)
        except ApiError as error:
            self._record(method, call, error.status, error.description)
            if not error.unavoidable:
                self.refused.append(self.calls[-1])
            return web.json_response(error.to_json(), status=error.status)
        self._record(method, call, 200, "")
        return web.json_response({"ok": True, "result": result})

    async def _download(self, request: web.Request) -> web.Response:
        content = self.downloads.get(request.match_info["file_id"])
        if content is None or request.match_info["token"] != self.token:
            raise web.HTTPNotFound
        return web.Response(body=content)

    async def _call_method(self, request: web.Request, method: str, call: Parameters) -> object:
        if request.match_info["token"] != self.token:
            raise ApiError(401, "Unauthorized")
        if method not in METHODS:
            raise ApiError(404, "Not Found")
        return await METHODS[method](self, call)

    async def _apply_fault(
        self, request: web.Request, method: str, call: Parameters, fault: Fault
    ) -> web.Response:
        if fault.error:
            raise fault.error.with_traceback(None)
        if fault.took_effect:
            await self._call_method(request, method, call)
        self._record(method, call, 0, "no answer")
        await asyncio.sleep(fault.silent_seconds)
        if request.transport:
            request.transport.abort()
        return web.Response(status=504)

    def _record(self, method: str, call: Parameters, status: int, description: str) -> None:
        self.calls.append(Call(method, call.values, status, description, time.monotonic()))
