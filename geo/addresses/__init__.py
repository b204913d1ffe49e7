"""Finds the place that a person means, and names the place of a pin."""

from geo.addresses.aliases import alias_key
from geo.addresses.cache import open_index
from geo.addresses.geocoder import Geocoder
from geo.addresses.index import AddressIndex
from geo.addresses.search import Match, Precision, Problem, QueryTooLong, Search, Status

__all__ = [
    "AddressIndex",
    "Geocoder",
    "Match",
    "Precision",
    "Problem",
    "QueryTooLong",
    "Search",
    "Status",
    "alias_key",
    "open_index",
]
