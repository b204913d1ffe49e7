"""The organiser's view of a community's members, and of today's cars."""
