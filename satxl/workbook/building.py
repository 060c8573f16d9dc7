"""From inputs to a calculated workbook."""

import gc
from dataclasses import dataclass
from functools import cached_property, partial

from satxl.catalogue.errors import NA, DataError, InputError
from satxl.engine import Caution, Cell, LiveWorkbook
from satxl.template.inputs import Inputs
from satxl.template.layout import Layout
from satxl.template.probes import design_cautions
from satxl.template.render import render
from satxl.template.report.writer import add_live_report
from satxl.template.spec import CALLS_SHEET, REPORT_DATA_SHEET, REPORT_SHEET
from satxl.workbook.coverage import coverage

_UNNAMED_SHEETS = (CALLS_SHEET, REPORT_SHEET, REPORT_DATA_SHEET)
_MANY_ROWS = 2000


@dataclass(frozen=True)
class Built:
    layout: Layout
    workbook: LiveWorkbook

    @cached_property
    def content(self) -> bytes:
        return self.workbook.content()

    def cautions(self) -> list[Caution]:
        return design_cautions(self.workbook, self.workbook.report())

    def require_sound(self) -> None:
        """Raise unless every cell has a value. A link that does not close is sound."""
        problem = self.workbook.value("input_problem")
        if problem and isinstance(problem, str):
            raise InputError(problem[0].upper() + problem[1:])
        report = self.workbook.report()
        for cause in report.errors:
            if not cause.deliberate:
                kind = DataError if cause.error == NA else InputError
                in_view = (cell for cell in (cause.cell, *cause.echoes) if cell.sheet not in _UNNAMED_SHEETS)
                cell = next(in_view, cause.cell)
                raise kind(f"{cell}{self._named(cell)} is {cause.error}. {cause.reason}")
        for skipped in report.unevaluated:
            raise InputError(f"{skipped.cell} could not be calculated. {skipped.reason}")

    def _named(self, cell: Cell) -> str:
        return next(
            (f" ({name})" for name, area in self.layout.names() if area.first == area.last == cell),
            "",
        )


def build(inputs: Inputs, with_report: bool = True) -> Built:
    """A workbook that is only read, and not saved, needs no Report sheet."""
    built = draft(inputs, with_report)
    built.require_sound()
    return built


def draft(inputs: Inputs, with_report: bool = True) -> Built:
    """The same, though its cells may be errors."""
    add_pages = partial(add_live_report, inputs=inputs, coverage=coverage(inputs)) if with_report else None
    content = render(inputs, add_pages)
    if max(inputs.counts.values(), default=0) > _MANY_ROWS:
        gc.collect()  # openpyxl's cells are in cycles, and would stay in memory beside the engine's
    return Built(Layout(inputs.template, inputs.counts), LiveWorkbook(content))
