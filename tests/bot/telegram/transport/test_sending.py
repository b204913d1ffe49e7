"""From the outbox to the phone."""

import io
import math
from datetime import timedelta
from itertools import cycle

import pytest
from PIL import Image

from bot.core.messages.message import Button, ContactKeyboard, Document, Message
from bot.local.rate_limits import RateLimits
from bot.telegram.transport.rate_limits import SlidingWindow
from storage.queues import outbox
from storage.queues.jobs import Job
from tests.bot.telegram.transport.watching import texts, until
from tests.storage.queries import job_by_key

YES = ((Button("Yes", "yes"),),)


@pytest.fixture(scope="module")
def picture():
    file = io.BytesIO()
    Image.new("RGB", (40, 30), "teal").save(file, "PNG")
    return file.getvalue()


def sends(rig, phone):
    calls = [call for call in rig.telegram.calls if call.method.startswith("send")]
    return [call for call in calls if int(call.parameters["chat_id"]) == phone.id]


async def test_every_kind_of_message_arrives(rig, picture):
    await rig.tell(rig.ana, Message("<b>map</b>", YES, picture=picture))
    await rig.tell(rig.ana, Message("file", document=Document("поездка 1.ics", b"BEGIN")))
    await rig.tell(rig.ana, Message("where?", contact_keyboard=ContactKeyboard("Here", ("Back",))))
    keys = rig.ana.keys
    await rig.tell(rig.ana, Message("thanks", remove_keyboard=True))

    photo, file, _, _ = rig.ana.messages
    assert (photo.text, photo.buttons, photo.picture) == ("map", ["Yes"], picture)
    assert (file.document.name, file.document.content) == ("поездка 1.ics", b"BEGIN")
    assert (keys, rig.ana.keys) == (["Here", "Back"], [])
    assert rig.telegram.refused == []


async def test_a_long_caption_follows_its_picture_and_keeps_the_buttons(rig, picture):
    lines = [f"<b>{number}</b> Pick up Mei &amp; Tom 🚗" for number in range(300)]

    await rig.tell(rig.ana, Message("\n".join(lines), YES, picture=picture))

    first, *middle, last = rig.ana.messages
    assert (first.picture, first.text, last.buttons) == (picture, "", ["Yes"])
    assert sum(each.text.count("Mei & Tom") for each in [*middle, last]) == 300
    assert rig.telegram.refused == []


async def test_a_429_is_waited_out_in_order_while_other_chats_go_on(rig):
    rig.telegram.faults.too_many_requests(retry_after=60, chat_id=rig.ana.id)
    for phone, text in [(rig.ana, "one"), (rig.ana, "two"), (rig.bo, "hello")]:
        await rig.tell(phone, text)

    await rig.later(seconds=50)
    assert (len(sends(rig, rig.ana)), texts(rig.bo)) == (1, ["hello"])

    await rig.later(seconds=10)
    assert texts(rig.ana) == ["one", "two"]


async def test_429s_from_two_chats_pause_all(rig):
    third = rig.telegram.phone(3, "Cy", started=True)
    rig.telegram.faults.too_many_requests(retry_after=60, times=2)
    for phone in (rig.ana, rig.bo, third):
        await rig.tell(phone, "hello")
    assert sends(rig, third) == []

    await rig.later(seconds=60)

    assert [texts(phone) for phone in (rig.ana, rig.bo, third)] == [["hello"]] * 3


async def test_a_chat_that_keeps_failing_holds_up_no_other_and_loses_nothing(rig):
    rig.telegram.faults.error(502, chat_id=rig.ana.id, times=math.inf)
    await rig.tell(rig.ana, "one")
    await rig.tell(rig.ana, "two")
    for _ in range(10):
        await rig.later(minutes=1)
    await rig.tell(rig.bo, "hello")
    assert texts(rig.bo) == ["hello"]

    rig.telegram.faults.pending.clear()
    await rig.later(minutes=1)

    assert texts(rig.ana) == ["one", "two"]


@pytest.mark.parametrize(("took_effect", "copies"), [(False, 1), (True, 2)])
async def test_a_send_that_times_out_is_repeated(stopped, took_effect, copies):
    async with stopped.running(api_timeout=0.5) as rig:
        rig.telegram.faults.time_out(took_effect=took_effect)
        await rig.tell(rig.ana, "hello")
        await rig.later(seconds=1)

    assert texts(rig.ana) == ["hello"] * copies


@pytest.mark.parametrize("how", ["blocks", "blocks unannounced", "deletes the account"])
async def test_a_lost_chat_is_reported_and_its_messages_dropped(rig, how):
    if how == "deletes the account":
        rig.ana.delete_account()
    else:
        await rig.ana.block(silently=how != "blocks")
    assert rig.app.lost == ([rig.ana.id] if how == "blocks" else [])

    await rig.commit(lambda unit: [unit.send(rig.ana.id, Message(text)) for text in "abc"])
    await rig.service.settle()

    assert set(rig.app.lost) == {rig.ana.id}
    assert len(sends(rig, rig.ana)) == 1
    assert await rig.database.read(outbox.count_due, rig.clock.now()) == 0


