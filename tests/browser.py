"""The system's Chromium for tests of pages, with every address but loopback and local files shut off."""

import shutil
from contextlib import asynccontextmanager
from urllib.parse import urlsplit

import pytest

NAMES = ("chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@asynccontextmanager
async def open_page(**options):
    """A page that fails the test if a script throws or asks the outside world for anything."""
    chromium = next(filter(None, map(shutil.which, NAMES)), None)
    if chromium is None:
        pytest.skip("there is no Chromium on PATH")
    api = pytest.importorskip("playwright.async_api")
    faults = []

    async def refuse(route):
        faults.append(f"asked for {route.request.url}")
        await route.abort()

    async with api.async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=chromium, args=QUIET)
        page = await browser.new_page(**options)
        page.on("pageerror", lambda error: faults.append(str(error)))
        await page.route(is_outside, refuse)
        yield page
        await browser.close()
    assert not faults


def is_outside(url):
    parts = urlsplit(url)
    return parts.scheme in ("http", "https") and parts.hostname not in ("127.0.0.1", "localhost", "::1")


@pytest.fixture
async def page():
    async with open_page(viewport={"width": 1280, "height": 860}) as opened:
        yield opened
