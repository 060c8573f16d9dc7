"""Which cautions count. Trial values and curves leave a model's range on purpose, and a design may leave it
harmlessly, so a template silences those cells and says in its own guards what matters.

The workbook names both kinds of cell itself, which spares each command the reading of the template.
"""

from contextlib import suppress

from satxl.catalogue.errors import InputError
from satxl.engine import Caution, Cell, LiveWorkbook, Report

# Each with a number.
PROBES_NAME, CAUTIONS_NAME = "about_probes_", "about_cautions_"


def design_cautions(workbook: LiveWorkbook, report: Report) -> list[Caution]:
    probes = set(_cells(workbook, PROBES_NAME) if report.cautions else ())
    said = ((cell, workbook.value(cell)) for cell in _cells(workbook, CAUTIONS_NAME))
    return [
        *(Caution(cell, text.strip()) for cell, text in said if isinstance(text, str) and text.strip()),
        *(caution for caution in report.cautions if caution.cell not in probes),
    ]


def _cells(workbook: LiveWorkbook, start: str) -> list[Cell]:
    cells: list[Cell] = []
    for name in (name for name in workbook.names if name.startswith(start)):
        with suppress(InputError):  # its cells were deleted
            cells += workbook.cells(name)
    return cells
