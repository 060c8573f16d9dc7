"""A template's trial values and curves leave a model's range on purpose, so their cautions do not count.

The workbook names those cells itself, which spares each command the reading of the template.
"""

from contextlib import suppress

from satxl.catalogue.errors import InputError
from satxl.engine import Caution, LiveWorkbook, Report

PROBES_NAME = "about_probes_"  # and a number


def design_cautions(workbook: LiveWorkbook, report: Report) -> list[Caution]:
    probes = set()
    for name in workbook.names if report.cautions else ():
        if name.startswith(PROBES_NAME):
            with suppress(InputError):  # its cells were deleted
                probes.update(workbook.cells(name))
    return [caution for caution in report.cautions if caution.cell not in probes]
