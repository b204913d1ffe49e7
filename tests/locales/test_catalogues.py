"""Every catalogue says all that the English does, with the same moving parts."""

import re
from collections import Counter
from gettext import c2py
from string import Formatter

import pytest
from babel import Locale
from babel.messages.pofile import read_po

from bot.local.markup import parse_html
from locales import extraction
from locales.catalogues import FOLDER, LANGUAGES, language_for, own_name

# Telegram makes no link of a command that touches a letter, a Chinese one included.
COMMAND = re.compile(r"(?<![\w/<>])/[a-z]+(?![\w/<>])")


@pytest.fixture(scope="module")
def english():
    return {message.id for message in extraction.english() if message.id}


@pytest.fixture(scope="module", params=LANGUAGES[1:])
def catalogue(request):
    with (FOLDER / f"{request.param}.po").open("rb") as source:
        return read_po(source, abort_invalid=True)


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def pairs(catalogue):
    return [(forms(it.id)[-1], form) for it in catalogue if it.id for form in forms(it.string)]


def moving_parts(text):
    return (
        Counter(field[1:] for field in Formatter().parse(text) if field[1] is not None),
        Counter(re.findall(r"<[^>]*>?|[>&]", text)),
        Counter(COMMAND.findall(text)),
    )


def test_no_message_is_missing(catalogue, english):
    translated = {it.id for it in catalogue if it.string and all(forms(it.string))}

    assert english - translated == set(), "run `python -m locales`, and translate these"


def test_no_message_is_fuzzy(catalogue):
    assert [it.id for it in catalogue if it.id and it.fuzzy] == []


def test_no_message_is_obsolete(catalogue, english):
    kept = {it.id for it in catalogue if it.id} | set(catalogue.obsolete)

    assert kept - english == set(), "run `python -m locales`"


def test_placeholders_tags_and_commands_match_the_english(catalogue):
    assert [pair for pair in pairs(catalogue) if moving_parts(pair[0]) != moving_parts(pair[1])] == []


@pytest.mark.parametrize(
    "broken",
    [
        "<b>{nombre}</b>: mira /rides.",
        "<b>{name:d}</b>: mira /rides.",
        "<b>{name}: mira /rides.",
        "<b>{name}</b> & mira /rides.",
        "<b>{name}</b>: mira /viajes.",
        "<b>{name}</b>：请看/rides。",
    ],
)
def test_that_comparison_sees_each_kind_of_slip(broken):
    assert moving_parts("<b>{name}</b>：请看 /rides。") == moving_parts("<b>{name}</b>: see /rides.")
    assert moving_parts(broken) != moving_parts("<b>{name}</b>: see /rides.")


def test_telegram_would_accept_the_markup(catalogue):
    assert all(parse_html(text).text for _, text in pairs(catalogue))


def test_each_plural_has_all_its_forms(catalogue):
    # Babel pads and trims the forms as it reads, so they are counted in the text.
    entries = (FOLDER / f"{catalogue.locale}.po").read_text("utf-8").split("\n\n")
    counts = {entry.count("\nmsgstr[") for entry in entries if "\nmsgid_plural " in entry}

    assert counts == {catalogue.num_plurals}


def test_the_plural_rule_groups_numbers_as_the_cldr_does(catalogue):
    ours, theirs = c2py(catalogue.plural_expr), Locale.parse(catalogue.locale).plural_form

    met = {(ours(n), theirs(n)) for n in range(1000)}

    assert len(met) == len({form for form, _ in met}) == len({category for _, category in met})


def test_a_button_that_a_message_names_has_that_label(catalogue):
    named = [
        (message.string, catalogue[label].string)
        for message in catalogue
        if message.id and not message.pluralizable
        for label in re.findall(r"“(.+?)”", message.id)
        if label in catalogue
    ]

    assert named
    assert [text for text, label in named if label not in text] == []


@pytest.mark.parametrize(
    ("tag", "language"),
    [
        ("zh-hans", "zh"),
        ("zh_TW", "zh"),
        ("es-419", "es"),
        ("RU", "ru"),
        ("xx", "en"),
        ("", "en"),
        (None, "en"),
    ],
)
def test_telegrams_language_tag_picks_the_catalogue(tag, language):
    assert language_for(tag) == language


def test_each_language_is_offered_under_its_own_name():
    assert [own_name(it) for it in ("en", "es", "ru", "zh")] == ["English", "Español", "Русский", "中文"]
