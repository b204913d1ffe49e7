"""The Bot API's methods that send, change, pin and delete messages."""

import io
import mimetypes
import time

from PIL import Image

from bot.local import keyboards, markup
from bot.local.chats import Chat, ChatMessage, GroupChat, PrivateChat
from bot.local.errors import Json, bad_request
from bot.local.parameters import Parameters
from bot.local.state import ServerState

MAX_TEXT = 4096
MAX_CAPTION = 1024
MAX_TOAST = 200
MAX_PHOTO_BYTES = 10 * 2**20
MAX_PHOTO_WIDTH_PLUS_HEIGHT = 10_000
MAX_PHOTO_ASPECT = 20
DELETE_WITHIN_SECONDS = 48 * 3600
LIVE_SECONDS = range(60, 86_401)
_NOT_MODIFIED = (
    "message is not modified: specified new message content and reply markup are exactly the same "
    "as a current content and reply markup of the message"
)


async def send_message(state: ServerState, call: Parameters) -> Json:
    return _send(state, call, ChatMessage(_writable_chat(state, call), state.bot, state.now, _text(call)))


async def send_photo(state: ServerState, call: Parameters) -> Json:
    message = ChatMessage(_writable_chat(state, call), state.bot, state.now, _caption(call))
    if received := state.received_files.get(call.text("photo")):
        message.attachment = received
    else:
        _attach_photo(state, message, call.upload("photo").content)
    return _send(state, call, message)


async def send_voice(state: ServerState, call: Parameters) -> Json:
    """Only one that a user has sent, by its id."""
    chat, received = _writable_chat(state, call), state.received_files.get(call.text("voice"), {})
    if "voice" not in received:
        raise bad_request("wrong file identifier/HTTP URL specified")
    if isinstance(chat, PrivateChat) and chat.refuses_voice_notes:
        raise bad_request("VOICE_MESSAGES_FORBIDDEN", unavoidable=True)
    return _send(state, call, ChatMessage(chat, state.bot, state.now, _caption(call), received))


async def send_location(state: ServerState, call: Parameters) -> Json:
    chat, location = _writable_chat(state, call), _location(call)
    if "live_period" in call:
        location["live_period"] = int(call.number("live_period"))
        if location["live_period"] not in LIVE_SECONDS:
            raise bad_request("wrong live location period specified")
    return _send(state, call, ChatMessage(chat, state.bot, state.now, attachment={"location": location}))


async def edit_message_live_location(state: ServerState, call: Parameters) -> Json:
    message, location = _own_message(state, call), _location(call)
    if "live_period" not in message.attachment.get("location", {}):
        raise bad_request("message can't be edited")
    if state.now > message.date + message.attachment["location"]["live_period"]:
        raise bad_request("message can't be edited", unavoidable=True)
    if location.items() <= message.attachment["location"].items():
        raise bad_request(_NOT_MODIFIED, unavoidable=True)
    message.attachment["location"] |= location
    return _rewrite(state, message, message.content, message.keyboard)


def _location(call: Parameters) -> Json:
    return {name: call.number(name) for name in ("latitude", "longitude")}


async def send_venue(state: ServerState, call: Parameters) -> Json:
    chat, location = _writable_chat(state, call), _location(call)
    names = {name: call.text(name) for name in ("title", "address")}
    if not all(names.values()):
        raise bad_request("VENUE_ID_INVALID")
    attachment = {"location": location, "venue": {"location": location, **names}}
    return _send(state, call, ChatMessage(chat, state.bot, state.now, attachment=attachment))


async def send_document(state: ServerState, call: Parameters) -> Json:
    chat, document = _writable_chat(state, call), call.upload("document")
    mime_type = mimetypes.guess_type(document.name)[0] or "application/octet-stream"
    described = _new_file(state, document.content) | {"file_name": document.name, "mime_type": mime_type}
    message = ChatMessage(chat, state.bot, state.now, _caption(call), {"document": described})
    message.document = document if state.history else None
    return _send(state, call, message)


