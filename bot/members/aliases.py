"""Names for places: the organiser's, each member's own, and those proposed for everybody."""

from collections.abc import Iterable
from dataclasses import replace

from bot.context import Context, new_id, topic_from
from bot.refusal import RefusedError, Why
from bot.views import places as view
from geo.addresses import alias_key
from geo.place import Place, Point
from storage import aliases, members
from storage.aliases import Alias, AliasState
from storage.member import Member, SavedPlace

MOST_OWN = 20
LONGEST_NAME = 40
OWN = (AliasState.PRIVATE, AliasState.PROPOSED)


async def usable_by(context: Context, member: Member) -> dict[str, Place]:
    """A member's own name wins over the organiser's, and one given in the chat over the file's."""
    stored = await context.unit.read(aliases.seen_by, member.id)
    return _merged(
        context,
        sorted((it for it in stored if it.state is not AliasState.SUGGESTED), key=lambda it: it.state in OWN),
    )


async def shared(context: Context) -> dict[str, Place]:
    return _merged(context, await context.unit.read(aliases.ownerless))


async def own(context: Context, member: Member) -> list[Alias]:
    return [it for it in await context.unit.read(aliases.seen_by, member.id) if it.state in OWN]


def suggest(context: Context, member: Member, name: str, place: SavedPlace) -> Alias | None:
    """Note the words that were not found beside the pin that followed them."""
    if len(name) > LONGEST_NAME or not alias_key(name):
        return None
    alias = Alias(new_id(), member.id, AliasState.SUGGESTED, name, place)
    context.unit.write(aliases.save, alias)
    return alias


async def keep_suggestion(context: Context, member: Member, alias_id: str) -> Alias:
    alias = await _own_alias(context, member, alias_id)
    if alias.state is not AliasState.SUGGESTED:
        raise RefusedError(Why.ALREADY_DONE)
    return await _keep(context, member, alias)


async def add_own(context: Context, member: Member, name: str, place: SavedPlace) -> Alias:
    return await _keep(context, member, Alias(new_id(), member.id, AliasState.PRIVATE, name, place))


async def forget(context: Context, member: Member, alias_id: str) -> list[Alias]:
    """Returns those that remain."""
    context.unit.write(aliases.remove, (await _own_alias(context, member, alias_id)).id)
    return [it for it in await own(context, member) if it.id != alias_id]


async def propose(context: Context, member: Member, alias_id: str) -> None:
    alias = await _own_alias(context, member, alias_id)
    if alias.state is AliasState.PROPOSED:
        raise RefusedError(Why.ALREADY_DONE)
    context.unit.write(aliases.save, replace(alias, state=AliasState.PROPOSED))
    await context.tell_admins(lambda say: view.proposal(say, alias), topic=topic_from(member.id))


async def judge(context: Context, alias_id: str, *, approved: bool) -> None:
    alias = await context.unit.read(aliases.get, alias_id)
    if alias is None or alias.owner_id is None or alias.state is not AliasState.PROPOSED:
        raise RefusedError(Why.ALREADY_DONE)
    if approved:
        context.unit.write(aliases.remove, alias.id)
        await share(context, alias.name, alias.place)
    else:
        context.unit.write(aliases.save, replace(alias, state=AliasState.PRIVATE))
    if owner := await context.unit.read(members.get, alias.owner_id):
        await context.tell(owner, lambda say: view.proposal_judged(say, alias.name, approved=approved))


async def share(context: Context, name: str, place: SavedPlace) -> None:
    _drop_namesakes(context, await context.unit.read(aliases.ownerless), name)
    context.unit.write(aliases.save, Alias(new_id(), None, AliasState.PUBLIC, name, place))


async def unshare(context: Context, name: str) -> None:
    if alias_key(name) not in map(alias_key, await shared(context)):
        raise RefusedError(Why.NO_SUCH_PLACE)
    _drop_namesakes(context, await context.unit.read(aliases.ownerless), name)
    if alias_key(name) in map(alias_key, context.region.aliases):
        context.unit.write(
            aliases.save, Alias(new_id(), None, AliasState.REMOVED, name, SavedPlace("", "", (0, 0)))
        )


def _merged(context: Context, stored: Iterable[Alias]) -> dict[str, Place]:
    by_key = {alias_key(name): (name, place) for name, place in context.region.aliases.items()}
    for it in stored:
        if it.state is AliasState.REMOVED:
            by_key.pop(alias_key(it.name), None)
        else:
            by_key[alias_key(it.name)] = (
                it.name,
                Place(it.place.label, it.place.area, Point(*it.place.point)),
            )
    return dict(by_key.values())


async def _keep(context: Context, member: Member, alias: Alias) -> Alias:
    kept = await own(context, member)
    if sum(alias_key(it.name) != alias_key(alias.name) for it in kept) >= MOST_OWN:
        raise RefusedError(Why.TOO_MANY_PLACES)
    _drop_namesakes(context, kept, alias.name)
    alias = replace(alias, state=AliasState.PRIVATE)
    context.unit.write(aliases.save, alias)
    return alias


async def _own_alias(context: Context, member: Member, alias_id: str) -> Alias:
    alias = await context.unit.read(aliases.get, alias_id)
    if alias is None or alias.owner_id != member.id:
        raise RefusedError(Why.OLD_BUTTON)
    return alias


def _drop_namesakes(context: Context, among: Iterable[Alias], name: str) -> None:
    for alias in among:
        if alias_key(alias.name) == alias_key(name):
            context.unit.write(aliases.remove, alias.id)
