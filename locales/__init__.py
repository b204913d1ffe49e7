"""Every language the bot speaks. English is the source text; each other one is a gettext catalogue here."""
