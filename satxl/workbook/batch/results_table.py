"""The table that a batch writes, row by row, as CSV or as a workbook."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace
from typing import Any, BinaryIO, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import from_excel
from openpyxl.worksheet.properties import PageSetupProperties

from satxl.catalogue.errors import CellError, InputError
from satxl.catalogue.kinds import Number
from satxl.files.limits import LONGEST_CELL_TEXT
from satxl.files.text import NOT_IN_XML, xlsx_text
from satxl.template import style
from satxl.template.layout import Index, Layout
from satxl.template.spec import Quantity
from satxl.template.tables import InputTable, Row
from satxl.workbook.batch.worker import Outcome, result_cells

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9]\d{0,8})(\.\d{1,12})?", re.ASCII)  # not 007, nor a long serial number
_EITHER_WAY = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_WIDE = 80  # a column of sentences, which wrap


class Column(NamedTuple):
    name: str
    label: str = ""
    unit: str = ""
    format: str = "General"
    width: float = 14
    is_text: bool = False
    is_verdict: bool = False


class Results:
    """The row's own columns, then its status, then the template's results, then what there is to say."""

    def __init__(self, table: InputTable, layout: Layout, with_workbooks: bool) -> None:
        self._table, self._with_workbooks = table, with_workbooks
        self.title = f"{layout.template.title}: {table.path.name}"
        self._results = [_column(layout, quantity, index) for quantity, index in result_cells(layout)]
        ours = [
            Column("line", "Line of the table", width=9),
            Column("status", "Pass, fail or bad row", width=11, is_text=True, is_verdict=True),
            *(column for town in table.towns for column in _town_columns(town.latitude.key)),
            *self._results,
            Column("message", "Verdict, or what is wrong with the row", width=_WIDE, is_text=True),
            Column("model_cautions", "Models outside their range", width=_WIDE, is_text=True),
            *[Column("workbook", "The row's workbook", width=40, is_text=True)] * with_workbooks,
        ]
        self._numbers = {c.place for c in table.columns if isinstance(c.quantity.kind, Number)}
        taken = {heading.casefold() for heading in table.headings}
        widths = [len(heading) for heading in table.headings]
        self.rows = self.last_line = 0
        for row in table.rows():
            self.rows, self.last_line = self.rows + 1, row.line
            widths = [max(width, len(str(cell or ""))) for width, cell in zip(widths, row.cells, strict=True)]
        self.columns = [
            Column(heading, width=min(max(width + 5, 10), 40), is_text=place not in self._numbers)
            for place, (heading, width) in enumerate(zip(table.headings, widths, strict=True))
        ]
        for column in ours:
            while column.name.casefold() in taken:
                column = column._replace(name=f"satxl_{column.name}")
            self.columns.append(column)

    def cells(self, row: Row, outcome: Outcome, workbook: str) -> list[Any]:
        results = outcome.results or [None] * len(self._results)
        name = [workbook if outcome.results else None] * self._with_workbooks
        said = [outcome.message, outcome.cautions]
        return [*row.cells, row.line, outcome.status, *self._towns(row), *results, *said, *name]

    def _towns(self, row: Row) -> list[Any]:
        try:
            found = self._table.found(row)
        except InputError:  # the row's message has it
            found = {}
        cells: list[Any] = []
        for column in self._table.towns:
            town = found[column].town if column in found else None
            cells += [town.label, town.lat_deg, town.lon_deg] if town else [None] * 3
        return cells

    def write_csv(self, file: BinaryIO, rows: Iterable[Sequence[Any]]) -> None:
        # With the byte-order mark, Excel reads it as UTF-8.
        text = io.TextIOWrapper(file, encoding="utf-8-sig", errors="replace", newline="")
        writer = csv.writer(text)
        writer.writerow(_in_csv(column.name) for column in self.columns)
        for cells in rows:
            pairs = zip(cells, self.columns, strict=True)
            writer.writerow(_in_csv(_dated(cell) if c.unit == "UTC" else cell) for cell, c in pairs)
        text.detach()

    def write_xlsx(self, file: BinaryIO, rows: Iterable[Sequence[Any]]) -> None:
        workbook = Workbook(write_only=True)
        workbook.properties.title, workbook.properties.creator = _in_xml(self.title), "satxl"
        sheet, count = workbook.create_sheet("Results"), len(self.columns)
        self._set_up(sheet)
        for place, column in enumerate(self.columns, 1):
            letter = get_column_letter(place)
            sheet.column_dimensions[letter].width = column.width
            if column.is_verdict:
                style.colour_verdicts(sheet, f"{letter}2:{letter}{self.rows + 1}")
        sheet.auto_filter.ref = f"A1:{get_column_letter(count)}{self.rows + 1}"
        looks = [
            replace(
                style.VALUE, format=c.format, wrap=c.width >= _WIDE, align="left" if c.is_text else "right"
            )
            for c in self.columns
        ]
        put = _CellMaker(sheet)
        heading = replace(style.HEADER, size=9, wrap=False)
        beside_filter = replace(heading, align="right", indent=2)
        sheet.append([put(c.name, heading if c.is_text else beside_filter) for c in self.columns])
        own = len(self._table.headings)
        try:
            for cells in rows:
                typed = [*(self._own(place, cell) for place, cell in enumerate(cells[:own])), *cells[own:]]
                sheet.append([put(cell, look) for cell, look in zip(typed, looks, strict=True)])
        except BaseException:
            sheet.close()  # or openpyxl complains of its half-written part as Python ends
            raise
        self._add_key(workbook.create_sheet("Columns"), self.columns[own:])
        workbook.save(file)

    def _own(self, place: int, cell: Any) -> Any:
        """A plain number in a CSV file's column of numbers becomes one. All else stays as it was typed."""
        if place not in self._numbers or not isinstance(cell, str):
            return cell
        table, text = self._table, cell.strip()
        if _EITHER_WAY.fullmatch(text) and (table.decimal == "," or table.has_both_marks):
            return cell
        text = text.replace(",", ".") if table.decimal == "," else text
        return float(text) if _PLAIN_NUMBER.fullmatch(text) else cell

    def _set_up(self, sheet: Any) -> None:
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.tabColor = style.ACCENT
        sheet.row_dimensions[1].height = 22
        sheet.freeze_panes = "B2"
        sheet.print_title_rows, sheet.print_title_cols = "1:1", "A:A"
        sheet.page_setup.orientation, sheet.page_setup.scale = "landscape", 70

    def _add_key(self, sheet: Any, columns: list[Column]) -> None:
        put = _CellMaker(sheet)
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToHeight = 0
        for letter, width in zip("ABC", (36, 56, 12), strict=True):
            sheet.column_dimensions[letter].width = width
        sheet.row_dimensions[1].height = 28
        sheet.append([put(self.title, style.TITLE)])
        sheet.append([put("The results are values. Run satxl batch again to change them.", style.SUBTITLE)])
        sheet.append([])
        sheet.append([put(text, style.HEADER) for text in ("Column", "Meaning", "Unit")])
        for column in columns:
            sheet.append([put(text, style.LABEL) for text in column[:3]])


