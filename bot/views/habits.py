"""The words for each habit. A new one needs an entry here, and nothing else in the chat."""

from typing import NamedTuple

from bot.views.wording import NONE, Choice, Wording
from locales.voice import Voice
from matching.commuter import Habit
from storage.member import Preferences


class Words(NamedTuple):
    name: str
    question: str
    has_it: str
    avoids_it: str


def words_for(say: Voice, habit: Habit) -> Words:
    return {
        Habit.SMOKING: Words(
            say.label("Smoking"),
            say("What about smoking?"),
            say.label("I smoke"),
            say.label("Smoke-free cars only"),
        ),
    }[habit]


def question(say: Voice, habit: Habit) -> Wording:
    words = words_for(say, habit)
    choices = [Choice(words.has_it, "yes"), Choice(words.avoids_it, "no"), Choice(_either(say), NONE)]
    return Wording(words.question, [[choice] for choice in choices])


def setting(say: Voice, habit: Habit, wishes: Preferences) -> tuple[str, str]:
    """The habit's name, and the member's answer."""
    words = words_for(say, habit)
    if habit in wishes.habits:
        return words.name, words.has_it
    return words.name, words.avoids_it if habit in wishes.avoids else _either(say)


def _either(say: Voice) -> str:
    return say.label("I don’t mind")
