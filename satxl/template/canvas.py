"""One worksheet as something to draw on: styled cells, row heights that fit their text, print set-up."""

import itertools
import textwrap
from copy import copy
from typing import Any

from openpyxl.cell import Cell
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from satxl.files.text import xlsx_text
from satxl.template import style
from satxl.template.layout import HEADER_ROW, Page
from satxl.template.style import Look

FORMULA_STARTS = ("=", "+", "-", "@", "#")
_UNIT_WIDTH = 10.0
_POINTS_PER_CHARACTER = 5.25  # of a column's width: seven pixels
_EMU_PER_CHARACTER = 66_675
# What both A4 and Letter hold inside the margins, in points.
_PORTRAIT, _LANDSCAPE = (523.0, 690.0), (720.0, 495.0)
_SMALLEST_PORTRAIT_SCALE = 0.68


class Canvas:
    def __init__(self, sheet: Any, page: Page, styles: dict[tuple[Look, int], Any]) -> None:
        """The sheets of one workbook share `styles`."""
        self.sheet, self.page = sheet, page
        self.widths = _column_widths(page)
        self._styles = styles
        for column, width in enumerate(self.widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.sheet_format.defaultRowHeight, sheet.sheet_format.customHeight = style.ROW_HEIGHT, True

    def put(self, row: int, column: int, value: Any, look: Look, last: int = 0, formula: bool = False) -> Any:
        """Write a cell, merged up to the column `last`. Text stays text, whatever it starts with."""
        if last > column:
            self.sheet.merge_cells(start_row=row, start_column=column, end_row=row, end_column=last)
            self.paint(row, column + 1, last, look)
        cell = self._styled(row, column, look)
        if value is not None:
            cell.value = xlsx_text(value) if isinstance(value, str) else value
        if isinstance(value, str) and not formula:
            cell.data_type = "s"
            if value.startswith(FORMULA_STARTS):
                cell.quotePrefix = True
            if look.wrap:
                self.make_room(row, self.lines(value, look, column, last), look)
        return cell

    def paint(self, row: int, first: int, last: int, look: Look) -> None:
        for column in range(first, last + 1):
            self._styled(row, column, look)

    def style_numbers(self, look: Look) -> tuple[int, int]:
        """What the file calls a look: plain, and with the mark that keeps text from becoming a formula."""
        cell: Any = Cell(self.sheet, 1, 1)
        look.apply(cell)
        plain, cell._style = cell.style_id, copy(cell._style)
        cell.quotePrefix = True
        return plain, cell.style_id

    def lines(self, text: str, look: Look, column: int, last: int = 0) -> int:
        """How many lines the text wraps to. A column's width counts digits of 11 points."""
        width = sum(self.widths[column - 1 : max(column, last)]) - 1.5 * look.indent - 1
        characters = max(4, int(width * (11 if look.bold else 11.8) / look.size))
        if len(text) <= characters and "\n" not in text:
            return 1
        return sum(len(textwrap.wrap(line, characters)) or 1 for line in text.split("\n"))

    def make_room(self, row: int, lines: int, look: Look) -> None:
        needed = look.height(lines)
        if lines > 1 and needed > self.height(row):
            self.set_height(row, needed)

    def height(self, row: int) -> float:
        dimensions = self.sheet.row_dimensions.get(row)
        return float(dimensions.height) if dimensions and dimensions.height else style.ROW_HEIGHT

    def set_height(self, row: int, points: float) -> None:
        self.sheet.row_dimensions[row].height = round(points * 4) / 4

    def place_charts(self, charts: list[Any], top: int, bottom: int) -> None:
        """Side by side, over the whole width. Tied to cells, they keep their place in any program."""
        share, gap = sum(self.widths) / len(charts), 0.5
        for place, chart in enumerate(charts):
            left = place * share + (gap if place else 0)
            right = (place + 1) * share - (gap if place < len(charts) - 1 else 0.2)
            chart.anchor = TwoCellAnchor(_from=self._marker(left, top - 1), to=self._marker(right, bottom))
            self.sheet.add_chart(chart)

    def set_up_printing(self, footer: str, repeated_rows: tuple[int, int] | None) -> None:
        sheet, options = self.sheet, self.page.sheet
        width = sum(self.widths) * _POINTS_PER_CHARACTER
        too_wide = _PORTRAIT[0] / width < _SMALLEST_PORTRAIT_SCALE
        landscape = too_wide if options.landscape is None else options.landscape
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, int(options.one_page)
        sheet.print_options.horizontalCentered = True
        margins = sheet.page_margins
        margins.left, margins.right, margins.top, margins.bottom, margins.footer = 0.5, 0.5, 0.55, 0.7, 0.35
        for part, text in (
            (sheet.oddFooter.left, f"{footer}  |  &A"),
            (sheet.oddFooter.right, "Page &P of &N"),
        ):
            part.text, part.size, part.color, part.font = text, 8, style.MUTED, f"{style.FONT},Regular"
        sheet.print_area = f"A1:{get_column_letter(self.page.last_column)}{self.page.bands[-1].bottom + 1}"
        if repeated_rows:
            sheet.print_title_rows = "{}:{}".format(*repeated_rows)
        if not options.one_page:
            across, down = _LANDSCAPE if landscape else _PORTRAIT
            self._keep_sections_whole(down / min(1, across / width))

    def _keep_sections_whole(self, page_height: float) -> None:
        heading = sum(map(self.height, range(HEADER_ROW, self.page.bands[0].top)))
        used = sum(map(self.height, range(1, self.page.bands[0].top)))
        for band in self.page.bands:
            height = sum(map(self.height, range(band.top, band.bottom + 2)))
            if (
                used + height > page_height
                and heading + height <= page_height
                and band is not self.page.bands[0]
            ):
                self.sheet.row_breaks.append(Break(id=band.top - 1))
                used = heading
            used = (used + height) % page_height

    def _styled(self, row: int, column: int, look: Look) -> Any:
        cell = self.sheet.cell(row, column)
        key = look, column % 2  # as in Look.apply
        if key in self._styles:  # openpyxl hashes every part of a style anew, which is slow in a long table
            cell._style = copy(self._styles[key])
        else:
            look.apply(cell)
            self._styles[key] = copy(cell._style)
        return cell

    def _marker(self, across: float, row: int) -> AnchorMarker:
        edges = [0.0, *itertools.accumulate(self.widths)]
        column = max(place for place, edge in enumerate(edges) if edge <= across)
        return AnchorMarker(col=column, colOff=int((across - edges[column]) * _EMU_PER_CHARACTER), row=row)


def _column_widths(page: Page) -> list[float]:
    options = page.sheet
    value_width = options.value_width or max(12.5, 34 / page.value_columns if page.has_notes else 0)
    widths = [options.label_width, *[value_width] * page.value_columns, _UNIT_WIDTH, options.note_width]
    for band in page.bands:
        if band.section.layout == "table":
            for place, quantity in enumerate(band.section.quantities):
                widths[place] = max(widths[place], quantity.width)
    return widths[: page.last_column]
