"""Forms on which LibreOffice is no guide, or formualizer is wrong.

Each value is worked out from the definition of a unit or function, or follows a rule that workbooks saved by
Excel show (see benchmarks/saved_by_excel.py).
"""

import math

import pytest

from satxl.catalogue.errors import InputError
from satxl.engine import CellError, LiveWorkbook
from satxl.engine.expression import evaluate
from satxl.files.package import Package

from support.small_workbooks import workbook

NA, NUM, VALUE, DIV0 = map(CellError, ("#N/A", "#NUM!", "#VALUE!", "#DIV/0!"))
# Z1 is blank.
CELLS = {"A1": 4, "A2": 12, "A3": 20, "B1": "C", "B2": "Ku", "B3": "Ka", "C1": 30, "C3": "-", "C4": 60}
CELLS |= {"D1": True, "D2": '=""', "E1": 9, "E2": 1, "E3": 7}
VALUES = {
    # Look-ups
    'XLOOKUP(13,{20,4,12},{"Ka","C","Ku"},,-1)': "Ku",
    'XLOOKUP(13,{20,4,12},{"Ka","C","Ku"},,1)': "Ka",
    'XLOOKUP(3,A1:A3,B1:B3,"none",-1)': "none",
    "XLOOKUP(13,A:A,B:B,,1,2)": "Ka",
    "XMATCH(13,{20,12,4},-1,-2)": 2,
    "XMATCH(12,{4,12,12},0,-1)": 3,
    'XMATCH("k?",B1:B3,2)': 2,
    'XMATCH("k?",B1:B3)': NA,
    'XMATCH("k?",B1:B3,2,2)': VALUE,
    'XMATCH(99,{4,"Ku",12},1)': 2,
    "XMATCH(Z1,C1:C4)": 2,
    'SUM(XLOOKUP("Ku",B1:B3,{1,2;30,40;5,6}))': 70,
    "XLOOKUP(4,A1:A3,B1:B2)": VALUE,
    "MATCH(13,A1:A3,-1)": NA,
    "MATCH(12,{20,12,12,4},-1)": 2,
    "MATCH(Z1,{-3,5})": 1,
    'SWITCH(Z1,"","text",FALSE,"false",0,"zero")': "zero",
    # Arrays
    "FILTER({4,12,20},{1,0,1})": [[4, 20]],
    'FILTER(A1:A3,A1:A3>99,"none")': "none",
    "FILTER(A1:A3,B1:B3)": VALUE,
    "SORT({1,9,4},,-1,TRUE)": [[9, 4, 1]],
    'SORT({"b";TRUE;7;"A"})': [[7], ["A"], ["b"], [True]],
    'UNIQUE({"Ku","KU","C"},TRUE)': [["Ku", "C"]],
    "UNIQUE({4;7;4},,TRUE)": 7,
    "FREQUENCY({1,4,4,8,30},{10,4,10})": [[1], [3], [0], [1]],
    "SEQUENCE(,2,,5)": [[1, 6]],
    "LINEST({1;9;5;7},{0;4;2;3},,FALSE)": [[2, 1]],
    "INDEX(LINEST({1;9;5;8},{0;4;2;3},,TRUE),4,2)": 2,
    "LINEST({6;17;34;57},{1;2;3;4}^{1,2})": [[3, 2, 1]],
    "TREND({3,5,7},,{5})": 11,
    "LINEST(C1:C4)": VALUE,
    "NPV(0.5,C1:C4)": 30 / 1.5 + 60 / 1.5**2,
    "SLOPE(C1:C4,{1;2;3;4})": 10,
    "QUARTILE(Z1,2)": NUM,
    # Very small numbers, such as powers in watts
    "XMATCH(4E-21,{1E-21,4E-21})": 2,
    "RANK(1E-21,{1E-21,4E-21})": 2,
    "DELTA(4E-21,0)": 0,
    "1E-200*1E-110>0": False,
    "LOG10(ERFC(27))": NUM,
    "SUM(0.7,0.1,-0.8)": 0,
    # Units
    'CONVERT(2,"kW","mW")': 2e6,
    'CONVERT(1013,"hPa","atm")': 101_300 / 101_325,
    'CONVERT(1,"Mibyte","kbit")': 8388.608,
    'CONVERT(3,"km2","m^2")': 3e6,
    'CONVERT(36,"km/h","m/s")': 10,
    'CONVERT(68,"F","C")': 20,
    'CONVERT(500,"mK","C")': -272.65,
    'CONVERT(1,"kft","m")': NA,
    'CONVERT(2.5,"ft","sec")': NA,
    # Complex numbers
    'IMDIV("50+25j","30")': "1.66666666666667+0.833333333333333j",
    'IMPRODUCT({"1+i";"2-i"},2)': "6+2i",
    'IMSUB("50-j",Z1)': "50-j",
    'IMSUB("1+i","1+j")': NUM,
    "COMPLEX(2E-30,-1)": "2E-30-i",
    'IMREAL(IMEXP("-30"))': math.exp(-30),
    'IMABS("j5")': NUM,
    "IMARGUMENT(0)": DIV0,
    # Text
    'TEXT(-1234.5,"#,##0_);(#,##0)")': "(1,235)",
    'TEXT(1234.5,"$#,##0.00_)")': "$1,234.50 ",
    'TEXT(12200000,"##0.0E+0")': "12.2E+6",
    'TEXT(0.00047,"0.0E+00 ""W""")': "4.7E-04 W",
    'TEXT(-2,"0.0;[Red]-0.0")': "-2.0",
    'TEXT(2/3,"General")': "0.666666667",
    'TEXT("Ku","0;0;0;@"" band""")': "Ku band",
    "FIXED(-1234.567,-1,TRUE)": "-1230",
    "FIXED(1E22/3,0)": "3,333,333,333,333,330,000,000",
    'SEARCH("É","Lomé")': 4,
    'FIND("","band",3)': 3,
    "CHAR(176)": "°",
    "DEC2BIN(-3,4)": "1111111101",
    'COUNTIF(D1:D2,"<=")': 0,
    'AND("",TRUE)': True,
    "N(A1:A3)": 4,
    # The Analysis ToolPak takes neither TRUE nor a range
    "ERFC(D1)": VALUE,
    "SUM(ISEVEN(A1:A3)*1)": VALUE,
    "SUM(ISEVEN(+A1:A3)*1)": 3,
    'GCD("18",A2)': 6,
    # Dates
    "DATE(1900,3,0)": 60,
    "DATE(9999,12,32)": NUM,
    "TIME(0,-5,0)": NUM,
    "IFERROR(YEAR({45000,-5}),0)": [[2023, 0]],
    # The tails and edges of distributions
    "EXPON.DIST(1,2E-12,TRUE)": 2e-12,
    "WEIBULL(1,4,1E5,TRUE)": 1e-20,
    "POISSON(1,100,TRUE)": 101 * math.exp(-100),
    "BINOM.DIST(0,8,0,FALSE)": 1,
    "T.INV(1E-12,1)": -1e12 / math.pi,
    "CHISQ.INV.RT(1E-15,2)": -2 * math.log(1e-15),
    "GAMMA(-1.5)": 4 * math.sqrt(math.pi) / 3,
}


