"""Reads what a member wants from a message in their own words."""
