"""The extension in a real LibreOffice. tests/hosts/test_same_values.py runs every function in it."""

import sys

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from pyopenvba.formula._calc.catalog import EXCEL_FUNCTIONS

import satxl
from satxl.catalogue.describe import argument_help
from satxl.catalogue.errors import NA, NUM, VALUE
from satxl.catalogue.library import functions

from support.calc import calc_with_extension
from support.name_lint import CALC_FUNCTIONS

MIAMI = (25.8, -80.2, 14.25, 52, 0.01)
RAIN = "RAIN_ATTEN(25.8,-80.2,14.25,52,0.01"


def saved(folder, cells):
    book = openpyxl.Workbook()
    for address, content in cells.items():
        book.active[address] = content
    other = book.create_sheet("Site list")
    other["A1"] = 0
    book.defined_names["zero"] = DefinedName("zero", attr_text="'Site list'!$A$1")
    book.defined_names["nothing"] = DefinedName("nothing", attr_text="'Site list'!$A$2")
    book.active.defined_names["local"] = DefinedName("local", attr_text="nothing")
    book.save(path := folder / "book.xlsx")
    return path


def column_a(values):
    return [value for (_, _, column), value in sorted(values.items()) if column == 1]


@pytest.fixture
def results(calc, tmp_path):
    """The values of formulas put down column A, with other cells by keyword."""

    def calculate(*formulas, **cells):
        cells |= {f"A{row}": formula for row, formula in enumerate(formulas, 1)}
        return column_a(calc.recalculated(saved(tmp_path, cells)))

    return calculate


@pytest.mark.parametrize(
    "reference", ["B1", "$B$1", " ( B1 ) ", "B1:B1", "'Site list'!B1", "nothing", "local"]
)
@pytest.mark.sampled
def test_a_blank_cell_means_the_default(results, reference):
    formulas = f"={RAIN},{reference},{reference},{reference})", f"=1+ABS(ELEVATION({reference},0,0))"
    assert results(*formulas) == [satxl.rain_atten(*MIAMI), VALUE]


@pytest.mark.parametrize("zero", ["0", "B1", "B2", "zero", "1-1"])
def test_a_zero_stays_a_zero(results, zero):
    formulas = f"={RAIN},{zero})", "=RAIN_ATTEN(10,-80.2,14.25,52,0.01,C1)"
    assert results(*formulas, B1=0, B2="=B1")[0] == satxl.rain_atten(*MIAMI, pol="H")


def test_blanks_and_zeros_in_one_column_are_told_apart(results):
    formulas = [f"=RAIN_ATTEN(B{row},-80.2,14.25,52,0.01,C{row})" for row in (1, 2, 3)]
    assert results(*formulas, B1=25, B2=26, B3=27, C1=0, C3=0) == [
        satxl.rain_atten(lat_deg, *MIAMI[1:], pol=pol) for lat_deg, pol in ((25, "H"), (26, "C"), (27, "H"))
    ]


def test_a_blank_term_is_left_out(results):
    assert results("=COMBINE_DB(B1,B2,B3:B4)", B1=20, B3=20) == [pytest.approx(16.9897, abs=1e-4)]


def test_a_blank_that_cannot_be_told_from_a_zero_is_an_error_only_where_it_matters(results):
    twins = f"={RAIN},B1)", f"={RAIN},B2)", "=ELEVATION(0,0,0,B1)", "=ELEVATION(0,0,0,B2)"
    assert results(*twins, B2=0) == [VALUE, VALUE, 90, 90]


def test_edits_between_blank_and_zero_are_followed(calc, results):
    results(f"={RAIN},B1)")
    for content, pol in (("0", "H"), ("", "C"), ("0", "H")):
        calc.ask("enter", "B1", content)
        assert column_a(calc.values()) == [satxl.rain_atten(*MIAMI, pol=pol)]


def test_a_blank_behind_index_needs_the_documented_guard(results):
    guarded = f'={RAIN},IF(INDEX(B1:B2,1)="","",INDEX(B1:B2,1)))'
    assert results(f"={RAIN},INDEX(B1:B2,1))", guarded) == [satxl.rain_atten(*MIAMI, pol=p) for p in "HC"]


def test_errors_are_real_and_are_not_passed_over(results):
    bad = "ELEVATION(95,0,0)"
    formulas = f"=MAX(0,{bad})", f"=MIN(0,{bad})", f'=IFERROR({bad},"caught")', "=ELEVATION(NA(),0,0)"
    assert results(*formulas) == [NUM, NUM, "caught", NA]


