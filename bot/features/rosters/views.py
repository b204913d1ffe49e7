"""How a roster was read, its corrections, the file of links, and what a link's owner sees."""

from collections.abc import Mapping, Sequence
from pathlib import PurePath

from markupsafe import Markup

from bot.core.messages.message import Document, Message
from bot.features.communities.views import name_of
from bot.features.profile import commute_views
from bot.features.rosters.forecast import Forecast, commonest
from bot.features.rosters.links import VALID_FOR
from bot.features.rosters.upload import Invitee, Upload
from bot.roster.reading import Entry, Roster
from bot.roster.template import TEMPLATE
from bot.summaries.tables import Value, Worksheet, csv_file, xlsx_file
from bot.telegram.buttons import MOST_BUTTONS, Verb, button, command, keyboard
from bot.telegram.formatting import bold, fact, lines, paragraphs, quoted
from bot.telegram.forms.views import NONE, Choice, Prompt
from locales.localizer import Localizer
from storage.models.member import Commute
from storage.people.communities import EVERYONE, Community

# What the buttons below a roster answer.
MAKE, MAKE_AND_KEEP, CORRECT, ELSEWHERE = "make", "keep", "correct", "elsewhere"
# These are followed by a column's name, a heading's number and a community's id.
COLUMN, HEADING, COMMUNITY = "c.", "h.", "g."
# For these, one typed value can stand for everybody.
TYPED_FOR_ALL = ("work", "arrive", "leave", "days")
_SHOWN = 5
_LONGEST_LABEL = 50
_NOT_IN_THE_BOT = ("communities", "favourites")


def column_names(say: Localizer) -> dict[str, str]:
    """The columns that can be corrected in the chat."""
    return {
        "name": say.label("Name"),
        "role": say.label("Role"),
        "seats": say.label("Seats"),
        "home": say.label("Home"),
        "work": say.label("Work"),
        "days": say.label("Days"),
        "arrive": say.label("Arrival"),
        "leave": say.label("Departure"),
        "flex_minutes": say.label("Flexibility"),
    }


def send_the_file(say: Localizer) -> Message:
    text = say(
        "Send me your spreadsheet as it is: XLSX, XLS, ODS or CSV. It needs a home for each person. If you "
        "have none yet, start from this template."
    )
    return Message(text, document=Document("roster.csv", csv_file(TEMPLATE)))


def waiting_for_a_file(say: Localizer) -> Prompt:
    return Prompt(say("Send the file with 📎."))


def unusable(say: Localizer, why: str) -> Markup:
    return lines(say("I can’t use that file."), quoted(why))


def too_large(say: Localizer, megabytes: int) -> Markup:
    return say("I can take a file of up to {count} MB.", count=megabytes)


def preview(
    say: Localizer,
    community: Community,
    upload: Upload,
    roster: Roster,
    invitees: Sequence[Invitee],
    outlook: Forecast,
    outdated: int,
) -> Markup:
    invited = [it for it in invitees if it.answers]
    doubtful = [it for it in invitees if not it.entry]
    warnings = [it.text.partition("; --")[0] for it in roster.notes if it.row is None or it.unmet]
    read = {column for table in roster.people.tables for column in table.columns}
    ends = any(it.commuter.leave for it in roster.entries)
    return paragraphs(
        lines(
            bold(say("{file}, for {name}", file=upload.file_name, name=name_of(say, community))),
            fact(say, say.label("People to invite"), str(len(invited))),
        ),
        *(
            _reading(say, upload, it.sheet if len(roster.people.tables) > 1 else "", it.columns, ends=ends)
            for it in roster.people.tables
        ),
        say(
            "⚠️ No end of work is given, so nobody would get a ride home. You can set one under “Correct a "
            "column”."
        )
        if not ends
        else None,
        say("⚠️ I don’t apply these columns: {names}.", names=say.all_of(unapplied))
        if (unapplied := sorted(read.intersection(_NOT_IN_THE_BOT)))
        else None,
        quoted(lines(*warnings[:_SHOWN])) if warnings else None,
        lines(
            say(
                "Rows that are left out, or whose owners I’ll ask for what is missing: {count}",
                count=len(doubtful),
            ),
            quoted(lines(*(f"{it.person.row}. {it.person.name}: {it.remark}" for it in doubtful[:_SHOWN]))),
        )
        if doubtful
        else None,
        lines(
            bold(
                say(
                    "If all joined, {count} of {total} would share a car.",
                    count=outlook.sharing,
                    total=outlook.travellers,
                )
            ),
            *(_cluster(say, at + 1, it, outlook.districts[at]) for at, it in enumerate(outlook.clusters)),
        ),
        say("Earlier links that are not in this file, and will stop working: {count}", count=outdated)
        if outdated
        else None,
    )


