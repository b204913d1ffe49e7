"""A member's profile, and the questions about them as a person."""

from datetime import time

from bot.core.messages.message import Button, Message
from bot.features.profile import commute_views
from bot.telegram.buttons import FormName, Verb, button, command, form, in_rows, keyboard
from bot.telegram.formatting import bold, lines, paragraphs
from bot.telegram.forms.views import NONE, Choice, Prompt, name_hint, settings_page, text_hint
from locales.catalogues import LANGUAGES, own_name
from locales.localizer import Localizer
from matching.commuter import Gender, Role
from storage.models.member import Commute, Member


def profile(say: Localizer, member: Member, trip: Commute, run_time: time, *, saved: bool = False) -> Message:
    text = paragraphs(
        bold(say("Saved.") if saved else say("Your commute")),
        commute_views.summary(say, trip),
        lines(next_run(say, run_time, paused=member.paused), say("Tap what you want to change.")),
    )
    answers = [
        form(say.label("Role"), FormName.ROLE),
        form(say.label("Seats"), FormName.SEATS) if trip.role != Role.PASSENGER else None,
        form(say.label("Home"), FormName.HOME),
        form(say.label("Work"), FormName.WORK),
        form(say.label("Days"), FormName.DAYS),
        form(say.label("Arrival"), FormName.ARRIVE),
        form(say.label("Departure"), FormName.LEAVE),
        form(say.label("Flexibility"), FormName.FLEX),
        form(say.label("Walking"), FormName.WALK) if trip.role != Role.DRIVER else None,
    ]
    pause = say.label("Resume matching") if member.paused else say.label("Pause matching")
    more = [
        button(say.label("My places"), Verb.PLACES),
        button(say.label("Companions"), Verb.COMPANIONS),
        button(say.label("Communities"), Verb.COMMUNITIES),
        command("🌐 " + say.label("Language"), "language"),
        button(pause, Verb.PAUSE, not member.paused),
    ]
    return Message(text, keyboard(*in_rows(answers, 3), optional_buttons(say), *in_rows(more, 2)))


def paused(say: Localizer) -> Message:
    text = say("Matching is paused: you get no offers unless you ask. Rides that you have accepted stay.")
    return Message(text, keyboard([button(say.label("Resume matching"), Verb.PAUSE, False)]))


def resumed(say: Localizer, run_time: time) -> Message:
    text = lines(say("Welcome back."), next_run(say, run_time, paused=False))
    return Message(text, keyboard([command(say.label("Find a match now"), "match")]))


def about(say: Localizer, member: Member, *, saved: bool = False) -> Message:
    preferences, unset = member.preferences, say.label("not given")
    fields: dict[str, tuple[str, str]] = {
        FormName.NAME: (say.label("Name"), member.name),
        FormName.PHONE: (say.label("Phone"), member.phone or unset),
        FormName.EMAIL: (say.label("Email"), member.email or unset),
        FormName.GENDER: (
            say.label("Gender"),
            _gender_name(say, Gender(preferences.gender)) if preferences.gender else unset,
        ),
        FormName.AGE: (say.label("Age"), str(preferences.age or unset)),
    }
    if member.commute and member.commute.role != Role.PASSENGER:
        fields[FormName.CAR] = (say.label("Car"), member.car or unset)
    note = say(
        "Your full name, phone and email go only to a car that both sides have accepted. Gender and age "
        "are never shown."
    )
    return settings_page(
        say, say("Saved.") if saved else say("About me"), fields, note, command(say.label("Back"), "profile")
    )


def languages(say: Localizer) -> Message:
    choices = (button(own_name(language), Verb.SPEAK, language) for language in LANGUAGES)
    return Message(say("Which language shall we speak?"), in_rows(choices, 2))


def language_set(say: Localizer) -> Message:
    # Translators: Name your own language here, not English.
    return Message(say("I’ll speak English from now on."))


def name_question(say: Localizer, longest: int) -> Prompt:
    return Prompt(
        say("What name shall the others see? Until you both accept, they see only its first word."),
        hint=name_hint(say, longest),
    )


def phone_question(say: Localizer) -> Prompt:
    return Prompt(
        say(
            "May the people you ride with call you? Share your number with the button below. They can "
            "message you through me without it."
        ),
        [[Choice(say.label("No number"), NONE)]],
        say("I take only your own number, shared with the button below."),
        contact=say.label("Share my number"),
    )


def email_question(say: Localizer) -> Prompt:
    return Prompt(
        say("Which email address may the people you ride with see?"),
        [[Choice(say.label("No email"), NONE)]],
        say("That doesn’t look like an email address."),
    )


def car_question(say: Localizer, longest: int) -> Prompt:
    return Prompt(
        say(
            "How will your passengers know your car? Type its colour, make and plate. Only those who ride "
            "with you, and your organiser, see it."
        ),
        [[Choice(say.label("Rather not say"), NONE)]],
        text_hint(say, longest),
    )


def car_saved(say: Localizer, car: str | None) -> Message:
    later = say("You can change it under About me in /profile.")
    return Message(lines(say("Your passengers will look for: {car}", car=car) if car else None, later))


def gender_question(say: Localizer) -> Prompt:
    return Prompt(
        say("What is your gender? It is used only for same-gender cars."),
        [[Choice(_gender_name(say, it), it) for it in Gender], [Choice(say.label("Rather not say"), NONE)]],
    )


def age_question(say: Localizer, ages: range) -> Prompt:
    return Prompt(
        say("How old are you? It is used only for members’ age ranges."),
        [[Choice(say.label("Rather not say"), NONE)]],
        say("Please give a number from {least} to {most}.", least=ages[0], most=ages[-1]),
    )


def _gender_name(say: Localizer, gender: Gender) -> str:
    return {
        Gender.FEMALE: say.label("Female"),
        Gender.MALE: say.label("Male"),
        Gender.OTHER: say.label("Other"),
    }[gender]


def optional_buttons(say: Localizer) -> list[Button]:
    return [button(say.label("About me"), Verb.ABOUT), button(say.label("Preferences"), Verb.PREFERENCES)]


def next_run(say: Localizer, run_time: time, *, paused: bool) -> str:
    if paused:
        return say("Matching is paused: you get no offers unless you ask.")
    return say(
        "I look for a car whenever somebody joins or changes, and every day at {time}.",
        time=say.time(run_time),
    )
