"""The rows of a long table, written straight into the sheet's XML.

openpyxl makes an object of each cell, and 100,000 sites are millions of cells.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from satxl.engine.cached_values import escaped
from satxl.files.package import Package
from satxl.template.canvas import FORMULA_STARTS
from satxl.template.inputs import InputValue


class LongColumn(NamedTuple):
    style: int
    quoted_style: int  # for text that would be taken for a formula if it were typed again
    values: Sequence[InputValue] | None  # None: an array formula fills it


class LongTable(NamedTuple):
    """It ends its sheet, and openpyxl has written its first row."""

    sheet: str
    rows: range
    columns: Sequence[LongColumn]
    heights: Mapping[int, float]  # of the rows that need more than one line


def with_long_tables(content: bytes, tables: Sequence[LongTable]) -> bytes:
    package = Package(content)
    parts = package.sheet_parts()
    for table in tables:
        xml = package.parts[parts[table.sheet]].decode()
        xml = re.sub(r'(<dimension ref="\w+:[A-Z]+)\d+', rf"\g<1>{table.rows[-1]}", xml, count=1)
        end = xml.rindex("</sheetData>")
        gap = xml.rindex(f'<row r="{table.rows.stop}"', 0, end)
        package.parts[parts[table.sheet]] = "".join([xml[:gap], *_rows(table), xml[gap:]]).encode()
    return package.content()


def _rows(table: LongTable) -> Iterator[str]:
    letters = [get_column_letter(place) for place in range(1, len(table.columns) + 1)]
    empty = [f'<c r="{letter}#" s="{c.style}"/>' for letter, c in zip(letters, table.columns, strict=True)]
    filled = [(place, column, column.values) for place, column in enumerate(table.columns) if column.values]
    all_empty = "".join(empty)
    for index, row in enumerate(table.rows[1:], 1):
        digits = str(row)
        height = f' ht="{table.heights[row]}" customHeight="1"' if row in table.heights else ""
        if filled:
            cells = [cell.replace("#", digits) for cell in empty]
            for place, column, values in filled:
                if (value := values[index]) is not None:
                    cells[place] = _cell(letters[place] + digits, column, value)
        body = "".join(cells) if filled else all_empty.replace("#", digits)
        yield f'<row r="{digits}"{height}>{body}</row>'


def _cell(address: str, column: LongColumn, value: float | str) -> str:
    if not isinstance(value, str):
        return f'<c r="{address}" s="{column.style}"><v>{value!r}</v></c>'
    style = column.quoted_style if value.startswith(FORMULA_STARTS) else column.style
    return f'<c r="{address}" s="{style}" t="inlineStr"><is><t>{escaped(value)}</t></is></c>'
