"""Small workbooks for tests, written by openpyxl or spelt out as XML."""

import io
from unittest import mock

import openpyxl
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.merge import MergedCellRange

from satxl.files.package import MAIN, RELATIONSHIP, Package

SHEET_PART = "xl/worksheets/sheet1.xml"


def workbook(cells=(), names=(), change=None):
    """Cells are {"A1": 1, "Other!B2": "=A1", "C1:C3": "{=A1:A3}"}, on the sheet S unless they say."""
    book = openpyxl.Workbook()
    book.active.title = "S"
    for place, value in dict(cells).items():
        title, _, address = place.rpartition("!")
        sheet = book[title or "S"] if (title or "S") in book else book.create_sheet(title)
        if isinstance(value, str) and value.startswith("{="):
            value = ArrayFormula(address, value[1:-1])
        sheet[address.partition(":")[0]] = value
    for name, definition in dict(names).items():
        book.defined_names[name] = DefinedName(name, attr_text=definition)
    if change:
        change(book)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def with_rows(rows, content=None):
    """A workbook whose first sheet has just this XML for its rows."""
    package = Package(content or workbook())
    xml = f'<worksheet xmlns="{MAIN}"><dimension ref="A1"/><sheetData>{rows}</sheetData></worksheet>'
    package.parts[SHEET_PART] = xml.encode()
    return package.content()


def reread(content, values=True):
    """As another program sees it: the stored values, or the formulas."""
    # Drawing the border of each merged range again is nearly half of openpyxl's time for a template.
    with mock.patch.object(MergedCellRange, "format", lambda _: None):  # noqa: PT008  (a mock records each call)
        return openpyxl.load_workbook(io.BytesIO(content), data_only=values)


def linked_to(target, content=None):
    """A workbook in which [1] stands for this file."""
    package, part = Package(content or workbook()), "xl/externalLinks/externalLink1.xml"
    link = f'<externalLink xmlns="{MAIN}"><externalBook xmlns:r="{RELATIONSHIP}" r:id="rId1"/></externalLink>'
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.externalLink+xml"
    id_ = package.add_part(part, link.encode(), kind, package.workbook_part, f"{RELATIONSHIP}/externalLink")
    package.add_relationship(part, f"{RELATIONSHIP}/externalLinkPath", target, external=True)
    listed = (
        f'<externalReferences><externalReference xmlns:r="{RELATIONSHIP}" r:id="{id_}"/></externalReferences>'
    )
    xml = package.parts[package.workbook_part]
    package.parts[package.workbook_part] = xml.replace(b"</sheets>", f"</sheets>{listed}".encode())
    return package.content()