def next_step(say: Localizer, *, outdated: bool = False, elsewhere: bool = False) -> Prompt:
    choices = [
        [Choice(say.label("Make the links"), MAKE)],
        [Choice(say.label("Make them, and keep the earlier ones"), MAKE_AND_KEEP)] * outdated,
        [
            Choice(say.label("Correct a column"), CORRECT),
            *[Choice(say.label("Another community"), ELSEWHERE)] * elsewhere,
        ],
    ]
    return Prompt(
        say("Nobody is matched, or shown to anybody, until they open their link and join."), choices
    )


def which_column(say: Localizer) -> Prompt:
    choices = [Choice(name, COLUMN + column) for column, name in column_names(say).items()]
    return Prompt(
        say("Which shall I read differently?"), [choices[at : at + 3] for at in range(0, len(choices), 3)]
    )


def which_heading(say: Localizer, column: str, headings: Sequence[str]) -> Prompt:
    text = lines(
        say("Which column is <b>{name}</b>?", name=column_names(say).get(column, column)),
        say("Or type one answer for everybody.") if column in TYPED_FOR_ALL else None,
    )
    choices = [
        [Choice(it[:_LONGEST_LABEL], f"{HEADING}{at}")] for at, it in enumerate(headings[:MOST_BUTTONS])
    ]
    return Prompt(text, [*choices, [Choice(say.label("None of them"), NONE)]])


def which_community(say: Localizer, communities: Sequence[Community]) -> Prompt:
    choices = [[Choice(name_of(say, it), COMMUNITY + it.id)] for it in communities[:MOST_BUTTONS]]
    return Prompt(say("Which community are these people for?"), choices)


def links_file(
    say: Localizer,
    upload: Upload,
    roster: Roster,
    invitees: Sequence[Invitee],
    links: Mapping[str, str | None],
) -> Message:
    """`links` go by key. Somebody who has joined has None."""
    sheets = []
    for table in roster.people.tables:
        rows: list[Sequence[Value]] = [
            [*table.headings, say.label("Invitation link"), say.label("Invite first"), say.label("Remark")]
        ]
        for it in (it for it in invitees if it.person.sheet == table.sheet):
            cells = [*it.person.record.written, *[""] * len(table.headings)][: len(table.headings)]
            has_joined = it.key in links and not links[it.key]
            rows.append(
                [
                    *cells,
                    links.get(it.key),
                    upload.first.get(it.key),
                    say.label("Has joined") if has_joined else it.remark,
                ]
            )
        sheets.append(Worksheet(table.sheet, rows, frozen="A2"))
    name = f"{PurePath(upload.file_name).stem or 'roster'}-links"
    file = (
        Document(f"{name}.xlsx", xlsx_file(sheets))
        if sheets[0].title
        else Document(f"{name}.csv", csv_file(sheets[0].rows))
    )
    text = say(
        "Send each person their own link, and nobody else’s: it shows their address. A link works once, for "
        "{days} days. Send me the file again to update it.",
        days=VALID_FOR.days,
    )
    return Message(text, document=file)


def invitation(say: Localizer, community: Community, name: str, commute: Commute, code: str) -> Message:
    text = paragraphs(
        say(
            "Hello, {name}! You are invited to share a car to work. Your organiser has filled this in:",
            name=name,
        ),
        lines(
            None if community.id == EVERYONE else bold(community.name), commute_views.summary(say, commute)
        ),
        say(
            "Nobody sees you until you join, and /profile changes any answer afterwards. /privacy says what "
            "I keep."
        ),
    )
    join, own = (
        button(label, Verb.JOIN_BY_ROW, code, it)
        for label, it in ((say.label("Join"), 1), (say.label("I’ll answer myself"), 0))
    )
    return Message(text, keyboard([join], [own, command("🌐 " + say.label("Language"), "language")]))


def _reading(say: Localizer, upload: Upload, sheet: str, columns: Mapping[str, str], *, ends: bool) -> Markup:
    """`ends` is whether anybody has an end of work."""
    names = column_names(say)
    if ends and "leave" not in {*columns, *upload.defaults}:
        names["arrive"] = say.label("Hours")
    return lines(
        bold(sheet) if sheet else None,
        *(
            Markup("{} ← “{}”").format(
                names.get(column, column.replace("_", " ").capitalize()), heading[:_LONGEST_LABEL]
            )
            for column, heading in columns.items()
        ),
        *(
            fact(say, names[column], text)
            for column, text in upload.defaults.items()
            if column not in columns
        ),
    )


def _cluster(say: Localizer, number: int, cluster: Sequence[Entry], districts: Sequence[str]) -> Markup:
    return say(
        "Invite first, group {number}: {count} people, around {areas}, to {workplaces}.",
        number=number,
        count=len(cluster),
        areas=say.all_of(districts) or "?",
        workplaces=say.all_of(commonest([it.work.label for it in cluster], 2)),
    )
