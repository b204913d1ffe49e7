"""The demo's web server: the page, its JSON routes and its event stream, on loopback only."""

import asyncio
import json
import socket
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from importlib.resources import files
from pathlib import Path
from typing import Annotated
from urllib.parse import quote

from aiohttp import web
from pydantic import BaseModel, Field, StringConstraints, ValidationError

from bot.local.demo.clock_jumps import Jump
from bot.local.demo.interactive import InteractiveDemo
from bot.local.demo.page_state import page_state
from bot.local.demo.port import LOOPBACK
from bot.local.messaging import MAX_TEXT
from bot.local.phone import Phone
from geo.pictures import Frame, Marker, draw
from geo.place import Point
from locales.catalogues import LANGUAGES, own_name

PAGE = Path(__file__).with_name("page")
PAN_ZOOM_SCRIPT = Path(str(files("bot.reports"))) / "page" / "pan_zoom.js"
FONTS = [
    Path(str(files("font_roboto"))) / "files" / f"Roboto-{weight}.ttf" for weight in ("Regular", "Medium")
]
REFRESH_SECONDS = 0.15
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}
# Windows may know these endings as something else, and a browser then refuses the file.
CONTENT_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".ttf": "font/ttf",
}


class NewPhoneBody(BaseModel):
    name: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=64)]
    language: Annotated[str, StringConstraints(max_length=35)]


class TextBody(BaseModel):
    text: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=MAX_TEXT)]


class PressBody(BaseModel):
    message: int
    data: str = Field(max_length=64)


class SwitchBody(BaseModel):
    on: bool


class PinBody(BaseModel):
    lat: float = Field(ge=-90, le=90)
    lon: float = Field(ge=-180, le=180)


class MapQuery(PinBody):
    """A picture's centre, size and `scale` in metres a pixel. `pin` marks the centre."""

    scale: float = Field(ge=0.1, le=5000)
    width: int = Field(ge=50, le=2000)
    height: int = Field(ge=50, le=2000)
    pin: bool = False


