"""How a sheet goes on paper. None is shrunk, so that nothing prints below 9 points."""

from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from satxl.template import style
from satxl.template.canvas import Canvas
from satxl.template.inputs import Inputs
from satxl.template.layout import HEADER_ROW, Page

_PRINTED_CHARACTER = 5.58  # points: a digit of Calibri 11, which the screen rounds to seven pixels
# Excel's number for each, and what it holds inside the margins, in points: upright, and on its side.
_PAPERS = {"A4": (9, (523.0, 738.0), (770.0, 495.0)), "Letter": (1, (540.0, 690.0), (720.0, 512.0))}


def set_up_paper(sheet: Any, paper: str | None, footer: str, landscape: bool = False) -> tuple[float, float]:
    """Returns the width and height that a page holds."""
    number, *sizes = _PAPERS[paper or "A4"]
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.paperSize = number
    sheet.print_options.horizontalCentered = True
    margins = sheet.page_margins
    margins.left, margins.right, margins.top, margins.bottom, margins.footer = 0.5, 0.5, 0.55, 0.7, 0.35
    for part, text in ((sheet.oddFooter.left, footer), (sheet.oddFooter.right, "Page &P of &N")):
        part.text, part.size, part.color, part.font = text, 9, style.MUTED, f"{style.FONT},Regular"
    return sizes[landscape]


def set_up_printing(
    canvas: Canvas, page: Page, inputs: Inputs, repeated_rows: tuple[int, int] | None
) -> None:
    sheet, width = canvas.sheet, sum(canvas.widths) * _PRINTED_CHARACTER
    paper, footer = inputs.values.get("paper"), f"{inputs.template.title}  |  &A"
    across, down = set_up_paper(sheet, paper, footer, width > _PAPERS[paper or "A4"][1][0])
    sheet.print_area = f"A1:{get_column_letter(page.last_column)}{page.bands[-1].bottom + 1}"
    if inputs.values.get("print_working") == "No" and not page.sheet.prints:
        # One empty cell keeps the sheet, and any prices, out of a print of the whole workbook.
        sheet.print_area = f"{get_column_letter(page.last_column + 2)}{HEADER_ROW - 1}"
    if repeated_rows:
        sheet.print_title_rows = "{}:{}".format(*repeated_rows)
    if width > across:
        sheet.print_title_cols = "A:A"
    _keep_sections_whole(canvas, page, down)


def _keep_sections_whole(canvas: Canvas, page: Page, page_height: float) -> None:
    heading = sum(map(canvas.height, range(HEADER_ROW, page.bands[0].top)))
    used = sum(map(canvas.height, range(1, page.bands[0].top)))
    for band in page.bands:
        height = sum(map(canvas.height, range(band.top, band.bottom + 2)))
        if used + height > page_height and heading + height <= page_height and band is not page.bands[0]:
            canvas.sheet.row_breaks.append(Break(id=band.top - 1))
            used = heading
        used = (used + height) % page_height
