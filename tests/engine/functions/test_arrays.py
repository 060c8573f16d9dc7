"""The array functions of Excel 365 beside IronCalc's, or beside what Microsoft documents."""

import re

import ironcalc
import pytest
from pyopenvba.formula._prefixes import _NEWER

from satxl.engine import CellError, LiveWorkbook
from satxl.engine.expression import evaluate

from support.small_workbooks import workbook

NAMES = {
    "wide": "S!$A$1:$C$2",
    "SATXL.total.fade_db_2": "_xlfn.LAMBDA(_xlpm.x,2*_xlpm.x)",
    "SATXL.table": "_xlfn.LAMBDA({1,2;3,4})",
}
CELLS = {"A1": 1, "B1": 2, "C1": 3, "A2": "a", "C2": "=1/0"}
FORMULAS = """
    HSTACK(1,"a",TRUE)  HSTACK(1,1/{0,1})  HSTACK({1;2;3},{4,5;6,7},8)  VSTACK({1,2,3},4,{5;6})
    HSTACK(wide,wide)  TOROW({1,2;3,4})  TOROW({1,2;3,4},0,TRUE)  TOCOL(5)
    TOROW(wide,1)  TOCOL(wide,3)  TOROW(1/{1,0,2},2)  TOCOL({1,2},4)
    WRAPROWS({1,2,3,4,5},2)  WRAPROWS({1;2;3},2,0)  WRAPCOLS({1,2,3},2,"x")  WRAPROWS({1,2;3,4},2)
    TAKE({1,2,3;4,5,6},1)  TAKE({1,2,3;4,5,6},2,-2)  TAKE({1,2,3;4,5,6},-1,9)  TAKE({1,2},0)
    DROP({1,2,3;4,5,6},1)  DROP({1,2,3;4,5,6},,-1)  DROP({1,2,3;4,5,6},0,1)  DROP({1,2},1)
    CHOOSEROWS({1,2;3,4;5,6},3,1,-2)  CHOOSECOLS({1,2,3;4,5,6},-1,1)  CHOOSECOLS({1,2},0)  CHOOSEROWS({1,2},2)
    SORTBY({1;2;3},{5;4;6})  SORTBY({1;2;3},{5;4;6},-1)  SORTBY({1;2;3},{1;1;0},1,{4;5;6},-1)
    SORTBY({1;2;3},{1;2})  SORT({3,1,2},1,1,TRUE)  SORT({3,1,2;4,5,6},1,-1,TRUE)  UNIQUE({1,2,1,3},TRUE)
    FILTER({1,2,3},{1,0,1})  SEQUENCE(1,3,5,0)  SEQUENCE(2,2,0.5,-0.25)  SEQUENCE(1,0)  SEQUENCE(-1)
    XMATCH("b*",{"bc","B*"})  XMATCH(4,{1,2})  TEXTSPLIT("a;b;;c",";")  TEXTSPLIT("a;b;;c",";",,TRUE)
    TEXTSPLIT("abc",";")  TEXTSPLIT("1,2;3",",",";")  TEXTSPLIT("a.b",,".")  TEXTSPLIT("a","")
    NUMBERVALUE("1'234.5",".","'")  NUMBERVALUE("x",".","'")  TYPE(1)  TYPE("a")  TYPE(TRUE)  TYPE(NA())
    IF({1,0},5)  IFNA(HSTACK({1;2},3),0)  ROWS(5)  COLUMNS("a")  MMULT({1,2},TRANSPOSE({3,4}))
    SUM({1,2}*2)  AVERAGE({1,2}*2)  MAX({1,2}*2)  MIN({1,2}*2)
    SATXL.total.fade_db_2({1,2})  SATXL.table()
""".split()  # noqa: SIM905


def stored(formula):
    return re.sub(r"[A-Z][A-Z.]*(?=\()", lambda name: "_xlfn." * (name[0] in _NEWER) + name[0], formula)


