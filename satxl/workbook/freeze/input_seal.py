"""A frozen copy keeps its inputs on a hidden sheet, and withdraws its verdict when one of them is changed."""

from collections.abc import Collection

from satxl.catalogue.kinds import Text
from satxl.engine.cells import column_letters
from satxl.files.package import Package
from satxl.template.spec import CHANGES_NAME
from satxl.workbook.new_sheets import NewSheet, Written, add_names
from satxl.workbook.review.template_workbook import TemplateWorkbook

_SHEET = "Inputs as frozen"
_FIRST_TABLE_COLUMN = 100  # to the right of any row of carriers
_STALE = (
    "STALE: an input has been changed in this frozen copy, whose results do not follow it. "
    "Undo the change, or make it in the original workbook."
)


def seal(package: Package, filled: TemplateWorkbook, cut_off: Collection[str]) -> None:
    """Free text, such as the customer's name, may still change unless it is among the inputs `cut_off`."""
    verdict = filled.area("verdict")
    if verdict is None or filled.area(CHANGES_NAME) or _SHEET.lower() in filled.workbook.book.sheets:
        return
    summary = package.xml(verdict.sheet.part)
    formula = summary.find(f".//{{*}}c[@r='{verdict.corner.address}']/{{*}}f")
    if formula is None:
        return
    formula.text = f'IF({CHANGES_NAME}>0,"{_STALE}",{formula.text})'
    package.set_xml(verdict.sheet.part, summary)
    names = [
        quantity.cell_name
        for name, quantity in filled.template.inputs.items()
        if quantity.cell_name in cut_off or not isinstance(quantity.kind, Text)
    ]
    sheet = _kept_inputs(filled, names)
    sheet.add_to(package)
    add_names(package, [(CHANGES_NAME, sheet.address(1, 1), "")])


def _kept_inputs(filled: TemplateWorkbook, names: list[str]) -> NewSheet:
    """Column A counts the changes. An input's values stand beside that, or in a column of their own."""
    sheet, areas = NewSheet(_SHEET), [(name, area) for name in names if (area := filled.area(name))]
    free_column = _FIRST_TABLE_COLUMN
    for row, (name, area) in enumerate(areas, 2):
        height, width = area.shape
        top, left = (row, 2) if height == 1 else (1, free_column)
        free_column += width if height > 1 else 0
        for down, values in enumerate(area.load().tolist()):
            sheet.put(top + down, left, values)
        kept = f"{column_letters(left)}{top}:{column_letters(left + width - 1)}{top + height - 1}"
        # A blank equals 0, so the kinds are compared too.
        changes = f"IFERROR(SUMPRODUCT(({name}<>{kept})+(ISNUMBER({name})<>ISNUMBER({kept}))),1)"
        sheet.put(row, 1, [Written(changes, 0)])
    sheet.put(1, 1, [Written(f"SUM(A2:A{len(areas) + 2})", 0)])
    return sheet
