"""What a generated commuter does. Each event returns inputs for their phone, and updates their record."""

from datetime import date, timedelta

from tests.bot.simulation.people import DAY_SHIFTS, a_home

# The chance of tapping each kind of button. They are considered in this order, and one at most is tapped.
TAPS = {
    "erase:": 1.0,
    "decline:": 0.07,
    "options:": 0.05,
    "accept:": 0.95,
    "instead:": 0.5,
    "choose:": 0.8,
    "size:": 1.0,
    "wait:": 1.0,
    "give-up:": 1.0,
    "widen:": 0.2,
    "match:": 0.4,
    "late:": 0.02,
    "signal:": 0.02,
    "keep:": 0.12,
    "which:": 0.01,
    "rate:": 0.2,
}


def reaction(person, heard):
    """The data of the button that they tap, if any."""
    if "would like to share" in heard.text:
        return heard.buttons[0]
    for verb, chance in TAPS.items():
        shown = [data for data in heard.buttons if data.startswith(verb)]
        if verb == "give-up:" and any(data.startswith("which:") for data in heard.buttons):
            # The card's own "Skip this day".
            chance = 0.01
        if shown and person.dice.random() < chance:
            data = person.dice.choice(shown)
            if verb == "widen:":
                _, day, minutes = data.split(":")
                person.flex_on[date.fromisoformat(day)] = int(minutes)
            person.deleted |= verb == "erase:"
            return data
    return None


def ask(person, world):
    return ["/match"]


def cancel(person, world):
    cards = world.inboxes[person].cards.values()
    return [f"which:{card.seat}" for card in cards if card.accepted and card.day >= world.today][:1]


def take_a_day_off(person, world):
    day = world.today + timedelta(days=person.dice.randint(0, 1))
    person.other_hours[day] = (None, None)
    return [f"skip:{day}"]


def work_other_hours(person, world):
    day = world.today + timedelta(days=1)
    person.other_hours[day] = hours = person.dice.choice(DAY_SHIFTS)
    return ["form:one-day:", f"{day:%d.%m}", *(f"{it:%H:%M}" for it in hours)]


def change_flexibility(person, world):
    person.flex = person.dice.choice([10, 15, 30])
    return ["form:flex:", str(person.flex)]


def change_car(person, world):
    if person.role == "passenger":
        return []
    person.seats = person.dice.randint(1, 3)
    return ["form:seats:", str(person.seats)]


def change_role(person, world):
    had_no_car = person.role == "passenger"
    person.role = person.dice.choice(sorted({"driver", "passenger", "either"} - {person.role}))
    return ["form:role:", person.role, *([str(person.seats)] if had_no_car else [])]


def move_house(person, world):
    person.home = a_home(person.dice, world.streets, person.work)
    return ["form:home:", person.home]


def state_a_preference(person, world):
    match person.dice.randrange(5):
        case 0:
            person.same_gender = True
            return ["form:same-gender:", "yes"]
        case 1:
            person.age_range = (max(person.age - 20, 18), person.age + 20)
            return ["form:age-range:", "{}-{}".format(*person.age_range)]
        case 2:
            person.extra_minutes = 10
            return ["form:extra:", "10"]
    person.smoking = person.dice.choice(["smoker", "smoke-free"])
    return ["form:smoking:", person.smoking]


def end_standing_pool(person, world):
    return ["end-pool"]


def pause(person, world):
    person.paused = True
    return ["/pause"]


def block_the_bot(person, world):
    person.blocking = True
    return ["(block)"]


def delete(person, world):
    return ["/delete"]


def come_back(person, world):
    inputs = ["(unblock)"] * person.blocking + ["/resume"] * person.paused
    person.blocking = person.paused = False
    return inputs


# How often each happens, against the others.
EVENTS = {
    ask: 12,
    cancel: 12,
    take_a_day_off: 5,
    work_other_hours: 3,
    change_flexibility: 2,
    change_car: 3,
    change_role: 2,
    move_house: 2,
    state_a_preference: 3,
    end_standing_pool: 1,
    pause: 2,
    block_the_bot: 2,
    delete: 2,
}
