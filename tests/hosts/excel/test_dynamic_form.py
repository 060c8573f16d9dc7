import io

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from satxl.files.package import Package
from satxl.hosts.excel.dynamic_form import mark_calls_dynamic

from support.package_lint import package_faults


def _marked(formula, prepare=lambda sheet: None):
    workbook = openpyxl.Workbook()
    workbook.active["D1"], workbook.active["D2"] = "Heading", formula
    workbook.defined_names["site_lat"] = DefinedName("site_lat", attr_text="Sheet!$A$1")
    workbook.defined_names["all_lats"] = DefinedName("all_lats", attr_text="Sheet!$A$1:$A$3")
    prepare(workbook.active)
    content = io.BytesIO()
    workbook.save(content)
    package = Package(content.getvalue())
    mark_calls_dynamic(package)
    assert package_faults(package.content(), ".xlsx") == []
    (written,) = package.xml("xl/worksheets/sheet1.xml").iter("{*}f")
    assert written.text == formula[1:]
    form = (
        written.getparent().get("cm"),
        written.get("t"),
        written.get("ref"),
        "xl/metadata.xml" in package.parts,
    )
    assert form in {("1", "array", "D2", True), (None, None, None, False)}
    return form[3]


@pytest.mark.parametrize(
    "formula",
    [
        "=ELEVATION(site_lat,'A b'!$B$1,0)",
        '=IF(A1="",0,1+FSPL(A1,MAX(A2,12)))',
        "=COMBINE_DB(A1:A3,all_lats,B1)",
        "=1+SUMPRODUCT(FSPL({1,2},3),{1,0})",
        '=INDEX(SATXL_EXPLAIN("FSPL",1,2),2,2)',
    ],
)
def test_a_call_that_gives_one_value_loses_its_at_sign(formula):
    assert _marked(formula)


@pytest.mark.parametrize(
    "formula",
    [
        "=A1+1",
        '=INDEX(SATXL_EXPLAIN("FSPL",1,2),0,2)',
        "=ELEVATION(all_lats,0,0)",
        "=ELEVATION(A1,0,0)+A1:A3",
        "=COMBINE_DB(A1:A3)+A1:A3",
        "=ELEVATION({1,2},0,0)",
        "=ELEVATION(OFFSET(A1,0,0,3),0,0)",
        '=SATXL_EXPLAIN("FSPL",1,2)',
    ],
)
def test_a_formula_that_could_start_to_spill_is_left(formula):
    assert not _marked(formula)


def test_tables_and_merged_cells_are_left():
    assert not _marked("=FSPL(1,2)", lambda sheet: sheet.add_table(Table(displayName="Losses", ref="D1:D2")))
    assert not _marked("=FSPL(1,2)", lambda sheet: sheet.merge_cells("D2:E2"))
