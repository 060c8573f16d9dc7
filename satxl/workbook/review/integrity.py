"""Why a workbook's results may not be those that its inputs give in its template."""

import math
from collections.abc import Iterator
from typing import Any

from satxl.engine import same_value
from satxl.workbook.review.alterations import Comparison, typed_over
from satxl.workbook.review.earlier_version import as_corrected, corrected_cells
from satxl.workbook.review.findings import Finding, shown
from satxl.workbook.review.input_cells import entered_inputs, input_faults
from satxl.workbook.review.opening import from_inputs
from satxl.workbook.review.report_sheet import report_alterations
from satxl.workbook.review.template_workbook import TemplateWorkbook


class Integrity:
    def __init__(self, filled: TemplateWorkbook) -> None:
        self.filled = filled
        self.comparison = Comparison(filled) if filled.is_comparable else None
        self.thawed: TemplateWorkbook | None = None  # a frozen copy, built anew from its inputs
        if self.comparison is None:
            self.findings = [Finding("warning", "version", _other_version(filled)), *typed_over(filled)]
            return
        self.findings = [*self.comparison.alterations(), *report_alterations(filled)]
        if filled.is_frozen:
            self.findings += self._frozen(self.comparison)

    def _frozen(self, comparison: Comparison) -> Iterator[Finding]:
        filled = self.filled
        if any(input_faults(filled)):
            message = "Its frozen values cannot be checked until its inputs are mended."
            yield Finding("warning", "frozen", message)
            return
        self.thawed = from_inputs(entered_inputs(filled))
        fixed = {(quantity.name, index) for quantity, index in comparison.fixed}
        differing = [
            (cell, filled.layout.name(quantity, index), live)
            for quantity in {quantity.name: quantity for quantity, _ in comparison.fixed}.values()
            for (index, cell), (_, live) in zip(
                filled.cells(quantity), self.thawed.cells(quantity), strict=True
            )
            if cell and any((quantity.name, index[:length]) in fixed for length in range(len(index) + 1))
            if not _agree(filled.value(cell), self.thawed.value(live))
        ]
        of_thawed = corrected_cells(self.thawed) if differing else {}
        reasons = {cell: of_thawed[live] for cell, _, live in differing if live in of_thawed}
        yield from as_corrected(list(reasons), reasons)
        differing = [each for each in differing if each[0] not in reasons]
        if not differing:
            yield Finding("note", "frozen", "It is a frozen copy. Its fixed values agree with its inputs.")
            return
        cell, name, live = differing[0]
        value = self.thawed.value(live)
        message = (
            f"This frozen copy has {shown(filled.value(cell))}, but its inputs give {shown(value)}. "
            "An input or a fixed value was changed after freezing: change the original and freeze it again."
        )
        yield Finding("error", "frozen", message, cell, name, [cell for cell, *_ in differing[1:]])


def _agree(frozen: Any, live: Any) -> bool:
    """A margin near zero is the difference of values that were each saved to 15 digits."""
    if type(frozen) is type(live) is float:
        return math.isclose(frozen, live, rel_tol=1e-9, abs_tol=1e-9)
    return same_value("" if frozen is None else frozen, live)


def _other_version(filled: TemplateWorkbook) -> str:
    template = filled.template
    advice = " Upgrade satxl." if filled.version > template.version else ""
    return (
        f"It was made from version {filled.version:g} of {template.name}, and this satxl has version "
        f"{template.version}, so its formulas and constants cannot be compared.{advice}"
    )
