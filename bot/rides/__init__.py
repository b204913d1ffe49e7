"""Use cases about rides: offer, accept, decline, rematch, expire, remind. No Telegram types."""
