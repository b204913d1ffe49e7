"""Communities and companions: whom a member may be matched with."""

from bot.chat.forms import parsers
from bot.chat.forms.question import Draft, Form, Typed
from bot.chat.routes import Routes
from bot.chat.turn import Turn
from bot.members import membership, trust
from bot.views import communities
from bot.views import companions as view
from bot.views.buttons import FormName, Verb
from storage.companions import Opinion

routes = Routes()


@routes.button(Verb.COMMUNITIES)
async def show_communities(turn: Turn) -> None:
    joined = await membership.joined_by(turn.context, turn.member)
    turn.reply(communities.own_communities(turn.say, joined, closed=turn.context.settings.closed))


@routes.button(Verb.LEAVE)
async def leave(turn: Turn, community_id: str) -> None:
    membership.leave(turn.context, turn.member, community_id)
    remaining = [it for it in await membership.joined_by(turn.context, turn.member) if it.id != community_id]
    turn.reply(communities.own_communities(turn.say, remaining, closed=turn.context.settings.closed))


@routes.button(Verb.JOIN_EVERYONE)
async def join_everyone(turn: Turn) -> None:
    membership.join_everyone(turn.context, turn.member)
    turn.reply(communities.joined(turn.say, turn.context.deployment.everyone))


@routes.button(Verb.COMPANIONS)
async def show_companions(turn: Turn) -> None:
    turn.reply(view.companions(turn.say, await trust.named_companions(turn.context, turn.member)))


@routes.button(Verb.COMPANION)
async def show_companion(turn: Turn, companion_id: str) -> None:
    companion, other = await trust.companion(turn.context, turn.member, companion_id)
    turn.reply(view.opinion_request(turn.say, companion, other.name, with_report=True))


@routes.button(Verb.RATE)
async def rate(turn: Turn, companion_id: str, opinion: Opinion) -> None:
    other = await trust.rate(turn.context, turn.member, companion_id, opinion)
    turn.mark_pressed()
    turn.reply(view.opinion_noted(turn.say, companion_id, other.name, opinion))


TEXT = Typed("text", lambda draft: view.report_question(draft.say, parsers.LONGEST_MESSAGE), parsers.prose())


async def report(turn: Turn, draft: Draft) -> None:
    await trust.report(turn.context, turn.member, draft.subject, draft[TEXT])
    turn.reply(view.reported(turn.say))


async def _known(turn: Turn, companion_id: str) -> None:
    await trust.companion(turn.context, turn.member, companion_id)


forms = [Form(FormName.REPORT, [TEXT], report, Verb.COMPANIONS, check=_known)]
