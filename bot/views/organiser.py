"""The organiser's panel."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from markupsafe import Markup

from bot.message import Button, Message
from bot.views import accounts, no_match
from bot.views.buttons import FormName, Verb, button, form, in_rows, keyboard
from bot.views.communities import name_of
from bot.views.layout import bold, fact, lines, paragraphs, quoted
from bot.views.wording import Choice, Wording, text_hint
from locales.voice import Voice
from matching.plan import Cause
from storage.communities import EVERYONE, Community
from storage.member import Member
from storage.reports import Report

CAUSES_SHOWN = 3
MOST_BUTTONS = 40


@dataclass(frozen=True)
class Overview:
    """A community over the last `days`. Travellers are counted once for each day that they travel."""

    community: Community
    days: int
    members: int
    travellers: int
    matched: int
    cars_saved: int
    metres_saved: int
    causes: Counter[Cause]


def panel(say: Voice, figures: Overview, others: Sequence[Community]) -> Message:
    key = figures.community.id
    rate = say.percent(figures.matched / figures.travellers) if figures.travellers else "–"
    causes = [
        no_match.cause(say, why) + f" ({count})"
        for why, count in figures.causes.most_common(CAUSES_SHOWN)
        if count
    ]
    text = paragraphs(
        lines(bold(name_of(say, figures.community)), fact(say, say.label("Members"), str(figures.members))),
        lines(
            bold(say.plural("The last {n} day", "The last {n} days", figures.days)),
            fact(say, say.label("Offered a pool by the daily run"), rate),
            fact(say, say.label("Car trips saved"), str(figures.cars_saved)),
            *accounts.savings(say, figures.metres_saved),
        ),
        lines(bold(say("Commonest reasons for no match")), *causes) if causes else None,
    )
    actions = [
        button(say.label("Run matching now"), Verb.RUN_NOW, key),
        form(say.label("Announce"), FormName.ANNOUNCE, key),
        button(say.label("Invitations"), Verb.INVITATIONS, key),
        button(say.label("Reports"), Verb.REPORTS),
        button(say.label("Place names"), Verb.ALIASES),
        button(say.label("Settings"), Verb.COMMUNITY_SETTINGS, key) if key != EVERYONE else None,
        form(say.label("New community"), FormName.NEW_COMMUNITY),
    ]
    switch = (button(f"→ {name_of(say, it)}", Verb.PANEL, it.id) for it in others[:MOST_BUTTONS])
    return Message(text, keyboard(*in_rows(actions, 2), *in_rows(switch, 2)))


def back_to_panel(say: Voice, community_id: str = EVERYONE) -> Button:
    return button(say.label("Back"), Verb.PANEL, community_id)


def run_started(say: Voice) -> Message:
    return Message(say("I’m matching everybody for tomorrow, and will tell you the result."))


def run_finished(say: Voice, day: date, travellers: int, matched: int) -> Message:
    text = say(
        "The matching for {date} is done. In a pool: {matched} of {count} travelling.",
        date=say.date(day),
        matched=matched,
        count=travellers,
    )
    return Message(text)


def invitations(say: Voice, community: Community, links: Mapping[str, str]) -> Message:
    numbered = list(enumerate(links.items(), start=1))[-MOST_BUTTONS:]
    text = paragraphs(
        say(
            "Whoever opens one of these links joins <b>{name}</b>. Revoking a link keeps those who have "
            "joined.",
            name=name_of(say, community),
        )
        if links
        else say("<b>{name}</b> has no invitation link yet.", name=name_of(say, community)),
        lines(*(f"{number}. {link}" for number, (_, link) in numbered)),
        say("To make a Telegram group a community, add me to it as an admin."),
    )
    revoke = (
        button(say.label("Revoke {number}", number=number), Verb.REVOKE, community.id, code)
        for number, (code, _) in numbered
    )
    new = button(say.label("New link"), Verb.INVITE, community.id)
    return Message(text, keyboard(*in_rows(revoke, 3), [new, back_to_panel(say, community.id)]))


def report(say: Voice, filed: Report, reporter: str, about: str) -> Message:
    heading = say("{reporter} reports {name}:", reporter=reporter, name=bold(about))
    verdicts = [
        button(say.label("Suspend {name}", name=about), Verb.JUDGE, filed.id, True),
        button(say.label("Dismiss"), Verb.JUDGE, filed.id, False),
    ]
    return Message(lines(heading, quoted(filed.text)), keyboard(verdicts))


def end_of_reports(say: Voice, *, any_shown: bool) -> Message:
    text = say("Those are the oldest open reports.") if any_shown else say("No reports are open.")
    return Message(
        text, keyboard([button(say.label("Suspended members"), Verb.SUSPENSIONS), back_to_panel(say)])
    )


def report_closed(say: Voice, suspended: Member | None) -> Message:
    if suspended is None:
        return Message(say("The report is closed."))
    text = say("{name} is suspended, and their rides are given up.", name=suspended.name)
    return Message(text, keyboard([_reinstate(say, suspended)]))


def suspensions(say: Voice, members: Sequence[Member]) -> Message:
    text = say("These members are suspended.") if members else say("Nobody is suspended.")
    return Message(
        text, keyboard(*([_reinstate(say, it)] for it in members[:MOST_BUTTONS]), [back_to_panel(say)])
    )


def aliases(say: Voice, labels: Mapping[str, str]) -> Message:
    listed = lines(*(fact(say, name, label) for name, label in labels.items()))
    heading = (
        say("Everybody can type these names for places:")
        if labels
        else say("No place has a shared name yet.")
    )
    actions = [
        form(say.label("Add a name"), FormName.ADD_ALIAS),
        form(say.label("Remove a name"), FormName.REMOVE_ALIAS) if labels else None,
    ]
    return Message(paragraphs(heading, listed), keyboard(actions, [back_to_panel(say)]))


def done(say: Voice) -> Message:
    return Message(say("Done."))


def announcement_question(say: Voice, longest: int) -> Wording:
    hint = text_hint(say, longest)
    return Wording(say("What do you want to announce? You see it before anybody else does."), hint=hint)


def preview_question(say: Voice, text: str) -> Wording:
    preview = paragraphs(say("Every member of the community will get this:"), _announcement(say, text))
    return Wording(preview, [[Choice(say.label("Send it"), "yes")]])


def announcement(say: Voice, text: str) -> Message:
    return Message(_announcement(say, text))


def announcing(say: Voice) -> Message:
    return Message(say("It’s on its way. Members in their quiet hours get it afterwards."))


def _announcement(say: Voice, text: str) -> Markup:
    return lines(bold(say("📣 From the organiser")), text)


def _reinstate(say: Voice, member: Member) -> Button:
    return button(say.label("Reinstate {name}", name=member.name), Verb.REINSTATE, member.id)
