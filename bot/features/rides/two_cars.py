"""A passenger may go to work in one car and home in another. The two seats are one offer, with one answer."""

import zlib
from typing import NamedTuple

from bot.core.unit_of_work import UnitOfWork
from bot.features.rides import states
from bot.features.rides.day import Day
from matching.commuter import Direction
from storage.models.ride import Ride, Seat, SeatState
from storage.rides import rides

# Above any seat's own revision.
_JOINT_REVISIONS_FROM = 10**6


class Place(NamedTuple):
    """A seat with its ride."""

    ride: Ride
    seat: Seat


async def other_place(unit: UnitOfWork, ride: Ride, seat: Seat) -> Place | None:
    """The member's seat in another car on that date."""
    if seat.member_id == ride.driver_id or len(seat.directions) == len(Direction):
        return None
    for other in await unit.read(rides.open_for, seat.member_id):
        if other.date == ride.date and other.id != ride.id and (own := other.seat_of(seat.member_id)):
            return Place(other, own)
    return None


def joint_revision(seat: Seat, other: Seat | None) -> int:
    """What an offer's buttons carry. It covers the other seat too, if that is on offer with this one."""
    if other is None or other.state is not SeatState.OFFERED:
        return seat.revision
    return _JOINT_REVISIONS_FROM + zlib.crc32(f"{seat.revision} {other.id} {other.revision}".encode())


async def release_held(unit: UnitOfWork, day: Day, ride: Ride) -> tuple[Ride, list[Place]]:
    """Offer each held seat whose drivers have all accepted. Also gives the other seats that go with those.

    A seat to work stays held while its passenger needs a way home and has none.
    """
    others = []
    for seat in ride.passengers if ride.driver.accepted else ():
        if seat.state is not SeatState.HELD:
            continue
        missing = day.wanted(seat.member_id) - seat.directions
        other = await other_place(unit, ride, seat) if missing else None
        is_held = other is not None and other.seat.state is SeatState.HELD
        is_real = (other.ride.driver.accepted or not is_held) if other else Direction.TO_HOME not in missing
        if is_real:
            ride = states.move_seats(ride, [seat], SeatState.OFFERED)
            others += [other] if other and is_held else []
    return ride, others
