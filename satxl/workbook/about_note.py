"""A template says on its About sheet that it needs the add-in. A copy that needs none says so instead."""

import re

from satxl.engine.live import LiveWorkbook
from satxl.engine.sheet_xml import plain_xml
from satxl.files.package import Package
from satxl.template.spec import NOTE_NAME

_TALLEST_ROW = 409.0


def with_note(workbook: LiveWorkbook, note: str) -> Package:
    """The workbook's package, with that note, and room for it."""
    if "#REF!" in workbook.book.names.get((None, NOTE_NAME), "#REF!"):
        return workbook.package()
    area = workbook.area(NOTE_NAME)
    growth = len(note) / len(str(workbook.value(area.corner) or note))
    workbook.set(area.corner, note)
    package = workbook.package()

    def taller(match: re.Match[str]) -> str:
        return f"{match[1]}{min(float(match[2]) * growth, _TALLEST_ROW):.0f}"

    if growth > 1:
        xml = plain_xml(package, area.sheet.part)
        package.parts[area.sheet.part] = re.sub(
            rf'(<row r="{area.top}"[^>]*\sht=")([\d.]+)', taller, xml
        ).encode()
    return package
