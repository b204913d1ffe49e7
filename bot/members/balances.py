"""Who owes whom. Only the one who is owed can mark a balance settled."""

from bot.context import Context, topic_from
from bot.members import trust
from bot.refusal import RefusedError, Why
from bot.views import accounts as view
from bot.views.accounts import Balance
from storage import accounts, companions, members
from storage.accounts import Debt
from storage.member import Member


async def of(context: Context, member: Member) -> list[Balance]:
    debts = await context.unit.read(accounts.debts_of, member.id)
    known = await context.unit.read(companions.of_member, member.id)
    others = await context.unit.read(members.get_many, {debt.other_than(member.id) for debt in debts})
    return [
        Balance(
            known[other.id].id,
            other.name,
            debt.currency,
            debt.cents if debt.creditor_id == member.id else -debt.cents,
        )
        for debt in debts
        if (other := others.get(debt.other_than(member.id)))
    ]


async def settle(context: Context, member: Member, companion_id: str, currency: str, cents: int) -> Member:
    _, debtor = await trust.companion(context, member, companion_id)
    context.unit.write(accounts.settle, await _standing(context, Debt(debtor.id, member.id, currency, cents)))
    await context.tell(
        debtor, lambda say: view.settled(say, member.name, cents, currency), topic=topic_from(member.id)
    )
    return debtor


async def claim_paid(
    context: Context, member: Member, companion_id: str, currency: str, cents: int
) -> Member:
    _, creditor = await trust.companion(context, member, companion_id)
    await _standing(context, Debt(member.id, creditor.id, currency, cents))
    theirs = (await context.unit.read(companions.of_member, creditor.id))[member.id]
    balance = Balance(theirs.id, member.name, currency, cents)
    await context.tell(creditor, lambda say: view.payment_claimed(say, balance), topic=topic_from(member.id))
    return creditor


async def _standing(context: Context, debt: Debt) -> Debt:
    if debt not in await context.unit.read(accounts.debts_of, debt.debtor_id):
        raise RefusedError(Why.BALANCE_CHANGED)
    return debt
