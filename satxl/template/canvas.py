"""One worksheet as something to draw on: styled cells, and row heights that fit their text."""

import itertools
import textwrap
import unicodedata
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any

from openpyxl.cell import Cell
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.styles.cell_style import StyleArray
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange

from satxl.files.text import xlsx_text
from satxl.template import style
from satxl.template.branding import Palette
from satxl.template.style import Look

FORMULA_STARTS = ("=", "+", "-", "@", "#")
POINTS_PER_CHARACTER = 5.25  # of a column's width: seven pixels
EMU_PER_POINT = 12_700


@dataclass(frozen=True)
class Styles:
    """What the sheets of one workbook share."""

    palette: Palette
    known: dict[tuple[Look, int], Any] = field(default_factory=dict)

    def apply(self, look: Look, cell: Any) -> None:
        key = look, cell.column % 2  # as in Look.apply
        if known := self.known.get(key):  # openpyxl hashes every part of a style anew, which is slow
            cell._style = StyleArray(known)
            return
        parts = ("ink", "fill", "rule_below", "rule_above", "rule_beside")
        colours: dict[str, Any] = {part: self.palette.colour(getattr(look, part)) for part in parts}
        replace(look, **colours).apply(cell)
        self.known[key] = copy(cell._style)


class Canvas:
    def __init__(self, sheet: Any, widths: list[float], styles: Styles) -> None:
        self.sheet, self.widths, self.styles = sheet, widths, styles
        for column, width in enumerate(self.widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.sheet_format.defaultRowHeight, sheet.sheet_format.customHeight = style.ROW_HEIGHT, True

    def put(self, row: int, column: int, value: Any, look: Look, last: int = 0, formula: bool = False) -> Any:
        """Write a cell, merged up to the column `last`. Text stays text, whatever it starts with."""
        if last > column:
            self.merge(row, column, row, last)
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

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """Not by `merge_cells`, which compares each range with all the others."""
        self.sheet.merged_cells.ranges.add(CellRange(None, left, top, right, bottom))

    def paint(self, row: int, first: int, last: int, look: Look) -> None:
        for column in range(first, last + 1):
            self._styled(row, column, look)

    def style_numbers(self, look: Look) -> tuple[int, int]:
        """What the file calls a look: plain, and with the mark that keeps text from becoming a formula."""
        cell: Any = Cell(self.sheet, 1, 1)
        self.styles.apply(look, cell)
        plain, cell._style = cell.style_id, copy(cell._style)
        cell.quotePrefix = True
        return plain, cell.style_id

    def lines(self, text: str, look: Look, column: int, last: int = 0) -> int:
        """How many lines the text wraps to. A column's width counts digits of 11 points."""
        width = sum(self.widths[column - 1 : max(column, last)]) - 1.5 * look.indent - 1
        characters = max(4, int(width * (11 if look.bold else 11.8) / look.size))
        text = as_wide_as(text)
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

    def _styled(self, row: int, column: int, look: Look) -> Any:
        cell = self.sheet.cell(row, column)
        self.styles.apply(look, cell)
        return cell

    def _marker(self, across: float, row: int) -> AnchorMarker:
        edges = [0.0, *itertools.accumulate(self.widths)]
        column = max(place for place, edge in enumerate(edges) if edge <= across)
        offset = int((across - edges[column]) * POINTS_PER_CHARACTER * EMU_PER_POINT)
        return AnchorMarker(col=column, colOff=offset, row=row)


def as_wide_as(text: str) -> str:
    """Latin text of about the same width: a Chinese character takes two places, a Cyrillic one 1.2."""
    if text.isascii():
        return text
    pieces = (
        letter * 2
        if unicodedata.east_asian_width(letter) in "WF"
        else letter * (1 + (letter > "˿" and place % 5 == 0))
        for place, letter in enumerate(text)
        if unicodedata.category(letter) != "Mn"
    )
    return "".join(pieces)
