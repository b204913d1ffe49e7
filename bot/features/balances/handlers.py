"""/balance and /stats."""

from datetime import timedelta

from bot.features.balances import circles, ledger, views
from bot.telegram.buttons import Verb
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from storage.people import balances

CANCELLED_SHOWN_FOR = timedelta(days=14)

routes = Routes()


@routes.command("balance")
async def show_balances(turn: Turn) -> None:
    await circles.cancel_circles(turn.unit, turn.member.id, turn.today)
    cancelled = await ledger.cancelled_for(turn.unit, turn.member, turn.today - CANCELLED_SHOWN_FOR)
    turn.reply(views.balances(turn.say, await ledger.balances_of(turn.unit, turn.member), cancelled))


@routes.command("stats")
async def show_stats(turn: Turn) -> None:
    turn.reply(
        views.stats(
            turn.say, await turn.unit.read(balances.totals_of, turn.member.id), turn.unit.settings.emissions
        )
    )


@routes.button(Verb.SETTLE)
async def settle(turn: Turn, companion_id: str, currency: str, cents: int) -> None:
    debtor = await ledger.settle(turn.unit, turn.member, companion_id, currency, cents)
    turn.reply(views.settled(turn.say, debtor.name, cents, currency))


@routes.button(Verb.PAID)
async def paid(turn: Turn, companion_id: str, currency: str, cents: int) -> None:
    creditor = await ledger.claim_paid(turn.unit, turn.member, companion_id, currency, cents)
    turn.reply(views.confirmation_asked(turn.say, creditor.name))