async def send_chat_action(state: ServerState, call: Parameters) -> bool:
    _writable_chat(state, call)
    if not call.text("action"):
        raise bad_request("wrong parameter action in request")
    return True


async def edit_message_text(state: ServerState, call: Parameters) -> Json:
    message = _own_message(state, call)
    if message.attachment:
        raise bad_request("there is no text in the message to edit")
    return _edit(state, call, message, _text(call))


async def edit_message_caption(state: ServerState, call: Parameters) -> Json:
    message = _own_message(state, call)
    if not message.attachment:
        raise bad_request("there is no caption in the message to edit")
    return _edit(state, call, message, _caption(call))


async def edit_message_media(state: ServerState, call: Parameters) -> Json:
    """Photos only. A text message may gain one, but no method takes one away."""
    message, media = _own_message(state, call), Parameters(call.mapping("media"))
    if media.text("type") != "photo" or "location" in message.attachment:
        raise bad_request("message media can't be edited")
    caption, upload = _caption(media), call.upload(media.text("media").removeprefix("attach://"))
    keyboard = _inline_keyboard(state, call.mapping("reply_markup"))
    _attach_photo(state, message, upload.content)
    return _rewrite(state, message, caption, keyboard)


async def edit_message_reply_markup(state: ServerState, call: Parameters) -> Json:
    message = _own_message(state, call)
    return _edit(state, call, message, message.content)


async def delete_message(state: ServerState, call: Parameters) -> bool:
    chat = _writable_chat(state, call)
    message_id = int(call.number("message_id"))
    if message_id in chat.pin_notes:
        chat.pin_notes.remove(message_id)
        return True
    if (message := chat.find(message_id)) is None:
        raise bad_request("message to delete not found", unavoidable=True)
    if state.now - message.date > DELETE_WITHIN_SECONDS:
        raise bad_request("message can't be deleted for everyone", unavoidable=True)
    chat.remove(message)
    return True


async def pin_chat_message(state: ServerState, call: Parameters) -> bool:
    """The bot is sent the service message that tells of its own pin."""
    chat = _writable_chat(state, call)
    if isinstance(chat, GroupChat) and chat.status_of(state.bot) != "administrator":
        raise bad_request("not enough rights to manage pinned messages in the chat", unavoidable=True)
    if (message := chat.find(int(call.number("message_id")))) is None:
        raise bad_request("message to pin not found", unavoidable=True)
    if message not in chat.pinned:
        chat.pinned.append(message)
        note = ChatMessage(chat, state.bot, state.now, attachment={"pinned_message": message.to_json()})
        note.id = chat.new_id()
        chat.pin_notes.add(note.id)
        state.updates.push("message", note.to_json(), chat.id)
    return True


async def unpin_chat_message(state: ServerState, call: Parameters) -> bool:
    chat = _writable_chat(state, call)
    newest = max((it.id for it in chat.pinned), default=0)
    if (message := chat.find(int(call.number("message_id", newest)))) is None:
        raise bad_request("message to unpin not found", unavoidable=True)
    chat.unpin(message)
    return True


async def answer_callback_query(state: ServerState, call: Parameters) -> bool:
    toast = call.text("text")
    if len(toast) > MAX_TOAST:
        raise bad_request("MESSAGE_TOO_LONG")
    chat = state.close_callback_query(call.text("callback_query_id"))
    if toast:
        chat.toasts.append(toast)
    return True


def _writable_chat(state: ServerState, call: Parameters) -> Chat:
    if "chat_id" not in call:
        raise bad_request("chat_id is empty")
    chat = state.chat(call.chat_id)
    chat.check_bot_may_write()
    return chat


