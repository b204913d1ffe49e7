"""A member's day is one message. Whatever a unit does to that day gathers here, and is shown once.

An edit makes no sound and does not move in the chat. So whatever must be heard or seen is sent as a new
copy, and the old one is deleted.
"""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from enum import IntEnum

from bot.core import jobs, workdays
from bot.core.ids import new_id
from bot.core.messages.message import Message
from bot.core.messages.splitting import fits_caption
from bot.core.unit_of_work import UnitOfWork
from bot.features.rides import cards
from bot.features.rides.day import Day
from bot.features.rides.two_cars import Place, other_place
from bot.features.rides.views import changes as changes_views
from bot.features.rides.views.itinerary import pickup_pin
from bot.telegram.formatting import paragraphs
from matching.commuter import Role
from storage.models.ride import SeatState
from storage.queues import keyed_messages
from storage.rides import rides

_VISIBLE = (SeatState.OFFERED, SeatState.ACCEPTED)


class Sound(IntEnum):
    """When a card may ring. One that is kept from ringing `BY_DAY` is followed by a nudge on waking."""

    NONE = 0
    REMINDER = 1
    BY_DAY = 2
    ANY_TIME = 3


@dataclass
class CardUpdate:
    """What is to be shown to one member for one date.

    The card is that of `place`, headed by `news`. A `notice` stands in for it if the member has no seat,
    and heads it otherwise. A `last_word` is shown only if there is no seat.
    Without a sound or `anew`, a regular car's day gets no card before its eve, and nor does one with no seat.
    """

    day: Day
    member_id: int
    place: Place | None = None
    left: Place | None = None
    notice: Message | None = None
    last_word: Message | None = None
    news: list[str] = field(default_factory=list)
    sound: Sound = Sound.NONE
    anew: bool = False
    only_edit: bool = False
    with_pin: bool = False
    within: timedelta | None = None
    bulk: bool = False

    def end(self, place: Place, notice: Message) -> None:
        self.left, self.notice = place, notice
        if self.place and self.place.seat.id == place.seat.id:
            self.place = None


class _Updates(dict[tuple[int, date], CardUpdate]):
    async def run(self, unit: UnitOfWork) -> None:
        for update in self.values():
            if not update.day.member(update.member_id).unreachable:
                await _show(unit, update)


def update_for(unit: UnitOfWork, day: Day, member_id: int) -> CardUpdate:
    """The unit's one update of that member's card, for the caller to add to."""
    update = unit.deferred(_Updates).setdefault((member_id, day.date), CardUpdate(day, member_id))
    update.day = day
    return update


async def show_again(unit: UnitOfWork, place: Place, news: str | None = None) -> None:
    """Move a card to the end of the chat. It must not arrive after news of a later change."""
    unit.at_commit(rides.require_unchanged, place.ride)
    update = update_for(unit, await Day.of(unit, place.ride), place.seat.member_id)
    update.place, update.anew = place, True
    update.news += [news] if news else []


async def has_card(unit: UnitOfWork, member_id: int, day: date) -> bool:
    return await unit.read(keyed_messages.get, member_id, card_key(day)) is not None


def card_key(day: date) -> str:
    return f"day:{day}"


def pin_key(day: date) -> str:
    return f"pin:{day}"


def live_key(day: date) -> str:
    return f"live:{day}"


def _map_key(day: date) -> str:
    return f"map:{day}"


