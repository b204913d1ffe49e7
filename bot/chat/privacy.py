"""/privacy, /export and /delete."""

from bot.chat.routes import Access, Routes
from bot.chat.turn import Turn
from bot.members import balances, erasure, export
from bot.views import privacy as view
from bot.views.buttons import Verb

routes = Routes(Access.ANYONE)


@routes.command("privacy")
async def explain(turn: Turn) -> None:
    settings = turn.context.settings
    turn.reply(view.privacy(turn.say, settings.retention_days, settings.geocoder))


@routes.command("export")
async def send_data(turn: Turn) -> None:
    if turn.member.version:
        turn.reply(view.export(turn.say, await export.export(turn.context, turn.member)))
    else:
        turn.reply(view.nothing_kept(turn.say))


@routes.command("delete")
async def confirm(turn: Turn) -> None:
    if turn.member.version:
        turn.reply(
            view.confirm_erasure(turn.say, has_balances=bool(await balances.of(turn.context, turn.member)))
        )
        turn.asked = True
    else:
        turn.reply(view.nothing_kept(turn.say))


@routes.button(Verb.ERASE)
async def erase(turn: Turn) -> None:
    if turn.member.version:
        turn.remember(None)
        await erasure.erase(turn.context, turn.member)
    turn.replace_buttons()
    turn.reply(view.erased(turn.say))