class DemoWebApp:
    """The aiohttp application, as `app`, and its handlers."""

    def __init__(self, demo: InteractiveDemo) -> None:
        self._demo = demo
        assets = (*PAGE.iterdir(), PAN_ZOOM_SCRIPT, *FONTS)
        self._files = {file.name: file for file in assets if file.suffix in CONTENT_TYPES}
        self._html = (PAGE / "index.html").read_text("utf-8")
        self.app = web.Application(middlewares=[_same_origin_only, _bad_request_as_text])
        self.app.on_response_prepare.append(_add_headers)
        self.app.add_routes(
            [
                web.get("/", self._index),
                web.get("/page/{name}", self._asset),
                web.get("/events", self._events),
                web.get("/map.jpg", self._map),
                web.get(r"/phones/{phone:\d+}/files/{message:\d+}", self._file),
                web.post("/phones", self._add_phone),
                web.post(r"/phones/{phone:\d+}/automatic", self._switch),
                web.post(r"/phones/{phone:\d+}/{action:text|press|pin|contact}", self._act),
                web.post("/organiser/survey", self._send_survey),
                web.post("/organiser/invitation", self._open_invitation),
                web.post("/clock/{jump}", self._jump),
            ]
        )

    async def _index(self, request: web.Request) -> web.Response:
        options = "".join(f'<option value="{it}">{own_name(it)}</option>' for it in LANGUAGES)
        return web.Response(text=self._html.replace("<!-- languages -->", options), content_type="text/html")

    async def _asset(self, request: web.Request) -> web.StreamResponse:
        if (file := self._files.get(request.match_info["name"])) is None:
            raise web.HTTPNotFound
        return web.FileResponse(file, headers={"Content-Type": CONTENT_TYPES[file.suffix]})

    async def _events(self, request: web.Request) -> web.StreamResponse:
        open_ids = [int(text) for text in request.query.getall("phone", [])]
        self._demo.select_visitor(open_ids)
        stream = web.StreamResponse(headers={"Content-Type": "text/event-stream"})
        await stream.prepare(request)
        sent = ""
        with suppress(ConnectionResetError):  # the tab was closed
            while request.transport:
                if (state := json.dumps(await page_state(self._demo, open_ids))) != sent:
                    await stream.write(f"data: {state}\n\n".encode())
                    sent = state
                await asyncio.sleep(REFRESH_SECONDS)
        return stream

    async def _map(self, request: web.Request) -> web.Response:
        view = MapQuery.model_validate(dict(request.query))
        frame = Frame(Point(view.lat, view.lon), view.scale, view.width, view.height)
        markers = [Marker(frame.centre)] if view.pin else []
        picture = await asyncio.to_thread(draw, self._demo.env.map, markers=markers, frame=frame)
        return web.Response(body=picture, content_type="image/jpeg")

    async def _file(self, request: web.Request) -> web.Response:
        message = self._phone(request).chat.find(int(request.match_info["message"]))
        if message and message.picture:
            return web.Response(body=message.picture, content_type="image/jpeg")
        if message and message.document:
            saving = f"attachment; filename*=UTF-8''{quote(message.document.name)}"
            return web.Response(body=message.document.content, headers={"Content-Disposition": saving})
        raise web.HTTPNotFound

    async def _add_phone(self, request: web.Request) -> web.Response:
        wanted = NewPhoneBody.model_validate_json(await request.read())
        return web.json_response({"id": (await self._demo.add_visitor(wanted.name, wanted.language)).id})

    async def _switch(self, request: web.Request) -> web.Response:
        if (neighbour := self._demo.neighbourhood.people.get(self._phone(request).id)) is None:
            raise ValueError("Only a generated neighbour replies automatically.")
        neighbour.automatic = SwitchBody.model_validate_json(await request.read()).on
        return web.json_response({})

    async def _act(self, request: web.Request) -> web.Response:
        phone, body = self._phone(request), await request.read()
        async with self._demo.visitor_action():
            match request.match_info["action"]:
                case "text":
                    await phone.send(TextBody.model_validate_json(body).text)
                case "press":
                    press = PressBody.model_validate_json(body)
                    await phone.press(press.data, phone.chat.find(press.message))
                case "pin":
                    pin = PinBody.model_validate_json(body)
                    await phone.send_location(pin.lat, pin.lon)
                case _:
                    await phone.send_contact()
        return web.json_response({})

    async def _send_survey(self, request: web.Request) -> web.Response:
        await self._demo.send_survey()
        return web.json_response({})

    async def _open_invitation(self, request: web.Request) -> web.Response:
        return web.json_response({"id": (await self._demo.open_invitation()).id})

    async def _jump(self, request: web.Request) -> web.Response:
        await self._demo.jump(Jump(request.match_info["jump"]))
        return web.json_response({})

    def _phone(self, request: web.Request) -> Phone:
        if (phone := self._demo.phones.get(int(request.match_info["phone"]))) is None:
            raise web.HTTPNotFound(text="There is no such phone.")
        return phone


@asynccontextmanager
async def serve_page(demo: InteractiveDemo, listener: socket.socket) -> AsyncIterator[str]:
    """Serve the page and yield its URL. The neighbours answer for as long as it is served."""
    runner = web.AppRunner(DemoWebApp(demo).app, access_log=None, shutdown_timeout=0.1)
    await runner.setup()
    try:
        await web.SockSite(runner, listener).start()
        async with asyncio.TaskGroup() as tasks:
            answering = tasks.create_task(demo.run_neighbours())
            yield f"http://{LOOPBACK}:{listener.getsockname()[1]}/"
            answering.cancel()
    finally:
        await runner.cleanup()


Handler = Callable[[web.Request], Awaitable[web.StreamResponse]]


@web.middleware
async def _same_origin_only(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Another site that is open in the same browser can neither read the phones nor use them."""
    ours = f"http://{request.host}"
    if request.url.host not in (LOOPBACK, "localhost") or request.headers.get("Origin", ours) != ours:
        raise web.HTTPForbidden(text="The demo answers only its own page, on this computer.")
    return await handler(request)


@web.middleware
async def _bad_request_as_text(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except ValidationError as error:
        fault = error.errors()[0]
        raise web.HTTPBadRequest(text=": ".join([*map(str, fault["loc"]), fault["msg"]])) from None
    except ValueError as error:
        raise web.HTTPBadRequest(text=str(error)) from None


async def _add_headers(request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(HEADERS)
