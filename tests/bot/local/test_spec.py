"""The local server against the published description of the Bot API."""

import io
import json

import aiohttp
import pytest
from PIL import Image

from bot.local.methods import METHODS

SCALARS = {"String": str, "Integer": int, "Float": float, "Boolean": bool}
# Telegram reads an empty `url` or `commands` as an order to remove what was set.
MAY_BE_EMPTY = {("setWebhook", "url"), ("setMyCommands", "commands")}


@pytest.fixture(scope="module")
def spec(data):
    return json.loads((data / "reference" / "telegram-bot-api-10.0.json").read_text(encoding="utf-8"))


def fits(spec, value, kind):
    if kind.startswith("Array of "):
        return isinstance(value, list) and all(
            fits(spec, item, kind.removeprefix("Array of ")) for item in value
        )
    if kind in SCALARS:
        return type(value) is SCALARS[kind]
    if subtypes := spec["types"][kind].get("subtypes"):
        return any(fits(spec, value, subtype) for subtype in subtypes)
    fields = {field["name"]: field for field in spec["types"][kind].get("fields", [])}
    return (
        isinstance(value, dict)
        and {name for name in fields if fields[name]["required"]} <= value.keys() <= fields.keys()
        and all(any(fits(spec, value[name], kind) for kind in fields[name]["types"]) for name in value)
    )


@pytest.fixture
async def call(telegram):
    async def post(method, parameters):
        form = aiohttp.FormData()
        for name, value in parameters.items():
            if isinstance(value, bytes):
                form.add_field(name, value, filename="upload.png")
            else:
                form.add_field(name, value if isinstance(value, str) else json.dumps(value))
        async with session.post(f"{telegram.url}/bot{telegram.token}/{method}", data=form) as response:
            return await response.json()

    async with aiohttp.ClientSession() as session:
        yield post


@pytest.fixture
async def examples(telegram, ana):
    """A good call of every method, in an order in which each can succeed."""
    Image.new("1", (4, 4)).save(picture := io.BytesIO(), "PNG")
    group = telegram.group("Staff", ana)
    await group.add_bot()
    chat = {"chat_id": ana.id}
    tom = telegram.phone(2, "Tom")
    voice, document = await tom.send_voice(), await tom.send_document("staff.csv", b"name")
    buttons = {"inline_keyboard": [[{"text": "Go", "callback_data": "go"}]]}
    return {
        "getMe": {},
        "sendMessage": chat | {"text": '<a href="https://example.org">Hi</a> /help', "parse_mode": "HTML"},
        "sendPhoto": chat | {"photo": picture.getvalue(), "caption": "/help"},
        "sendDocument": chat | {"document": b"{}"},
        "sendChatAction": chat | {"action": "typing"},
        "editMessageText": chat | {"message_id": 1, "text": "Hello"},
        "editMessageCaption": chat | {"message_id": 2, "caption": "Map"},
        "editMessageReplyMarkup": chat | {"message_id": 1, "reply_markup": buttons},
        "editMessageMedia": chat
        | {"message_id": 1, "media": {"type": "photo", "media": "attach://map"}, "map": picture.getvalue()},
        "sendVenue": chat | {"latitude": 51.5, "longitude": -3.1, "title": "Stop", "address": "High Street"},
        "sendLocation": chat | {"latitude": 51.5, "longitude": -3.1, "live_period": 900},
        "editMessageLiveLocation": chat | {"message_id": 5, "latitude": 51.6, "longitude": -3.1},
        "sendVoice": chat | {"voice": voice.attachment["voice"]["file_id"]},
        "getFile": {"file_id": document.attachment["document"]["file_id"]},
        "pinChatMessage": chat | {"message_id": 1, "disable_notification": True},
        "unpinChatMessage": chat | {"message_id": 1},
        "deleteMessage": chat | {"message_id": 3},
        "answerCallbackQuery": {"callback_query_id": telegram.open_callback_query(ana.chat)},
        "setMyCommands": {"commands": [{"command": "help", "description": "Help"}]},
        "getMyCommands": {},
        "deleteMyCommands": {},
        "setMyDescription": {"description": "Shares cars"},
        "setMyShortDescription": {"short_description": "Shares cars"},
        "getChatMember": {"chat_id": group.id, "user_id": ana.id},
        "leaveChat": {"chat_id": group.id},
        "getUpdates": {},
        "setWebhook": {"url": f"{telegram.url}/nobody"},
        "getWebhookInfo": {},
        "deleteWebhook": {},
    }


async def test_every_method_demands_and_returns_what_the_spec_says(spec, call, examples):
    assert examples.keys() == METHODS.keys()
    for method, parameters in examples.items():
        fields = spec["methods"][method].get("fields", [])
        assert parameters.keys() <= {"map", *(field["name"] for field in fields)}, "`map` is an attached file"
        for name in [field["name"] for field in fields if field["required"]]:
            if (method, name) not in MAY_BE_EMPTY:
                refusal = await call(method, {key: parameters[key] for key in parameters.keys() - {name}})
                assert refusal["error_code"] == 400, (method, name)

        result = (await call(method, parameters))["result"]

        assert any(fits(spec, result, kind) for kind in spec["methods"][method]["returns"]), (method, result)


async def test_everything_that_a_phone_or_a_group_does_is_a_well_formed_update(spec, telegram, call, ana):
    kinds = ["message", "edited_message", "callback_query", "my_chat_member", "chat_member"]
    await call("getUpdates", {"allowed_updates": kinds})
    await call("sendMessage", {"chat_id": ana.id, "text": "Hello"})
    group, tom = telegram.group("Staff", ana), telegram.phone(1, "Tom", language=None)
    actions = [
        *(ana.send("/start"), ana.edit("/help"), ana.send_location(51, -3, live=True), ana.edit()),
        *(ana.send_venue(51, -3, "Station"), ana.send_contact(), ana.send_contact(own=False)),
        *(ana.send_sticker(), ana.send_photo("Look"), ana.press("go"), ana.press("go", inaccessible=True)),
        *(ana.block(), ana.unblock(), group.add_bot(), group.join(tom, "restricted"), group.leave(tom)),
        *(group.send(ana, "/help"), group.migrate(), group.remove_bot()),
    ]
    for action in actions:
        await action

    updates = (await call("getUpdates", {}))["result"]

    assert len(updates) == len(actions) + 3, "a migration makes three updates, and a leaver two"
    assert [update for update in updates if not fits(spec, update, "Update")] == []
    assert not fits(spec, updates[0] | {"message": {"text": "no id"}}, "Update")