def _town_columns(latitude: str) -> list[Column]:
    return [
        Column(latitude.replace("lat_deg", "found_town"), "The town that was found", width=36, is_text=True),
        Column(latitude.replace("lat_deg", "found_lat_deg"), "Its latitude", "deg", "0.0000", 20),
        Column(latitude.replace("lat_deg", "found_lon_deg"), "Its longitude", "deg", "0.0000", 20),
    ]


def _column(layout: Layout, quantity: Quantity, index: Index) -> Column:
    name = layout.key(quantity, index)
    is_prose = quantity.style == "text" or layout.section(quantity).layout == "banner"
    width = _WIDE if is_prose else max(13, len(name) + 3, 20 * (quantity.unit == "UTC"))
    label = quantity.label or "As on the Summary"
    return Column(name, label, quantity.unit, quantity.format, width, is_prose, quantity.style == "verdict")


class _CellMaker:
    """Styled cells for a sheet that is only written. Text stays text, whatever it starts with."""

    def __init__(self, sheet: Any) -> None:
        self._sheet = sheet
        self._styles: dict[style.Look, Any] = {}

    def __call__(self, value: Any, look: style.Look) -> Any:
        cell: Any = WriteOnlyCell(self._sheet)
        if look not in self._styles:
            look.apply(cell)
            self._styles[look] = cell._style
        cell._style = copy(self._styles[look])
        if isinstance(value, str):
            cell.value = xlsx_text(_in_xml(value)) or None
            if value:
                cell.data_type = "s"
            if value.startswith(("=", "+", "-", "@", "#")):
                cell.quotePrefix = True
        else:
            cell.value = str(value) if isinstance(value, CellError) else value
        return cell


def _in_xml(text: str) -> str:
    return NOT_IN_XML.sub("\ufffd", text)[:LONGEST_CELL_TEXT]


def _dated(cell: Any) -> Any:
    return f"{from_excel(cell):%Y-%m-%d %H:%M:%S}" if type(cell) is float and 61 < cell < 2e6 else cell


def _in_csv(cell: Any) -> str:
    """A spreadsheet would run text that starts like a formula; an apostrophe in front keeps it text."""
    if isinstance(cell, float):
        return f"{cell + 0.0:.15g}"
    text = "" if cell is None else str(cell)
    is_risky = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return f"'{text}" if is_risky and not _NUMBER.fullmatch(text.strip()) else text
