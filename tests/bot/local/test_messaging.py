import html
import io
from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from telegram import (
    BotCommand,
    BotCommandScopeChat,
    InlineKeyboardButton,
    InlineKeyboardMarkup,
    KeyboardButton,
    ReplyKeyboardMarkup,
    ReplyKeyboardRemove,
)
from telegram.error import BadRequest, ChatMigrated, Forbidden

from bot.local.markup import parse_html


def png(width=40, height=30):
    Image.new("1", (width, height)).save(picture := io.BytesIO(), "PNG")
    return picture.getvalue()


def one_button(**button):
    return InlineKeyboardMarkup([[InlineKeyboardButton("Go", **button)]])


async def test_markup_reaches_the_phone_as_text_and_entities(client, ana):
    source = '🚗 <b>A &amp; <i>B</i></b> <a href="https://example.org/?a=1&amp;b=2">map</a>'

    sent = await client.send_message(ana.id, source, parse_mode="HTML")

    assert ana.last_message.text == "🚗 A & B map"
    assert ana.last_message.links == ["https://example.org/?a=1&b=2"]
    assert list(sent.parse_entities().values()) == ["A & B", "B", "map"]


@given(st.text(min_size=1))
def test_any_escaped_text_is_shown_as_typed(text):
    assert parse_html(f"<b>{html.escape(text)}</b>").text == text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("one<br>two", "can't parse entities"),
        ("<b><i>crossed</b></i>", "can't parse entities"),
        ("<b>open", "can't parse entities"),
        ("shut</b>", "can't parse entities"),
        ("1 < 2", "can't parse entities"),
        ("<span>plain</span>", "can't parse entities"),
        ("<b> </b>", "text is empty"),
        ("x" * 4097, "too long"),
        ("<b>x</b> " * 101, "entities_too_long"),
    ],
    ids=range(9),
)
async def test_bad_text_is_refused_and_recorded(telegram, client, ana, text, cause):
    with pytest.raises(BadRequest, match=f"(?i){cause}"):
        await client.send_message(ana.id, text, parse_mode="HTML")

    assert ana.messages == []
    assert [call.method for call in telegram.refused] == ["sendMessage"]


async def test_length_is_counted_after_the_markup_is_read(client, ana):
    await client.send_message(ana.id, f"<b>{'&lt;' * 4096}</b>", parse_mode="HTML")
    await client.send_photo(ana.id, png(), f"<b>{'x' * 1024}</b>", parse_mode="HTML")

    with pytest.raises(BadRequest, match="caption is too long"):
        await client.send_photo(ana.id, png(), "x" * 1025)
    assert [len(message.text) for message in ana.messages] == [4096, 1024]


@pytest.mark.parametrize(
    "keyboard",
    [
        one_button(callback_data="я" * 33),
        one_button(),
        one_button(url="geo:51.5,-3"),
        one_button(url="waze://?ll=1,2"),
        one_button(url="http://localhost/map"),
        InlineKeyboardMarkup([[InlineKeyboardButton("x", callback_data="x")] * 9]),
        InlineKeyboardMarkup([[InlineKeyboardButton("x", callback_data="x")]] * 101),
    ],
)
async def test_a_bad_button_fails_the_whole_message(client, ana, keyboard):
    with pytest.raises(BadRequest):
        await client.send_message(ana.id, "Hello", reply_markup=keyboard)

    assert ana.messages == []


async def test_a_profile_button_depends_on_that_persons_privacy(client, ana):
    keyboard = one_button(url=f"tg://user?id={ana.id}")
    await client.send_message(ana.id, "Open", reply_markup=keyboard)
    ana.account.hides_profile = True

    with pytest.raises(BadRequest, match="privacy_restricted"):
        await client.send_message(ana.id, "Hidden", reply_markup=keyboard)


