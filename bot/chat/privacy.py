"""/privacy, /export and /delete."""

from datetime import timedelta

from pydantic import AwareDatetime

from bot.chat.routes import Access, Routes
from bot.chat.turn import Turn
from bot.members import balances, erasure, export
from bot.views import privacy as view
from bot.views.buttons import Verb

CONFIRMATION_LASTS = timedelta(minutes=15)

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
    if not turn.member.version:
        turn.reply(view.nothing_kept(turn.say))
        return
    has_balances = bool(await balances.of(turn.context, turn.member))
    turn.reply(view.confirm_erasure(turn.say, turn.context.now, has_balances=has_balances))
    turn.asked = True


@routes.button(Verb.ERASE)
async def erase(turn: Turn, asked_at: AwareDatetime) -> None:
    """A slip on an old confirmation only asks again."""
    turn.replace_buttons()
    if not turn.member.version or turn.context.now - asked_at > CONFIRMATION_LASTS:
        await confirm(turn)
        return
    turn.remember(None)
    await erasure.erase(turn.context, turn.member)
    turn.reply(view.erased(turn.say))
