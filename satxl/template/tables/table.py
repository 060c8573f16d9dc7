"""A table whose columns are matched to a template's inputs: its rows, and their values."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from satxl.catalogue.arguments import is_blank
from satxl.catalogue.errors import InputError
from satxl.catalogue.gazetteer import Found, is_town
from satxl.catalogue.kinds import Number
from satxl.files import limits
from satxl.files.coordinates import read_position
from satxl.files.table_options import setting
from satxl.files.table_rows import Formatted, Row, Source, Uncalculated
from satxl.files.typed_numbers import AmbiguousNumberError, DecimalMark, hemispheres, in_own_unit, read_number
from satxl.files.unit_words import METRES
from satxl.template.inputs import InputValue, check_value
from satxl.template.spec import Quantity
from satxl.template.tables.cells import is_empty, is_figure, unit_of
from satxl.template.tables.columns import Column, has_position, is_height, places_of
from satxl.template.tables.town_columns import TownColumn

_TOTALS = {"total", "totals", "subtotal", "grand total", "sum"}
_FOOTNOTE_START = re.compile(
    r"\s*(?:[*†‡¹²³©]|[(\[]?\d\d?[)\]] |(?:notes?|n\.?b\.?|sources?)\b[:. ])", re.IGNORECASE
)
_WORDS_OF_A_SENTENCE = 4
_SENTENCE_END = re.compile(r"(?:\w{5}|\d)\.$")  # not that of Ltd.
_MOST_FOOTNOTES = 3  # that a note quotes


@dataclass(frozen=True)
class InputTable:
    path: Path
    headings: tuple[str, ...]  # of all its columns, as written
    source: Source
    header: Row  # its line is the last above the rows
    columns: tuple[Column, ...] = ()  # those that give an input
    remarks: tuple[str, ...] = ()  # for the user, such as a guessed encoding
    decimal: DecimalMark = ""
    has_both_marks: bool = False
    footnotes: dict[int, str] = field(default_factory=dict)  # by line, once the rows have been gone through
    towns: tuple[TownColumn, ...] = ()  # those that give a position
    towns_found: tuple[str, ...] = ()  # a sentence for each, once the rows are read

    @property
    def keys(self) -> list[str]:
        """The inputs that its rows give."""
        of_towns = (key for town in self.towns for key in town.keys)
        return list(dict.fromkeys((*(column.key for column in self.columns), *of_towns)))

    @property
    def notes(self) -> list[str]:
        quoted = [f'line {line}, "{text[:50]}"' for line, text in self.footnotes.items()]
        more = f", and {len(quoted) - _MOST_FOOTNOTES} more" if len(quoted) > _MOST_FOOTNOTES else ""
        left_out = f"{self.path}: left out as a footnote: {'; '.join(quoted[:_MOST_FOOTNOTES])}{more}."
        return [*self.remarks, *[left_out] * bool(quoted)]

    @property
    def unread(self) -> list[str]:
        used = places_of(self.columns).union(*(town.places for town in self.towns))
        return [f'"{text}"' for place, text in enumerate(self.headings) if place not in used and text]

    def rows(self) -> Iterator[Row]:
        """Each row that is not empty, with one cell for each heading. It may be gone through again."""
        width = len(self.headings)
        for count, row in enumerate(self._without_footnotes(), 1):
            cells = row.cells
            if count > limits.TABLE_ROWS:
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

    def _without_footnotes(self) -> Iterator[Row]:
        """Prose below the last row of figures is a footnote. A bare name may be a site, and stays."""
        waiting: list[Row] = []
        line = self.header.line
        if self.source.has_points:
            yield from islice(self.source.rows(), 1, None)
            return
        for row in self.source.rows():
            if row.line <= self.header.line or row.cells == self.header.cells or self._is_remark(row.cells):
                continue
            if self._is_prose(row.cells, is_set_apart=bool(waiting) or row.line > line + 1):
                waiting.append(row)
            else:
                yield from (*waiting, row)
                waiting, line = [], row.line
        self.footnotes.update({row.line: _text(row.cells) for row in waiting})

    def _has_figures(self, cells: tuple[Any, ...]) -> bool:
        """In the columns of numbers, after the first of the row."""
        numbers = (column.place for column in self.columns if isinstance(column.quantity.kind, Number))
        later = [
            cells[place]
            for place in (numbers if self.columns else range(len(cells)))
            if 0 < place < len(cells)
        ]
        return any(is_figure(cell) or (self.columns and read_position(str(cell))) for cell in later)

    def _is_remark(self, cells: tuple[Any, ...]) -> bool:
        """An empty row, or a comment. A site may be called "# 12 Main St", and then has figures."""
        first = cells[0] if cells else None
        if isinstance(first, str) and first.startswith(("#", "```")):
            is_struck_out = first.startswith("# ") and is_figure(first[2:]) and not self._names_come_first()
            is_comment = first.startswith("# ") and not self._has_figures(cells)
            return is_struck_out or is_comment or all(map(is_blank, cells[1:]))
        return all(map(is_blank, cells))

    def _names_come_first(self) -> bool:
        return not any(c.place == 0 and isinstance(c.quantity.kind, Number) for c in self.columns)

    def _is_prose(self, cells: tuple[Any, ...], is_set_apart: bool) -> bool:
        first = next(cell for cell in cells if not is_blank(cell))
        # A comma in a sentence splits it too, and leaves a space.
        if not all(
            str(cell).startswith(" ") for cell in cells[cells.index(first) + 1 :] if not is_blank(cell)
        ):
            return False
        if not isinstance(first, str) or is_figure(first) or read_position(first) or self._has_figures(cells):
            return False
        text = _text(cells)
        if any(is_town(str(cell)) for town in self.towns for cell in cells[town.place : town.place + 1]):
            return False
        is_sentence = len(text.split()) >= _WORDS_OF_A_SENTENCE and (
            is_set_apart or _SENTENCE_END.search(text)
        )
        # Without a position to lack, a long name and blanks make a sound row.
        # Among towns it takes a full stop, or a long name that is misspelt would drop out.
        needs_more = has_position(self.columns) or (bool(self.towns) and text.endswith("."))
        return bool(_FOOTNOTE_START.match(first)) or (needs_more and bool(is_sentence))

    def found(self, row: Row) -> dict[TownColumn, Found]:
        """The towns that place a row, or an InputError."""
        return {town: town.find(row.cells) for town in self.towns if town.applies(row.cells)}

    def values(self, row: Row) -> dict[str, InputValue]:
        """The row's checked inputs by key, or an InputError that says all that is wrong with it.

        A blank cell is left out, so that the input file's value holds. A place is never borrowed in
        that way: a blank latitude or longitude is a fault, and a blank height is blank.
        """
        if row.problem:
            raise InputError(row.problem)
        values: dict[str, InputValue] = {}
        faults = []
        try:
            for town, found in self.found(row).items():
                values.update(zip(town.keys, (found.town.lat_deg, found.town.lon_deg), strict=True))
                if town.name:
                    values[town.name.key] = found.town.name  # until the row's own is read
        except InputError as error:
            faults.append(str(error))
        from_towns = {key for town in self.towns if town.applies(row.cells) for key in town.keys}
        for column in (column for column in self.columns if column.key not in from_towns):
            try:
                cell = self._cell(column, row)
                if not is_blank(cell) or self._is_of_its_own_place(column.quantity):
                    values[column.key] = check_value(
                        column.quantity, self._read(column, cell), column.heading
                    )
            except AmbiguousNumberError as error:
                faults.append(f"{error} Give the decimal mark: {setting('decimal', 'comma')}.")
            except InputError as error:
                faults.append(str(error))
        if faults:
            raise InputError(" ".join(dict.fromkeys(faults)))
        return values

    def number(self, column: Column, row: Row) -> float | None:
        """A cell's number, be it possible or not. None if it holds none."""
        try:
            number = self._read(column, self._cell(column, row))
        except InputError:
            return None
        return float(number) if type(number) in (int, float) else None

    def _cell(self, column: Column, row: Row) -> Any:
        if any(isinstance(row.cells[place], Uncalculated) for place in column.places):
            raise InputError(f"{column.heading} is a formula with no value. Save the file from Excel first.")
        try:
            cell = column.joined(row.cells) if column.joined else row.cells[column.place]
        except InputError as error:
            raise InputError(f"{column.heading} {error}") from None
        return None if isinstance(column.quantity.kind, Number) and is_empty(cell) else cell

    def where(self, row: Row) -> str:
        """The start of a message about a row."""
        if self.source.has_points:
            return f"{self.path}, point {row.line}"
        sheet = self.source.sheet
        return f"{self.path}, sheet {sheet}, row {row.line}" if sheet else f"{self.path}, line {row.line}"

    def _is_of_its_own_place(self, quantity: Quantity) -> bool:
        """Whether it says where a site is, in a table that moves that site. An orbit's height does not."""
        if not (hemispheres(quantity) or (is_height(quantity) and quantity.optional)):
            return False
        latitude = re.sub("(lon_deg|alt_km)$", "lat_deg", quantity.name)
        is_at_a_town = any(town.latitude.quantity.name == latitude for town in self.towns)
        return is_at_a_town or any(column.quantity.name == latitude for column in self.columns)

    def _read(self, column: Column, cell: Any) -> Any:
        quantity, kind, unit = column.quantity, column.quantity.kind, column.unit or ""
        if not isinstance(kind, Number) or is_blank(cell):
            return cell.replace("\xa0", " ") if isinstance(cell, str) else cell
        if column.unit is None and not states_length(cell):
            raise InputError(no_height_unit(column.heading))
        if type(cell) in (int, float):
            return in_own_unit(cell, quantity, column.heading, unit)
        if not isinstance(cell, str) or (kind.parse and kind.parse(cell) is not None):
            return cell
        if isinstance(cell, Formatted):
            return read_number(cell, quantity, column.heading, ".")
        if self.has_both_marks and not hemispheres(quantity):
            point, comma = (read_number(cell, quantity, column.heading, mark, unit) for mark in (".", ","))
            if point != comma and kind.within.holds(point) and kind.within.holds(comma):
                raise AmbiguousNumberError(f'{column.heading} is "{cell}", and the file has both marks.')
        return read_number(cell, quantity, column.heading, self.decimal, unit)


def states_length(cell: Any) -> bool:
    return unit_of(cell) in METRES


def no_height_unit(heading: str) -> str:
    return (
        f'the column "{heading}" has no unit. Head it "{heading} (m)", '
        f"or give {setting('height_unit', 'm')} (m, km or ft)."
    )


def _text(cells: tuple[Any, ...]) -> str:
    return " ".join(str(cell).strip() for cell in cells if not is_blank(cell))
