"""Bring every catalogue up to date with the English source text. Run it in a checkout."""

from argparse import ArgumentParser

from babel.messages.pofile import PoFileError

from locales import extraction
from locales.catalogues import FOLDER


def main() -> None:
    parser = ArgumentParser("python -m locales", description=__doc__)
    parser.add_argument("new_language", nargs="?", help="also start a catalogue for this code, such as de")
    new = parser.parse_args().new_language
    if new is not None and not new.isalpha():
        parser.error(f"{new!r} is not a two-letter code")
    template = extraction.english()
    for path in sorted({*FOLDER.glob("*.po"), *([FOLDER / f"{new}.po"] if new else [])}):
        try:
            print(f"{path.name}: {extraction.update(path, template)} of {len(template)} left to translate")
        except (ValueError, PoFileError) as error:
            parser.error(f"{path.name}: {error}")


if __name__ == "__main__":
    main()