async def test_files_arrive_whole(client, ana):
    await client.send_photo(ana.id, png())
    await client.send_document(ana.id, b"BEGIN:VCALENDAR", filename="ride.ics")

    photo, calendar = ana.messages
    assert photo.picture == png()
    assert (calendar.document.name, calendar.document.content) == ("ride.ics", b"BEGIN:VCALENDAR")


@pytest.mark.parametrize("picture", [png(2100, 100), png(9000, 1001), b"not a picture"], ids=range(3))
async def test_a_bad_photo_is_refused(client, ana, picture):
    with pytest.raises(BadRequest):
        await client.send_photo(ana.id, picture)


async def test_an_edit_must_change_something(telegram, client, ana):
    sent = await client.send_message(ana.id, "Ride?", reply_markup=one_button(callback_data="я" * 32))
    await sent.edit_reply_markup(None)

    with pytest.raises(BadRequest, match="not modified"):
        await sent.edit_text("Ride?")
    assert ana.last_message.buttons == []
    assert telegram.refused == []


async def test_a_message_can_be_deleted_for_two_days(telegram, client, ana):
    first, second = [await client.send_message(ana.id, text) for text in ("First", "Second")]
    await first.delete()
    telegram.clock.jump_to(telegram.clock.now() + timedelta(hours=49))

    with pytest.raises(BadRequest, match="can't be deleted"):
        await second.delete()
    assert [message.text for message in ana.messages] == ["Second"]


async def test_a_reply_keyboard_stays_until_it_is_removed(client, ana):
    keys = ReplyKeyboardMarkup([[KeyboardButton("Pin", request_location=True)], ["Back"]])
    await client.send_message(ana.id, "Where?", reply_markup=keys)
    await client.send_message(ana.id, "Well?")
    await ana.tap("Back")
    await client.send_message(ana.id, "Thanks", reply_markup=ReplyKeyboardRemove())

    assert [update.message.text for update in await client.get_updates()] == ["Back"]
    assert ana.keys == []


async def test_the_bot_cannot_write_to_everyone(telegram, client, ana):
    stranger, gone = telegram.phone(1, "Stranger"), telegram.phone(2, "Gone", started=True)
    gone.delete_account()
    await ana.block()

    for phone, cause in ((stranger, "initiate"), (gone, "deactivated"), (ana, "blocked")):
        with pytest.raises(Forbidden, match=cause):
            await client.send_message(phone.id, "Hello")
    with pytest.raises(BadRequest, match="Chat not found"):
        await client.send_message(3, "Hello")


async def test_the_menu_follows_scope_and_then_language(telegram, client, ana):
    pablo = telegram.phone(1, "Pablo", language="es-MX")
    await client.set_my_commands([("help", "Help")])
    await client.set_my_commands([("help", "Ayuda")], language_code="es")
    assert (ana.menu, pablo.menu) == ({"help": "Help"}, {"help": "Ayuda"})

    await client.set_my_commands([("admin", "Admin")], BotCommandScopeChat(ana.id))
    assert list(ana.menu) == ["admin"]
    with pytest.raises(BadRequest):
        await client.set_my_commands([("help", "帮助")], language_code="zh-hans")
    with pytest.raises(BadRequest):
        await client.set_my_commands([BotCommand("Help-me", "Help")])


async def test_a_group_keeps_its_members_when_it_migrates(telegram, client, ana):
    group, tom = telegram.group("Staff", ana), telegram.phone(1, "Tom")
    await group.add_bot()
    await group.join(tom)
    old_id = group.id
    await group.migrate()

    with pytest.raises(ChatMigrated) as moved:
        await client.send_message(old_id, "Hello")
    assert (await client.get_chat_member(moved.value.new_chat_id, tom.id)).status == "member"
    await group.leave(tom)
    assert (await client.get_chat_member(group.id, tom.id)).status == "left"
    await group.remove_bot()
    with pytest.raises(Forbidden, match="kicked"):
        await client.send_message(group.id, "Hello")
