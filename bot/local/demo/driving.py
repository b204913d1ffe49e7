"""Drives a trip on the demo's clock, with the driver's phone sharing its live location."""

import asyncio
from collections.abc import AsyncIterator
from datetime import timedelta
from itertools import pairwise

import numpy as np

from bot.local.chats import ChatMessage
from bot.local.demo.environment import DemoEnvironment
from bot.local.phone import Phone
from geo import Map
from geo.place import Point
from geo.sphere import metres_between
from storage.models.ride import SharedTrip

LEG_STEPS = 8
# Far enough past the last pickup for the bot to see that the car has gone on.
PAST_LAST_PICKUP = timedelta(minutes=2)


async def drive(env: DemoEnvironment, driver: Phone, trip: SharedTrip) -> AsyncIterator[None]:
    """Move the clock and the car past the last pickup, yielding at each step."""
    own, *passengers = trip.visits
    stops = [
        (it.gets_in, Point(*it.car_points[0])) for it in sorted(trip.visits, key=lambda visit: visit.order)
    ]
    stops.append((own.gets_out, Point(*own.car_points[1])))
    until = max(it.gets_in for it in passengers) + PAST_LAST_PICKUP
    shared: ChatMessage | None = None
    point = stops[0][1]
    for (leaves, start), (arrives, end) in pairwise(stops):
        for step, point in enumerate(await asyncio.to_thread(_along, env.map, start, end), 1):
            env.clock.jump_to(max(env.clock.now(), leaves + (arrives - leaves) * step / LEG_STEPS))
            if shared:
                await driver.move(shared, *point)
            else:
                shared = await driver.send_location(*point, live=True)
            yield
            if env.clock.now() >= until:
                break
    if shared:
        await driver.move(shared, *point, sharing=False)


def _along(town: Map, start: Point, end: Point) -> list[Point]:
    """Evenly spaced along the route, the end last."""
    route = np.vstack([start, town.route([start, end]), end])
    metres = np.concatenate([[0], metres_between(route[:-1], route[1:]).cumsum()])
    wanted = np.linspace(0, metres[-1], LEG_STEPS + 1)[1:]
    return [Point(*(float(np.interp(it, metres, axis)) for axis in route.T)) for it in wanted]
