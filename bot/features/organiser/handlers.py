"""/admin, running the matching now, and the announcement form."""

from bot.core.communities import community_by_id
from bot.core.members import save_member
from bot.features.communities.admin_views import PANEL
from bot.features.organiser import announcements, panel, setup_link, views
from bot.parsing.values import parse_yes_no
from bot.telegram.access import Access
from bot.telegram.buttons import FormName, Verb
from bot.telegram.forms import parsers
from bot.telegram.forms.question import Draft, Form, TextQuestion
from bot.telegram.forms.views import cancelled
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from storage.people import communities

LONGEST_ANNOUNCEMENT = 3000

routes = Routes(Access.ORGANISER)


@routes.command("admin")
async def own_panel(turn: Turn) -> None:
    if not turn.member.version:
        # So that reports and proposals can reach an organiser who never registers.
        turn.member = save_member(turn.unit, turn.member)
    await show_panel(
        turn, turn.community.id if turn.organises(turn.community.id) else min(turn.member.organises)
    )


@routes.link(setup_link.PREFIX)
async def become_admin(turn: Turn, code: str) -> None:
    turn.member = await setup_link.claim(turn.unit, turn.member, code)
    turn.reply(views.welcome(turn.say))
    await show_panel(turn, turn.community.id)


@routes.button(Verb.PANEL)
async def show_panel(turn: Turn, community_id: str) -> None:
    community = await community_by_id(turn.unit, community_id)
    others = [
        it
        for it in await turn.unit.read(communities.get_all)
        if it.id != community.id and turn.organises(it.id)
    ]
    turn.reply(views.panel(turn.say, await panel.overview(turn.unit, community), others, admin=turn.is_admin))


@routes.button(Verb.RUN_NOW)
async def run_now(turn: Turn, community_id: str) -> None:
    panel.ask_for_run(turn.unit, await community_by_id(turn.unit, community_id), turn.member.id)
    turn.reply(views.run_started(turn.say))


TEXT = TextQuestion(
    "text",
    lambda draft: views.announcement_question(draft.say, LONGEST_ANNOUNCEMENT),
    parsers.prose(LONGEST_ANNOUNCEMENT),
)
SEND = TextQuestion(
    "send", lambda draft: views.preview_question(draft.say, draft[TEXT]), parsers.plain(parse_yes_no)
)


async def announce(turn: Turn, draft: Draft) -> None:
    if draft[SEND]:
        announcements.schedule(turn.unit, await community_by_id(turn.unit, draft.subject), draft[TEXT])
    turn.reply(views.announcing(turn.say) if draft[SEND] else cancelled(turn.say, registered=True))


routes.add_forms(Form(FormName.ANNOUNCE, [TEXT, SEND], announce, PANEL, Access.ORGANISER))
