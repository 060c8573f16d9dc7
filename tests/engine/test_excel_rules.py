"""Excel's rules where LibreOffice is no guide, and what the engine declines to guess."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import satxl
from satxl.engine import CellError, LiveWorkbook
from satxl.engine.operators import OPERATORS, operate
from satxl.engine.values import DIV0, grid

from support.small_workbooks import workbook

DATA = {"A1": 10, "A2": 20, "A3": 30, "B1": "5", "B2": True, "B3": "abc"}
NA, NUM, REF, VALUE = map(CellError, ("#N/A", "#NUM!", "#REF!", "#VALUE!"))


def calculated(formula, place="D2"):
    return LiveWorkbook(workbook(DATA | {place: formula}, {"tens": "S!$A$1:$A$3", "left": "S!XFB1"}))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=tens*2", 40),
        ("=SUM(tens*2)", 40),
        ("=_xlfn.SINGLE(tens)", 20),
        ("=SUM(+tens)", 20),
        ("=A1:B3", VALUE),
        ("=left", 20),
        ("=B2=1", False),
        ("=B2>1E9", True),
        ("=SUM(B1:B2)", 0),
        ('=MIN(1,"")', VALUE),
        ('=IF("abc",1,2)', VALUE),
        ('=COUNTIF(A1:B3,"*")', 2),
        ("=COUNTIF(A1:B3,5)", 1),
        ("=LOG10(0)", NUM),
        ("=SQRT(-1)", NUM),
        ("=0^0", NUM),
        ('="inf"+1', VALUE),
        ('="1e999"+1', VALUE),
        ('=1E21&""', "1E+21"),
        ('="#N/A"', "#N/A"),
        ("=INDEX(tens,4)", REF),
        ("=#REF!A1+1", REF),
        ("=SUM((A1,A3))", 40),
        ("=(0.1+0.2-0.3)*1", 0.1 + 0.2 - 0.3),
        ("=SIN(PI())*1E16", pytest.approx(1.22515, abs=5e-6)),
        ("=BESSELI(1.5,1)", pytest.approx(0.981666, abs=5e-7)),  # Abramowitz and Stegun, table 9.8
    ],
)
def test_a_plain_formula(formula, expected):
    assert calculated(formula).value("S!D2") == expected


@pytest.mark.parametrize(
    ("place", "formula", "expected"),
    [
        ("D1:D2", "{=tens+1}", [[11], [21]]),
        ("D1:D4", "{=tens+1}", [[11], [21], [31], [NA]]),
        ("D1:E2", "{=tens}", [[10, 10], [20, 20]]),
        ("D1:D2", "{=7}", [[7], [7]]),
        ("D1:D3", "{=tens+A1:A2}", [[20], [40], [NA]]),
        ("D1:E2", "{=A1:A2*{1,2}}", [[10, 20], [20, 40]]),
        ("D1:D2", "{=A3:A4}", [[30], [0]]),
        ("D1:D3", '{=IF(tens>10,B1:B3,"")}', [[""], [True], ["abc"]]),
        ("D1:D2", "{=ROW()}", [[1], [2]]),
        ("D1:D3", "{=SQRT(20-tens)}", [[10**0.5], [0], [NUM]]),
    ],
)
def test_an_array_formula_fills_its_range(place, formula, expected):
    assert calculated(formula, place).value(f"S!{place}") == expected


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("=SUMPRODUCT(IF(tens>10,1,0))", "Ctrl+Shift+Enter"),
        ("=SUMPRODUCT(IF(TRUE,tens*2))", "Ctrl+Shift+Enter"),
        ("=SUMPRODUCT(VLOOKUP(tens,tens,1,0))", "Ctrl+Shift+Enter"),
        ('=TEXT(1.5,"# ?/?")', "TEXT format"),
        ('=TEXT(5,"[>3]0.0;0")', "TEXT format"),
        ('="1/2"+0', "regional settings"),
        ('=SUMIF(tens,">1",B1)', "differ in size"),
        ("=IFERROR(RAIN_ATEN(1),0)", "Did you mean RAIN_ATTEN?"),
        ('=_xlfn.WEBSERVICE("x")', "WEBSERVICE is not a function"),
        ("=_xlfn.LAMBDA(1,2)(1)", "names of its parameters"),
        ("=ROUND(1)", "does not take 1"),
        ("=1+", "cannot be read"),
        ("=Missing!A1", "not in this workbook"),
        ("=SUM(_xlfn.SEQUENCE(1E6,1E4))", "5,000,000 cells"),
        ("=SUMPRODUCT(A5:A9999*F1:ZZ1)", "5,000,000 cells"),
        ("=" + "(" * 4000 + "1" + ")" * 4000, "cannot be read"),
        ("=" + "+".join("1" * 8000), "cannot be read"),
    ],
    ids=lambda value: value[:30],
)
def test_what_is_not_known_is_reported(formula, reason):
    (unevaluated,) = calculated(formula).report().unevaluated
    assert reason in unevaluated.reason


def test_a_long_sum_is_calculated():
    assert calculated("=" + "+".join(["A1"] * 200)).value("S!D2") == 2000


def test_our_functions_take_blanks_ranges_and_picks():
    site = (25.8, -80.2, 14.25, 52, 0.01)
    listed = ",".join(map(str, site))
    live = LiveWorkbook(
        workbook(
            DATA
            | {
                f"C{row}": f"=RAIN_ATTEN({listed},{blank},0.1)"
                for row, blank in enumerate(("", '""', "Z9"), 1)
            }
            | {"D1": f'=INDEX(IFERROR(TOTAL_ATTEN_TERMS({listed},1.2),""),1,2)', "D2": "=SUM(FSPL(A1:A3,4))"}
        )
    )
    assert live.value("S!C1:C3") == [[satxl.rain_atten(*site, alt_km=0.1)]] * 3
    assert live.value("S!D1") == satxl.total_atten_terms(*site, 1.2)[1]
    assert live.value("S!D2") == pytest.approx(sum(satxl.fspl([10, 20, 30], 4)))


CELL = st.sampled_from([None, "", "5", "a", True, DIV0, 0.0, 0.3, 0.1 + 0.2, -0.3, 1e308]) | st.floats(-9, 9)


@example([(-0.0, 0.0), (0.0, -0.3)])
@given(st.lists(st.tuples(CELL, CELL), min_size=1, max_size=20))
def test_an_operator_gives_the_same_on_arrays_as_on_single_values(pairs):
    left, right = (grid([list(side)]) for side in zip(*pairs, strict=True))
    for symbol, one in OPERATORS.items():
        assert list(map(repr, operate(symbol, left, right).flat)) == [repr(one(*pair)) for pair in pairs]
