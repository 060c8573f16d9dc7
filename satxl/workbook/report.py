"""The customer's pages, alone and as values, from an input file or a workbook."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from satxl.catalogue.errors import InputError
from satxl.engine import LiveWorkbook
from satxl.engine.cells import Area, Formula
from satxl.engine.evaluation import Evaluation
from satxl.engine.report import public
from satxl.engine.values import grid
from satxl.template.branding import checked_picture, read_logo
from satxl.template.inputs import Inputs, check_inputs
from satxl.template.report.writer import report_alone
from satxl.template.spec import REPORT_SHEET
from satxl.workbook.building import build
from satxl.workbook.coverage import coverage
from satxl.workbook.review.input_cells import latest_inputs
from satxl.workbook.review.template_workbook import TemplateWorkbook


@dataclass(frozen=True)
class CustomerReport:
    content: bytes  # an .xlsx
    verdict: str


def customer_report(inputs: Inputs) -> CustomerReport:
    built = build(inputs, with_report=False)
    content = report_alone(built.layout, inputs, coverage(inputs), partial(_values, built.workbook))
    return CustomerReport(content, built.workbook.value("verdict"))


def inputs_with_logo(filled: TemplateWorkbook, folder: Path) -> Inputs:
    """A workbook's inputs for today's template. The logo is the file that they name in `folder`, or else the
    picture on its Report sheet."""
    entered = latest_inputs(filled)
    inputs, name = check_inputs(entered.template, entered.values), entered.values["logo"]
    picture = _picture(filled.workbook)
    try:
        return replace(inputs, logo=read_logo(folder, name).content if name else picture)
    except InputError as error:
        if picture:
            return replace(inputs, logo=picture)
        raise InputError(f"{error} Give its whole path, or put the picture on the Report sheet.") from None


def _picture(workbook: LiveWorkbook) -> bytes | None:
    package, sheet = workbook.book.package, workbook.book.sheets.get(REPORT_SHEET.lower())
    for drawing in package.related(sheet.part, "drawing") if package and sheet else ():
        assert package
        for image in package.related(drawing, "image"):
            try:
                return checked_picture(package.parts[image])
            except InputError as error:
                raise InputError(f"Cannot use the picture on the Report sheet as the logo. {error}") from None
    return None


def _values(workbook: LiveWorkbook, formula: str) -> list[Any]:
    anywhere = Formula(Area(next(iter(workbook.book.sheets.values())), 1, 1, 1, 1), "", "array")
    return [
        public(cell) for cell in grid(Evaluation(workbook.schedule.context, anywhere).result(formula)).flat
    ]
