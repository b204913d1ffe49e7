"""/admin: figures, runs, invitations, reports, announcements and shared place names."""

from bot.chat import places
from bot.chat.forms import parsers
from bot.chat.forms.question import Draft, Form, Typed
from bot.chat.groups import start_link
from bot.chat.routes import Access, Routes, TelegramId
from bot.chat.turn import Turn
from bot.members import aliases, membership, organising, trust
from bot.typed.values import parse_yes_no
from bot.views import organiser as view
from bot.views.buttons import FormName, Verb, command_data
from bot.views.places import proposal
from bot.views.wording import cancelled
from storage import aliases as stored_aliases
from storage import communities, members
from storage.communities import Community, Invitation

SHOWN_AT_ONCE = 5
LONGEST_ANNOUNCEMENT = 3000
PANEL = command_data("admin")

routes = Routes(Access.ADMIN)


@routes.command("admin")
async def own_panel(turn: Turn) -> None:
    if not turn.member.version:
        # So that reports and proposals can reach an organiser who never registers.
        turn.member = turn.context.save(turn.member)
    await panel(turn, turn.community.id)


@routes.button(Verb.PANEL)
async def panel(turn: Turn, community_id: str) -> None:
    community = await turn.context.community(community_id)
    others = [it for it in await turn.context.unit.read(communities.every) if it.id != community.id]
    turn.reply(view.panel(turn.say, await organising.overview(turn.context, community), others))


@routes.button(Verb.RUN_NOW)
async def run_now(turn: Turn, community_id: str) -> None:
    organising.ask_for_run(turn.context, await turn.context.community(community_id), turn.member.id)
    turn.reply(view.run_started(turn.say))


@routes.button(Verb.INVITATIONS)
async def invitations(turn: Turn, community_id: str) -> None:
    community = await turn.context.community(community_id)
    show_invitations(turn, community, await membership.invitations(turn.context, community))


@routes.button(Verb.INVITE)
async def invite(turn: Turn, community_id: str) -> None:
    community = await turn.context.community(community_id)
    earlier = await membership.invitations(turn.context, community)
    show_invitations(turn, community, [*earlier, membership.invite(turn.context, community)])


@routes.button(Verb.REVOKE)
async def revoke(turn: Turn, community_id: str, code: str) -> None:
    community = await turn.context.community(community_id)
    show_invitations(turn, community, await membership.revoke(turn.context, community, code))


def show_invitations(turn: Turn, community: Community, found: list[Invitation]) -> None:
    turn.reply(
        view.invitations(turn.say, community, {it.code: start_link(turn.bot, it.code) for it in found})
    )


@routes.button(Verb.REPORTS)
async def reports(turn: Turn) -> None:
    found = await trust.open_reports(turn.context, SHOWN_AT_ONCE)
    for report in found:
        turn.reply(view.report(turn.say, *report))
    turn.reply(view.end_of_reports(turn.say, any_shown=bool(found)))


@routes.button(Verb.JUDGE)
async def judge(turn: Turn, report_id: str, suspend: bool) -> None:
    turn.reply(view.report_closed(turn.say, await trust.judge(turn.context, report_id, suspend=suspend)))
    turn.mark_pressed()


@routes.button(Verb.SUSPENSIONS)
async def suspensions(turn: Turn) -> None:
    turn.reply(view.suspensions(turn.say, await turn.context.unit.read(members.suspended)))


@routes.button(Verb.REINSTATE)
async def reinstate(turn: Turn, member_id: TelegramId) -> None:
    await trust.set_suspended(turn.context, member_id, suspended=False)
    turn.reply(view.done(turn.say))


@routes.button(Verb.ALIASES)
async def shared_names(turn: Turn) -> None:
    for alias in (await turn.context.unit.read(stored_aliases.proposed))[:SHOWN_AT_ONCE]:
        turn.reply(proposal(turn.say, alias))
    turn.reply(
        view.aliases(turn.say, {name: it.label for name, it in (await aliases.shared(turn.context)).items()})
    )


@routes.button(Verb.JUDGE_ALIAS)
async def judge_alias(turn: Turn, alias_id: str, approved: bool) -> None:
    await aliases.judge(turn.context, alias_id, approved=approved)
    turn.mark_pressed()
    turn.reply(view.done(turn.say))


TEXT = Typed(
    "text",
    lambda draft: view.announcement_question(draft.say, LONGEST_ANNOUNCEMENT),
    parsers.prose(LONGEST_ANNOUNCEMENT),
)
SEND = Typed("send", lambda draft: view.preview_question(draft.say, draft[TEXT]), parsers.plain(parse_yes_no))


async def announce(turn: Turn, draft: Draft) -> None:
    if draft[SEND]:
        organising.ask_to_announce(turn.context, await turn.context.community(draft.subject), draft[TEXT])
    turn.reply(view.announcing(turn.say) if draft[SEND] else cancelled(turn.say, registered=True))


async def add_alias(turn: Turn, draft: Draft) -> None:
    await aliases.share(turn.context, draft[places.NAME], draft[places.WHERE])
    turn.reply(view.done(turn.say))


async def remove_alias(turn: Turn, draft: Draft) -> None:
    await aliases.unshare(turn.context, draft[places.NAME])
    turn.reply(view.done(turn.say))


forms = [
    Form(FormName.ANNOUNCE, [TEXT, SEND], announce, PANEL, Access.ADMIN),
    Form(FormName.ADD_ALIAS, [places.NAME, places.WHERE], add_alias, Verb.ALIASES, Access.ADMIN),
    Form(FormName.REMOVE_ALIAS, [places.NAME], remove_alias, Verb.ALIASES, Access.ADMIN),
]
