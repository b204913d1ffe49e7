"""A bare python-telegram-bot echo bot, which stores nothing: the yardstick of the load benchmark."""

import os

from telegram import Update
from telegram.ext import Application, ContextTypes, TypeHandler


async def echo(update: Update, _: ContextTypes.DEFAULT_TYPE) -> None:
    if update.callback_query:
        await update.callback_query.answer()
    if update.effective_chat and update.effective_message:
        await update.effective_chat.send_message(update.effective_message.text or "pressed")


async def announce(application: Application) -> None:  # type: ignore[type-arg]
    print(f"Serving @{application.bot.username}", flush=True)


if __name__ == "__main__":
    builder = Application.builder().token(os.environ["TELEGRAM_BOT_TOKEN"]).post_init(announce)
    application = builder.base_url(f"{os.environ['TELEGRAM_API_URL']}/bot").build()
    application.add_handler(TypeHandler(Update, echo))
    application.run_polling()
