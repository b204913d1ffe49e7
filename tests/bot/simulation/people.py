"""Generated commuters. Each keeps a record of what they told the bot, which the audit holds the bot to."""

import math
import random
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

TO_WORK, TO_HOME = "to_work", "to_home"
DAY_SHIFTS = [
    (time(8), time(17)),
    (time(8), time(17, 10)),
    (time(8, 10), time(17)),
    (time(8, 30), time(17, 15)),
]
NIGHT_SHIFT = (time(22), time(6))
SHORTEST_COMMUTE_DEGREES = 0.015


@dataclass(eq=False)
class Person:
    id: int
    name: str
    dice: random.Random
    role: str
    seats: int
    home: tuple[float, float]
    work: tuple[float, float]
    days: set[int]
    arrive: time | None
    leave: time | None
    flex: int
    gender: str
    age: int
    same_gender: bool = False
    smoking: str | None = None
    age_range: tuple[int, int] | None = None
    extra_minutes: int | None = None
    never_with: set[str] = field(default_factory=set)
    other_hours: dict[date, tuple[time | None, time | None]] = field(default_factory=dict)
    flex_on: dict[date, int] = field(default_factory=dict)
    paused: bool = False
    blocking: bool = False
    deleted: bool = False

    def trips(self, day, zone):
        """The latest arrival at work and the earliest departure from it."""
        usual = (self.arrive, self.leave) if day.weekday() in self.days else (None, None)
        arrive, leave = self.other_hours.get(day, usual)
        trips = {TO_WORK: datetime.combine(day, arrive, zone)} if arrive else {}
        if leave:
            overnight = timedelta(days=bool(arrive and leave < arrive))
            trips[TO_HOME] = datetime.combine(day + overnight, leave, zone)
        return trips

    def objection_to(self, other):
        objections = {
            "a block": other.name in self.never_with,
            "gender": self.same_gender and other.gender != self.gender,
            "smoking": self.smoking == "smoke-free" and other.smoking == "smoker",
            "age": self.age_range and not self.age_range[0] <= other.age <= self.age_range[1],
        }
        return next((why for why, holds in objections.items() if holds), None)

    def registration(self):
        return [
            *("/start", self.role),
            *([] if self.role == "passenger" else [str(self.seats)]),
            *(self.home, self.work, "".join(str(day + 1) for day in sorted(self.days))),
            f"{self.arrive:%H:%M}" if self.arrive else "Trip home only",
            f"{self.leave:%H:%M}" if self.leave else "No trip home",
            str(self.flex),
            *("form:gender:", self.gender, "form:age:", str(self.age)),
        ]


def a_home(dice, streets, work):
    while math.dist(home := dice.choice(streets), work) < SHORTEST_COMMUTE_DEGREES:
        pass
    return home


def generate(count, streets, seed):
    """About fifty people to a workplace, and a night shift at the first."""
    dice = random.Random(seed)
    workplaces = dice.sample(streets, math.ceil(count / 50))
    people = []
    for number in range(count):
        work, (arrive, leave) = dice.choice(workplaces), dice.choice(DAY_SHIFTS)
        if number % 12 == 0:
            work, (arrive, leave) = workplaces[0], NIGHT_SHIFT
        elif number % 12 == 1:
            arrive, leave = dice.choice([(arrive, None), (None, leave)])
        weekend = {5} if number % 20 == 0 else set()
        people.append(
            Person(
                id=1000 + number,
                name=f"Generated{number}",
                dice=random.Random(dice.random()),
                role=dice.choices(["driver", "passenger", "either"], [3, 4, 3])[0],
                seats=dice.randint(1, 4),
                home=a_home(dice, streets, work),
                work=work,
                days=set(dice.sample(range(5), dice.randint(3, 5))) | weekend,
                arrive=arrive,
                leave=leave,
                flex=dice.choice([10, 20, 20, 30]),
                gender=dice.choice(["female", "male"]),
                age=dice.randint(18, 65),
            )
        )
    return people
