"""A choice can be typed as well as tapped, so no two labels of a question may read alike."""

from datetime import date, time
from importlib import import_module
from inspect import getmembers, isfunction, signature
from pkgutil import walk_packages
from zoneinfo import ZoneInfo

import pytest

import bot
from bot.features.help import views as help_views
from bot.telegram.forms.views import Prompt, back, cancel
from geo.addresses.text.folding import fold, fold_alphanumeric
from locales.catalogues import LANGUAGES
from locales.localizer import Localizer
from matching.commuter import Habit
from storage.people.communities import Community

MONDAY = date(2026, 12, 21)
ARGUMENTS = {
    "ages": range(18, 100),
    "arrive": time(8),
    "community": Community("acme", "Acme", "UTC", time(19), "EUR", "km", 0.15, 0.1),
    "column": "work",
    "communities": [],
    "days": range(7),
    "headings": ["Site", "Town"],
    "first": MONDAY,
    "longest": 64,
    "metres": 400,
    "monday": MONDAY,
    "most": 8,
    "places": [],
    "readings": [time(8, 30), time(7, 30)],
    "text": "Hello",
    "ticked": [0, 2],
    "today": MONDAY,
}


def questions(say):
    for module in (it for it in walk_packages(bot.__path__, "bot.") if "views" in it.name):
        for name, view in getmembers(import_module(module.name), isfunction):
            if signature(view).return_annotation is Prompt:
                for habit in Habit:
                    known = {**ARGUMENTS, "habit": habit}
                    yield (
                        name,
                        view(say, **{it: known[it] for it in signature(view).parameters if it in known}),
                    )


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_label_of_a_question_is_told_from_the_others_when_typed(language):
    say = Localizer(language, ZoneInfo("UTC"))
    asked = list(questions(say))

    assert len(asked) > 30
    for name, wording in asked:
        labels = [*(it.label for row in wording.choices for it in row), back(say), cancel(say)]
        typed = {fold(it) if it[0].isdecimal() else fold_alphanumeric(it) for it in labels} - {""}
        assert len(typed) == len(labels), (name, labels)


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_the_command_menu_is_translated_within_telegrams_limit(language):
    english, menu = (help_views.menu(Localizer(it, ZoneInfo("UTC"))) for it in ("en", language))

    assert menu.keys() == english.keys()
    assert all(menu[name] != english[name] and 1 <= len(menu[name]) <= 256 for name in menu)
