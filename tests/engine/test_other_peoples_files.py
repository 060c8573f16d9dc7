"""Workbooks as Excel and other programs save them."""

import re

import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

import satxl
from satxl.engine import Cell, CellError, LiveWorkbook, Stale, recalculate
from satxl.files.package import MACRO_WORKBOOK_TYPE, MAIN, Package
from satxl.hosts.excel.macro_workbook import with_modules, with_vba
from satxl.workbook.freeze.frozen_copy import freeze

from support.reference import reference_path
from support.small_workbooks import SHEET_PART, linked_to, reread, with_rows, workbook

LOSS = satxl.fspl(1000, 4)
REAL_FILES = {"oresat1_eng_primary": 1992, "oresat_friis_noise": 267, "phase4b_geo_slide84": 218}


def one_formula(formula, content=None, old="<v>99</v>"):
    rows = f'<row r="1"><c r="A1"><f>{formula}</f>{old}</c><c r="B1"><f>IFERROR(A1+1,0)</f></c></row>'
    return with_rows(rows, content)


@pytest.mark.parametrize(("name", "count"), REAL_FILES.items())
def test_a_real_file_recalculates_to_what_excel_cached(name, count):
    content = reference_path("real-files", f"{name}.xlsx").read_bytes()
    before = Package(content)
    result = recalculate(content)
    assert (result.report.formulas, result.report.stale, result.report.ok) == (count, [], True)
    changed = {part for part, data in Package(result.content).parts.items() if before.parts[part] != data}
    assert changed <= set(before.sheet_parts().values())


def test_only_the_sheets_change():
    def decorate(book):
        chart = BarChart()
        chart.add_data(Reference(book.active, 1, 1))
        book.active.add_chart(chart)
        book.active["A1"].comment = Comment("note", "author")

    content = with_vba(workbook({"A1": "=FSPL(1000,4)"}, change=decorate))
    before, after = Package(content).parts, Package(recalculate(content).content).parts
    assert {part for part in before | after if before[part] != after[part]} == {SHEET_PART}
    assert reread(recalculate(content).content)["S"]["A1"].value == LOSS


@pytest.mark.parametrize(
    "name", ["fspl", "[1]!FSPL", "satxl.xlam!FSPL", r"'C:\My Add-ins\satxl.xlam'!Fspl", "_xludf.FSPL"]
)
def test_each_spelling_of_our_function(name):
    content = one_formula(f"{name}(1000,4)", linked_to("file:///C:/Add-ins/satxl.xlam"))
    result = recalculate(content)
    assert result.report.stale == [Stale(Cell("S", 1, 1), 99, LOSS)]
    assert reread(result.content, values=False)["S"]["A1"].value == f"={name}(1000,4)"


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("MY_MACRO(1)", "not a function that satxl can calculate"),
        ("[1]!FSPL(1000,4)", "a macro in other.xlam"),
        (r"'C:\satxl\other.xlam'!FSPL(1000,4)", "never runs macros"),
        ("[2]!FSPL(1000,4)", "never runs macros"),
        ("_xll.FSPL(1000,4)", "another add-in"),
        ("_xludf.CONCAT(1,2)", "never runs macros"),
        ("[1]Sheet1!A1*2", "another workbook"),
        ("[1]!rate", "another workbook"),
        ("[1]!Sites[lat]", "another workbook"),
        ("A1+1", "circular reference: S!A1 > S!A1"),
    ],
)
def test_a_formula_that_cannot_be_evaluated_keeps_its_value(formula, reason):
    result = recalculate(one_formula(formula, linked_to("other.xlam")))
    (item,) = result.report.unevaluated
    assert reason in item.reason
    assert (item.kept_value, item.dependants) == (True, (Cell("S", 1, 2),))
    assert list(reread(result.content)["S"].values) == [(99, 100)]


def test_with_no_old_value_nothing_becomes_zero():
    result = recalculate(one_formula("MY_MACRO(1)", old=""))
    (item,) = result.report.unevaluated
    assert (item.kept_value, item.dependants) == (False, (Cell("S", 1, 2),))
    assert list(reread(result.content)["S"].values) == [(None, None)]


def test_a_cell_that_rests_on_several_of_them_is_listed_once():
    report = recalculate(workbook({"A1": "=MINE()", "A2": "=MINE()", "A3": "=A1+A2"})).report
    assert [item.dependants for item in report.unevaluated] == [(Cell("S", 3, 1),), ()]


def with_source(source):
    package = Package(one_formula("FSPL(1000,4)"))
    package.set_content_type(package.workbook_part, MACRO_WORKBOOK_TYPE)
    return with_modules(package, {"Mine": source}).content()


