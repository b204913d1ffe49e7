"""Alderford, a generated town for the demo and the tests."""

from geo.town.writing import write_town

__all__ = ["write_town"]
