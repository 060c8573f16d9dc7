"""What holds for the workbook of any template."""

import tomllib

import pytest

from satxl.engine import LiveWorkbook
from satxl.template import load_template, template_names
from satxl.template.inputs import check_inputs, example_values
from satxl.workbook.freeze.frozen_copy import freeze
from satxl.workbook.review.checking import check_workbook
from satxl.workbook.review.integrity import Integrity
from satxl.workbook.review.template_workbook import recognise
from satxl.workbook.review.write_back import write_back

from support.full_run import quick_for
from support.templates import example


@pytest.mark.parametrize("name", quick_for(["dth", "network"], template_names()))
def test_its_inputs_are_written_back_whole_and_any_typing_over_is_found(name):
    filled = recognise(LiveWorkbook(example(name)))
    template, written = load_template(name), write_back(filled)
    given = tomllib.loads(written.toml)
    assert (given.pop("template"), given.pop("format_version")) == (name, 1)
    assert check_inputs(template, given) == check_inputs(template, example_values(template))
    assert written.left_behind == written.to_mend == []

    cells = {formula.area.corner for formula in filled.workbook.book.formulas()}
    cells = {cell for cell in cells if cell.sheet != "Report data"}  # what the map reads
    for formula in filled.workbook.book.formulas():
        filled.workbook.rewrite(formula, None)
    findings = Integrity(filled).findings
    assert {cell for finding in findings for cell in (finding.cell, *finding.also)} == cells


@pytest.mark.parametrize("name", quick_for(["network"], ["geo-link", "network"]))
def test_its_frozen_copy_passes(name):
    assert [finding.level for finding in check_workbook(freeze(example(name)).content).findings] == ["note"]
