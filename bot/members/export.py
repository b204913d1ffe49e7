"""All that is kept about a member, as JSON. It tells them nothing new about anybody else."""

from datetime import date

from pydantic_core import to_json

from bot import fares
from bot.context import Context
from bot.members import balances, trust
from bot.rides import regulars
from storage import accounts, aliases, communities, conversations, days, reports, rides
from storage.member import Member
from storage.ride import Ride


async def export(context: Context, member: Member) -> bytes:
    read = context.unit.read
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
            {"date": it.date, "cause": it.cause} for it in await read(days.waits_of, member.id, date.min)
        ],
        "standing_pool": [it.name for it in await regulars.partners(context, member)],
        "companions": [
            {"name": name, "opinion": it.opinion}
            for it, name in await trust.named_companions(context, member)
        ],
        "reports": [{"text": it.text, "at": it.created_at} for it in await read(reports.made_by, member.id)],
        "balances": [
            {"name": it.name, "currency": it.currency, "cents_owed_to_you": it.cents}
            for it in await balances.of(context, member)
        ],
        "totals": await read(accounts.tallies_of, member.id),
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
        "share_cents": fares.shares(ride).get(member_id, 0),
    }