@pytest.mark.parametrize(
    "source",
    [
        "Function Fspl(miles, mhz)\nEnd Function\n",
        "Private Static Function Fspl(miles, mhz)\nEnd Function\n",
        'Declare Function fspl Lib "loss.dll" (ByVal miles As Double, ByVal mhz As Double) As Double\n',
        '#If VBA7 Then\nPublic Declare PtrSafe _\n  Function FSPL# Lib "l.dll" Alias "f" (a, b)\n#End If\n',
    ],
)
def test_the_workbooks_own_function_of_the_same_name_is_not_taken_for_ours(source):
    (item,) = recalculate(with_source(source)).report.unevaluated
    assert "own macros" in item.reason
    assert reread(freeze(with_source(source)).content, values=False)["S"]["A1"].value == 99


def test_a_function_in_a_comment_is_none():
    assert recalculate(with_source("' Was: Function Fspl(miles, mhz)\n")).report.ok


def test_a_lambda_of_the_same_name_is_not_taken_for_ours_but_a_cells_name_is_no_matter():
    content = one_formula("FSPL(1000,4)", workbook(names={"Fspl": "_xlfn.LAMBDA(_xlpm.a,_xlpm.b,1)"}))
    assert reread(recalculate(content).content)["S"]["A1"].value == 1
    assert reread(freeze(content).content, values=False)["S"]["A1"].value == "=FSPL(1000,4)"
    assert recalculate(one_formula("FSPL(1000,4)", workbook(names={"Fspl": "S!$A$1"}))).report.ok


def test_another_add_ins_function_is_frozen_to_its_stored_value():
    assert reread(freeze(one_formula("_xll.FSPL(1000,4)")).content, values=False)["S"]["A1"].value == 99


def test_a_data_table_keeps_its_values():
    rows = (
        '<row r="1"><c r="A1"><f t="dataTable" ref="A1:B1" r1="D1"/><v>1</v></c><c r="B1"><v>2</v></c></row>'
    )
    live = LiveWorkbook(with_rows(rows))
    assert (live.value("S!A1:B1"), len(live.report().unevaluated)) == ([[1, 2]], 1)


def test_what_follows_from_the_clock_is_not_stale():
    rows = '<row r="1"><c r="A1"><f>TODAY()</f><v>1</v></c><c r="B1"><f>A1+1</f><v>2</v></c></row>'
    assert recalculate(with_rows(rows)).report.stale == []


SHARED = with_rows(
    '<row r="1"><c r="A1"><v>1</v></c>'
    '<c r="B1"><f t="shared" ref="B1:C2" si="0">A1*10+$A$1+SUM($A:$A)</f></c>'
    '<c r="C1"><f t="shared" si="0"/></c></row>'
    '<row r="2"><c r="A2"><v>2</v></c><c r="B2"><f t="shared" si="0"/></c></row>'
)


def test_shared_formulas_move_with_their_cells():
    live = LiveWorkbook(SHARED)
    assert live.value("S!B1:C2") == [[14, 144], [24, None]]
    assert live.formulas()[Cell("S", 2, 2)] == "=A2*10+$A$1+SUM($A:$A)"


def test_shared_formulas_outlive_the_one_they_were_copied_from():
    live = LiveWorkbook(SHARED)
    live.set("S!B1", 0)
    assert LiveWorkbook(live.content()).value("S!B1:C2") == [[0, 4], [24, None]]


DYNAMIC = with_rows(
    '<row r="1"><c r="A1"><v>2</v></c><c r="B1"><f>D3</f></c><c r="C1"><f>SUM(_xlfn.ANCHORARRAY(D1))</f></c>'
    '<c r="D1" cm="1"><f t="array" ref="D1:D2">_xlfn.SEQUENCE(A1)</f><v>1</v></c></row>'
    '<row r="2"><c r="D2"><v>2</v></c></row><row r="5"><c r="D5"><v>9</v></c></row>'
)


@pytest.mark.parametrize(("size", "ref", "total"), [(1, "D1", 1), (2, "D1:D2", 3), (4, "D1:D4", 10)])
def test_a_spill_grows_and_shrinks(size, ref, total):
    live = LiveWorkbook(DYNAMIC)
    live.set("S!A1", size)
    assert live.value("S!B1:C1") == [[3 * (size > 2), total]]
    assert f'cm="1"><f t="array" ref="{ref}">'.encode() in Package(live.content()).parts[SHEET_PART]
    column = [cell.value for cell in reread(live.content())["S"]["D"]]
    assert column == [*range(1, size + 1), *[None] * (4 - size), 9]


