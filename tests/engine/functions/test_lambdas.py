"""LAMBDA and its companions. LibreOffice has none of them, so the other engine is IronCalc."""

import re

import ironcalc
import pytest

from satxl.engine import LiveWorkbook
from satxl.files import limits
from satxl.workbook.freeze.frozen_copy import freeze

from support.small_workbooks import reread, workbook

CELLS = {"A1": 1, "A2": 2, "A3": 3, "B1": 10, "B2": 20, "B3": 30, "C1": "text"}
NAMES = {
    "twice": "LAMBDA(x,2*x)",
    "scaled": "LAMBDA(x,[k],x*IF(ISOMITTED(k),10,k))",
    "factorial": "LAMBDA(n,IF(n<2,1,n*factorial(n-1)))",
    "plus_b": "LAMBDA(x,x+S!$B$1)",
    "total": "LAMBDA(y,SUM(y))",
    "root": "LAMBDA(x,REDUCE(1,SEQUENCE(40),LAMBDA(y,k,(y+x/y)/2)))",
}
FORMULAS = """
    LAMBDA(x,y,x-y)(5,3)  twice(A2)  twice(twice(B3))  twice(C1)  twice(1/0)  twice(1,2)  twice()
    scaled(2)  scaled(2,)  scaled(2,0)  scaled(2,A3)  factorial(12)  plus_b(1)  total(A1:B3)  root(2)
    SUM(twice(A1:B3))  LET(f,LAMBDA(x,x*x),f(3)+f(4))  LET(k,5,f,LAMBDA(x,x+k),LET(k,100,f(1)))
    LAMBDA(x,LAMBDA(x,x+1)(x*2)+x)(3)  IFERROR(twice(NA()),7)
    SUM(MAP(A1:B3,twice))  INDEX(MAP(A1:A3,B1:B3,LAMBDA(x,y,MAX(x*12,y))),2,1)
    SUM(MAP(A1:A3,LAMBDA(x,IFERROR(1/(x-2),50))))  REDUCE(0,A1:B3,LAMBDA(y,x,y*2+x))
    REDUCE("",A1:A3,LAMBDA(y,x,y&x))  INDEX(SCAN(1,A1:B3,LAMBDA(y,x,y*x)),2,2)
    INDEX(BYROW(A1:B3,total),3,1)  INDEX(BYCOL(A1:B3,LAMBDA(y,MAX(y))),1,2)
    INDEX(MAKEARRAY(3,4,LAMBDA(x,y,10*x+y)),2,4)  SUM(MAKEARRAY(0,1,LAMBDA(x,y,1)))
""".split()  # noqa: SIM905


def stored(formula):
    """As Excel saves it."""
    formula = re.sub(
        r"\b(LAMBDA|LET|ISOMITTED|MAP|REDUCE|SCAN|BYROW|BYCOL|MAKEARRAY|SEQUENCE)\(", r"_xlfn.\1(", formula
    )
    return re.sub(r"\[_xlpm\.(\w)\]", r"_xlop.\1", re.sub(r"\b([fknxy])\b", r"_xlpm.\1", formula))


def with_formulas(formulas, **names):
    cells = {f"E{row}": f"{{={stored(formula)}}}" for row, formula in enumerate(formulas, 1)}
    return workbook(CELLS | cells, {name: stored(text) for name, text in (NAMES | names).items()})


@pytest.fixture(scope="module")
def engines(tmp_path_factory):
    (path := tmp_path_factory.mktemp("lambdas") / "book.xlsx").write_bytes(with_formulas(FORMULAS))
    other = ironcalc.load_from_xlsx(str(path), "en", "UTC", "en")
    other.evaluate()
    return LiveWorkbook(path.read_bytes()), other


@pytest.mark.parametrize(("row", "formula"), list(enumerate(FORMULAS, 1)), ids=FORMULAS)
def test_it_gives_what_ironcalc_gives(engines, row, formula):
    ours, theirs = engines[0].value(f"S!E{row}"), engines[1].get_cell_value(0, row, 5)
    assert ours == pytest.approx(theirs, rel=1e-14) if isinstance(ours, float) else str(ours) == theirs


@pytest.mark.parametrize(
    ("formula", "error"),
    [("twice", "#CALC!"), ("SUM(MAP(A1:A3,LAMBDA(x,SEQUENCE(2))))", "#CALC!"), ("MAP(A1:A3,1)", "#VALUE!")],
)
def test_a_misuse_gives_the_error_that_microsoft_documents(formula, error):
    assert str(LiveWorkbook(with_formulas([formula])).value("S!E1")) == error


def test_a_defined_name_does_not_see_its_callers_variables():
    content = with_formulas(["LAMBDA(x,outer)(1)"], outer="IFERROR(x,99)")
    assert LiveWorkbook(content).value("S!E1") == 99


def test_a_cell_follows_what_a_definition_reads():
    book = LiveWorkbook(with_formulas(["plus_b(A1)"]))
    assert book.value("S!E1") == 11
    book.set("S!B1", 100)
    assert book.value("S!E1") == 101


def test_a_range_call_of_ours_is_made_anew_for_each_element():
    book = LiveWorkbook(with_formulas(["SUM(MAP({1,10},LAMBDA(x,SUM(TO_DB(x*{1;10;100})))))"]))
    assert book.value("S!E1") == pytest.approx(30 + 60)


@pytest.mark.parametrize(
    ("definition", "reason"),
    [
        ("LAMBDA(n,again(n+1))", "nested too deeply"),
        ("LAMBDA(n,IF(n>30,1,again(n+1)+again(n+1)))", "over 500 times"),
    ],
)
def test_one_that_would_not_end_is_given_up(definition, reason, monkeypatch):
    monkeypatch.setattr(limits, "LAMBDA_CALLS", 500)
    (skipped,) = LiveWorkbook(with_formulas(["IFERROR(again(1),0)"], again=definition)).report().unevaluated
    assert reason in skipped.reason


def test_freezing_leaves_a_definition_whole_and_says_that_it_still_calls_us():
    frozen = freeze(
        with_formulas(["loss(4)", "SUM(MAP(A1:A3,LAMBDA(x,TO_DB(10^x))))"], loss="LAMBDA(x,FSPL(1000,x))")
    )
    book = reread(frozen.content, values=False)
    assert book.defined_names["loss"].attr_text == stored("LAMBDA(x,FSPL(1000,x))")
    assert "The name loss still calls" in frozen.leftovers[0]
    assert book["S"]["E2"].value == pytest.approx(60)
