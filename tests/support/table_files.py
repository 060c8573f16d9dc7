"""Tables as a spreadsheet saves them."""

import io

from openpyxl import Workbook


def workbook(formats=(), merged=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for address, number_format in formats:
            sheet[address].number_format = number_format
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(content := io.BytesIO())
    return content.getvalue()
