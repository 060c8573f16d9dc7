"""Open a workbook or an input file as a calculated workbook."""

from pathlib import Path

from satxl.catalogue.errors import InputError
from satxl.engine import LiveWorkbook
from satxl.files.package import read_workbook
from satxl.template.inputs import Inputs
from satxl.template.render import render
from satxl.workbook.review.template_workbook import TemplateWorkbook, recognise


def is_input_file(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def from_inputs(inputs: Inputs) -> TemplateWorkbook:
    """Unlike `build`, it lets error cells stand, to be reported."""
    return TemplateWorkbook(LiveWorkbook(render(inputs)), inputs.template)


def open_template_workbook(path: Path) -> TemplateWorkbook:
    try:
        filled = recognise(LiveWorkbook(read_workbook(path)))
    except InputError as error:
        raise InputError(f"Cannot use {path}. {error}") from error
    if filled is None:
        raise InputError(
            f"{path} was not made from one of this satxl's templates, so it has no named inputs."
        )
    return filled
