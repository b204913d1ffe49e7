"""The service's promises, checked with none of its code: stored rows against people's records and phones."""

import json
import re
import sqlite3
from collections import Counter, defaultdict
from contextlib import closing
from datetime import date, datetime, time, timedelta
from itertools import permutations
from typing import NamedTuple

from tests.bot.simulation.inbox import MONEY, cents_in
from tests.bot.simulation.people import TO_HOME, TO_WORK, Person

TAKEN = ("held", "offered", "accepted")
# A car that is about to leave keeps its plan, whatever anybody changes.
LEAVING = timedelta(minutes=6)
ROUNDING = timedelta(seconds=2)


class Seat(NamedTuple):
    id: str
    person: Person
    state: str
    ways: list[str]


class Ride(NamedTuple):
    """`visits` goes by trip and then by member, the driver first."""

    id: str
    day: date
    state: str
    standing: bool
    driver: Person
    seats: list[Seat]
    visits: dict[str, dict[int, dict]]

    @property
    def taken(self):
        return [seat for seat in self.seats if seat.state in TAKEN]


class Audit:
    def __init__(self, world):
        self.world = world
        self.seen = Counter()
        # Who was promised an answer by an evening run, for which day and trip.
        self.owed = set()
        self._booked = set()
        self._debts = Counter()
        self._unseen_debts = set()

    def check(self):
        open_questions = self._rows("""SELECT * FROM conversations WHERE state NOT LIKE '%"car"%'""")
        assert open_questions == [], "an answer was not understood"
        rides = self._rides()
        self._nobody_is_double_booked(rides)
        for ride in rides:
            for way, visits in ride.visits.items():
                if self._can_change(visits):
                    self._keeps_to_wishes(ride, way, visits)
        self._everybody_knows_where_they_stand(rides)
        self._book_shares(rides)

    def expect_answers(self, day):
        for person in self.world.present:
            if person.role == "passenger" and not (person.paused or self.world.inboxes[person].left_out):
                self.owed |= {(person, day, way) for way in person.trips(day, self.world.zone)}

    def excuse(self, person):
        """Someone who changes their plans after the run knows that they have."""
        self.owed = {entry for entry in self.owed if entry[0] is not person}

    def check_balances(self, statements):
        """`statements` has each remaining member's reply to /balance."""
        people = {person.name: person for person in statements}
        shown = Counter()
        for person, text in statements.items():
            for name, *amount in re.findall(rf"You owe (\w+) {MONEY}", text):
                shown[person, people[name]] += cents_in(*amount)
            for name, *amount in re.findall(rf"(\w+) owes you {MONEY}", text):
                shown[person, people[name]] -= cents_in(*amount)
        assert shown.total() == 0
        for one, other in permutations(statements, 2):
            assert shown[one, other] == -shown[other, one]
        # Debts that run in a circle are cancelled, which changes nobody's total.
        for one in statements.keys() - self._unseen_debts:
            owed = sum(self._debts[one, other] - self._debts[other, one] for other in statements)
            assert sum(shown[one, other] for other in statements) == owed, one.name
            self.seen["balances"] += owed != 0

    def overdue_rides(self):
        return [
            ride
            for ride in self._rides()
            if ride.state in ("proposed", "confirmed") and ride.day < self.world.today - timedelta(days=1)
        ]

    def _nobody_is_double_booked(self, rides):
        trips = Counter(
            (seat.person.name, ride.day, way) for ride in rides for seat in ride.taken for way in seat.ways
        )
        assert [trip for trip, count in trips.items() if count > 1] == []

    def _can_change(self, visits):
        starts = next(iter(visits.values()))["gets_in"]
        return starts > self.world.now + LEAVING and not any(it["late_minutes"] for it in visits.values())

    def _keeps_to_wishes(self, ride, way, visits):
        driver, *riders = aboard = [seat.person for seat in ride.taken if way in seat.ways]
        assert {person.id for person in aboard} == visits.keys(), ride
        assert driver is ride.driver, ride
        assert driver.role != "passenger", ride
        assert all(rider.role != "driver" for rider in riders), ride
        assert len(riders) <= driver.seats, ride
        for one, other in permutations(aboard, 2):
            assert not one.objection_to(other), (one.name, other.name, one.objection_to(other))
        for person in aboard:
            assert not person.blocking, ride
            self._suits(person, ride.day, way, visits[person.id])

    def _suits(self, person, day, way, visit):
        due = person.trips(day, self.world.zone).get(way)
        assert due, f"{person.name} does not make this trip"
        due = max(due, self._waits_until(person, day) or due) if way == TO_HOME else due
        ends = [person.home, person.work] if way == TO_WORK else [person.work, person.home]
        assert [tuple(visit[end]["point"]) for end in ("origin", "destination")] == ends
        alone = timedelta(seconds=visit["alone"]["seconds"])
        allowed = alone + timedelta(minutes=max(person.flex, person.flex_on.get(day, 0)))
        earliest, latest = (due - allowed, due) if way == TO_WORK else (due, due + allowed)
        assert earliest - ROUNDING <= visit["gets_in"] < visit["gets_out"] <= latest + ROUNDING, person
        if person.extra_minutes:
            extra = visit["gets_out"] - visit["gets_in"] - alone
            assert extra <= timedelta(minutes=person.extra_minutes) + ROUNDING, person

    def _waits_until(self, person, day):
        """Somebody who had a ride to work, and no way home, may be offered a car that leaves later."""
        if (day, TO_WORK) not in self.world.inboxes[person].promised:
            return None
        ((profile,),) = self._rows("SELECT profile FROM members WHERE id = ?", person.id)
        hours = [it["hours"] for it in json.loads(profile)["commute"]["changes"] if it["first"] == str(day)]
        if not (hours and hours[-1] and hours[-1]["leave"]):
            return None
        due = person.trips(day, self.world.zone)[TO_HOME]
        return datetime.combine(due.date(), time.fromisoformat(hours[-1]["leave"]), self.world.zone)

    def _everybody_knows_where_they_stand(self, rides):
        shown = {
            person: self.world.inboxes[person].cards_on(self.world.phone(person), self.world.today)
            for person in self.world.present
        }
        seated = set()
        for ride in rides:
            for seat in ride.taken:
                for way, visits in ride.visits.items():
                    if seat.person.id in visits and seat.state != "held":
                        seated.add((seat.person, ride.day, way))
                        if self._can_change(visits):
                            self._knows_the_time(shown[seat.person], ride, seat, way)
        for person, cards in shown.items():
            self._no_card_lies(person, cards, seated)
        for person, day, way in self.owed - seated:
            if day >= self.world.today and not person.deleted:
                assert self._was_told(person, day, way), self._story(
                    person, f"has no ride {way} on {day}, and is not told"
                )

    def _was_told(self, person, day, way):
        """Of that day, or of an earlier one with no ride since, as "no match" is not repeated."""
        inbox = self.world.inboxes[person]
        for earlier in (day - timedelta(days=back) for back in range(30)):
            if (earlier, way) in inbox.warned:
                return True
            if (earlier, way) in inbox.promised:
                return False
        return False

    def _knows_the_time(self, cards, ride, seat, way):
        """A regular car's day needs no card before its eve."""
        card = next((it for it in cards if it.day == ride.day), None)
        due = ride.visits[way][seat.person.id]["gets_in"].astimezone(self.world.zone)
        if card or not ride.standing or ride.day <= self.world.last_planned:
            assert (card and card.times.get(way)) == f"{due:%H:%M}", self._story(
                seat.person, f"is not shown {due} {way}"
            )

    def _no_card_lies(self, person, cards, seated):
        assert len({it.day for it in cards}) == len(cards), self._story(person, "has two cards for a day")
        for card in cards:
            for way in card.times:
                due = person.trips(card.day, self.world.zone).get(way)
                if due and due > self.world.now:
                    assert (person, card.day, way) in seated, self._story(person, f"lost {way} on {card.day}")

    def _story(self, person, fault):
        messages = [f"{it.id}: {it.text}" for it in self.world.phone(person).chat.messages][-6:]
        return "\n".join([f"At {self.world.now}, {person.name} {fault}", *messages])

    def _book_shares(self, rides):
        for ride in rides:
            if ride.state == "done" and ride.id not in self._booked:
                self._booked.add(ride.id)
                self._book(ride)

    def _book(self, ride):
        # These were carried, which stays true when the driver erases the ride.
        self.owed -= {(seat.person, ride.day, way) for seat in ride.taken for way in seat.ways}
        cards = {seat.person: self.world.inboxes[seat.person].cards.get(seat.id) for seat in ride.taken}
        # The card of a day in two cars gives one sum for both.
        cards = {person: None if card and card.two_cars else card for person, card in cards.items()}
        drivers_card = cards.pop(ride.driver)
        for rider, card in cards.items():
            if card:
                self._debts[rider, ride.driver] += card.cents
            else:
                self._unseen_debts |= {rider, ride.driver}
        if drivers_card and drivers_card.times.keys() <= ride.visits.keys() and all(cards.values()):
            assert drivers_card.cents == sum(card.cents for card in cards.values()), ride
        self.seen["rides"] += 1
        self.seen["standing rides"] += ride.standing
        self.seen["one-way seats"] += sum(len(seat.ways) == 1 for seat in ride.taken[1:])
        home = ride.visits.get(TO_HOME, {})
        self.seen["night rides"] += any(it["gets_in"].date() > ride.day for it in home.values())
        self.seen.update(f"{seat.state} seats" for seat in ride.seats)

    def _rides(self):
        """Those of the last few days, and any still open."""
        recent = "FROM rides WHERE date >= ? OR state IN ('proposed', 'confirmed')"
        first, people = str(self.world.today - timedelta(days=2)), self.world.by_id
        seats = defaultdict(list)
        columns = "ride_id, id, member_id, state, directions"
        query = f"SELECT {columns} FROM seats WHERE ride_id IN (SELECT id {recent})"
        for ride_id, seat_id, member_id, state, ways in self._rows(f"{query} ORDER BY position", first):
            seats[ride_id].append(Seat(seat_id, people[member_id], state, ways.split()))
        query = f"SELECT id, date, state, standing, driver_id, trips {recent}"
        return [
            Ride(key, date.fromisoformat(day), state, standing, people[driver], seats[key], _visits(trips))
            for key, day, state, standing, driver, trips in self._rows(query, first)
        ]

    def _rows(self, query, *values):
        with closing(sqlite3.connect(self.world.town.target)) as connection:
            return connection.execute(query, values).fetchall()


def _visits(stored):
    def timed(visit):
        return visit | {key: datetime.fromisoformat(visit[key]) for key in ("gets_in", "gets_out")}

    return {
        trip["direction"]: {visit["member_id"]: timed(visit) for visit in trip["visits"]}
        for trip in json.loads(stored)
    }
