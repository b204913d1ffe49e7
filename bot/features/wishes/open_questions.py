"""Finds what a typed yes or no answers."""

from datetime import timedelta

from bot.core import jobs, workdays
from bot.core.unit_of_work import UnitOfWork
from bot.features.rides import cards
from bot.features.rides.day import Day
from bot.features.rides.two_cars import Place, joint_revision, other_place
from bot.features.wishes import answer_views
from bot.features.wishes.situation import Situation
from bot.features.wishes.views import Proposal
from locales.localizer import Localizer
from storage.models.ride import SeatState
from storage.rides import detour_requests, rides

TIME_TO_TAP = timedelta(minutes=5)


async def answer_to(unit: UnitOfWork, say: Localizer, now: Situation, *, yes: bool) -> Proposal | None:
    """An open offer comes first, then a request to give a little, and last an offer that has lapsed."""
    if offered := next((it for it in now.places if it.seat.state is SeatState.OFFERED), None):
        return await _about_offer(unit, say, offered, yes=yes)
    asked = await unit.read(detour_requests.of_driver, now.member.id)
    if unanswered := [it for it in asked if it.answer is None and now.trips_ahead(it.date)]:
        return answer_views.request_answer(say, max(unanswered, key=lambda it: it.asked_at), yes=yes)
    if (
        yes
        and (given := now.member.last_asked)
        and now.trips_ahead(given.date)
        and not now.companions([given.date])
    ):
        return answer_views.concession_answer(say, given, now.commute)
    seated = {ride.date for ride, _ in now.places}
    for day in workdays.days_within(now.commute, now.community, now.now, unit.settings.days_ahead + 1):
        for ride in await unit.read(rides.on_date, now.member.id, day) if yes and day not in seated else ():
            for seat in reversed(ride.seats):
                if (seat.member_id, seat.state) == (now.member.id, SeatState.EXPIRED):
                    # A new search would take the place of the offer that they are about to accept.
                    unit.schedule(jobs.review_on_return(now.member.id, unit.now + TIME_TO_TAP))
                    return await _about_offer(unit, say, Place(ride, seat), yes=True)
    return None


async def _about_offer(unit: UnitOfWork, say: Localizer, place: Place, *, yes: bool) -> Proposal:
    ride, seat = place
    other = await other_place(unit, ride, seat)
    places = [place, other] if other and other.seat.state is SeatState.OFFERED else [place]
    regular = bool(await cards.regular_days(unit, await Day.of(unit, ride), places))
    revision = joint_revision(seat, other.seat if other else None)
    return answer_views.offer_answer(say, ride.date, seat.id, revision, yes=yes, regular=regular)
