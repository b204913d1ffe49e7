"""`carpool serve`."""


def serve() -> None:
    """Run the bot until it is stopped. Settings come from the environment or .env."""
    from bot.settings import load_settings

    settings = load_settings()
    settings.token()

    from bot.app import open_app
    from bot.transport.process import run_until_stopped

    run_until_stopped(settings, open_app)
