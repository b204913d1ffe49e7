"""What the page shows, as JSON."""

from datetime import UTC, datetime, timedelta

from bot.local.chats import ChatMessage
from bot.local.demo import staff
from bot.local.demo.clock_jumps import jump_targets
from bot.local.demo.interactive import InteractiveDemo
from bot.local.errors import Json
from bot.local.phone import Phone
from matching.commuter import Role
from storage.models.member import Member
from storage.models.ride import Ride, RideState, SeatState
from storage.people import conversations, members
from storage.rides import rides

SOON = timedelta(minutes=45)
ROLES = {Role.DRIVER: "Drives", Role.PASSENGER: "Rides", Role.EITHER: "Drives or rides"}


async def page_state(demo: InteractiveDemo, open_ids: list[int]) -> Json:
    """The people, the clock and the hint, and the chat of each open phone."""
    env, phones = demo.env, demo.phones
    known = await env.database.read(members.get_many, phones.keys())
    visitor = demo.visitor.id if demo.visitor else 0
    own_rides = await env.database.read(rides.ever_with, visitor)
    coming = await demo.visitor_rides()
    return {
        "run": env.telegram.url,
        "town": env.title,
        "bounds": env.map.bounds,
        "clock": f"{_day(env.clock.now())}, {env.clock.now():%H:%M}",
        "jumps": list(await jump_targets(env, coming)),
        "busy": demo.busy,
        "hint": _hint(known.get(visitor), coming, own_rides, env.clock.now()),
        "companion": _companion(visitor, coming),
        "people": [_person(demo, phone, known.get(phone.id)) for phone in phones.values()],
        "screens": {key: await _screen(demo, phones[key]) for key in open_ids if key in phones},
    }


def _hint(member: Member | None, coming: list[Ride], past: list[Ride], now: datetime) -> str:
    if member is None or member.commute is None:
        return "Answer the bot. Any home, work and hours will do: neighbours who suit you will then move in."
    if not coming:
        if any(ride.state is RideState.DONE for ride in past):
            return "Try /balance, /stats and /week, or open the organiser’s phone."
        return "Ask for a ride with /match, or jump to the evening run to be matched unasked."
    if any((seat := ride.seat_of(member.id)) and seat.state is SeatState.OFFERED for ride in coming):
        return "You have an offer. Accept it, or decline it and see what happens."
    if not all(seat.accepted for seat in coming[0].taken):
        return "The others are reading their offers. Open their phones to watch."
    if any(trip.starts - SOON < now < trip.ends for trip in coming[0].trips):
        return "Nearly time to go. Say that you are running late, or jump to the drive and watch the car."
    return "Your ride is confirmed. Jump to the reminder, the drive or the next day."


def _companion(visitor: int, coming: list[Ride]) -> int | None:
    """Whose phone is worth watching: somebody else in the visitor's next ride."""
    others = (seat.member_id for ride in coming for seat in ride.taken if seat.state is not SeatState.HELD)
    return next((member_id for member_id in others if member_id != visitor), None)


def _person(demo: InteractiveDemo, phone: Phone, member: Member | None) -> Json:
    if member and (commute := member.commute):
        hours = "–".join(
            f"{at:%H:%M}" for at in (commute.hours.arrive, commute.hours.leave) if at is not None
        )
        about = f"{ROLES[Role(commute.role)]}, {hours}"
    else:
        about = "Has /admin" if phone is demo.organiser else "Not registered"
    return {
        "id": phone.id,
        "name": phone.account.first_name,
        "about": about,
        "visitor": phone in demo.visitors,
        "generated": phone.id in demo.neighbourhood.people,
        "received": len(phone.chat.rings),
    }


async def _screen(demo: InteractiveDemo, phone: Phone) -> Json:
    neighbour = demo.neighbourhood.people.get(phone.id)
    conversation = await demo.env.database.read(conversations.get, phone.id)
    example = demo.examples._asdict().get(conversation.question) if conversation else None
    return {
        "messages": [_message(message) for message in phone.chat.messages],
        "pinned": phone.pinned[-1].id if phone.pinned else None,
        "keys": phone.chat.reply_keyboard,
        "menu": phone.menu,
        "toast": phone.toasts[-1] if phone.toasts else "",
        "toasts": len(phone.toasts),
        "automatic": bool(neighbour and neighbour.automatic),
        "suggestions": [example.text] if example else [],
        "errands": _errands(phone) if phone is demo.organiser else {},
    }


def _errands(organiser: Phone) -> dict[str, str]:
    """What the organiser would do outside the chat: labels, by the name of their route."""
    survey = {"survey": "Send a generated staff survey"}
    return survey | {"invitation": "Open one of its links"} if staff.invitation_links(organiser) else survey


def _message(message: ChatMessage) -> Json:
    sent = datetime.fromtimestamp(message.date, UTC)
    return {
        "id": message.id,
        "own": not message.sender.is_bot,
        "day": _day(sent),
        "time": f"{'edited ' * bool(message.edit_date)}{sent:%H:%M}",
        "text": message.text,
        "entities": message.content.entities,
        "keyboard": message.keyboard,
    } | _attachment(message)


def _attachment(message: ChatMessage) -> Json:
    url = f"/phones/{message.chat.id}/files/{message.id}"
    match message.attachment:
        case {"photo": [photo]}:
            return {"photo": {"url": url, "width": photo["width"], "height": photo["height"]}}
        case {"document": document}:
            return {"document": {"url": url, "name": document["file_name"]}}
        case {"venue": venue, "location": location}:
            pin = {"lat": location["latitude"], "lon": location["longitude"]}
            return {"pin": pin, "text": f"{venue['title']}\n{venue['address']}"}
        case {"location": location}:
            pin = {"lat": location["latitude"], "lon": location["longitude"]}
            return {"pin": pin, "text": "Live location" if "live_period" in location else ""}
        case {"contact": contact}:
            return {"text": f"👤 {contact['first_name']}\n{contact['phone_number']}"}
    return {}


def _day(moment: datetime) -> str:
    return f"{moment:%a} {moment.day} {moment:%b}"
