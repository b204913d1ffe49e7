"""Telegram groups, whose members make a community. The bot reads only its own commands there."""

import re

from telegram import Bot, ChatMember, ChatMemberUpdated, Message, Update
from telegram.constants import ChatID

from bot.core import jobs
from bot.core.notifications import admins, tell
from bot.core.unit_of_work import UnitOfWork
from bot.features.communities import admin_views, membership, upgrades, views
from bot.telegram import groups
from bot.telegram.updates import clean
from locales.catalogues import language_for
from locales.localizer import Localizer
from storage.models.member import Member
from storage.people import communities, members
from storage.people.communities import Community

_COMMAND = re.compile(r"/(start|help|board)(?:@(\w+))?(?!\S)", re.IGNORECASE)


async def handle(unit: UnitOfWork, bot: Bot, update: Update) -> None:
    message = update.message
    if change := update.chat_member:
        if not groups.is_inside(change.new_chat_member):
            await membership.left_group(unit, change.chat.id, change.new_chat_member.user.id)
    elif change := update.my_chat_member:
        await _own_status_changed(unit, bot, update, change)
    elif message and message.left_chat_member:
        # All that a bot hears of a leaver, unless it is an admin.
        await membership.left_group(unit, message.chat.id, message.left_chat_member.id)
    elif message and (command := _own_command(message, bot)):
        community = await unit.read(communities.of_group, message.chat.id)
        if command == "board" and community:
            unit.schedule(jobs.board(community.id, unit.now, anew=True))
        else:
            await _introduce(unit, bot, update)


async def follow_upgrades(unit: UnitOfWork, bot: Bot) -> None:
    """Ask Telegram which groups have become supergroups, since it may say so late or not at all."""
    for old_id in [it.group_id for it in await unit.read(communities.get_all) if it.group_id]:
        if new_id := await groups.upgraded_id(bot, old_id):
            await upgrades.move_group(unit, old_id, new_id)


async def check_members(unit: UnitOfWork, bot: Bot, community_id: str) -> None:
    """After a time in which leavers went unseen. Nobody is removed, as some joined by an organiser's link."""
    community = await unit.read(communities.get, community_id)
    if community is None or not community.group_id or not await groups.is_admin_of(bot, community.group_id):
        return
    outside = [
        it.name
        for it in await unit.read(members.of_community, community.id)
        if not await groups.is_in_group(bot, it.id, community.group_id)
    ]
    for organiser in await _organisers_of(unit, community) if outside else ():
        await tell(unit, organiser, lambda say: admin_views.not_in_group(say, community, outside))


def _own_command(message: Message, bot: Bot) -> str | None:
    """An admin is sent the commands for other bots too."""
    found = _COMMAND.match(message.text or "")
    return found[1].lower() if found and (found[2] or bot.username).lower() == bot.username.lower() else None


async def _own_status_changed(unit: UnitOfWork, bot: Bot, update: Update, change: ChatMemberUpdated) -> None:
    old, new = change.old_chat_member, change.new_chat_member
    community = await unit.read(communities.of_group, change.chat.id)
    was_admin, is_admin = (it.status == ChatMember.ADMINISTRATOR for it in (old, new))
    if community and was_admin and not is_admin:
        for organiser in await _organisers_of(unit, community):
            await tell(unit, organiser, lambda say: admin_views.leavers_unseen(say, community))
    elif community and is_admin and not was_admin and groups.is_inside(old):
        unit.schedule(jobs.check_group_members(community.id, unit.now))
        unit.schedule(jobs.board(community.id, unit.now, anew=True))
    if groups.is_inside(new) and not groups.is_inside(old):
        await _introduce(unit, bot, update)


async def _introduce(unit: UnitOfWork, bot: Bot, update: Update) -> None:
    group, user = update.effective_chat, update.effective_user
    if group is None or user is None:
        return
    if not await unit.read(communities.of_group, group.id):
        await follow_upgrades(unit, bot)
    known, organisers = await unit.read(communities.of_group, group.id), await admins(unit)
    is_allowed = user.id in {*unit.settings.admins, *(it.id for it in organisers)}
    language = known.language if known and not user.language_code else language_for(user.language_code)
    if not known and user.id == ChatID.ANONYMOUS_ADMIN:
        hidden = [it for it in organisers if await groups.is_anonymous_admin(bot, it.id, group.id)]
        is_allowed, language = bool(hidden), hidden[0].language if hidden else language
    say, title = Localizer(language, unit.settings.timezone), clean(group.title)
    if known or is_allowed:
        community = await membership.link_group(unit, group.id, title, say.language)
        link = groups.start_link(bot, membership.GROUP_PREFIX + community.id)
        sees_leavers = await groups.is_admin_of(bot, group.id)
        unit.send(group.id, views.group_invitation(say, link, sees_leavers=sees_leavers))
    else:
        asked = await membership.ask_to_link(unit, group.id, title or "?", say.language)
        unit.send(group.id, views.group_not_linked(say, asked=asked))


async def _organisers_of(unit: UnitOfWork, community: Community) -> list[Member]:
    own = [it for it in await unit.read(members.organisers) if community.id in it.organises]
    return list({it.id: it for it in (*await admins(unit), *own)}.values())
