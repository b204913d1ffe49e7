"""The organiser's panel."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from markupsafe import Markup

from bot.core.messages.message import Message
from bot.features.balances import views as balance_views
from bot.features.communities.views import name_of
from bot.features.matches import no_match_views
from bot.features.punctuality import views as punctuality_views
from bot.features.punctuality.views import Punctuality
from bot.planning.emissions import Emissions
from bot.telegram.buttons import MOST_BUTTONS, FormName, Verb, button, form, in_rows, keyboard
from bot.telegram.formatting import bold, fact, lines, paragraphs
from bot.telegram.forms.views import Choice, Prompt, text_hint
from locales.localizer import Localizer
from matching.plan import Cause
from storage.people.communities import EVERYONE, Community

CAUSES_SHOWN = 3


@dataclass(frozen=True)
class Overview:
    """A community over the last `days`. Travellers are counted once for each day that they travel."""

    community: Community
    days: int
    members: int
    travellers: int
    matched: int
    cars_left: int
    rides_given: int
    metres_saved: int
    causes: Counter[Cause]
    punctuality: Punctuality
    emissions: Emissions


def panel(say: Localizer, figures: Overview, others: Sequence[Community], *, admin: bool) -> Message:
    key = figures.community.id
    rate = say.percent(figures.matched / figures.travellers) if figures.travellers else "–"
    causes = [
        no_match_views.cause(say, why) + f" ({count})"
        for why, count in figures.causes.most_common(CAUSES_SHOWN)
        if count
    ]
    text = paragraphs(
        lines(bold(name_of(say, figures.community)), fact(say, say.label("Members"), str(figures.members))),
        lines(
            bold(say.plural("The last {n} day", "The last {n} days", figures.days)),
            fact(say, say.label("Offered a pool by the daily run"), rate),
            fact(say, say.label("Cars left at home"), str(figures.cars_left)),
            fact(say, say.label("Rides for people without a car"), str(figures.rides_given)),
            *balance_views.savings(say, figures.metres_saved, figures.emissions),
        ),
        punctuality_views.summary(say, figures.punctuality),
        lines(bold(say("Commonest reasons for no match")), *causes) if causes else None,
    )
    actions = [
        button(say.label("Members"), Verb.MEMBERS, key),
        button(say.label("Upload a roster"), Verb.ROSTER, key),
        button(say.label("Today’s cars"), Verb.CARS_TODAY, key),
        button(say.label("Monthly figures"), Verb.MONTHS, key),
        button(say.label("Run matching now"), Verb.RUN_NOW, key),
        form(say.label("Announce"), FormName.ANNOUNCE, key),
        button(say.label("Invitations"), Verb.INVITATIONS, key),
        button(say.label("Reports"), Verb.REPORTS) if admin else None,
        button(say.label("Place names"), Verb.ALIASES) if admin else None,
        button(say.label("Sites, shifts, closures"), Verb.SCHEME, key),
        button(say.label("Meeting points"), Verb.MEETING_POINTS, key),
        button(say.label("Settings"), Verb.COMMUNITY_SETTINGS, key) if key != EVERYONE else None,
        form(say.label("New community"), FormName.NEW_COMMUNITY) if admin else None,
    ]
    switch = (button(f"→ {name_of(say, it)}", Verb.PANEL, it.id) for it in others[:MOST_BUTTONS])
    return Message(text, keyboard(*in_rows(actions, 2), *in_rows(switch, 2)))


def welcome(say: Localizer) -> Message:
    return Message(
        say(
            "You are the organiser. Send me your staff’s spreadsheet to get a link for each of them. /admin "
            "opens this panel, and /start registers your own commute."
        )
    )


def run_started(say: Localizer) -> Message:
    return Message(say("I’m matching everybody for tomorrow, and will tell you the result."))


def run_finished(say: Localizer, day: date, travellers: int, matched: int) -> Message:
    text = say(
        "The matching for {date} is done. In a pool: {matched} of {count} travelling.",
        date=say.date(day),
        matched=matched,
        count=travellers,
    )
    return Message(text)


def announcement_question(say: Localizer, longest: int) -> Prompt:
    hint = text_hint(say, longest)
    return Prompt(say("What do you want to announce? You see it before anybody else does."), hint=hint)


def preview_question(say: Localizer, text: str) -> Prompt:
    preview = paragraphs(say("Every member of the community will get this:"), _announcement(say, text))
    return Prompt(preview, [[Choice(say.label("Send it"), "yes")]])


def announcement(say: Localizer, text: str) -> Message:
    return Message(_announcement(say, text))


def announcing(say: Localizer) -> Message:
    return Message(say("It’s on its way. Members in their quiet hours get it afterwards."))


def _announcement(say: Localizer, text: str) -> Markup:
    return lines(bold(say("📣 From the organiser")), text)
