"""Sees that no preference in a roster lapses unnoticed. Remarks come with the number of their row."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from bot.parsing.values import quoted
from bot.roster.commuters import listed_names
from bot.roster.entry import Entry
from bot.roster.people import Person
from geo.addresses.text.folding import fold

Remark = tuple[int, str]


def naming(people: Sequence[Person]) -> Callable[[str], set[str]]:
    """A function from a list of ids, names, first names or emails to the ids of all whom they may mean."""
    ids, known = {it.member for it in people}, defaultdict[frozenset[str], set[str]](set)
    for person in people:
        for name in (person.name, person.cells.get("email", ""), *person.name.split()):
            known[_words(name)].add(person.member)
    return lambda text: {
        one for it in listed_names(text) for one in ({it} if it in ids else known[_words(it)])
    }


def with_ids_for_names(
    entries: Sequence[Entry], people: Sequence[Person]
) -> tuple[list[Entry], list[Remark]]:
    """A name that means nobody stays as it is."""
    listing = [it for it in entries if it.commuter.never_with or it.commuter.favourites]
    ids_named, changed, remarks = naming(people if listing else []), {}, []
    for entry in listing:
        lists = {}
        for column in ("never_with", "favourites"):
            meant = {it: ids_named(it) for it in sorted(getattr(entry.commuter, column))}
            lists[column] = frozenset(one for name, ids in meant.items() for one in ids or [name]) - {
                entry.commuter.id
            }
            remarks += [
                (entry.row, f"{column} names {quoted(it)}, which is no id of the roster")
                for it in meant
                if not meant[it]
            ]
        commuter = replace(entry.commuter, never_with=lists["never_with"], favourites=lists["favourites"])
        changed[commuter.id] = replace(entry, commuter=commuter)
    return [changed.get(it.commuter.id, it) for it in entries], remarks


def unmeetable(entries: Sequence[Entry]) -> Iterator[Remark]:
    """Preferences that keep somebody out of every car."""
    any_age = any(it.commuter.age is not None for it in entries)
    for entry in entries:
        if entry.commuter.same_gender and entry.commuter.gender is None:
            yield entry.row, "same_gender is asked for and no gender is given, so they share with nobody"
        if entry.commuter.age_range and not any_age:
            yield entry.row, "an age range is asked for and nobody's age is given, so they share with nobody"


def _words(name: str) -> frozenset[str]:
    return frozenset(fold(name).replace(",", " ").split())
