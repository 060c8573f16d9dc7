"""Whether a workbook's Report sheet still follows its results."""

from collections import Counter
from collections.abc import Iterator

from satxl.engine import Cell
from satxl.engine.sheet_xml import bounds_of
from satxl.engine.syntax import own_text
from satxl.template.report.fingerprint import RECORD_NAME, fingerprint
from satxl.template.spec import REPORT_SHEET
from satxl.workbook.review.findings import Finding
from satxl.workbook.review.template_workbook import TemplateWorkbook

_MESSAGE = (
    "A formula of the Report sheet was changed, typed over or deleted, so it may not show the results. "
    "Undo that, or delete the sheet: `satxl report` does not need it."
)


def report_alterations(filled: TemplateWorkbook) -> Iterator[Finding]:
    sheet, record = filled.workbook.book.sheets.get(REPORT_SHEET.lower()), filled.area(RECORD_NAME)
    if not (sheet and record):
        return
    words = (word.partition(":") for cell in record.cells() for word in str(filled.value(cell)).split())
    recorded = {bounds_of(address)[:2]: mark for address, _, mark in words if mark}
    found = {place: fingerprint(own_text(formula)) for place, formula in sheet.formulas.items()}
    # Rows may have been inserted, so a formula counts wherever it now stands.
    missing = Counter(recorded.values()) - Counter(found.values())
    cells = [
        Cell(sheet.name, *at) for at, mark in recorded.items() if mark in missing and found.get(at) != mark
    ]
    if cells:
        yield Finding("error", "altered", _MESSAGE, cells[0], also=cells[1:])
