"""The adapter through which other tests have IronCalc calculate a whole workbook."""

from support.ironcalc_sheets import IronCalcWorkbook
from support.small_workbooks import workbook

NAMES = {"xs": "S!$A$1:$A$3", "spare": "S!$B$1", "one": "S!$B$2"}
NAMES["SCALED"] = "_xlfn.LAMBDA(_xlpm.x,_xlpm.k,_xlpm.x*_xlpm.k*one)"
CELLS = {
    "A1": 1,
    "A2": 2,
    "A3": "text",
    "B2": 1,
    "C1": '=IF(spare="","blank",spare)',
    "C2": "=10*xs",
    "C3": "=COUNT(E1:E3)+SUM(A:A)",
    "D1:D3": '{=IF(ISNUMBER(E1:E3),MOD(E1:E3,4),"none")}',  # before the array that it reads
    "E1:E3": '{=IFERROR(SCALED(xs,3),"")}',
    "F1:G2": "{=CHOOSE({2,1},A1:A2,ROUND(SCALED(A1,1.26),{1;0}))}",
}


def test_it_follows_excels_rules_and_a_change_of_inputs():
    book = IronCalcWorkbook(workbook(CELLS, NAMES))
    assert book.value("S!C1:D3") == [["blank", 3], [20, 2], [5, "none"]]
    assert book.value("S!F1:G2") == [[1.3, 1], [1, 2]]
    book.set("spare", "given")
    book.set("S!A1", None)
    book.set("S!A3", 7)
    assert book.calculate() > 0
    assert book.value("S!C1:D3") == [["given", 0], [20, 2], [12, 1]]
    assert book.value("spare") == "given"
