"""All that is kept about a member, as JSON. It tells them nothing new about anybody else."""

from datetime import date

from pydantic_core import to_json

from bot.core.unit_of_work import UnitOfWork
from bot.features.balances import cost_split, ledger
from bot.features.companions import opinions
from bot.features.standing_pools import pools
from storage.models.member import Member
from storage.models.ride import Ride
from storage.people import aliases, balances, communities, conversations, member_links, reports, roster_rows
from storage.rides import detour_requests, missed_trips, rides, taps, waitlist


async def export(unit: UnitOfWork, member: Member) -> bytes:
    read = unit.read
    data = {
        "profile": member,
        "communities": [it.name or it.id for it in await read(communities.of_member, member.id)],
        "places": [
            {"name": it.name, "place": it.place}
            for it in await read(aliases.seen_by, member.id)
            if it.owner_id
        ],
        "rides": [_own_part(ride, member.id) for ride in await read(rides.ever_with, member.id)],
        "waiting": [
            {"date": it.date, "cause": it.cause} for it in await read(waitlist.of_member, member.id, date.min)
        ],
        "standing_pool": [it.name for it in await pools.partners(unit, member)],
        "companions": [
            {"name": name, "opinion": it.opinion}
            for it, name in await opinions.named_companions(unit, member)
        ],
        "reports": [{"text": it.text, "at": it.created_at} for it in await read(reports.made_by, member.id)],
        "balances": [
            {"name": it.name, "currency": it.currency, "cents_owed_to_you": it.cents}
            for it in await ledger.balances_of(unit, member)
        ],
        "debts_cancelled": await ledger.cancelled_for(unit, member, date.min),
        "detours_asked": [
            {"date": it.date, "minutes": it.minutes, "answer": it.answer}
            for it in await read(detour_requests.of_driver, member.id)
        ],
        "missed_trips": [
            {
                "date": it.date,
                "trip": it.direction,
                "reported_by_you": it.reporter_id == member.id,
                "contested": it.contested,
            }
            for it in await read(missed_trips.of_member, member.id)
        ],
        "invitation_codes": [it.code for it in await read(member_links.of_member, member.id)],
        "from_a_roster": [it.answers for it in await read(roster_rows.of_member, member.id) if it.answers],
        "totals": await read(balances.totals_of, member.id),
        "taps": [{"kind": it.kind, "at": it.at} for it in await read(taps.of_member, member.id)],
        "open_question": await read(conversations.get, member.id),
    }
    return to_json(data, indent=2)


def _own_part(ride: Ride, member_id: int) -> dict[str, object]:
    return {
        "date": ride.date,
        "state": ride.state,
        "driving": ride.driver_id == member_id,
        "seats": [seat.state for seat in ride.seats if seat.member_id == member_id],
        "trips": ride.visits_of(member_id),
        "currency": ride.currency,
        "share_cents": cost_split.shares(ride).get(member_id, 0),
    }
