"""0.1% is stored as 0.001, which is a valid p_pct too, and gives a far deeper fade."""

import pytest

from satxl.engine import recalculate
from satxl.engine.expression import evaluate
from satxl.workbook.review.checking import check_workbook

from support.small_workbooks import workbook

SLIP = "RAIN_ATTEN: p_pct is given with a % sign"


def budget(argument):
    def format_cells(book):
        for address, code in {"A1": "0.00%", "A2": "0.000%", "A3": '0.0" %"', "A4": "0%"}.items():
            book["S"][address].number_format = code

    formula = f"=ANT_GAIN(1.2,12,A4)-SUM(RAIN_ATTEN(25.8,-80.2,12,52,{argument}))"
    cells = {"A1": 0.001, "A2": 0.999, "A3": 0.1, "A4": 0.65, "A5": 0.1, "B1": formula}
    return workbook(cells, {"outage": "S!$A$1"}, format_cells)


@pytest.mark.parametrize("argument", ["A1", "A2", "1-A2", "outage", "A1:A3", "0.1%", "99.9%", "1-99.9%"])
def test_a_fraction_given_for_per_cent_draws_a_caution(argument):
    (caution,) = recalculate(budget(argument)).report.cautions
    assert caution.cell.address == "B1"
    assert caution.text.startswith(SLIP)


@pytest.mark.parametrize("argument", ["A3", "A5", "100*A1", "(1-A2)*100", "100*0.1%", "10/100"])
def test_per_cent_as_such_and_an_efficiency_draw_none(argument):
    assert recalculate(budget(argument)).report.cautions == []


def test_check_and_eval_say_so():
    assert any(finding.message.startswith(SLIP) for finding in check_workbook(budget("A1")).findings)
    assert evaluate("=RAIN_ATTEN(25.8,-80.2,12,52,99.9%)").cautions[0].startswith(SLIP)
