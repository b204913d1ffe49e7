"""A message that is kept up to date under a key."""

import io

import pytest
from PIL import Image

from bot.core.messages.message import Button, Message


def picture(side):
    Image.new("1", (side, side)).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


async def show(rig, message, *, settle=True, **options):
    message = Message(message) if isinstance(message, str) else message
    await rig.commit(lambda unit: unit.show(rig.ana.id, "day", message, **options))
    if settle:
        await rig.service.settle()


def texts(messages):
    return [message.text for message in messages]


@pytest.fixture
async def running(stopped):
    async with stopped.running():
        yield stopped
    assert stopped.telegram.refused == []


async def test_it_is_edited_in_place_until_a_new_copy_replaces_it_and_takes_over_its_pin(rig):
    await show(rig, "07:30")
    first = rig.ana.last_message
    await show(rig, "07:35", pinned=True)
    assert (rig.ana.messages, rig.ana.pinned, first.text) == ([first], [first], "07:35")
    assert rig.ana.rings == []

    await show(rig, "07:20", copy="new", pinned=True)

    assert texts(rig.ana.messages) == texts(rig.ana.pinned) == texts(rig.ana.rings) == ["07:20"]
    await show(rig, "Over", only_edit=True)
    assert (texts(rig.ana.messages), rig.ana.pinned) == (["Over"], [])


async def test_one_that_was_deleted_is_sent_again_without_a_sound(running):
    await show(running, "Over", only_edit=True)
    assert running.ana.messages == []
    await show(running, "07:30")
    running.ana.delete(running.ana.last_message)
    await show(running, "07:35")
    assert (texts(running.ana.messages), running.ana.rings) == (["07:35"], [])


async def test_a_picture_can_be_added_and_changed_in_place_but_losing_it_takes_a_new_message(running):
    await show(running, "Text")
    first = running.ana.last_message
    for text, side in (("Map", 4), ("Same map", 4), ("Other map", 5)):
        await show(running, Message(text, picture=picture(side)))
        assert (running.ana.messages, first.text, first.picture) == ([first], text, picture(side))
    assert sum(call.method == "editMessageMedia" for call in running.telegram.calls) == 2

    await show(running, Message("x" * 1025, picture=picture(5)))

    (only,) = running.ana.messages
    assert (only.text, only.picture) == ("x" * 1025, None)


async def test_of_updates_that_wait_only_the_last_goes_and_it_still_rings(running):
    await show(running, "Nothing yet")
    running.telegram.faults.too_many_requests(retry_after=60)
    await running.tell(running.ana, "Held up")
    await show(running, "Offer", copy="new", settle=False)
    await show(running, "Cheaper offer", settle=False)
    running.telegram.calls.clear()

    await running.later(minutes=2)

    assert texts(running.ana.messages) == texts(running.ana.rings) == ["Held up", "Cheaper offer"]
    assert not any(call.method.startswith("edit") for call in running.telegram.calls)


async def test_a_copy_that_is_too_old_to_delete_loses_its_words_its_buttons_and_its_pin(running):
    await show(running, Message("07:30", ((Button("Accept", "accept"),),)), pinned=True)
    old = running.ana.last_message
    await running.later(hours=49)

    await show(running, "07:20", copy="new")

    assert (old.text, old.buttons, running.ana.pinned) == ("⬇️", [], [])


async def test_the_note_of_a_pin_is_not_taken_for_input_and_is_cleared_away(running):
    await show(running, "07:30", pinned=True)
    await running.service.settle()

    assert texts(running.ana.messages) == ["07:30"]
    assert running.ana.chat.pin_notes == set()
