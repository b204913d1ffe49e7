"""Finds a sheet's header among its first rows, and decides which heading is which column."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from bot.parsing.values import quoted
from bot.roster.layout import Layout, Meaning
from bot.roster.sheets import HEADER_ROWS, Row
from geo.addresses.text.folding import fold_alphanumeric

# Which of two such columns is read changes no plan.
_ANY_WILL_DO = ("email", "name", "first_name", "last_name", "submitted", "leaves_home")


class ColumnDoubt(ValueError):
    """The file does not settle which of its `headings` is the `column`."""

    def __init__(self, message: str, column: str, headings: Sequence[str]) -> None:
        super().__init__(message)
        self.column, self.headings = column, headings


class Header(NamedTuple):
    """`below` is the index of the first row under it.

    `positions` go by column; `doubt` is why it will not do.
    """

    row: Row
    below: int
    positions: dict[str, int]
    doubt: ColumnDoubt | None

    @property
    def merit(self) -> tuple[bool, int]:
        return self.doubt is None, len(self.positions)


def find_header(
    rows: Sequence[Row], layout: Layout, chosen: Mapping[str, str], optional: Collection[str]
) -> Header | None:
    """The row, or two rows together, that names most columns.

    `chosen` headings overrule what is recognised.
    """
    wanted = {fold_alphanumeric(it) for it in chosen.values()}

    def count(row: Row) -> int:
        named = {it[0].column for cell in row.cells if (it := layout.meanings(cell))}
        return len(named) + sum(fold_alphanumeric(it) in wanted for it in row.cells if it)

    options = [(row, at + 1) for at, row in enumerate(rows[:HEADER_ROWS])]
    options += [
        (joined, below + 1)
        for row, below in options
        if below < len(rows) and (joined := _joined(row, rows[below], layout))
    ]
    if not options:
        return None
    row, below = max(options, key=lambda it: count(it[0]))
    candidates = _candidates(row, rows[below:], layout, chosen)
    positions = {column: found[0] for column, found in candidates.items()}
    headings = [it for it in row.cells if it]
    return Header(
        row, below, positions, next(_doubts(row, candidates, layout, chosen, optional, headings), None)
    )


def _joined(upper: Row, lower: Row, layout: Layout) -> Row | None:
    """A heading over several columns is merged across them, so only the first has its text."""
    if upper.cells == lower.cells:
        return None
    cells, group, known = [], "", 0
    for above, under in zip_longest(upper.cells, lower.cells, fillvalue=""):
        group = above or (group if under else "")
        both = f"{group} {under}".strip()
        readings = [it for it in (both, under) if under and any(one.listed for one in layout.meanings(it))]
        known += bool(readings)
        cells.append(next(iter(readings), both))
    return (
        lower._replace(cells=cells, width=max(upper.width, lower.width))
        if 2 * known > sum(map(bool, lower.cells))
        else None
    )


def _candidates(
    header: Row, rows: Sequence[Row], layout: Layout, chosen: Mapping[str, str]
) -> dict[str, list[int]]:
    """For each column, the positions that have the best claim to it."""
    claims: dict[str, list[tuple[tuple[bool, ...], int]]] = {}
    named = {fold_alphanumeric(heading): column for column, heading in chosen.items() if heading}
    for at, heading in enumerate(header.cells):
        values = [
            row.cells[at]
            for row in rows
            if at < len(row.cells) and row.cells[at] and row.cells != header.cells
        ]
        if column := named.get(fold_alphanumeric(heading)):
            claims.setdefault(column, []).append(((), at))
            continue
        meaning = next((it for it in layout.meanings(heading) if layout.fits(it, heading, values)), None)
        guessed = layout.guess(values) if heading and meaning is None else None
        if (
            meaning := Meaning(guessed, listed=False) if guessed else meaning
        ) and meaning.column not in chosen:
            is_own_name = fold_alphanumeric(heading) == fold_alphanumeric(meaning.column)
            claim = (bool(values), is_own_name, meaning.listed, not guessed)
            claims.setdefault(meaning.column, []).append((claim, at))
    return {column: [at for claim, at in found if claim == max(found)[0]] for column, found in claims.items()}


def _doubts(
    header: Row,
    candidates: Mapping[str, list[int]],
    layout: Layout,
    chosen: Mapping[str, str],
    optional: Collection[str],
    headings: Sequence[str],
) -> Iterator[ColumnDoubt]:
    reads = f"row {header.number} reads {quoted(', '.join(header.cells))}"
    for column, heading in chosen.items():
        if heading and column not in candidates:
            yield ColumnDoubt(f"has no column headed {quoted(heading)}; {reads}", column, headings)
    if missing := [it for it in layout.missing(candidates) if it not in optional]:
        remedies = "".join(f"; {layout.remedies[it]}" for it in missing if it in layout.remedies)
        yield ColumnDoubt(f"has no column for {', '.join(missing)}; {reads}{remedies}", missing[0], headings)
    for column, found in candidates.items():
        if len(found) > 1 and column not in _ANY_WILL_DO:
            rivals = [header.cells[at] for at in found]
            flag = f'; choose with --column {column}="{rivals[0]}"' if layout.remedies else ""
            both = " and ".join(map(quoted, rivals[:2]))
            yield ColumnDoubt(
                f"has two columns for {column} in row {header.number}: {both}{flag}", column, rivals
            )
