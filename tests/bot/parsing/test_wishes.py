"""Reading a wish: its intent, dates, times and minutes."""

from datetime import date, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.phrases.labels import TODAY, USUAL, fault, labelled
from bot.parsing.wishes.commute_answers import read_answers
from bot.parsing.wishes.wish import Intent, read_wish
from locales.catalogues import LANGUAGES
from locales.phrasebook import phrasebook


@pytest.mark.parametrize("language", LANGUAGES)
def test_nine_in_ten_unseen_phrases_are_read_rightly(language):
    labels = labelled(language)
    right = [it for it in labels if not fault(read_wish(it["text"], language, TODAY), it)]

    assert len(right) >= 0.9 * len(labels)
    assert phrasebook(language).examples.keys() == set(Intent)


@pytest.mark.parametrize(
    ("language", "text"),
    [("en", "tomorrow at 8"), ("es", "mañana a las 8"), ("ru", "завтра в 8"), ("zh", "明天8点")],
)
def test_tomorrow_at_eight(language, text):
    wish = read_wish(text, language, TODAY)

    assert (wish.dates, wish.new_times(USUAL)) == ((date(2027, 1, 13),), {"to_work": time(8)})


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("off wensday and friday", [13, 15]),
        ("away 18-20 Jan", [18, 19, 20]),
        ("sick until thursday", [12, 13, 14]),
        ("away from tomorrow, back on Friday", [13, 14]),
        ("off for 2 days from the 20th", [20, 21]),
        ("not coming today, see you tomorrow", [12]),
        ("not coming on 14/1", [14]),
    ],
)
def test_dates(text, days):
    assert [it.day for it in read_wish(text, "en", TODAY).dates] == days


def test_a_message_in_another_language_than_the_members_is_understood():
    assert read_wish("завтра не еду", "en", TODAY).intent is Intent.NOT_COMING
    assert read_wish("running late, sorry", "zh", TODAY).intent is Intent.LATE


PIECES = (
    "31/2 99:99 0 8 24 5pm 2027-13-40 - to until the th half min days mon feb next week "
    "点 号 到 с по el 一 , W1 T9 @3"
)


@given(
    st.lists(st.sampled_from(PIECES.split()) | st.text(max_size=4), max_size=9), st.sampled_from(LANGUAGES)
)
@settings(max_examples=300, deadline=None, derandomize=True)
def test_any_text_is_read_without_an_error_and_names_no_day_gone_by(pieces, language):
    wish = read_wish(text := " ".join(pieces), language, TODAY)
    wish.new_times(USUAL)
    read_answers(text, language, "arrive")

    assert all(0 <= (it - TODAY).days <= 366 for it in wish.dates)
