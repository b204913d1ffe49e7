"""`carpool init` and `carpool template`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.check import check
from bot.cli.get_map import USUAL_RADIUS_KM, Radius, check_radius, choose_town, fetch_map


def init(
    radius_km: Radius = USUAL_RADIUS_KM,
    map_file: Annotated[
        Path | None, typer.Option("--map", metavar="FILE", help="An extract that you have already.")
    ] = None,
) -> None:
    """Ask for the token and the town, get the map, write .env and check it all."""
    import asyncio
    import secrets

    from telegram.error import TelegramError

    from bot.cli.local_customs import customs_of
    from bot.core.settings import load_settings, save_settings
    from bot.features.organiser.setup_link import PREFIX
    from bot.telegram.transport.client import fetch_username

    check_radius(radius_km)
    if map_file:
        map_file.stat()
    print("In Telegram, send /newbot to @BotFather. It answers with a token.")
    token = typer.prompt("The bot's token", hide_input=sys.stdin.isatty()).strip()
    settings = load_settings(telegram_bot_token=token)
    try:
        username = asyncio.run(fetch_username(settings, settings.api_timeout))
    except TelegramError:
        raise OSError(
            f"no answer from {settings.telegram_api_url}; check the network and HTTPS_PROXY"
        ) from None
    town = choose_town(settings, typer.prompt('Your town, as "Newport, Wales"'))
    customs, code = customs_of(town), secrets.token_urlsafe(24)
    map_file = map_file or fetch_map(settings, town, radius_km, None)
    save_settings({"telegram_bot_token": token, "map": str(map_file), **customs, "organiser_code": code})
    print(
        "Wrote .env, with", ", ".join(f"{name.replace('_', ' ')} {it}" for name, it in customs.items()) + "."
    )
    print(
        f"A kilometre costs {settings.price_per_km:g} {customs.get('currency', settings.currency)}, until "
        "you set CARPOOL_PRICE_PER_KM."
    )
    print("Checking it all. The first check imports the map, and takes a minute or two.", flush=True)
    try:
        check()
    finally:
        print("\nRun `carpool serve`, and then open this link. The first to open it becomes the organiser:")
        print(f"https://t.me/{username}?start={PREFIX}{code}")


def template() -> None:
    """Print a roster to start from, as CSV."""
    from bot.roster.template import TEMPLATE
    from bot.summaries.tables import csv_file

    sys.stdout.buffer.write(csv_file(TEMPLATE))
