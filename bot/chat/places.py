"""A member's own names for places."""

from bot.chat.forms import parsers
from bot.chat.forms.place import PlaceQuestion
from bot.chat.forms.question import Draft, Form, Typed
from bot.chat.routes import Access, Routes
from bot.chat.turn import Turn
from bot.members import aliases
from bot.members.aliases import LONGEST_NAME
from bot.views import places as view
from bot.views.buttons import FormName, Verb
from geo.addresses import alias_key

routes = Routes(Access.ADMITTED)


@routes.button(Verb.PLACES)
async def show(turn: Turn) -> None:
    turn.reply(view.own_places(turn.say, await aliases.own(turn.context, turn.member)))


@routes.button(Verb.KEEP_PLACE)
async def keep(turn: Turn, alias_id: str) -> None:
    turn.reply(view.place_kept(turn.say, await aliases.keep_suggestion(turn.context, turn.member, alias_id)))
    turn.mark_pressed()


@routes.button(Verb.PROPOSE_PLACE)
async def propose(turn: Turn, alias_id: str) -> None:
    await aliases.propose(turn.context, turn.member, alias_id)
    turn.reply(view.proposed(turn.say))


@routes.button(Verb.FORGET_PLACE)
async def forget(turn: Turn, alias_id: str) -> None:
    turn.reply(view.own_places(turn.say, await aliases.forget(turn.context, turn.member, alias_id)))


def _name(text: str, draft: Draft) -> str:
    if not alias_key(text):
        raise ValueError("a name needs a letter or a digit")
    return parsers.line(LONGEST_NAME)(text, draft)


NAME = Typed("name", lambda draft: view.name_question(draft.say, LONGEST_NAME), _name)
WHERE = PlaceQuestion("place", view.place_label, view.where_question)


async def add(turn: Turn, draft: Draft) -> None:
    turn.reply(
        view.place_kept(turn.say, await aliases.add_own(turn.context, turn.member, draft[NAME], draft[WHERE]))
    )


forms = [Form(FormName.OWN_PLACE, [NAME, WHERE], add, Verb.PLACES)]