def test_an_array_formula_follows_its_range(calc, results):
    array = ArrayFormula("A1:A3", "=ELEVATION(B1:B3,0,0)")
    assert results(array, B1=0, B2=95) == [90, NUM, VALUE]
    calc.ask("enter", "B2", "0")
    assert column_a(calc.values()) == [90, 90, VALUE]


def test_an_error_in_a_range_spoils_the_whole_array(results):
    values = results(ArrayFormula("A1:A2", "=ELEVATION(B1:B2,0,0)"), B1=0, B2="=NA()")
    assert list(map(str, values)) == ["Err:504"] * 2


def test_an_error_in_a_calculated_array_is_passed_on(results):
    assert results(ArrayFormula("A1:A2", "=ELEVATION(B1:B2*1,0,0)"), B1=0, B2="=NA()") == [NA, NA]


@pytest.mark.parametrize(("name", "export"), [("a.xlsx", "Calc MS Excel 2007 XML"), ("a.ods", "calc8")])
def test_a_workbook_saved_by_calc_keeps_its_functions(calc, results, tmp_path, name, export):
    results("=ELEVATION(0,0,0)")
    calc.ask("save", (tmp_path / name).as_uri(), export)
    assert column_a(calc.recalculated(tmp_path / name)) == [90]
    if name.endswith(".xlsx"):
        assert openpyxl.load_workbook(tmp_path / name).active["A1"].value == "=ELEVATION(0,0,0)"


def test_the_wizard_describes_every_function_and_argument(calc):
    wizard = calc.ask("wizard")
    for name, function in functions().items():
        assert wizard[name] == [function.summary, [[p.name, argument_help(p)] for p in function.parameters]]


def test_the_name_lint_knows_every_function_of_calc(calc):
    built_in = {name for name in calc.ask("wizard") if "." not in name} - set(functions())
    assert built_in - EXCEL_FUNCTIONS - CALC_FUNCTIONS == set()


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for Python is a shell script")
@pytest.mark.full
def test_a_python_that_fails_is_started_once_and_reported_once(tmp_path):
    python = tmp_path / "python"
    python.write_text('#!/bin/sh\necho start >> "$0.log"\necho No module named numpy >&2\n', encoding="utf-8")
    python.chmod(0o755)
    book = saved(tmp_path, {f"A{row}": f"=ELEVATION({row},1,1)" for row in range(1, 21)})
    with calc_with_extension(tmp_path / "profile", str(python)) as calc:
        assert column_a(calc.recalculated(book)) == [NA] * 20
    assert (tmp_path / "python.log").read_text(encoding="utf-8") == "start\n"
    assert calc.log.count("No module named numpy") == calc.log.count("satxl doctor") == 1


def test_a_percentage_that_would_be_100_times_too_small_is_an_error(calc, tmp_path):
    arguments = ["0.1%", "1-99.9%", "B1", "B3", "B1:B2", "100*B1", "B4", "B5"]
    cells = {f"A{row}": f"=SUM(RAIN_ATTEN({row},9,14,52,{p}))" for row, p in enumerate(arguments, 1)}
    book = openpyxl.load_workbook(saved(tmp_path, cells | {"B1": 0.001, "B2": 0.01, "B4": 0.1, "B5": 0.1}))
    book.active["C3"], book.active["B3"] = 0.999, "=1-C3"
    for address, shown in {"B1": "0.0%", "B2": "0%", "B3": "0.00%", "B5": '0.0"%"'}.items():
        book.active[address].number_format = shown
    book.save(path := tmp_path / "formatted.xlsx")
    sound = [pytest.approx(satxl.rain_atten(row, 9, 14, 52, 0.1)) for row in (6, 7, 8)]
    assert column_a(calc.recalculated(path)) == [NUM] * 5 + sound


def test_dates_from_1904_are_an_error_in_a_function_of_times(calc, tmp_path):
    book = openpyxl.load_workbook(saved(tmp_path, {"A1": "=MAKE_TLE(45000,550,53)", "A2": "=FSPL(1,1)"}))
    book.epoch = CALENDAR_MAC_1904
    book.save(path := tmp_path / "mac.xlsx")
    assert column_a(calc.recalculated(path)) == [NUM, pytest.approx(92.448, abs=1e-3)]