def plain(rows):
    return [[str(cell) if isinstance(cell, CellError) else cell for cell in row] for row in rows]


@pytest.fixture(scope="module")
def engines(tmp_path_factory):
    """Each result has a block of four rows and six columns, and its size stands beside that."""
    cells = dict(CELLS)
    for place, formula in enumerate(map(stored, FORMULAS)):
        top = 4 * place + 1
        cells[f"E{top}:J{top + 3}"] = f"{{={formula}}}"
        cells[f"K{top}"] = f"{{=IFERROR(ROWS({formula}),1)}}"
        cells[f"L{top}"] = f"{{=IFERROR(COLUMNS({formula}),1)}}"
    (path := tmp_path_factory.mktemp("arrays") / "book.xlsx").write_bytes(workbook(cells, NAMES))
    other = ironcalc.load_from_xlsx(str(path), "en", "UTC", "en")
    other.evaluate()
    return LiveWorkbook(path.read_bytes()), other


@pytest.mark.parametrize(("place", "formula"), list(enumerate(FORMULAS)), ids=FORMULAS)
def test_it_gives_what_ironcalc_gives(engines, place, formula):
    (ours, other), top = engines, 4 * place + 1
    ((height, width),) = ours.value(f"S!K{top}:L{top}")
    rows = [row[: int(width)] for row in ours.value(f"S!E{top}:J{top + 3}")[: int(height)]]
    assert [height, width] == [other.get_cell_value(0, top, column) for column in (11, 12)]
    assert plain(rows) == [
        [other.get_cell_value(0, top + row, 5 + column) for column in range(int(width))]
        for row in range(int(height))
    ]


@pytest.mark.parametrize(
    ("formula", "rows"),
    [
        ("HSTACK(1,NA(),1/0)", [[1, "#N/A", "#DIV/0!"]]),
        ("VSTACK(1/0,{1,2})", [["#DIV/0!", "#N/A"], [1, 2]]),
        ("TAKE({1,2,3;4,5,6},,-2)", [[2, 3], [5, 6]]),
        ("PRODUCT({1,2}*2)", [[8]]),
        ("SORTBY({1,2,3;4,5,6},{5,4,6},-1)", [[3, 1, 2], [6, 4, 5]]),
        ("SORTBY({1,2,3},{1,2,1},-1)", [[2, 1, 3]]),
        ("CHOOSECOLS({1,2,3},{3,1},2)", [[3, 1, 2]]),
        ("WRAPROWS({1,2},0)", [["#NUM!"]]),
        ("LOOKUP({0,1,2,2.5,9},{1,2,2,3},{10,20,30,40})", [["#N/A", 10, 30, 30, 40]]),
        ('XMATCH({"b","c"},{"a","b"})', [[2, "#N/A"]]),
        ("ERROR.TYPE(HSTACK(1/0,NA(),1))", [[2, 7, "#N/A"]]),
        ("ISNA(HSTACK(1/0,NA()))", [[False, True]]),
        ("HSTACK(TYPE({1,2}),TYPE(LAMBDA(1)))", [[64, 128]]),
        ('NUMBERVALUE({""," 3 000 ","9%%","1.2,3","1.2.3"})', [[0, 3000, 0.0009, "#VALUE!", "#VALUE!"]]),
        ('NUMBERVALUE("1,5",".","\'")', [["#VALUE!"]]),
        ("ROUND(NORM.S.DIST(1.333333,{TRUE,FALSE}),9)", [[0.908788726, 0.164010148]]),
        ("ROUND(NORM.S.INV({0.908789,0,1}),7)", [[1.3333347, "#NUM!", "#NUM!"]]),
    ],
)
def test_it_gives_what_microsoft_documents(formula, rows):
    assert plain(evaluate(formula).rows) == rows


def test_a_whole_column_keeps_its_empty_end():
    assert LiveWorkbook(workbook({"A1": 1, "A2": 2, "C1": "=SUM(_xlfn.TAKE(A:A,-2))"})).value("S!C1") == 0
