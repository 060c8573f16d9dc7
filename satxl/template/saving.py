"""Save an openpyxl workbook with the bytes that openpyxl would give it, but spell the ordinary cells here.

openpyxl makes an XML element of each, which was a fifth of the time that drawing a workbook takes.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from openpyxl import Workbook
from openpyxl.cell._writer import write_cell
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.functions import xmlfile

from satxl.engine.cells import column_letters

_NO_ROWS = re.compile(rb"<sheetData(?:></sheetData| ?/)>")


def saved(workbook: Workbook) -> bytes:
    content = io.BytesIO()
    _BookWriter(workbook, zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1)).save()
    return content.getvalue()


class _BookWriter(ExcelWriter):
    _archive: zipfile.ZipFile

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        writer: Any = WorksheetWriter(ws, io.BytesIO())
        writer.write_top()
        rows = "".join(_rows(ws, writer.rows()))  # here, since styles are numbered as they are met
        writer.rows = list
        writer.write_rows()
        writer.write_tail()
        top, tail = _NO_ROWS.split(writer.read())
        ws._rels = writer._rels
        self._archive.writestr(
            ws.path[1:], b"".join([top, b"<sheetData>", rows.encode(), b"</sheetData>", tail])
        )
        self.manifest.append(ws)


def _rows(sheet: Any, rows: list[tuple[int, list[Any]]]) -> Iterator[str]:
    styles: dict[bytes, str] = {b"": ""}
    for number, cells in rows:
        marks = "".join(f' {key}="{value}"' for key, value in sheet.row_dimensions.get(number, ()))
        yield f'<row r="{number}"{marks}>'
        for cell in cells:
            key = b"" if cell._style is None else cell._style.tobytes()
            if (style := styles.get(key)) is None:
                style = styles[key] = f' s="{cell.style_id}"' if cell.has_style else ""
            if cell._value is None and not style:
                continue
            if rest := _ordinary(cell._value, cell.data_type):
                yield f'<c r="{column_letters(cell.column)}{number}"{style}{rest}</c>'
            else:
                yield _by_openpyxl(sheet, cell)
        yield "</row>"


def _ordinary(value: Any, kind: str) -> str:
    """What follows a cell's style, unless it is one for openpyxl. Ours have no comments or links."""
    if kind == "n" and value is None:
        return ' t="n">'
    if kind == "n" and type(value) in (int, float) and math.isfinite(value):
        return f' t="n"><v>{value:.16g}</v>'
    if type(value) is not str or not value or not value.isascii() or not value.isprintable():
        return ""
    text = value.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    if kind == "f":
        return f"><f>{text[1:]}</f><v></v>"
    return f' t="inlineStr"><is><t>{text}</t></is>' if kind == "s" and value == value.strip() else ""


def _by_openpyxl(sheet: Any, cell: Any) -> str:
    with xmlfile(content := io.BytesIO()) as file:
        write_cell(file, sheet, cell, cell.has_style)
    return content.getvalue().decode()
