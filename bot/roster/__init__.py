"""Rosters and alias tables, as people save them."""