def _send(state: ServerState, call: Parameters, message: ChatMessage) -> Json:
    chat, reply_markup = message.chat, call.mapping("reply_markup")
    message.keyboard = _inline_keyboard(state, reply_markup)
    keys = [] if reply_markup.get("remove_keyboard") else chat.reply_keyboard
    if "keyboard" in reply_markup:
        keys = keyboards.reply_rows(reply_markup, private=isinstance(chat, PrivateChat))
    if state.rates:
        state.rates.admit(chat.id, time.monotonic())
    chat.reply_keyboard, message.silent = keys, call.flag("disable_notification")
    chat.add(message)
    if state.on_message:
        state.on_message(message)
    return message.to_json()


def _own_message(state: ServerState, call: Parameters) -> ChatMessage:
    message = _writable_chat(state, call).find(int(call.number("message_id")))
    if message is None:
        raise bad_request("message to edit not found", unavoidable=True)
    if not message.sender.is_bot:
        raise bad_request("message can't be edited")
    return message


def _edit(state: ServerState, call: Parameters, message: ChatMessage, content: markup.FormattedText) -> Json:
    reply_markup = call.mapping("reply_markup")
    if "keyboard" in reply_markup:
        raise bad_request("inline keyboard expected")
    keyboard = _inline_keyboard(state, reply_markup)
    if (content.text, content.entities, keyboard) == (
        message.text,
        message.content.entities,
        message.keyboard,
    ):
        raise bad_request(_NOT_MODIFIED, unavoidable=True)
    return _rewrite(state, message, content, keyboard)


def _rewrite(
    state: ServerState, message: ChatMessage, content: markup.FormattedText, keyboard: list[list[Json]]
) -> Json:
    reworded = content.text != message.text
    message.content, message.keyboard, message.edit_date = content, keyboard, state.now
    if reworded:
        message.chat.mark_shown(message)
    if state.on_edit:
        state.on_edit(message)
    return message.to_json()


def _attach_photo(state: ServerState, message: ChatMessage, picture: bytes) -> None:
    width, height = _photo_size(picture)
    message.attachment = {"photo": [_new_file(state, picture) | {"width": width, "height": height}]}
    message.picture = picture if state.history else None


def _inline_keyboard(state: ServerState, reply_markup: Json) -> list[list[Json]]:
    rows = keyboards.inline_rows(reply_markup)
    for button in keyboards.buttons_of(rows):
        user_id = button.get("url", "").removeprefix("tg://user?id=")
        if user_id.isdecimal() and (
            (account := state.account(int(user_id))) is None or account.hides_profile
        ):
            raise bad_request("BUTTON_USER_PRIVACY_RESTRICTED")
    return rows


def _text(call: Parameters) -> markup.FormattedText:
    content = _formatted(call, "text")
    if not content.text.strip():
        raise bad_request("message text is empty")
    if len(content.text) > MAX_TEXT:
        raise bad_request("message is too long")
    return content


def _caption(call: Parameters) -> markup.FormattedText:
    content = _formatted(call, "caption")
    if len(content.text) > MAX_CAPTION:
        raise bad_request("message caption is too long")
    return content


def _formatted(call: Parameters, name: str) -> markup.FormattedText:
    match call.text("parse_mode").lower():
        case "":
            return markup.plain(call.text(name))
        case "html":
            return markup.parse_html(call.text(name))
        case _:
            raise bad_request("unsupported parse_mode")


def _photo_size(picture: bytes) -> tuple[int, int]:
    if len(picture) > MAX_PHOTO_BYTES:
        raise bad_request(f"file of size {len(picture)} bytes is too big for a photo")
    try:
        width, height = Image.open(io.BytesIO(picture)).size
    except (OSError, Image.DecompressionBombError):
        raise bad_request("IMAGE_PROCESS_FAILED") from None
    if width + height > MAX_PHOTO_WIDTH_PLUS_HEIGHT or max(width, height) > MAX_PHOTO_ASPECT * min(
        width, height
    ):
        raise bad_request("PHOTO_INVALID_DIMENSIONS")
    return width, height


def _new_file(state: ServerState, content: bytes) -> Json:
    file_id = f"file{next(state.id_counter)}"
    return {"file_id": file_id, "file_unique_id": file_id, "file_size": len(content)}
