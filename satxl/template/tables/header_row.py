"""Find the row of headings, and with it the way to read the file."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise
from pathlib import Path

from satxl.catalogue.arguments import is_blank
from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Number
from satxl.files.table_options import TableOptions, setting
from satxl.files.table_rows import Row, Source
from satxl.template.tables.cells import are_figures, filled, is_figure
from satxl.template.tables.headings import Headings, folded, words_of
from satxl.template.tables.positions import holds_positions, is_pair_heading, likely_coordinates
from satxl.template.tables.town_headings import position_named
from satxl.template.tables.vocabulary import POSITION_WORDS, TOWN_WORDS

_ROWS_ABOVE_HEADER = 100


def renamed(heading: str, options: TableOptions) -> str:
    return next((new for old, new in options.rename if is_called(heading, old)), heading)


def is_called(heading: str, name: str) -> bool:
    """With or without its unit, which may stand in a row of its own."""
    return words_of(name) in (words_of(heading), words_of(heading.partition("(")[0]) or None)


def find_header(path: Path, ways: list[Source], known: Headings, options: TableOptions) -> tuple[Source, Row]:
    """The row that names the most inputs, in the way of reading the file that names the most."""
    found = []
    if all(all(map(is_blank, row.cells)) for source in ways for row in source.rows()):
        raise InputError(f"{path} is empty.")
    for source in ways:
        top = _top(source)
        if source.has_points:
            return source, top[0]
        if options.columns:
            fitting = [row for row in top if len(row.cells) >= len(options.columns)]
            found += [(len(fitting), source, _named(options.columns, fitting))] if fitting else []
        elif top:
            count, header = max(((_count(row, known, options), row) for row in top), key=lambda two: two[0])
            found += [(count, source, header)] if count else []
        if found and source is ways[-2:][0] and not source.sheet:
            break  # split at spaces, any title has words that look like headings
    if not found and options.columns:
        raise InputError(f"{path} has no row of {len(options.columns)} cells, one for each column named.")
    if not found:
        raise InputError(
            f"{path} has no row of headings that names an input of {known.template.name}. "
            + _advice(ways, known)
        )
    best, source, header = max(found, key=lambda each: (each[0], not _is_unsplit(each[2], known)))
    rivals = [other.sheet for score, other, _ in found if score >= min(best, 2)]
    if source.sheet and len(rivals) > 1:
        raise InputError(f"{path} has tables on {', '.join(rivals)}. Choose: {setting('sheet', rivals[0])}.")
    above = [row for row in _top(source) if row.line < header.line and not options.columns]
    for first, second in pairwise(above):
        if _count(first, known, options) > 1 and sum(map(is_figure, second.cells)) > 1:
            raise InputError(
                f"{path} has two tables, with other headings on lines {first.line} and {header.line}. "
                "Put all the rows under one."
            )
    return source, header


def _is_unsplit(header: Row, known: Headings) -> bool:
    """`Site,City` as one cell names the site as well as its two parts do."""
    text = str(header.cells[0])
    if len(header.cells) > 1 or not any(separator in text for separator in ",\t|"):
        return False
    match = known.match(text)
    return match is None or not isinstance(match.quantity.kind, Number)


def _top(source: Source) -> list[Row]:
    return [row for row in islice(source.rows(), _ROWS_ABOVE_HEADER) if not all(map(is_blank, row.cells))]


def _count(row: Row, known: Headings, options: TableOptions) -> int:
    texts = [renamed(cell, options) for cell in row.cells if isinstance(cell, str) and len(cell) < 100]
    keys = {match.key for text in texts if (match := known.match(text) or known.match(text, True))}
    keys |= {"position" for text in texts if is_pair_heading(text)}
    keys = keys or {text for text in texts if folded(text.partition("(")[0]) in POSITION_WORDS}
    keys = keys or {"town" for text in texts if position_named(text, TOWN_WORDS, known)}
    # A site may be called Station.
    return len(keys) if sum(map(is_figure, row.cells)) < 2 or len(keys) > 1 else 0


def _named(names: tuple[str, ...], rows: Sequence[Row]) -> Row:
    """Columns after the last name go unnamed, if every row has them and they cannot be split decimals."""
    widths = {len(row.cells) for row in rows}
    has_decimals = any(is_figure(cell) and not str(cell).strip(" -").isdigit() for cell in rows[0].cells)
    more = widths.pop() - len(names) if len(widths) == 1 and has_decimals else 0
    return Row(0, (*names, *[""] * more))


def _advice(ways: list[Source], known: Headings) -> str:
    """The names that its columns seem to have."""
    for rows in map(_top, ways):
        width = Counter(len(row.cells) for row in rows).most_common(1)[0][0] if rows else 0
        sample = [
            filled(row.cells[place] for row in rows if len(row.cells) == width) for place in range(width)
        ]
        side = "" if known.match("lat") else "down_"
        names = dict(zip(likely_coordinates(sample) or (), (f"{side}lat", f"{side}lon"), strict=False))
        names = names or {place: "position" for place, cells in enumerate(sample) if holds_positions(cells)}
        if names and known.match(f"{side}lat"):
            texts = [
                p for p, cells in enumerate(sample) if cells and p not in names and not are_figures(cells)
            ]
            if texts and known.match(f"{side}site"):
                names[max(texts, key=lambda place: len(set(sample[place])))] = f"{side}site"
            listed = ",".join(names.get(place, "") for place in range(max(names) + 1))
            return (
                f"Add one, or name the columns in order. They look like this: {setting('columns', listed)}."
            )
    some = [q.name for q in known.inputs.values() if isinstance(q.kind, Number)] or list(known.inputs)
    option = setting("columns", "KEY,KEY")
    return f"Add one, with keys such as {some[0]}, or name the columns in order: {option}."
