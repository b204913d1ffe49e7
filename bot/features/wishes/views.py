"""Shows a typed wish back, and says what came of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta

from markupsafe import Markup

from bot.core.messages.message import Button, Message
from bot.features.wishes.date_runs import pack, runs
from bot.features.wishes.situation import OwnTrip
from bot.telegram.buttons import FormName, Verb, button, command, form, keyboard
from bot.telegram.formatting import lines, paragraphs, quoted
from locales.localizer import Localizer
from matching.commuter import Direction, Role


@dataclass(frozen=True)
class Proposal:
    """A question, the button that says yes to it, and any others. With no such `button`, it is an answer.

    The button's label must make sense alone, for when it stands among other guesses.
    """

    text: str
    button: Button | None = None
    others: Sequence[Button | None] = ()


def shown_back(
    say: Localizer, proposal: Proposal, typed: str, seat_id: str | None, *, again: bool
) -> Message:
    """With a `seat_id`, the words can go to that car instead."""
    no = button(say.label("No"), Verb.DISMISS) if proposal.button else None
    reminder = say("Please tap the first button. I change nothing without that.") if again else None
    return Message(
        paragraphs(lines(quoted(typed) if seat_id else None, proposal.text), reminder),
        keyboard([proposal.button], proposal.others, [tell_button(say, seat_id), no]),
    )


def guesses(say: Localizer, likely: Sequence[Button], typed: str, seat_id: str | None) -> Message:
    text = say("I’m not sure what you mean. Is it one of these?")
    rest = [tell_button(say, seat_id), command(say.label("Help"), "help")]
    return Message(lines(quoted(typed) if seat_id else None, text), keyboard(*([it] for it in likely), rest))


def what_now(say: Localizer, typed: str | None, seat_id: str | None) -> Message:
    text = say(
        "Nothing has changed. You can write to me as you would to a colleague, such as “not coming tomorrow” "
        "or “who drives me?”, or tap below."
    )
    return Message(
        lines(quoted(typed) if typed and seat_id else None, text),
        keyboard(
            [tell_button(say, seat_id if typed else None)],
            [command(say.label("Find a match now"), "match"), command(say.label("My rides"), "rides")],
            [
                command(say.label("Change my week"), "week"),
                command(say.label("Change my commute"), "profile"),
            ],
        ),
    )


def tell_button(say: Localizer, seat_id: str | None) -> Button | None:
    return button(say.label("Send this to the car"), Verb.TELL_THE_CAR, seat_id) if seat_id else None


def cancel(
    say: Localizer,
    dates: Sequence[date],
    trip: Direction | None,
    *,
    only: Direction | None,
    told: Sequence[str],
    instead: date | None,
) -> Proposal:
    """`only` is the one trip that this comes down to. `instead` is another day that may have been meant."""
    when = dates_name(say, dates)
    question, label = {
        None: (say("Cancel both trips on {dates}?", dates=when), say.label("Cancel {dates}", dates=when)),
        Direction.TO_WORK: (
            say("Cancel your trip to work on {dates}?", dates=when),
            say.label("No trip to work on {dates}", dates=when),
        ),
        Direction.TO_HOME: (
            say("Cancel your trip home on {dates}?", dates=when),
            say.label("No trip home on {dates}", dates=when),
        ),
    }[only]
    other = [instead] if instead else dates if trip else []
    whole = say.label("Cancel {dates}", dates=dates_name(say, other))
    return Proposal(
        lines(question, say("I’ll tell {names}.", names=say.all_of(told)) if told else None),
        button(label, Verb.DAYS_OFF, pack(dates), trip),
        [
            button(whole, Verb.DAYS_OFF, pack(other), None) if other else None,
            form(say.label("Other days"), FormName.HOLIDAY),
        ],
    )


def cancelled(say: Localizer, dates: Sequence[date], trip: Direction | None) -> Message:
    when = dates_name(say, dates)
    text = (
        say("That trip is cancelled on {dates}.", dates=when)
        if trip
        else say("Cancelled: {dates}.", dates=when)
    )
    return Message(lines(text, say("If you need a ride after all, just tell me.")))


def not_travelling(say: Localizer, dates: Sequence[date]) -> Proposal:
    text = say("You have no trip left to cancel on {dates}.", dates=dates_name(say, dates))
    return Proposal(text, others=[form(say.label("Other days"), FormName.HOLIDAY)])


def new_hours(
    say: Localizer, dates: Sequence[date], new: Mapping[Direction, time], *, shares: bool
) -> Proposal:
    at = {way: say.time(it) for way, it in new.items()}
    if len(at) > 1:
        hours = "–".join(at[way] for way in Direction)
    elif Direction.TO_WORK in at:
        hours = say.label("at work by {time}", time=at[Direction.TO_WORK])
    else:
        hours = say.label("leaving work at {time}", time=at[Direction.TO_HOME])
    values = {"dates": dates_name(say, dates), "hours": hours}
    packed = (f"{new[way]:%H%M}" if way in new else None for way in Direction)
    return Proposal(
        lines(
            say("Change {dates} only: {hours}?", **values),
            say("If your car no longer fits, I’ll look for another.") if shares else None,
        ),
        button(say.label("{dates}: {hours}", **values), Verb.NEW_HOURS, pack(dates), *packed),
        [form(say.label("Change one date"), FormName.ONE_DAY)],
    )


def hours_saved(say: Localizer, dates: Sequence[date]) -> Message:
    return Message(say("Saved for {dates}. I’m checking your rides.", dates=dates_name(say, dates)))


def which_times(say: Localizer, day: date, *, leaves: bool) -> Proposal:
    both = form(say.label("Change one date"), FormName.ONE_DAY)
    text = say("Other times on {date}? Type them, with the day, or tap below.", date=say.date(day))
    if leaves:
        return Proposal(text, button(say.label("Leave at another time"), Verb.LEAVE_WHEN, day), [both])
    return Proposal(text, both)


def late(say: Localizer, own: OwnTrip, minutes: int, driver: str) -> Proposal:
    span = say.duration(timedelta(minutes=minutes))
    if own.drives:
        question = say("Tell the car that you are {span} late? Everybody’s times would move.", span=span)
    else:
        question = say("Ask {name} to wait {span} for you?", name=driver, span=span)
    about = (own.place.seat.id, own.trip.direction)
    others = [it for it in (5, 10, 20) if it != minutes and it > own.visit.late_minutes]
    return Proposal(
        question,
        button(say.label("I’m {span} late", span=span), Verb.LATE, *about, minutes),
        [button(say.duration(timedelta(minutes=it)), Verb.LATE, *about, it) for it in others],
    )


def no_trip_soon(say: Localizer) -> Proposal:
    others = [command(say.label("My rides"), "rides"), form(say.label("Change one date"), FormName.ONE_DAY)]
    return Proposal(
        say("You have no shared trip in the next hours, so nobody is waiting for you."), others=others
    )


def ride(
    say: Localizer, dates: Sequence[date], trip: Direction | None, *, left: Sequence[str], to_work_only: bool
) -> Proposal:
    when = dates_name(say, dates)
    if trip:
        question = say("Look for a seat home on {dates}?", dates=when)
    else:
        question = say("Look for a seat on {dates}?", dates=when)
    own_way = button(
        say.label("I have my own way home"), Verb.TRAVEL_AS, pack(dates), Role.PASSENGER, Direction.TO_WORK
    )
    return Proposal(
        lines(question, _passengers_left(say, left)),
        button(
            say.label("Find a seat on {dates}", dates=when), Verb.TRAVEL_AS, pack(dates), Role.PASSENGER, trip
        ),
        [own_way if to_work_only else None],
    )


def stop_driving(say: Localizer, dates: Sequence[date], *, left: Sequence[str]) -> Proposal:
    when = dates_name(say, dates)
    return Proposal(
        lines(
            say("No car on {dates}? I’ll look for a seat for you.", dates=when), _passengers_left(say, left)
        ),
        button(
            say.label("I can’t drive on {dates}", dates=when),
            Verb.TRAVEL_AS,
            pack(dates),
            Role.PASSENGER,
            None,
        ),
        [button(say.label("I need no seat"), Verb.DAYS_OFF, pack(dates), None)],
    )


def drive(
    say: Localizer, dates: Sequence[date], seats: int, *, left: Sequence[str], for_good: bool
) -> Proposal:
    when = dates_name(say, dates)
    return Proposal(
        lines(
            say.plural(
                "Drive on {dates}, with {n} free seat?",
                "Drive on {dates}, with {n} free seats?",
                seats,
                dates=when,
            ),
            say("You would give up your seat with {names}.", names=say.all_of(left)) if left else None,
        ),
        button(
            say.label("I’ll drive on {dates}", dates=when), Verb.TRAVEL_AS, pack(dates), Role.DRIVER, None
        ),
        [form(say.label("Change my role for good"), FormName.ROLE) if for_good else None],
    )


def moved(say: Localizer, *, workplace: bool) -> Proposal:
    home = form(say.label("Change my home"), FormName.HOME)
    work = form(say.label("Change my workplace"), FormName.WORK)
    text = say("Shall I change an address? I’ll ask for the new one, and then check your rides.")
    return Proposal(text, work, [home]) if workplace else Proposal(text, home, [work])


def pause(say: Localizer, is_paused: bool) -> Proposal:
    """Whoever wants to leave for good comes here too."""
    leave = command(say.label("Erase my data"), "delete")
    if is_paused:
        return Proposal(say("Matching is paused already. /resume starts it again."), others=[leave])
    return Proposal(
        say("Pause matching? You get no more offers, and your regular car stops, until you resume."),
        button(say.label("Pause matching"), Verb.PAUSE, True),
        [form(say.label("Days off"), FormName.HOLIDAY), leave],
    )


def resume(say: Localizer, is_paused: bool) -> Proposal:
    if is_paused:
        return Proposal(say("Resume matching?"), button(say.label("Resume matching"), Verb.PAUSE, False))
    others = [command(say.label("Find a match now"), "match"), command(say.label("Change my week"), "week")]
    return Proposal(say("Matching is on. /week shows any days off."), others=others)


def nothing_changed(say: Localizer) -> Message:
    return Message(say("OK. Nothing has changed."))


def dates_name(say: Localizer, dates: Sequence[date]) -> str:
    return say.listing(
        say.date(first) if first == last else f"{say.date(first)} – {say.date(last)}"
        for first, last in runs(dates)
    )


def _passengers_left(say: Localizer, names: Sequence[str]) -> Markup | None:
    return (
        say("I’ll tell {names}, and look for another car for them.", names=say.all_of(names))
        if names
        else None
    )
