"""A table whose columns are matched to a template's inputs."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from satxl.catalogue.arguments import is_blank
from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Number
from satxl.files import limits
from satxl.files.table_options import TableOptions, setting
from satxl.files.table_rows import Percentage, Row, Source, Uncalculated, sources
from satxl.files.typed_numbers import (
    METRES,
    AmbiguousNumberError,
    DecimalMark,
    decimal_mark,
    hemispheres,
    in_own_unit,
    read_number,
    unit_word,
)
from satxl.template.inputs import InputValue, check_value
from satxl.template.spec import Quantity, Template
from satxl.template.tables.headings import Headings, Match, words_of

_ROWS_ABOVE_HEADER = 100
_ROWS_SAMPLED = 1000  # for the decimal mark
_TOTALS = {"total", "totals", "subtotal", "grand total", "sum"}
_NO_VALUE = {"-", "–", "—", "na", "n/a", "nan", "null"}


class Column(NamedTuple):
    place: int
    heading: str
    key: str
    quantity: Quantity
    unit: str | None  # of a bare number; None for a height whose unit nothing states


@dataclass(frozen=True)
class InputTable:
    path: Path
    headings: tuple[str, ...]  # of all its columns, as written
    columns: tuple[Column, ...]  # those that give an input
    notes: tuple[str, ...]  # for the user: a guessed encoding, a heading that is nearly an input
    source: Source
    header: Row  # its line is the last above the rows
    decimal: DecimalMark = ""
    has_both_marks: bool = False

    def rows(self) -> Iterator[Row]:
        """Each row that is not empty, with one cell for each heading. It may be gone through again."""
        width, count = len(self.headings), 0
        for row in self.source.rows():
            cells = row.cells
            if row.line <= self.header.line or cells == self.header.cells or _is_remark(cells):
                continue
            if (count := count + 1) > limits.TABLE_ROWS:
                raise InputError(f"{self.path} has over {limits.TABLE_ROWS:,} rows, the most that are read.")
            if len(cells) != width:
                problem = row.problem
                if not (problem or self.source.sheet or all(map(is_blank, cells[width:]))):
                    problem = (
                        f"It has {len(cells)} cells under {width} headings. "
                        "Put quotation marks round a name or a number that holds the separator."
                    )
                row = Row(row.line, (*cells, *[None] * (width - len(cells)))[:width], problem)
            if isinstance(cells[0], str) and cells[0].strip(": ").lower() in _TOTALS:
                row = row._replace(problem="It looks like a row of totals. Delete it, or lengthen its name.")
            yield row

    def values(self, row: Row) -> dict[str, InputValue]:
        """The row's checked inputs by key, or an InputError that says all that is wrong with it.

        A blank cell is left out, so that the input file's value holds. A place is never borrowed in
        that way: a blank latitude or longitude is a fault, and a blank height is blank.
        """
        if row.problem:
            raise InputError(row.problem)
        values, faults = {}, []
        for column in self.columns:
            cell, quantity = row.cells[column.place], column.quantity
            if (
                isinstance(cell, str)
                and isinstance(quantity.kind, Number)
                and cell.strip().lower() in _NO_VALUE
            ):
                cell = None
            if is_blank(cell) and not self._is_of_its_own_place(quantity):
                continue
            try:
                values[column.key] = check_value(quantity, self._read(column, cell), column.heading)
            except AmbiguousNumberError as error:
                faults.append(f"{error} Give the decimal mark: {setting('decimal', 'comma')}.")
            except InputError as error:
                faults.append(str(error))
        if faults:
            raise InputError(" ".join(faults))
        return values

    def where(self, row: Row) -> str:
        """The start of a message about a row."""
        sheet = self.source.sheet
        return f"{self.path}, sheet {sheet}, row {row.line}" if sheet else f"{self.path}, line {row.line}"

    def _is_of_its_own_place(self, quantity: Quantity) -> bool:
        """Whether it says where a site is, in a table that moves that site. An orbit's height does not."""
        if not (hemispheres(quantity) or (_is_height(quantity) and quantity.optional)):
            return False
        latitude = re.sub("(lon_deg|alt_km)$", "lat_deg", quantity.name)
        return any(column.quantity.name == latitude for column in self.columns)

    def _read(self, column: Column, cell: Any) -> Any:
        quantity, kind, unit = column.quantity, column.quantity.kind, column.unit or ""
        if isinstance(cell, Uncalculated):
            raise InputError(f"{column.heading} is a formula with no value. Save the file from Excel first.")
        if not isinstance(kind, Number) or is_blank(cell):
            return cell.replace("\xa0", " ") if isinstance(cell, str) else cell
        if column.unit is None and not _states_length(cell):
            raise InputError(_no_height_unit(column.heading))
        if type(cell) in (int, float):
            return in_own_unit(cell, quantity, column.heading, unit)
        if not isinstance(cell, str) or (kind.parse and kind.parse(cell) is not None):
            return cell
        if isinstance(cell, Percentage):
            return read_number(cell, quantity, column.heading, ".")
        if self.has_both_marks and not hemispheres(quantity):
            point, comma = (read_number(cell, quantity, column.heading, mark, unit) for mark in (".", ","))
            if point != comma and kind.within.holds(point) and kind.within.holds(comma):
                raise AmbiguousNumberError(f'{column.heading} is "{cell}", and the file has both marks.')
        return read_number(cell, quantity, column.heading, self.decimal, unit)


