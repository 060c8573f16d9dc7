"""The Report sheet as pages: rows on a grid of 24 columns, with a letterhead that each page repeats."""

import io
import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from satxl.template import style
from satxl.template.canvas import EMU_PER_POINT, POINTS_PER_CHARACTER, Canvas, Styles
from satxl.template.inputs import Inputs
from satxl.template.printing import set_up_paper
from satxl.template.report.source import Shown, plain
from satxl.template.style import Look

COLUMNS, _COLUMN_WIDTH = 24, 27 / 7
COLUMN_POINTS = _COLUMN_WIDTH * POINTS_PER_CHARACTER
WIDTH = COLUMNS * COLUMN_POINTS  # on the screen. In print the columns are wider, and fill an A4 page
GAP = 9.0
TEXT = Look(size=9.5)
NOTE = replace(TEXT, ink=style.MUTED)
HEADING = Look(size=11, bold=True, ink=style.ACCENT, rule_below=style.ACCENT)
_TALLEST_ROW = 409.0
_LEAST_KEPT = 4  # rows of a table, on a page
_LOGO_POINTS = (126.0, 30.0)


class Span(NamedTuple):
    columns: int
    shown: Shown = plain("")
    look: Look | None = TEXT  # None leaves the cells alone
    is_verdict: bool = False
    rows: int = 1


Row = Sequence[Span]


class Pages:
    def __init__(self, sheet: Any, styles: Styles, inputs: Inputs) -> None:
        self.canvas = Canvas(sheet, [_COLUMN_WIDTH] * COLUMNS, styles)
        _, self._page_height = set_up_paper(sheet, inputs.values["paper"], inputs.template.title)
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
        sheet.sheet_properties.tabColor = styles.palette.accent
        self.row, self._used, self._letterhead = 1, 0.0, 0.0
        self._verdicts: dict[tuple[int, int], int] = {}  # runs of them: the top row, by column and bottom row

    def letterhead(self, rows: Sequence[Row], logo: bytes | None) -> None:
        self.write(rows[0], max(self.height(rows[0]), _LOGO_POINTS[1] + 4))
        for row in rows[1:]:
            self.write(row)
        self.gap()
        self.canvas.sheet.print_title_rows = f"1:{self.row - 1}"
        self._letterhead = self._used
        if logo:
            from openpyxl.drawing.image import Image

            picture = Image(io.BytesIO(logo))
            scale = min(_LOGO_POINTS[0] / picture.width, _LOGO_POINTS[1] / picture.height)
            width, height = picture.width * scale, picture.height * scale
            self.canvas.sheet.add_image(picture, anchor(1, WIDTH - width - 2, width, height))

    def finish(self) -> None:
        for (column, bottom), top in self._verdicts.items():
            letter = get_column_letter(column)
            style.colour_verdicts(self.canvas.sheet, f"{letter}{top}:{letter}{bottom}")
        self.canvas.sheet.print_area = f"A1:{get_column_letter(COLUMNS)}{self.row - 1}"

    def add(self, rows: Sequence[Row], heading: Sequence[Row] = (), whole: bool = True) -> None:
        """`whole` keeps them on one page, if they fit one. Otherwise pages end before subheadings,
        and `heading` stands at the top of each."""
        heights, above = list(map(self.height, rows)), sum(map(self.height, heading))
        fits_a_page = above + sum(heights) <= self._page_height - self._letterhead
        starts = [
            place for place, row in enumerate(rows) if len(row) == 1 and row[0].look and row[0].look.fill
        ]
        kept = {start: sum(heights[start:end]) for start, end in pairwise([*starts, len(rows)])}
        kept = {start: height for start, height in kept.items() if height < self._page_height / 3}
        self.keep(
            above + (sum(heights) if whole and fits_a_page else kept.get(0, sum(heights[:_LEAST_KEPT])))
        )
        for place, (row, height) in enumerate(zip(rows, heights, strict=True)):
            if self.keep(kept.get(place, height + (place in starts) * 2 * height)) or not place:
                for each in heading:
                    self.write(each)
            self.write(row, height)

    def add_charts(
        self,
        charts: list[Any],
        height: float,
        heading: Sequence[Row],
        below: Sequence[Row] = (),
        is_map: bool = False,
    ) -> None:
        """Side by side."""
        self.keep(height + 4 + sum(map(self.height, (*heading, *below))))
        for row in heading:
            self.write(row)
        self.write((), 4)
        if is_map:
            for place, chart in enumerate(charts):
                chart.anchor = anchor(self.row, place * WIDTH / len(charts), WIDTH / len(charts), height)
                self.canvas.sheet.add_chart(chart)
        else:
            self.canvas.place_charts(charts, self.row, self.row)
        for row, points in (((), height), *((row, 0) for row in below)):
            self.write(row, points)

    def keep(self, height: float) -> bool:
        """Start a page unless so much room is left. Says whether it did."""
        is_full = not self.has_room(height) and self._used > self._letterhead
        if is_full:
            self.canvas.sheet.row_breaks.append(Break(id=self.row - 1))
            self._used = self._letterhead
        return is_full

    def has_room(self, height: float) -> bool:
        return self._used + height <= self._page_height

    def gap(self) -> None:
        self.write((), GAP)

    def write(self, row: Row, height: float = 0) -> None:
        canvas, column, height = self.canvas, 1, height or self.height(row)
        for span in row:
            last = column + span.columns - 1
            if span.look and span.rows > 1:
                canvas.merge(self.row, column, self.row + span.rows - 1, last)
            if span.look:
                merged_to = last if span.rows == 1 else 0
                canvas.put(self.row, column, span.shown.content, span.look, merged_to, span.shown.is_formula)
                if span.is_verdict:
                    top = self._verdicts.pop((column, self.row - 1), self.row)
                    self._verdicts[column, self.row] = top
            column = last + 1
        canvas.set_height(self.row, height)
        self.row, self._used = self.row + 1, self._used + height

    def height(self, row: Row) -> float:
        heights = [GAP]
        for span in row:
            if span.look and span.rows == 1:
                text = span.shown.text
                lines = max(span.shown.lines, self.canvas.lines(text, span.look, 1, span.columns))
                # The fonts of most scripts beyond Cyrillic need more room between their lines.
                leading = 1.6 if max(text, default="") >= "\u0530" and not _are_signs(text) else 1.26
                heights.append(lines * span.look.size * leading + 1.5)
        return min(_TALLEST_ROW, math.ceil(max(heights) / 0.75) * 0.75)  # whole pixels, as Excel has them


def _are_signs(text: str) -> bool:
    return all(letter < "\u0530" or "\u1e00" <= letter < "\u2c00" for letter in text)


def anchor(row: int, left: float, width: float, height: float) -> OneCellAnchor:
    """Of a fixed size in points, so that a map and a logo keep their proportions."""
    column, offset = divmod(left, COLUMN_POINTS)
    corner = AnchorMarker(col=int(column), colOff=int(offset * EMU_PER_POINT), row=row - 1)
    return OneCellAnchor(corner, XDRPositiveSize2D(int(width * EMU_PER_POINT), int(height * EMU_PER_POINT)))


def line(shown: Shown | str, look: Look = TEXT) -> Row:
    return [Span(COLUMNS, plain(shown) if isinstance(shown, str) else shown, look)]
