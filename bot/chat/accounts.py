"""/balance and /stats."""

from bot.chat.routes import Routes
from bot.chat.turn import Turn
from bot.members import balances
from bot.views import accounts as view
from bot.views.buttons import Verb
from storage import accounts

routes = Routes()


@routes.command("balance")
async def show_balances(turn: Turn) -> None:
    turn.reply(view.balances(turn.say, await balances.of(turn.context, turn.member)))


@routes.command("stats")
async def show_stats(turn: Turn) -> None:
    turn.reply(view.stats(turn.say, await turn.context.unit.read(accounts.tallies_of, turn.member.id)))


@routes.button(Verb.SETTLE)
async def settle(turn: Turn, companion_id: str, currency: str, cents: int) -> None:
    debtor = await balances.settle(turn.context, turn.member, companion_id, currency, cents)
    turn.reply(view.settled(turn.say, debtor.name, cents, currency))


@routes.button(Verb.PAID)
async def paid(turn: Turn, companion_id: str, currency: str, cents: int) -> None:
    creditor = await balances.claim_paid(turn.context, turn.member, companion_id, currency, cents)
    turn.reply(view.confirmation_asked(turn.say, creditor.name))