def read_table(
    path: Path, template: Template, counts: Mapping[str, int], options: TableOptions, axis: str = ""
) -> InputTable:
    """Find the table in a file. With `axis`, each row is one place along it: a site, say."""
    known = Headings(template, counts, axis)
    source, header = _find_header(path, sources(path, options), known, options)
    headings = tuple("" if cell is None else " ".join(str(cell).split()) for cell in header.cells)
    while not headings[-1] and not options.columns:
        headings = headings[:-1]
    for old, new in options.rename:
        if words_of(old) not in map(words_of, headings):
            raise InputError(f'{path} has no column "{old}" to rename: it has {", ".join(headings)}.')
        if new and not known.match(new):
            raise InputError(f"{new} is no input of {template.name} for a column.{known.near_miss(new)}")
    table = InputTable(path, headings, (), (), source, header, options.decimal)
    table = _with_row_of_units(table, known, options)
    table = _with_columns(table, known, options)

    sample = list(islice(table.rows(), _ROWS_SAMPLED))
    if not sample:
        raise InputError(f"{path} has no rows below its headings.")
    marks = set()
    for column in table.columns:
        cells = [row.cells[column.place] for row in sample if not is_blank(row.cells[column.place])]
        if column.unit is None and cells and not any(map(_states_length, cells)):
            raise InputError(f"{path}: {_no_height_unit(column.heading)}")
        if isinstance(column.quantity.kind, Number):
            marks |= {_mark_shown(column, cell) for cell in cells if type(cell) is str}
    marks.discard("")
    if options.decimal or not marks:
        return table
    return replace(table, has_both_marks=True) if len(marks) > 1 else replace(table, decimal=marks.pop())


def _find_header(
    path: Path, ways: list[Source], known: Headings, options: TableOptions
) -> tuple[Source, Row]:
    """The row that names the most inputs, in the way of reading the file that names the most."""
    found = []
    if all(all(map(is_blank, row.cells)) for source in ways for row in source.rows()):
        raise InputError(f"{path} is empty.")
    for source in ways:
        top = [row for row in islice(source.rows(), _ROWS_ABOVE_HEADER) if not all(map(is_blank, row.cells))]
        if options.columns:
            fitting = [row for row in top if len(row.cells) >= len(options.columns)]
            found += [(len(fitting), source, Row(0, options.columns))] if fitting else []
        elif top:
            count, header = max(((_count(row, known, options), row) for row in top), key=lambda two: two[0])
            found += [(count, source, header)] if count else []
        if found and source is ways[-2:][0] and not source.sheet:
            break  # split at spaces, any title has words that look like headings
    if not found and options.columns:
        raise InputError(f"{path} has no row of {len(options.columns)} cells, one for each column named.")
    if not found:
        some = [q.name for q in known.inputs.values() if q.headings]
        some = (
            some
            or [q.name for q in known.inputs.values() if isinstance(q.kind, Number)]
            or list(known.inputs)
        )
        raise InputError(
            f"{path} has no row of headings that names an input of {known.template.name}, such as {some[0]}. "
            f"Add one, or name the columns in order: {setting('columns', ','.join(some[:3]))}."
        )
    best, source, header = max(found, key=lambda each: each[0])
    rivals = [other.sheet for score, other, _ in found if score >= min(best, 2)]
    if source.sheet and len(rivals) > 1:
        raise InputError(f"{path} has tables on {', '.join(rivals)}. Choose: {setting('sheet', rivals[0])}.")
    return source, header


