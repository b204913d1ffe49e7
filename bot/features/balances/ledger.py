"""Who owes whom. Only the one who is owed can mark a balance settled."""

from collections.abc import Sequence, Set
from datetime import date

from bot.core.errors import Refusal, RefusedError
from bot.core.notifications import tell, topic_from
from bot.core.unit_of_work import UnitOfWork
from bot.features.balances import cost_split, views
from bot.features.balances.views import Balance, Cancelled
from bot.features.companions import opinions
from storage.models.member import Member
from storage.models.ride import Ride
from storage.people import balances, companions, members, offsets
from storage.people.balances import Debt, Totals
from storage.rides.missed_trips import MissedTrip


async def balances_of(unit: UnitOfWork, member: Member) -> list[Balance]:
    """What the member owes, and is owed by, each companion."""
    if not (debts := await unit.read(balances.debts_of, member.id)):
        return []
    known = await unit.read(companions.of_member, member.id)
    others = await unit.read(members.get_many, {debt.other_than(member.id) for debt in debts})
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


async def cancelled_for(unit: UnitOfWork, member: Member, since: date) -> list[Cancelled]:
    """The member's part in each circle of debts that was cancelled, which names only their own companions."""
    found = await unit.read(offsets.of_member, member.id, since)
    others = await unit.read(
        members.get_many, {key for it in found for key in (it.debtor_id, it.creditor_id)}
    )
    return [
        Cancelled(it.date, others[it.debtor_id].name, others[it.creditor_id].name, it.currency, it.cents)
        for it in found
        if {it.debtor_id, it.creditor_id} <= others.keys()
    ]


async def settle(unit: UnitOfWork, member: Member, companion_id: str, currency: str, cents: int) -> Member:
    """The member confirms that a companion has paid them. Returns that companion."""
    _, debtor = await opinions.companion(unit, member, companion_id)
    debt = await _require_unchanged(unit, Debt(debtor.id, member.id, currency, cents))
    unit.write(balances.settle, debt)
    unit.write(offsets.end_claim, debt)
    await tell(
        unit,
        debtor,
        lambda say: views.settled(say, member.name, cents, currency),
        topic=topic_from(member.id),
    )
    return debtor


async def claim_paid(
    unit: UnitOfWork, member: Member, companion_id: str, currency: str, cents: int
) -> Member:
    """Ask a companion to confirm that the member has paid them. Returns that companion."""
    _, creditor = await opinions.companion(unit, member, companion_id)
    unit.write(offsets.claim, await _require_unchanged(unit, Debt(member.id, creditor.id, currency, cents)))
    theirs = (await unit.read(companions.of_member, creditor.id))[member.id]
    balance = Balance(theirs.id, member.name, currency, cents)
    await tell(unit, creditor, lambda say: views.payment_claimed(say, balance), topic=topic_from(member.id))
    return creditor


async def _require_unchanged(unit: UnitOfWork, debt: Debt) -> Debt:
    if debt not in await unit.read(balances.debts_of, debt.debtor_id):
        raise RefusedError(Refusal.BALANCE_CHANGED)
    return debt


def record_ride(unit: UnitOfWork, ride: Ride, counted: Set[int], missed: Sequence[MissedTrip]) -> None:
    """Add a finished ride to its members' balances and totals.

    The day of those `counted` is among their days already. A `missed` trip is not charged.
    """
    shares, alone, metres = (
        cost_split.shares(ride),
        cost_split.alone_cents(ride),
        cost_split.alone_metres(ride),
    )
    saved = cost_split.split(cost_split.saved_metres(ride), metres)
    for member_id in metres:
        drove = member_id == ride.driver_id
        saved_cents = alone[member_id] - shares[member_id]
        tally = Totals(
            member_id,
            ride.currency,
            int(drove),
            int(not drove and member_id not in counted),
            metres[member_id],
            saved[member_id],
            saved_cents,
        )
        unit.write(balances.add_totals, tally)
        if not drove:
            uncharged = sum(
                cost_split.trip_cents(ride, member_id, it.direction)
                for it in missed
                if it.passenger_id == member_id
            )
            unit.write(
                balances.charge, Debt(member_id, ride.driver_id, ride.currency, shares[member_id] - uncharged)
            )
