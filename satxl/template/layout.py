"""Where each quantity's cells stand, and what they are called."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from satxl.engine.cells import Cell, column_letters
from satxl.template.inputs import axis_keys
from satxl.template.spec import SUMMARY, Quantity, Section, Sheet, Template

Index = tuple[int, ...]  # a place along each of a quantity's axes
LABEL_COLUMN = 1
HEADER_ROW = 4
# LibreOffice recalculates array formulas on opening, and without the add-in loses their stored values. So a
# table stays row by row while that costs few round trips. `check` relies on it: it is part of the format.
MOST_PLAIN_ROWS = 40


class Area(NamedTuple):
    first: Cell
    last: Cell

    @property
    def address(self) -> str:
        return ":".join(dict.fromkeys(cell.address for cell in self))

    @property
    def absolute(self) -> str:
        corners = dict.fromkeys(f"${column_letters(cell.column)}${cell.row}" for cell in self)
        return str(self.first).removesuffix(self.first.address) + ":".join(corners)


@dataclass(frozen=True)
class Band:
    """The rows that a section takes. A table with two axes has a band for each place on the outer one."""

    section: Section
    outer: Index
    top: int
    body: int  # the first row below the title, note and headings
    bottom: int


@dataclass(frozen=True)
class Page:
    sheet: Sheet
    header_axes: tuple[str, ...] | None  # of the frozen header; None where there is none
    value_columns: int
    has_notes: bool
    bands: tuple[Band, ...]

    @property
    def unit_column(self) -> int:
        return LABEL_COLUMN + self.value_columns + 1

    @property
    def last_column(self) -> int:
        return (
            self.unit_column + (1 if self.sheet.note_width else 0) if self.has_notes else self.unit_column - 1
        )


class Layout:
    """A template laid out for a number of carriers or sites."""

    def __init__(self, template: Template, counts: Mapping[str, int]) -> None:
        self.template, self.counts = template, counts
        self.keys = {axis: axis_keys(template, counts, axis) for axis in template.axes}
        self._bands: dict[tuple[str, Index], tuple[Band, int]] = {}
        self.pages = [self._page(sheet) for sheet in template.sheets]

    def indexes(self, axes: tuple[str, ...]) -> list[Index]:
        return list(itertools.product(*(range(self.counts[axis]) for axis in axes)))

    def section(self, quantity: Quantity) -> Section:
        return (self._bands.get((quantity.name, ())) or self._bands[quantity.name, (0,)])[0].section

    def is_array(self, section: Section) -> bool:
        """Whether each column of a table is one array formula."""
        return section.array and self.counts[section.per[-1]] > MOST_PLAIN_ROWS

    def cell(self, quantity: Quantity, index: Index = ()) -> Cell:
        section = self.section(quantity)
        if section.layout == "table":
            band, place = self._bands[quantity.name, index[:-1]]
            return Cell(section.sheet, band.body + index[-1], LABEL_COLUMN + place)
        band, place = self._bands[quantity.name, ()]
        if section.layout == "banner":
            return Cell(section.sheet, band.body + place, LABEL_COLUMN)
        offset = 0
        for axis, along in zip(quantity.per, index, strict=True):
            offset = offset * self.counts[axis] + along
        return Cell(section.sheet, band.body + place, LABEL_COLUMN + 1 + offset)

    def area(self, quantity: Quantity, outer: Index = ()) -> Area:
        """The cells along a quantity's last axis, or its one cell where `outer` is a whole index."""
        if len(outer) == len(quantity.per):
            return Area(*[self.cell(quantity, outer)] * 2)
        last = self.counts[quantity.per[-1]] - 1
        return Area(self.cell(quantity, (*outer, 0)), self.cell(quantity, (*outer, last)))

    def name(self, quantity: Quantity, index: Index = ()) -> str:
        """The defined name of one cell, or of the area that a shorter index leaves open."""
        return "_".join(
            [quantity.name, *(self.keys[a][i] for a, i in zip(quantity.per, index, strict=False))]
        )

    def names(self) -> Iterator[tuple[str, Area]]:
        """Every defined name. In a table the columns have names; elsewhere each cell has one too."""
        for quantity in self.template.quantities.values():
            indexes = self.indexes(quantity.per[:-1])
            if quantity.per and self.section(quantity).layout != "table":
                indexes += self.indexes(quantity.per)
            yield from ((self.name(quantity, index), self.area(quantity, index)) for index in indexes)

    def probes(self) -> Iterator[Area]:
        """The cells whose cautions do not count: trial values, and those that a guard speaks for."""
        for quantity in (each for each in self.template.quantities.values() if each.quiet):
            yield from (self.area(quantity, outer) for outer in self.indexes(quantity.per[:-1]))
        for page in self.pages:
            for band in (band for band in page.bands if band.section.probes):
                last = Cell(page.sheet.name, band.bottom, page.last_column)
                yield Area(last._replace(row=band.body, column=LABEL_COLUMN), last)

    def _page(self, sheet: Sheet) -> Page:
        sections = [section for section in self.template.sections if section.sheet == sheet.name]
        in_rows = [section for section in sections if section.layout == "rows"]
        widest = max((s.per for s in in_rows), key=lambda per: (self._size(per), len(per)), default=())
        is_headed = bool(in_rows) and sheet.name != SUMMARY and all(s.layout != "table" for s in sections)
        # One header over sections with different axes would name the wrong columns.
        is_headed &= all(section.per in ((), widest) for section in in_rows)
        columns = [len(section.quantities) - 1 for section in sections if section.layout == "table"]

        row = HEADER_ROW + (max(1, len(widest)) if is_headed else 0)
        bands = []
        for section in sections:
            is_table = section.layout == "table"
            own_headings = (
                section.layout == "rows"
                and len(section.per) > 1
                and not (is_headed and section.per == widest)
            )
            for outer in self.indexes(section.per[:-1]) if is_table else [()]:
                body = row + bool(section.title) + bool(section.note) + (2 if is_table else own_headings)
                height = section.height if section.layout == "charts" else len(section.quantities)
                band = Band(
                    section,
                    outer,
                    row,
                    body,
                    body + (self.counts[section.per[-1]] if is_table else height) - 1,
                )
                self._bands |= {(q.name, outer): (band, place) for place, q in enumerate(section.quantities)}
                bands.append(band)
                row = band.bottom + 2
        value_columns = max([self._size(widest), *columns])
        # Single values with no notes stand over a table's own columns, each with its unit beside it.
        has_notes = bool(in_rows) and bool(sheet.note_width or widest or value_columns == 1)
        return Page(sheet, widest if is_headed else None, value_columns, has_notes, tuple(bands))

    def _size(self, axes: tuple[str, ...]) -> int:
        return math.prod(self.counts[axis] for axis in axes)
