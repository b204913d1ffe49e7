"""The plan as JSON for other programs, in metres and seconds whatever the units shown elsewhere."""

import json

from bot.reports.outcome import Outcome
from bot.reports.text import clock
from matching.car import Car, Stop

Fields = dict[str, object]


def to_json(outcome: Outcome) -> str:
    plan = outcome.plan
    document = {
        "cars": [_car(outcome, car) for car in plan.cars],
        "alone": [{"member": member, "reason": reason} for member, reason in outcome.alone.items()],
        "skipped": [{"row": it.row, "member": it.member, "reason": it.reason} for it in outcome.left_out],
        "cost": float(plan.cost),
        "solo_cost": float(plan.solo_cost),
        "bound": float(min(plan.bound, plan.cost)),
        "proven": bool(plan.proven),
        "removed": outcome.removed,
        "estimated": outcome.roads.estimated,
    }
    return json.dumps(document, allow_nan=False)


def _car(outcome: Outcome, car: Car) -> Fields:
    fields: Fields = {"driver": car.driver}
    for prefix, trip in (("", car.to_work), ("return_", car.to_home)):
        if trip:
            fields[f"{prefix}metres"], fields[f"{prefix}seconds"] = trip.metres, trip.seconds
            fields[f"{prefix}stops"] = [_stop(stop, outcome.day(car, stop)) for stop in trip.stops]
    return fields


def _stop(stop: Stop, day: int) -> Fields:
    lat, lon = stop.location
    fields: Fields = {
        "member": stop.member,
        "action": stop.action,
        "time": clock(stop.time),
        "lat": lat,
        "lon": lon,
    }
    if point := stop.meeting_point:
        fields["meeting_point"] = {
            "label": point.label,
            "lat": point.location[0],
            "lon": point.location[1],
            "walk_metres": round(point.walk_metres),
            "walk_seconds": round(point.walk_seconds),
        }
    return fields | {"day": day} if day else fields
