"""The organiser sends a roster, corrects how it was read, and gets its links."""

import asyncio
from dataclasses import replace

from pydantic import JsonValue, TypeAdapter

from bot.core.communities import community_by_id
from bot.features.communities.admin_views import PANEL
from bot.features.places import aliases
from bot.features.rosters import links, upload, views
from bot.features.rosters.forecast import forecast
from bot.features.rosters.upload import Invitee, Upload
from bot.roster.header_row import ColumnDoubt
from bot.roster.reading import Roster
from bot.roster.sheets import MOST_MEGABYTES
from bot.telegram import files
from bot.telegram.access import Access
from bot.telegram.buttons import FormName, Verb
from bot.telegram.forms import flow
from bot.telegram.forms import views as form_views
from bot.telegram.forms.question import SUBJECT, Answer, AskAgain, Draft, Form, Question, SentFile, UserInput
from bot.telegram.forms.views import NONE, Prompt
from bot.telegram.groups import start_link
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn
from geo.place import Place, Point
from storage.people import communities
from storage.people.conversations import Conversation

routes = Routes(Access.ORGANISER)

_UPLOAD = TypeAdapter(Upload)


@routes.button(Verb.ROSTER)
async def ask_for_file(turn: Turn, community_id: str) -> None:
    turn.reply(views.send_the_file(turn.say))
    await flow.start(turn, FORM, community_id)


async def on_document(turn: Turn, file: SentFile) -> None:
    """A file needs no command before it.

    It is for the community of the open upload, or else the sender's own.
    """
    is_open = turn.conversation is not None and turn.conversation.form == FORM.name
    wanted = [str(turn.conversation.answers.get(SUBJECT))] if turn.conversation and is_open else []
    community_id = next(
        it for it in (*wanted, turn.community.id, *sorted(turn.member.organises)) if turn.organises(it)
    )
    conversation = Conversation(FORM.name, FILE.key, turn.unit.now, {SUBJECT: community_id})
    await flow.OpenQuestion(turn, FORM, conversation).answer(UserInput(file=file))


class _RosterQuestion(Question[None]):
    """Stays open through every correction. The file is fetched anew for each, so it is stored nowhere."""

    def prompt(self, draft: Draft) -> Prompt:
        if (sent := _upload(draft)) is None:
            return views.waiting_for_a_file(draft.say)
        return (
            views.which_heading(draft.say, sent.asking, sent.headings)
            if sent.asking
            else views.next_step(draft.say)
        )

    def value(self, stored: JsonValue, draft: Draft) -> None:
        return None

    async def read(self, reply: UserInput, draft: Draft) -> Answer | AskAgain:
        say, text = draft.say, reply.text or ""
        if reply.file:
            if reply.file.size > MOST_MEGABYTES << 20:
                return AskAgain(views.too_large(say, MOST_MEGABYTES))
            return await _preview(draft, Upload(reply.file.id, reply.file.name, defaults=await _site(draft)))
        if (sent := _upload(draft)) is None:
            return AskAgain()
        if sent.asking and text:
            return await _preview(draft, _corrected(sent, sent.asking, reply))
        if text in (views.MAKE, views.MAKE_AND_KEEP):
            return await _make_links(draft, sent, keep_others=text == views.MAKE_AND_KEEP)
        if text == views.CORRECT:
            return _again(sent, prompt=views.which_column(say))
        if text.removeprefix(views.COLUMN) in views.column_names(say):
            return _again(replace(sent, asking=text.removeprefix(views.COLUMN)))
        own = [it for it in await draft.turn.unit.read(communities.get_all) if draft.turn.organises(it.id)]
        if text == views.ELSEWHERE:
            return _again(sent, prompt=views.which_community(say, own))
        if text.removeprefix(views.COMMUNITY) in {it.id for it in own}:
            draft.answers[SUBJECT] = text.removeprefix(views.COMMUNITY)
            return await _preview(draft, sent)
        return _again(sent, form_views.not_understood(say, self.prompt(draft)))