@pytest.fixture(scope="module")
def results():
    formulas = {f"G{5 * n}:K{5 * n + 3}": f"{{={formula}}}" for n, formula in enumerate(VALUES, 1)}
    live = LiveWorkbook(workbook(CELLS | formulas))
    assert live.report().unevaluated == []
    return dict(zip(VALUES, map(live.value, (f"S!{place}" for place in formulas)), strict=True))


@pytest.mark.parametrize(("formula", "expected"), VALUES.items(), ids=list(VALUES))
def test_a_formula_gives_excels_value(results, formula, expected):
    for ours, row in zip(
        results[formula], expected if type(expected) is list else [[expected]], strict=False
    ):
        for value, wanted in zip(ours, row, strict=False):
            if type(wanted) in (int, float):
                assert type(value) is float
                assert math.isclose(value, wanted, rel_tol=1e-9)
            else:
                assert (type(value), value) == (type(wanted), wanted)


@pytest.mark.parametrize(
    "formula",
    [
        "XMATCH(4,{9,1,4},0,2)",
        'XMATCH("K.",{"Ku"},3)',
        "SORT({1,2;1,0},{1,2})",
        "SORT({1;#N/A})",
        "LINEST({1;2;4},{1,2;2,4;3,6})",
        "SLOPE({1,2,3},{0.1,0.1,0.1})",
        "IRR({-10,25,-15.5})",
        "PMT(1E-9,10,100)",
        "LARGE({1,2,3},1.5)",
        "WEEKDAY(45000,)",
        "EDATE(10,1)",
        "DAY(45000.999999)",
        'DATEVALUE("3/4/2027")',
        'VALUE("40 €")',
        '"5-Jan-2027"+0',
        'TEXT(1.5,"0,0")',
        'TEXT(1.5,"0.0 dB")',
        'TEXT(45000,"TT.MM.JJJJ")',
        'TEXT(0.5,"ss.00")',
        "BESSELY(2,1)",
    ],
)
def test_a_form_that_was_not_held_against_excel_is_not_calculated(formula):
    with pytest.raises(InputError, match=r"does not calculate|regional settings|can calculate"):
        evaluate(f"IFERROR({formula},0)")


@pytest.mark.parametrize("formula", ["=MATCH(8,E:E)", "=ERFC(A1:A3)"])
def test_nor_is_such_a_use_of_a_range(formula):
    (item,) = LiveWorkbook(workbook(CELLS | {"G2": formula})).report().unevaluated
    assert "does not calculate" in item.reason


def test_a_mac_has_its_own_characters():
    package = Package(workbook({"A1": '=CHAR(161)&CODE("µ")'}))
    package.parts["docProps/app.xml"] = b"<P><Application>Microsoft Macintosh Excel</Application></P>"
    assert LiveWorkbook(package.content()).value("S!A1") == "°181"
