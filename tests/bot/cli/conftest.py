import asyncio
import os
import sys

import pytest

from benchmarks.bot_process import environment
from bot.cli.main import main
from bot.local.server import LocalTelegram


@pytest.fixture
async def telegram():
    async with LocalTelegram() as telegram:
        yield telegram


@pytest.fixture
def carpool(telegram, tmp_path, monkeypatch, capsys):
    """Runs a command in the test's folder, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run_main():
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code, *capsys.readouterr()

    async def run(*arguments, **settings):
        with monkeypatch.context() as patch:
            patch.setattr(os, "environ", environment(telegram, **settings))
            patch.setattr(sys, "argv", ["carpool", *arguments])
            return await asyncio.to_thread(run_main)

    return run
