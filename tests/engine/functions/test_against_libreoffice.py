"""Every function that the engine offers, beside LibreOffice's answer to the same workbook."""

import math
import re
from datetime import date
from pathlib import Path

import pytest
from pyopenvba.formula._prefixes import _NEWER

from satxl.engine import CellError, LiveWorkbook
from satxl.engine.evaluation import FORMS
from satxl.engine.functions.declaration import BUILTINS
from satxl.hosts.libreoffice import office

from support.calc import require_office
from support.small_workbooks import workbook

LINES = Path(__file__).with_name("formulas.txt").read_text(encoding="utf-8").splitlines()
FORMULAS = [formula for line in LINES if not line.startswith("#") for formula in line.split(" | ")]
CELLS = {"A1": 10, "A2": 20, "A3": 30, "B1": "a", "B2": "b", "B3": "c", "T!A1": 4}
CELLS |= {"C1": 2, "C3": "abc", "C4": "5", "C5": -3.5, "C6": 7, "D1": True, "D2": "=1/0", "D3": '=""'}
CELLS |= {"D4": date(2024, 2, 29)}
PLACES = {"tens": "$A$1:$A$3", "letters": "$B$1:$B$3", "mixed": "$C$1:$C$6", "x": "$C$1", "blank": "$C$2"}
PLACES |= {"word": "$C$3", "five": "$C$4", "yes": "$D$1", "bad": "$D$2", "empty": "$D$3", "day": "$D$4"}
NAMES = {name: f"S!{address}" for name, address in PLACES.items()} | {"twice": "2*S!$A$1"}
CALL = re.compile(r"([A-Z][A-Z.\d]*)\(")


def as_stored(formula):
    def prefixed(call):
        prefix = "_xlfn._xlws." if call[1] in ("FILTER", "SORT") else "_xlfn." * (call[1] in _NEWER)
        return prefix + call[0]

    formula = CALL.sub(prefixed, formula)
    return "{=" + formula[1:] if formula.startswith("{") else "=" + formula


def agree(ours, theirs):
    if isinstance(ours, float | bool) and isinstance(theirs, float | bool):  # TRUE is 1 in LibreOffice
        return math.isclose(ours, theirs, rel_tol=1e-9)
    return ours == theirs


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    require_office()
    path = tmp_path_factory.mktemp("office") / "formulas.xlsx"
    formulas = {f"F!A{row}": as_stored(formula) for row, formula in enumerate(FORMULAS, 1)}
    path.write_bytes(workbook(CELLS | formulas, NAMES))
    return path.read_bytes(), office.convert([path], "xlsx")[0]


def stored_values(content):
    return [formula.cached for formula in LiveWorkbook(content).book.sheets["f"].formulas.values()]


def disagreements(content, saved):
    live = LiveWorkbook(content)
    ours = [value for (value,) in live.value(f"F!A1:A{len(FORMULAS)}")]
    theirs = [CellError(x.text) if isinstance(x, CellError) else x for x in stored_values(saved)]
    rows = zip(FORMULAS, ours, theirs, strict=True)
    return [row for row in rows if not agree(*row[1:])] + live.report().unevaluated


def test_each_formula_gives_what_libreoffice_gives(files):
    assert disagreements(*files) == []


def test_the_file_that_libreoffice_saved_gives_the_same(files):
    assert disagreements(files[1], files[1]) == []


def test_no_function_is_left_out():
    tested_elsewhere = {"+", "SINGLE", "ANCHORARRAY", "BESSELI"}  # see test_excel_rules, test_lambdas
    tested_elsewhere |= {"()", "LAMBDA", "ISOMITTED", "MAP", "REDUCE", "SCAN", "BYROW", "BYCOL", "MAKEARRAY"}
    tested_elsewhere |= {"HSTACK", "VSTACK", "TOROW", "TOCOL", "WRAPROWS", "WRAPCOLS", "TAKE", "DROP"}
    tested_elsewhere |= {"CHOOSEROWS", "CHOOSECOLS", "SORTBY", "TEXTSPLIT"}  # see test_arrays
    assert {*BUILTINS, *FORMS} - set(CALL.findall(" ".join(FORMULAS))) == tested_elsewhere
