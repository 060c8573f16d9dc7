"""A workbook's inputs as an input file, with a list of what such a file cannot hold."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from satxl.catalogue.errors import CellError
from satxl.engine.syntax import own_text
from satxl.template.input_file import inputs_as_toml
from satxl.template.inputs import check_inputs, listed_faults
from satxl.template.spec import REPORT_DATA_SHEET, REPORT_SHEET
from satxl.template.validation import LISTS_SHEET
from satxl.workbook.building import build
from satxl.workbook.review.findings import Finding, shown
from satxl.workbook.review.input_cells import input_faults, latest_inputs
from satxl.workbook.review.integrity import Integrity
from satxl.workbook.review.site_link import require_network, site_link
from satxl.workbook.review.template_workbook import TemplateWorkbook


@dataclass(frozen=True)
class WrittenBack:
    toml: str
    left_behind: list[Finding]  # a workbook built from the file will not have these
    to_mend: list[Finding]  # inputs that are missing or impossible; they are written as they stand
    new: list[str]  # inputs that the workbook's version of the template lacked


def write_back(filled: TemplateWorkbook) -> WrittenBack:
    departures = Integrity(filled)
    altered = [f for f in departures.findings if f.level != "note" and f.kind != "version"]
    left_behind = [*altered, *_inputs_not_typed(filled), *_additions(departures)]
    inputs = latest_inputs(filled)
    new = [name for name in inputs.values if name not in filled.template.inputs]
    return WrittenBack(inputs_as_toml(inputs), left_behind, list(_to_mend(filled)), new)


def write_site(filled: TemplateWorkbook, name: str) -> WrittenBack:
    """One site of a network as a link. The network is built anew, as the workbook may be frozen or older."""
    require_network(filled.template.name)
    written = write_back(filled)
    if written.to_mend:
        raise listed_faults([f"{fault.name}: {fault.message}" for fault in written.to_mend])
    inputs = latest_inputs(filled)
    built = build(check_inputs(inputs.template, inputs.values), with_report=False)
    link = site_link(TemplateWorkbook(built.workbook, inputs.template), name)
    return replace(written, toml=inputs_as_toml(link))


def _to_mend(filled: TemplateWorkbook) -> Iterator[Finding]:
    for fault in input_faults(filled):
        found = filled.quantity_at(fault.cell) if fault.cell else None
        if found and found[0].default is not None and filled.value(fault.cell) in (None, ""):
            message = f"It is blank, so a build will take the default, {shown(found[0].default)}."
            fault = Finding("error", "input", message, fault.cell, fault.name)
        yield fault


def _inputs_not_typed(filled: TemplateWorkbook) -> Iterator[Finding]:
    for quantity in filled.template.inputs.values():
        cells = list(filled.cells(quantity))
        if any(cell is None for _, cell in cells):
            stand_in = "blank" if quantity.default is None else f"as its default, {shown(quantity.default)}"
            message = f"The workbook has no cell of this name, so it is written {stand_in}."
            yield Finding("warning", "input", message, None, quantity.name)
        worked_out = [
            (cell, filled.layout.name(quantity, index), formula)
            for index, cell in cells
            if cell and ((formula := filled.formula(cell)) or isinstance(filled.value(cell), CellError))
        ]
        for cell, name, formula in worked_out[:1]:
            value = filled.value(cell)
            if formula is None or isinstance(value, CellError):
                message = f"It is {value}, and is written blank."
            else:
                message = f"Only the value of ={own_text(formula)} is written, {shown(value)}."
            yield Finding("warning", "input", message, cell, name, [other for other, *_ in worked_out[1:]])


def _additions(departures: Integrity) -> Iterator[Finding]:
    filled, book = departures.filled, departures.filled.workbook.book
    ours = {area.sheet for name, _ in filled.layout.names() if (area := filled.area(name))}
    for sheet in book.sheets.values():
        if sheet not in ours and sheet.name not in (LISTS_SHEET, REPORT_SHEET, REPORT_DATA_SHEET):
            yield Finding("warning", "addition", f"The sheet {sheet.name} is not the template's.")
        elif book.package and book.package.related(sheet.part, "comments"):
            yield Finding("warning", "addition", f"The sheet {sheet.name} has comments.")
    if departures.comparison is None:
        message = (
            f"It is from version {filled.version:g} of the template, so altered formulas and added cells "
            "cannot be told. After the build, compare the two workbooks with `satxl diff`."
        )
        yield Finding("warning", "version", message)
    elif cells := departures.comparison.additions():
        yield Finding("warning", "addition", "This cell is not the template's.", cells[0], also=cells[1:])
