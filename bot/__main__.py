"""`python -m bot` is the `carpool` command."""

from bot.cli.main import main

if __name__ == "__main__":
    main()