def test_the_marked_cells_of_a_volatile_spill_are_no_formulas():
    live = LiveWorkbook(
        with_rows(
            '<row r="1"><c r="A1" cm="1"><f t="array" ref="A1:A2" ca="1">{5;6}</f><v>1</v></c></row>'
            '<row r="2"><c r="A2"><f ca="1"/><v>2</v></c></row>'
        )
    )
    assert (live.report().formulas, live.report().ok) == (1, True)
    assert list(reread(live.content())["S"].values) == [(5,), (6,)]


def test_a_blocked_spill_overwrites_nothing_and_recovers():
    live = LiveWorkbook(DYNAMIC)
    live.set("S!A1", 5)
    assert live.value("S!D1:D5") == [[CellError("#SPILL!")], [None], [None], [None], [9]]
    live.set("S!D5", None)
    assert live.value("S!C1") == LiveWorkbook(live.content()).value("S!C1") == 15


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("SUM(Sites[km])", 4000),
        ("INDEX(Sites[km],2)", 3000),
        ("FSPL(Sites[[#This Row],[km]],Sites[[#This Row],[f, '[GHz']]])", LOSS),
        ("Sites[km]", 1000),
        ("Sites[@km]+Sites[@[km]]", 2000),
        ("SUM(Sites)", 4012),
        ("SUM(Sites[[km]:[f, '[GHz']]])", 4012),
        ("COUNTA(Sites[#All])", 7),
        ("Sites[[#Headers],[km]]", "km"),
        ("Sites[[#Totals],[km]]", 1000),
        ("SUBTOTAL(9,A:A)", 4000),
        ("SUM(Sites[miles])", CellError("#REF!")),
    ],
)
def test_table_references(formula, expected):
    def add_table(book):
        book.active.add_table(Table(displayName="Sites", ref="A1:B4", totalsRowCount=1))
        book.active.row_dimensions[3].hidden = True

    cells = {"A1": "km", "B1": "f, [GHz]", "A2": 1000, "B2": 4, "A3": 3000, "B3": 8}
    cells |= {"A4": "=SUBTOTAL(109,Sites[km])", "D2": f"={formula}"}
    assert LiveWorkbook(workbook(cells, change=add_table)).value("S!D2") == expected


def test_names_of_a_sheet_and_names_that_are_formulas():
    def add_local(book):
        book["T"].defined_names["k"] = DefinedName("k", attr_text="7")

    cells = {"A1": "=k", "A2": "=T!k", "A3": "=loss", "A4": "=endless", "T!A1": "=K"}
    live = LiveWorkbook(
        workbook(cells, {"k": "2*3", "loss": "FSPL(1000,4)", "endless": "endless+1"}, add_local)
    )
    assert (live.value("S!A1:A3"), live.value("T!A1")) == ([[6], [7], [LOSS]], 7)
    assert "refers to itself" in live.report().unevaluated[0].reason


PLAIN = (
    f'<worksheet xmlns="{MAIN}"><sheetData><row r="1"><c r="A1"><v>2</v></c>'
    '<c r="B1" t="inlineStr"><is><r><t>é</t></r>'
    '<r><t>&amp;</t></r><rPh sb="0" eb="1"><t>no</t></rPh></is></c>'
    '<c r="C1" t="d"><v>2000-01-01T12:00:00</v></c><c r="D1" t="str"><f>B1&amp;A1*C1</f><v>old</v></c>'
    "</row></sheetData></worksheet>"
)
SPELLINGS = {
    "plain": PLAIN.encode(),
    "prefixed": re.sub(r"<(/?)", r"<\1x:", PLAIN).replace("xmlns", "xmlns:x").encode(),
    "no addresses": re.sub(r' r="\w+"', "", PLAIN).encode(),
    "address last": re.sub(r'( r="\w+")( t="\w+")', r"\2\1", PLAIN).encode(),
    "single quotes": PLAIN.replace('"', "'").encode(),
    "indented": PLAIN.replace("><", ">\r\n  <").encode(),
    "comment": PLAIN.replace("</row>", '<!-- <c r="A1"><v>5</v></c> --></row>').encode(),
    "cdata": PLAIN.replace("B1&amp;A1*C1", "<![CDATA[B1&A1*C1]]>").encode(),
    "utf-8 mark": PLAIN.encode("utf-8-sig"),
    "utf-16": ('<?xml version="1.0" encoding="UTF-16"?>' + PLAIN).encode("utf-16"),
    "latin-1": ('<?xml version="1.0" encoding="ISO-8859-1"?>' + PLAIN).encode("latin-1"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_each_spelling_of_the_xml_gives_the_same(spelling):
    package = Package(workbook())
    package.parts[SHEET_PART] = SPELLINGS[spelling]
    assert reread(recalculate(package.content()).content)["S"]["D1"].value == "é&73053"
