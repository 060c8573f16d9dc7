"""What a report's pages say."""

import io

import openpyxl


def rows_of(content):
    """The cells that show something, row by row."""
    sheet = openpyxl.load_workbook(io.BytesIO(content), data_only=True, read_only=True)["Report"]
    rows = ([cell.strip() if isinstance(cell, str) else cell for cell in row] for row in sheet.values)
    return [shown for row in rows if (shown := [cell for cell in row if cell not in (None, "")])]


def text_of(content):
    return "\n".join(" ".join(map(str, row)) for row in rows_of(content))
