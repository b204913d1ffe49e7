"""/help."""

from bot.features.help import views
from bot.telegram.access import Access
from bot.telegram.routes import Routes
from bot.telegram.turn import Turn

routes = Routes(Access.ANYONE)


@routes.command("help")
async def show_help(turn: Turn) -> None:
    turn.reply(views.help_page(turn.say, registered=turn.member.commute is not None, admin=turn.is_organiser))