@pytest.mark.parametrize("silently", [False, True])
async def test_messages_follow_a_migrated_group(rig, silently):
    group = rig.telegram.group("Usk House", rig.ana)
    await group.add_bot()
    old_id = group.id
    await group.migrate(silently=silently)

    await rig.commit(lambda unit: unit.send(old_id, Message("hello")))
    await rig.service.settle()

    assert set(rig.app.migrated) == {(old_id, group.id)}
    assert group.messages[-1].text == "hello"


async def test_a_message_that_went_stale_while_waiting_is_dropped(rig):
    rig.telegram.faults.too_many_requests(retry_after=600)
    await rig.tell(rig.ana, "leave in 5 minutes", stale_at=rig.clock.now() + timedelta(minutes=5))
    await rig.tell(rig.ana, "still true")

    await rig.later(minutes=10)

    assert texts(rig.ana) == ["still true"]


async def test_a_held_message_holds_up_no_later_one(rig):
    await rig.tell(rig.ana, "good morning", not_before=rig.clock.now() + timedelta(hours=8))
    await rig.tell(rig.ana, "reply")

    await rig.later(hours=8)

    assert texts(rig.ana) == ["reply", "good morning"]


async def test_retracting_spares_the_message_that_replaces_the_old_one(rig):
    await rig.tell(rig.ana, "07:40", topic="ride 1", not_before=rig.clock.now() + timedelta(hours=1))

    await rig.commit(lambda u: (u.send(rig.ana.id, Message("07:50"), topic="ride 1"), u.retract("ride 1")))
    await rig.later(hours=2)

    assert texts(rig.ana) == ["07:50"]


async def test_an_offers_clock_starts_when_it_is_delivered(rig):
    departure = rig.clock.now() + timedelta(hours=12)
    await rig.commit(lambda unit: unit.schedule(Job("expiry", "speak", departure)))
    rig.telegram.faults.too_many_requests(retry_after=7200)
    starts = ("expiry", timedelta(hours=1))
    await rig.commit(lambda unit: unit.show(rig.ana.id, "day", Message("offer"), starts=starts))
    await rig.service.settle()
    assert (await rig.database.read(job_by_key, "expiry")).due_at == departure

    await rig.later(hours=2)

    time_left = (await rig.database.read(job_by_key, "expiry")).due_at - rig.clock.now()
    assert timedelta(minutes=59) < time_left <= timedelta(hours=1)


@pytest.mark.parametrize(
    ("message", "buttons"),
    [
        (Message("<b>07:40", YES), ["Yes"]),
        (Message("07:40", ((Button("Yes", "yes"), Button("Map", url="geo:1,2")),)), ["Yes"]),
        (Message("07:40", ((Button("Yes", "x" * 65),),)), []),
        (Message("07:40", YES, picture=b"not a picture"), ["Yes"]),
    ],
)
async def test_a_refused_message_goes_without_the_part_refused(stopped, message, buttons):
    async with stopped.running() as rig:
        await rig.tell(rig.ana, message)

    assert (texts(rig.ana), rig.ana.last_message.buttons) == (["07:40"], buttons)


async def test_calls_that_can_never_succeed_do_not_block_the_chat(rig):
    await rig.commit(lambda unit: unit.edit_buttons(rig.ana.id, 999, ()))
    await rig.tell(rig.ana, "")
    await rig.tell(rig.ana, "next")

    assert texts(rig.ana) == ["next"]


async def test_the_overall_rate_holds_and_a_reply_overtakes_bulk_notices(stopped):
    stopped.telegram.rates = RateLimits()
    crowd = [stopped.telegram.phone(100 + number, "Generated", started=True) for number in range(70)]
    arrived = []
    stopped.telegram.on_message = lambda message: arrived.append(message.text)

    async with stopped.running(settling=False, send_rate=30, chat_rate=1) as rig:
        await rig.commit(lambda unit: [unit.send(each.id, Message("notice"), bulk=True) for each in crowd])
        await until(lambda: arrived)
        await rig.ana.send("reply")
        await rig.service.settle()

    assert rig.telegram.refused == []
    assert arrived.count("notice") == 70
    assert arrived.index("reply") < 60


async def test_a_slot_that_comes_free_during_a_poll_leaves_no_message_behind(stopped, monkeypatch):
    async with stopped.running(send_rate=30) as rig:
        await rig.service.settle()
        readings = cycle([0, 30])
        monkeypatch.setattr(SlidingWindow, "free", lambda _: next(readings))
        monkeypatch.setattr(SlidingWindow, "seconds_to_next", lambda _: 0)

        await rig.tell(rig.ana, "notice")

        assert texts(rig.ana) == ["notice"]


async def test_one_chat_gets_a_short_burst_and_then_its_rate(stopped):
    async with stopped.running(chat_rate=10) as rig:
        await rig.commit(lambda unit: [unit.send(rig.ana.id, Message(str(number))) for number in range(8)])
        await rig.service.settle()

    calls = sends(rig, rig.ana)
    assert texts(rig.ana) == [str(number) for number in range(8)]
    assert calls[-1].at - calls[0].at >= (8 - 3) / 10