def _count(row: Row, known: Headings, options: TableOptions) -> int:
    texts = (cell for cell in row.cells if isinstance(cell, str) and len(cell) < 100)
    return len({match.key for text in texts if (match := _match(text, known, options))})


def _match(heading: str, known: Headings, options: TableOptions) -> Match | None:
    return known.match(_renamed(heading, options))


def _renamed(heading: str, options: TableOptions) -> str:
    return next((new for old, new in options.rename if words_of(old) == words_of(heading)), heading)


def _with_row_of_units(table: InputTable, known: Headings, options: TableOptions) -> InputTable:
    """Join a row of units to the headings above it."""
    below = next(table.rows(), None)
    if below is None or any(char.isdigit() for cell in below.cells for char in str(cell or "")):
        return table
    units = [str(cell or "").strip(" ()[]") for cell in below.cells]
    joined = [
        f"{top} ({unit})" if words_of(unit) and not _states_unit(top, unit, known) else top
        for top, unit in zip_longest(table.headings, units)
    ]
    if not any(u and (m := _match(h, known, options)) and m.unit for h, u in zip(joined, units, strict=True)):
        return table
    headings = tuple(
        both if _match(both, known, options) or _is_number(_match(top, known, options)) else top
        for top, both in zip(table.headings, joined, strict=True)
    )
    return replace(table, headings=headings, header=table.header._replace(line=below.line))


def _states_unit(heading: str, unit: str, known: Headings) -> bool:
    match = known.match(heading)
    return match is not None and match.unit == unit_word(unit)


def _is_number(match: Match | None) -> bool:
    return match is not None and isinstance(match.quantity.kind, Number)


def _with_columns(table: InputTable, known: Headings, options: TableOptions) -> InputTable:
    notes = [table.source.note] if table.source.note else []
    matches = [(place, _match(heading, known, options)) for place, heading in enumerate(table.headings)]
    columns: dict[str, Column] = {}
    for place, match in sorted(matches, key=lambda each: each[1].rank if each[1] else 0):
        heading = table.headings[place].lstrip("# ")
        if match is None:
            if hint := known.near_miss(_renamed(heading, options)):
                notes.append(f'{table.path}: the column "{heading}" is not used as an input.{hint}')
        elif match.key not in columns:
            unit = match.unit
            if unit is None:
                unit = options.height_unit or None if _is_height(match.quantity) else ""
            columns[match.key] = Column(place, heading, match.key, match.quantity, unit)
        elif _is_number(match) or not match.rank:
            raise InputError(
                f'{table.path}: "{columns[match.key].heading}" and "{heading}" both give {match.key}. '
                f"Remove one, or leave it unread: {setting('rename', f'{heading}=')}."
            )
    if not columns:
        raise InputError(f"{table.path}: no column is an input of {known.template.name}. {' '.join(notes)}")
    for key in columns:
        other = key.replace("lat_deg", "lon_deg") if "lat_deg" in key else key.replace("lon_deg", "lat_deg")
        if other not in columns and not known.axis:
            notes.append(f"{table.path} has no column for {other}, so every row has the input file's.")
    in_order = sorted(columns.values(), key=lambda column: column.place)
    return replace(table, columns=tuple(in_order), notes=tuple(notes))


def _mark_shown(column: Column, cell: str) -> DecimalMark:
    if hemispheres(column.quantity) and ("," in cell) != ("." in cell):  # no coordinate has thousands
        return "," if "," in cell else "."
    return decimal_mark(cell)


def _is_height(quantity: Quantity) -> bool:
    return quantity.name.endswith("alt_km")


def _states_length(cell: Any) -> bool:
    return isinstance(cell, str) and unit_word(cell.lstrip("+-−0123456789.,' ")) in METRES


def _no_height_unit(heading: str) -> str:
    return (
        f'the column "{heading}" has no unit. Head it "{heading} (m)", '
        f"or give {setting('height_unit', 'm')} (m, km or ft)."
    )


def _is_remark(cells: tuple[Any, ...]) -> bool:
    """An empty row, or a comment. A site may be called #12, but not "# 12"."""
    first = cells[0] if cells else None
    if isinstance(first, str) and first.startswith(("#", "```")):
        return first.startswith("# ") or all(map(is_blank, cells[1:]))
    return all(map(is_blank, cells))