async def _show(unit: UnitOfWork, update: CardUpdate) -> None:
    day, member_id, key = update.day, update.member_id, card_key(update.day.date)
    place = update.place or await _standing_place(unit, update)
    asking = place is not None and place.seat.state is SeatState.OFFERED
    in_hand = unit.caller == member_id
    anew = update.anew or (unit.pressed != key if in_hand else update.sound is not Sound.NONE)
    if place:
        wanted = anew or asking or day.planned or not place.ride.standing
    else:
        wanted = anew or (day.planned and day.role(member_id) is Role.PASSENGER)
    # A regular car's later days have no card yet, so they get no pin either.
    message = await _message(
        unit, update, place, with_pin=update.with_pin and (wanted or unit.pressed == key)
    )
    if message is None:
        return
    if place is None and update.left is None:
        # "No car" must not overwrite an offer that was made meanwhile.
        unit.at_commit(rides.require_unseated, member_id, day.date)
    if message.picture and not fits_caption(message.text):
        unit.show(
            member_id,
            _map_key(day.date),
            Message("", picture=message.picture),
            only_edit=not wanted,
            bulk=update.bulk,
        )
    starts = None
    if place and asking:
        # An edit starts the time too, since it may replace an offer that was never delivered.
        starts = jobs.key(jobs.JobKind.EXPIRE, place.seat.id), time_to_answer(unit, day, member_id)
    unit.show(
        member_id,
        key,
        replace(message, silent=not _rings(unit, update)),
        copy=new_id() if anew else None,
        pinned=place is not None and place.seat.accepted and day.planned,
        only_edit=update.only_edit or not wanted,
        bulk=update.bulk,
        starts=starts,
    )
    if place is None:
        for extra in (pin_key(day.date), live_key(day.date), _map_key(day.date)) if update.left else ():
            unit.remove(member_id, extra)


async def _message(
    unit: UnitOfWork, update: CardUpdate, place: Place | None, *, with_pin: bool
) -> Message | None:
    notice = update.notice
    if place is None:
        notice = notice or update.last_word
        return notice and replace(notice, text=paragraphs(*update.news, notice.text))
    # The update's day may be that of the member's other car.
    has_everybody = all(seat.member_id in update.day.travellers for seat in place.ride.seats)
    day = update.day if update.place and has_everybody else await Day.of(unit, place.ride)
    news = [*([notice.text] if notice else []), *dict.fromkeys(update.news)]
    message = await cards.card(unit, day, *place, news=news, within=update.within)
    if with_pin and place.seat in place.ride.agreed:
        view = cards.view_of(unit, day, *place)
        if pin := next((pickup_pin(day.localizer(update.member_id), view, it) for it in view.trips), None):
            unit.show(
                update.member_id, pin_key(day.date), Message("", location=pin, silent=True), copy=new_id()
            )
    is_own_doing = update.left is not None and update.left.seat.state is not SeatState.EXPIRED
    extra = notice.buttons if notice and place.seat.accepted and not is_own_doing else ()
    return replace(message, buttons=(*extra, *message.buttons))


async def _standing_place(unit: UnitOfWork, update: CardUpdate) -> Place | None:
    """The member's seat, for an update that brings none."""
    if update.left:
        found = [await other_place(unit, *update.left)]
    elif update.day.travellers[update.member_id].bookings:
        own = [it for it in await unit.read(rides.open_for, update.member_id) if it.date == update.day.date]
        found = [Place(ride, seat) for ride in own if (seat := ride.seat_of(update.member_id))]
    else:
        return None
    place = next((it for it in found if it and it.seat.state in _VISIBLE), None)
    if place:
        unit.at_commit(rides.require_unchanged, place.ride)
    return place


def _rings(unit: UnitOfWork, update: CardUpdate) -> bool:
    member, day = update.day.member(update.member_id), update.day
    wakes = workdays.quiet_until(member.preferences.quiet_hours, day.community_of(member.id).zone, unit.now)
    topic = f"nudge:{member.id}:{day.date}"
    if unit.caller == member.id or update.sound is not Sound.NONE or update.left:
        unit.retract(topic)
    if wakes and update.sound is Sound.BY_DAY and unit.caller != member.id and day.trips(member.id):
        nudge = changes_views.nudge(day.localizer(member.id), day.date)
        unit.send(
            member.id, nudge, bulk=True, not_before=wakes, stale_at=day.last_use(member.id), topic=topic
        )
    return update.sound is Sound.ANY_TIME or (update.sound is not Sound.NONE and not wakes)


def time_to_answer(unit: UnitOfWork, day: Day, member_id: int) -> timedelta:
    """From now. Sleeping is not refusing, so quiet hours do not count."""
    quiet, zone = day.member(member_id).preferences.quiet_hours, day.community_of(member_id).zone
    return (
        workdays.after_waking(timedelta(minutes=unit.settings.offer_minutes), quiet, zone, unit.now)
        - unit.now
    )
