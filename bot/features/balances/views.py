"""Who owes whom, and what a member has saved."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from bot.core.messages.message import Button, Message
from bot.planning.emissions import Emissions
from bot.telegram.buttons import MOST_BUTTONS, Verb, button, command, keyboard
from bot.telegram.formatting import bold, fact, lines, paragraphs
from locales.localizer import Localizer
from storage.people.balances import Totals


@dataclass(frozen=True)
class Balance:
    """A member's balance with one companion. `cents` is positive when they owe the member."""

    companion_id: str
    name: str
    currency: str
    cents: int


@dataclass(frozen=True)
class Cancelled:
    """An amount taken off what `debtor` owes a member, and off what that member owes `creditor`."""

    date: date
    debtor: str
    creditor: str
    currency: str
    cents: int


def balances(say: Localizer, found: Sequence[Balance], cancelled: Sequence[Cancelled]) -> Message:
    circles = lines(*(_circle(say, it) for it in cancelled))
    if not found:
        nothing = say("You owe nothing, and nobody owes you. Shares appear here after each ride.")
        return Message(paragraphs(nothing, circles))
    rows = []
    for it in found:
        values = {"name": it.name, "amount": say.money(abs(it.cents), it.currency)}
        rows.append(
            say("{name} owes you {amount}.", **values)
            if it.cents > 0
            else say("You owe {name} {amount}.", **values)
        )
    text = paragraphs(
        lines(*rows),
        circles,
        say(
            "I handle no payments. Settle up between you, then tap below. A balance stays here until "
            "whoever is owed confirms it."
        ),
    )
    return Message(text, keyboard(*([_settle(say, it)] for it in found[:MOST_BUTTONS])))


def _circle(say: Localizer, part: Cancelled) -> str:
    return say(
        "{date}: debts ran in a circle, so I took {amount} off what {debtor} owes you, and off what you owe "
        "{creditor}.",
        date=say.date(part.date),
        amount=say.money(part.cents, part.currency),
        debtor=part.debtor,
        creditor=part.creditor,
    )


def payment_claimed(say: Localizer, balance: Balance) -> Message:
    amount = say.money(balance.cents, balance.currency)
    text = say(
        "{name} says they have paid you {amount}. Once you have it, tap below.",
        name=balance.name,
        amount=amount,
    )
    return Message(text, keyboard([_settle(say, balance)]))


def confirmation_asked(say: Localizer, name: str) -> Message:
    return Message(say("I’ve asked {name} to confirm it, and will tell you when they do.", name=name))


def settled(say: Localizer, name: str, cents: int, currency: str) -> Message:
    return Message(
        say("Your balance of {amount} with {name} is settled.", name=name, amount=say.money(cents, currency))
    )


def balance_dropped(say: Localizer, cents: int, currency: str, *, was_owed: bool) -> Message:
    amount = say.money(cents, currency)
    if was_owed:
        return Message(
            say("A member who owed you {amount} has left, so that is no longer kept here.", amount=amount)
        )
    return Message(
        say("A member whom you owed {amount} has left, so that is no longer kept here.", amount=amount)
    )


def stats(say: Localizer, tallies: Sequence[Totals], emissions: Emissions) -> Message:
    if not tallies:
        text = say("Your figures appear here after your first ride.")
        return Message(text, keyboard([command(say.label("Find a match now"), "match")]))
    saved_metres = sum(it.saved_metres for it in tallies)
    text = lines(
        bold(say("Your carpooling so far")),
        fact(say, say.label("Days as a driver"), str(sum(it.days_driven for it in tallies))),
        fact(say, say.label("Days as a passenger"), str(sum(it.days_ridden for it in tallies))),
        fact(say, say.label("Distance travelled together"), say.distance(sum(it.metres for it in tallies))),
        *savings(say, saved_metres, emissions),
        fact(
            say,
            say.label("Money saved"),
            say.all_of(say.money(it.saved_cents, it.currency) for it in tallies),
        ),
    )
    note = say(
        "This is your part of what each car saved against everybody driving alone. A kilometre counts as "
        "{grams} g of CO₂.",
        grams=say.number(emissions.grams_per_km),
    )
    return Message(paragraphs(text, note))


def savings(say: Localizer, metres: int, emissions: Emissions) -> list[str]:
    return [
        fact(say, say.label("Driving saved"), say.distance(metres)),
        fact(say, say.label("CO₂ saved"), say.weight(emissions.kilograms(metres))),
    ]


def _settle(say: Localizer, balance: Balance) -> Button:
    about = (balance.companion_id, balance.currency, abs(balance.cents))
    if balance.cents > 0:
        return button(say.label("{name} has paid me", name=balance.name), Verb.SETTLE, *about)
    return button(say.label("I’ve paid {name}", name=balance.name), Verb.PAID, *about)
