"""A choice can be typed as well as tapped, so no two labels of a question may read alike."""

from datetime import date, time
from importlib import import_module
from inspect import getmembers, isfunction, signature
from pkgutil import iter_modules
from zoneinfo import ZoneInfo

import pytest

from bot import views
from bot.views import guidance
from bot.views.wording import Wording, back, cancel
from geo.addresses.folding import fold, squash
from locales.catalogues import LANGUAGES
from locales.voice import Voice
from matching.commuter import Habit

MONDAY = date(2026, 12, 21)
ARGUMENTS = {
    "ages": range(18, 100),
    "arrive": time(8),
    "days": range(7),
    "first": MONDAY,
    "longest": 64,
    "monday": MONDAY,
    "most": 8,
    "places": [],
    "text": "Hello",
    "ticked": [0, 2],
    "today": MONDAY,
}


def questions(say):
    for module in iter_modules(views.__path__, "bot.views."):
        for name, view in getmembers(import_module(module.name), isfunction):
            if signature(view).return_annotation is Wording:
                for habit in Habit:
                    known = {**ARGUMENTS, "habit": habit}
                    yield (
                        name,
                        view(say, **{it: known[it] for it in signature(view).parameters if it in known}),
                    )


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_label_of_a_question_is_told_from_the_others_when_typed(language):
    say = Voice(language, ZoneInfo("UTC"))
    asked = list(questions(say))

    assert len(asked) > 30
    for name, wording in asked:
        labels = [*(it.label for row in wording.choices for it in row), back(say), cancel(say)]
        typed = {fold(it) if it[0].isdecimal() else squash(it) for it in labels} - {""}
        assert len(typed) == len(labels), (name, labels)


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_the_command_menu_is_translated_within_telegrams_limit(language):
    english, menu = (guidance.menu(Voice(it, ZoneInfo("UTC"))) for it in ("en", language))

    assert menu.keys() == english.keys()
    assert all(menu[name] != english[name] and 1 <= len(menu[name]) <= 256 for name in menu)