def _upload(draft: Draft) -> Upload | None:
    return _UPLOAD.validate_python(draft.notes) if isinstance(draft.notes, dict) else None


def _again(sent: Upload, lead: str | None = None, prompt: Prompt | None = None) -> AskAgain:
    return AskAgain(lead, _UPLOAD.dump_python(sent, mode="json"), prompt)


def _corrected(sent: Upload, column: str, reply: UserInput) -> Upload:
    text, sent = reply.text or "", replace(sent, asking=None)
    chosen = {f"{views.HEADING}{at}": it for at, it in enumerate(sent.headings)} | {NONE: ""}
    if reply.tapped and text in chosen:
        others = {key: it for key, it in sent.columns.items() if not it or it != chosen[text]}
        return replace(sent, columns=others | {column: chosen[text]})
    if column in views.TYPED_FOR_ALL:
        return replace(sent, columns=sent.columns | {column: ""}, defaults=sent.defaults | {column: text})
    return sent


async def _site(draft: Draft) -> dict[str, str]:
    """A community's only workplace is that of any row that gives none."""
    workplaces = (await community_by_id(draft.turn.unit, draft.subject)).scheme.workplaces
    return {"work": workplaces[0].label} if len(workplaces) == 1 else {}


async def _read(draft: Draft, sent: Upload) -> tuple[Roster, list[Invitee]] | AskAgain:
    turn = draft.turn
    listed = (await community_by_id(turn.unit, draft.subject)).scheme.workplaces
    names = await aliases.shared(turn.unit) | {
        it.label: Place(it.label, it.area, Point(*it.point)) for it in listed
    }
    try:
        content = await files.download(turn.bot, sent.file_id)
        return await asyncio.to_thread(upload.read, turn.unit.region, names, sent, content)
    except ColumnDoubt as doubt:
        return _again(replace(sent, asking=doubt.column, headings=list(doubt.headings)))
    except ValueError as error:
        return AskAgain(views.unusable(turn.say, str(error)))


async def _preview(draft: Draft, sent: Upload) -> AskAgain:
    unit, say = draft.turn.unit, draft.say
    if isinstance(read := await _read(draft, sent), AskAgain):
        return read
    (roster, invitees), community = read, await community_by_id(unit, draft.subject)
    outlook, outdated = (
        await forecast(unit, community, roster),
        await links.outdated(unit, community, invitees),
    )
    keys = {it.entry.commuter.id: it.key for it in invitees if it.entry}
    first = {
        keys[it.commuter.id]: number for number, cluster in enumerate(outlook.clusters, 1) for it in cluster
    }
    headings = list(dict.fromkeys(it for table in roster.people.tables for it in table.headings if it))
    has_others = sum(draft.turn.organises(it.id) for it in await unit.read(communities.get_all)) > 1
    return _again(
        replace(sent, headings=headings, first=first),
        views.preview(say, community, sent, roster, invitees, outlook, len(outdated)),
        views.next_step(say, outdated=bool(outdated), elsewhere=has_others),
    )


async def _make_links(draft: Draft, sent: Upload, *, keep_others: bool) -> Answer | AskAgain:
    turn = draft.turn
    if isinstance(read := await _read(draft, sent), AskAgain):
        return read
    codes = await links.issue(
        turn.unit, await community_by_id(turn.unit, draft.subject), read[1], keep_others=keep_others
    )
    urls = {key: code and start_link(turn.bot, code) for key, code in codes.items()}
    turn.reply(await asyncio.to_thread(views.links_file, turn.say, sent, *read, urls))
    return Answer(None)


FILE = _RosterQuestion("file")
FORM = Form(FormName.ROSTER, [FILE], flow.nothing_more, PANEL, Access.ORGANISER)
routes.add_forms(FORM)
