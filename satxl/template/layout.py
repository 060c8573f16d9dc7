"""Where each quantity's cells stand, and what they are called."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from satxl.engine.cells import Cell, column_letters
from satxl.template.gathering import gathered
from satxl.template.inputs import axis_keys
from satxl.template.spec import SUMMARY, Quantity, Section, Sheet, Template

Index = tuple[int, ...]  # a place along each of a quantity's axes
LABEL_COLUMN = 1
HEADER_ROW = 4
_UNIT_WIDTH = 10.0
# A longer table is made of array formulas, which are quick to build, but whose stored values LibreOffice
# drops on opening. `check` relies on both limits, so they are part of the format.
MOST_PLAIN_ROWS = 40  # with `array`
MOST_GATHERED_ROWS = 250  # with `gather`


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

    @property
    def widths(self) -> list[float]:
        options = self.sheet
        value_width = options.value_width or max(12.5, 34 / self.value_columns if self.has_notes else 0)
        widths = [options.label_width, *[value_width] * self.value_columns, _UNIT_WIDTH, options.note_width]
        for band in self.bands:
            if band.section.layout == "table":
                for place, quantity in enumerate(band.section.quantities):
                    widths[place] = max(widths[place], quantity.width)
        return widths[: self.last_column]


class Layout:
    """A template laid out for a number of carriers or sites."""

    def __init__(self, template: Template, counts: Mapping[str, int]) -> None:
        long_axes = frozenset(axis for axis in template.axes if counts.get(axis, 0) > MOST_GATHERED_ROWS)
        if long_axes not in template.gathered_forms:
            template.gathered_forms[long_axes] = gathered(template, long_axes)
        template = self.template = template.gathered_forms[long_axes]
        self.counts = {
            name: math.prod(counts[part] for part in axis.parts or (name,))
            for name, axis in template.axes.items()
        }
        self.keys = {axis: axis_keys(template, self.counts, axis) for axis in template.axes}
        self._bands: dict[tuple[str, Index], tuple[Band, int]] = {}
        # Kept for `compile_formula`: by sheet and position, each reference and whether it may be blank.
        self.references: dict[tuple[object, ...], dict[str, tuple[str, bool]]] = {}
        self.pages = [self._page(sheet) for sheet in template.sheets]

    def indexes(self, axes: tuple[str, ...]) -> list[Index]:
        return list(itertools.product(*(range(self.counts[axis]) for axis in axes)))

    def position(self, axes: tuple[str, ...], index: Index) -> dict[str, int]:
        """Where a cell stands on each of the template's own axes."""
        position = {}
        for axis, place in zip(axes, index, strict=False):
            parts = self.template.axes[axis].parts or (axis,)
            for depth, part in enumerate(parts, 1):
                position[part], place = divmod(place, self._size(parts[depth:]))
        return position

    def place(self, axis: str, position: Mapping[str, int]) -> int | None:
        """The same the other way round. None from outside the axis."""
        place = 0
        for part in self.template.axes[axis].parts or (axis,):
            if part not in position:
                return None
            place = place * self.counts[part] + position[part]
        return place

    def section(self, quantity: Quantity) -> Section:
        return (self._bands.get((quantity.name, ())) or self._bands[quantity.name, (0,)])[0].section

    def is_array(self, section: Section) -> bool:
        """Whether each column of a table is one array formula."""
        return section.array and (section.across or self.counts[section.per[-1]] > MOST_PLAIN_ROWS)

    def is_ranged(self, quantity: Quantity) -> bool:
        """Whether its cells are the results of an array formula."""
        is_in_array = bool(quantity.formula) and self.is_array(self.section(quantity))
        return bool(quantity.fills) or quantity.is_filled or is_in_array

    def formula_areas(self, quantity: Quantity) -> dict[Index, Area]:
        """What each formula of a quantity fills, by the index for which it is written."""
        section = self.section(quantity)
        if quantity.fills or section.across:
            last = section.quantities[section.quantities.index(quantity) + max(0, quantity.fills - 1)]
            indexes = self.indexes(quantity.per)
            return {(): Area(self.cell(quantity, indexes[0]), self.cell(last, indexes[-1]))}
        axes = quantity.per[:-1] if self.is_array(section) else quantity.per
        return {index: self.area(quantity, index) for index in self.indexes(axes)}

    def cell(self, quantity: Quantity, index: Index = ()) -> Cell:
        section = self.section(quantity)
        if section.layout == "table":
            band, place = self._bands[quantity.name, index[:-1]]
            place = place * self.counts[section.per[0]] + index[0] if section.across else place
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
        return quantity.cell_name + self.key(quantity, index).removeprefix(quantity.name)

    def key(self, quantity: Quantity, index: Index = ()) -> str:
        """What an input file, `batch` and `diff` call the same."""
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
        tables = [section for section in sections if section.layout == "table"]
        columns = [len(s.quantities) * (self.counts[s.per[0]] if s.across else 1) - 1 for s in tables]

        row = HEADER_ROW + (max(1, len(widest)) if is_headed else 0)
        bands = []
        for section in sections:
            is_table = section.layout == "table"
            own_headings = (
                section.layout == "rows"
                and len(section.per) > 1
                and not (is_headed and section.per == widest)
            )
            top = row
            for outer in self.indexes(section.per[:-1]) if is_table else [()]:
                row = top if section.across else row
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
