import pytest

from bot.local.demo.port import listen
from bot.local.demo.site import serve_page
from bot.local.demo.stage import open_stage
from bot.local.demo.world import World


@pytest.fixture
async def stage():
    async with open_stage(None) as opened:
        yield opened
    assert not opened.telegram.refused


@pytest.fixture
async def world(stage):
    return await World.populated(stage)


@pytest.fixture
async def url(world, monkeypatch):
    monkeypatch.setattr("bot.local.demo.neighbours.THINKING_SECONDS", (0, 0))
    with listen(0) as listener:
        async with serve_page(world, listener) as address:
            yield address
