"""The table of supported Bot API methods, and all of them but those in `messaging`."""

import re
from collections.abc import Awaitable, Callable

from bot.local import messaging
from bot.local.chats import GroupChat, PrivateChat, chat_member_json
from bot.local.errors import Json, bad_request, conflict, too_many_requests
from bot.local.parameters import Parameters
from bot.local.rate_limits import MENU_LIMIT
from bot.local.state import ServerState

MAX_BATCH = 100
MAX_DOWNLOAD_BYTES = 20 * 2**20
MAX_COMMANDS = 100
MAX_COMMAND_DESCRIPTION = 256
MAX_DESCRIPTION = 512
MAX_SHORT_DESCRIPTION = 120


async def get_me(state: ServerState, call: Parameters) -> Json:
    return state.bot.to_json() | {"can_join_groups": True, "can_read_all_group_messages": False}


async def get_updates(state: ServerState, call: Parameters) -> list[Json]:
    if state.webhook.url:
        raise conflict(
            "can't use getUpdates method while webhook is active; use deleteWebhook to delete it first"
        )
    _remember_allowed_updates(state, call)
    limit = min(max(int(call.number("limit", MAX_BATCH)), 1), MAX_BATCH)
    return await state.updates.poll(int(call.number("offset", 0)), limit, call.number("timeout", 0))


async def set_webhook(state: ServerState, call: Parameters) -> bool:
    if not call.text("url"):
        return await delete_webhook(state, call)
    state.webhook.register(
        call.text("url"), call.text("secret_token"), int(call.number("max_connections", 40))
    )
    _remember_allowed_updates(state, call)
    if call.flag("drop_pending_updates"):
        state.updates.clear()
    state.updates.end_long_poll(conflict("terminated by setWebhook request"))
    return True


async def delete_webhook(state: ServerState, call: Parameters) -> bool:
    await state.webhook.delete()
    if call.flag("drop_pending_updates"):
        state.updates.clear()
    return True


async def get_webhook_info(state: ServerState, call: Parameters) -> Json:
    info = {
        "url": state.webhook.url,
        "has_custom_certificate": False,
        "pending_update_count": len(state.updates),
    }
    return info | state.webhook.last_error


async def set_my_commands(state: ServerState, call: Parameters) -> bool:
    commands = call.array("commands")
    if len(commands) > MAX_COMMANDS:
        raise bad_request("BOT_COMMANDS_TOO_MUCH")
    for command in commands:
        if not isinstance(command, dict) or not re.fullmatch(r"[a-z0-9_]{1,32}", command.get("command", "")):
            raise bad_request("BOT_COMMAND_INVALID")
        if not 1 <= len(command.get("description", "")) <= MAX_COMMAND_DESCRIPTION:
            raise bad_request("BOT_COMMAND_DESCRIPTION_INVALID")
    key = _menu_key(state, call)
    if "chat_id" not in call.mapping("scope"):
        state.menu_changes = [at for at in state.menu_changes if at > state.now - MENU_LIMIT.seconds]
        if len(state.menu_changes) >= MENU_LIMIT.messages:
            raise too_many_requests(int(MENU_LIMIT.seconds))
        state.menu_changes.append(state.now)
    state.menus[key] = commands
    return True


async def get_my_commands(state: ServerState, call: Parameters) -> list[Json]:
    return state.menus.get(_menu_key(state, call), [])


async def delete_my_commands(state: ServerState, call: Parameters) -> bool:
    state.menus.pop(_menu_key(state, call), None)
    return True


async def set_my_description(state: ServerState, call: Parameters) -> bool:
    _language(call)
    if len(call.text("description")) > MAX_DESCRIPTION:
        raise bad_request("BOT_DESC_INVALID")
    return True


async def set_my_short_description(state: ServerState, call: Parameters) -> bool:
    _language(call)
    if len(call.text("short_description")) > MAX_SHORT_DESCRIPTION:
        raise bad_request("BOT_SHARETEXT_INVALID")
    return True


async def get_chat_member(state: ServerState, call: Parameters) -> Json:
    chat, account = state.chat(call.chat_id), state.account(int(call.number("user_id")))
    if account is None:
        raise bad_request("user not found", unavoidable=True)
    if isinstance(chat, GroupChat):
        chat.check_bot_may_write()
        standing = chat_member_json(account, chat.status_of(account))
        return standing | {"is_anonymous": True} if account.id in chat.anonymous else standing
    return chat_member_json(account, "member" if account.id in (chat.id, state.bot.id) else "left")


async def get_file(state: ServerState, call: Parameters) -> Json:
    file_id = call.text("file_id")
    if file_id not in state.downloads:
        raise bad_request("invalid file_id")
    if len(state.downloads[file_id]) > MAX_DOWNLOAD_BYTES:
        raise bad_request("file is too big")
    return {"file_id": file_id, "file_unique_id": file_id, "file_path": f"documents/{file_id}"}


async def leave_chat(state: ServerState, call: Parameters) -> bool:
    chat = state.chat(call.chat_id)
    if not isinstance(chat, GroupChat):
        raise bad_request("chat member status can't be changed in private chats")
    chat.check_bot_may_write()
    chat.statuses[state.bot.id] = "left"
    return True


def _remember_allowed_updates(state: ServerState, call: Parameters) -> None:
    if "allowed_updates" in call:
        state.updates.allowed = frozenset(call.array("allowed_updates"))


def _menu_key(state: ServerState, call: Parameters) -> tuple[str, str]:
    """The scope, which for one chat is its id, and the language."""
    scope = call.mapping("scope")
    if "chat_id" not in scope:
        return scope.get("type", "default"), _language(call)
    chat = state.chats.get(scope["chat_id"])
    if chat is None or (isinstance(chat, PrivateChat) and not chat.started):
        raise bad_request("chat not found", unavoidable=True)
    return str(chat.id), _language(call)


def _language(call: Parameters) -> str:
    if not re.fullmatch(r"([a-z]{2})?", call.text("language_code")):
        raise bad_request("invalid language code specified")
    return call.text("language_code")


METHODS: dict[str, Callable[[ServerState, Parameters], Awaitable[object]]] = {
    "answerCallbackQuery": messaging.answer_callback_query,
    "deleteMessage": messaging.delete_message,
    "deleteMyCommands": delete_my_commands,
    "deleteWebhook": delete_webhook,
    "editMessageCaption": messaging.edit_message_caption,
    "editMessageLiveLocation": messaging.edit_message_live_location,
    "editMessageMedia": messaging.edit_message_media,
    "editMessageReplyMarkup": messaging.edit_message_reply_markup,
    "editMessageText": messaging.edit_message_text,
    "getChatMember": get_chat_member,
    "getFile": get_file,
    "getMe": get_me,
    "getMyCommands": get_my_commands,
    "getUpdates": get_updates,
    "getWebhookInfo": get_webhook_info,
    "leaveChat": leave_chat,
    "pinChatMessage": messaging.pin_chat_message,
    "sendChatAction": messaging.send_chat_action,
    "sendDocument": messaging.send_document,
    "sendLocation": messaging.send_location,
    "sendMessage": messaging.send_message,
    "sendPhoto": messaging.send_photo,
    "sendVenue": messaging.send_venue,
    "sendVoice": messaging.send_voice,
    "setMyCommands": set_my_commands,
    "setMyDescription": set_my_description,
    "setMyShortDescription": set_my_short_description,
    "setWebhook": set_webhook,
    "unpinChatMessage": messaging.unpin_chat_message,
}
