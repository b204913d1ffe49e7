"""Two weeks of the real bot, on a moved clock, among members who answer late or never, and cancel."""
