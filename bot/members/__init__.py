"""Use cases about people: their profiles, places, communities, balances and data. No Telegram types."""
