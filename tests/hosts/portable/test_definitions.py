"""The definitions against Excel's limits, its rules for names, and the form in which it stores them."""

import math
import re
from collections import Counter

import pytest
from openpyxl.formula.tokenizer import Token, Tokenizer

from satxl.catalogue.library import functions
from satxl.engine import LiveWorkbook
from satxl.files.package import Package
from satxl.hosts.portable.compiler.graph import variable
from satxl.hosts.portable.compiler.printing import define
from satxl.hosts.portable.compiler.symbols import Symbol
from satxl.hosts.portable.function_library import OWN_CLIMATE

from support.ironcalc_sheets import IronCalcWorkbook
from support.name_lint import EXCEL_FUNCTIONS, is_cell_reference, starts_like_a_reference
from support.package_lint import package_faults
from support.portable import LIBRARY, library_workbook, portable, portable_example
from support.small_workbooks import reread, workbook

# As in workbooks that Excel saved. None of those has TOROW or NUMBERVALUE, which follow pyopenvba's list.
_NEWER = """
HSTACK VSTACK TOROW WRAPROWS TAKE DROP CHOOSEROWS CHOOSECOLS SORTBY UNIQUE SEQUENCE XMATCH TEXTSPLIT IFNA
BINOM.DIST NORM.S.DIST NORM.S.INV LET LAMBDA MAP REDUCE SCAN BYROW BYCOL ISOMITTED NUMBERVALUE
"""
PREFIXES = dict.fromkeys(("SORT", "FILTER"), "_xlfn._xlws.") | dict.fromkeys(_NEWER.split(), "_xlfn.")
_PLAIN = """
ABS ACOS ACOSH AND ASIN ASINH ATAN ATAN2 CHOOSE COLUMNS COS COSH DEGREES ERFC ERROR.TYPE EXACT EXP FIND
FIXED IF IFERROR INDEX INT ISERROR ISNA ISNUMBER ISTEXT LEN LN LOG10 LOOKUP LOWER MATCH MAX MID MIN MMULT
NOT OR RADIANS ROWS SIGN SIN SINH SQRT SUBSTITUTE SUM TAN TANH TRANSPOSE TRIM TRUNC TYPE UPPER
"""
PLAIN = _PLAIN.split()
_REFUSED = """
RESULT RETURN VALUE ARGUMENT EVALUATE CALL EXEC EXECUTE ERROR YIELD BREAK ELSE GROUP
"""
REFUSED = _REFUSED.split()


def definitions(content):
    package = Package(content)
    return package.xml(package.workbook_part).findall("{*}definedNames/{*}definedName")


def calls(formula):
    """Each call as its written name and the first token of each argument, with how deep it stands."""
    stack, is_first = [], False
    for token in Tokenizer(f"={formula}").items:
        if is_first:
            stack[-1][1].append(token.value)
        is_first = token.subtype in (Token.OPEN, Token.ARG)
        if token.subtype == Token.OPEN:
            stack.append((token.value[:-1] if token.type == Token.FUNC else "", []))
        elif token.subtype == Token.CLOSE:
            depth, (name, arguments) = sum(bool(each) for each, _ in stack), stack.pop()
            if name:
                yield name, arguments, depth


def faults(item, known):
    name, formula, declared = item.get("name"), item.text, Counter()
    if set(item.attrib) - {"name", "comment"} or len(item.get("comment", "")) > 255:
        yield "its attributes"
    if not re.fullmatch(r"[A-Z][\w.]{2,254}", name) or name in (*REFUSED, *EXCEL_FUNCTIONS):
        yield "its name"
    if len(formula) > 8192 or not formula.startswith("_xlfn.LAMBDA("):
        yield "its length or start"
    if any(len(text) > 255 for text in re.findall(r'"([^"]*)"', formula)):
        yield "a long text"
    for called, arguments, depth in calls(formula):
        bare = called.removeprefix("_xlfn.").removeprefix("_xlws.")
        if called != PREFIXES.get(bare, "") + bare or bare not in (*PREFIXES, *PLAIN, *known):
            yield f"the function {called}"
        if depth > 64 or len(arguments) > {"LET": 2 * 126 + 1, "LAMBDA": 254}.get(bare, 254):
            yield f"the size of {called}"
        own = {"LET": arguments[:-1:2], "LAMBDA": arguments[:-1]}.get(bare, [])
        declared.update(each.replace("_xlop.", "_xlpm.").lower() for each in own)
    for each, count in declared.items():
        bare = each.removeprefix("_xlpm.")
        is_sound = re.fullmatch(r"_xlpm\.[a-z_]\w*", each) and count == 1 and bare.upper() not in known
        if not is_sound or is_cell_reference(bare) or starts_like_a_reference(bare):
            yield f"the variable {each}"
    yield from (f"{each} is free" for each in set(re.findall(r"_xlpm\.\w+", formula.lower())) - set(declared))
    yield from (f"{each} is missing" for each in set(re.findall(r"SATXL\.[\w.]+", formula)) - known)


@pytest.mark.parametrize(
    "made", [pytest.param(library_workbook, marks=pytest.mark.full), lambda: portable_example("dth")]
)
def test_every_definition_is_one_that_excel_takes(made):
    items = definitions(made())
    known = {item.get("name") for item in items}
    lambdas = [item for item in items if "LAMBDA(" in item.text]
    assert len(lambdas) > 300
    assert {item.get("name"): found for item in lambdas if (found := set(faults(item, known)))} == {}
    # Cells and definitions call the newer functions on purpose.
    others = [
        fault
        for fault in package_faults(made(), ".xlsx")
        if not re.search("2016|neither Excel|workbook.xml", fault)
    ]
    assert others == []


def test_a_function_keeps_its_arguments_its_help_and_the_names_of_its_model():
    names = {item.get("name"): item for item in definitions(portable_example("dth"))}
    declared = next(own for name, own, depth in calls(names["RAIN_ATTEN"].text) if depth == 1)[:-1]
    assert declared == [
        f"_xl{'pm' if each.required else 'op'}.{'_' * (each.name in ('r001_mmh', 'k'))}{each.name}"
        for each in functions()["RAIN_ATTEN"].parameters
    ]
    assert names["RAIN_ATTEN"].get("comment").startswith(functions()["RAIN_ATTEN"].summary)
    assert "Unconfirmed: DAH" in names["RAIN_ATTEN"].get("comment")
    assert {"_xlpm.slant_km", "_xlpm.gamma", "_xlpm.reduction"} <= set(
        re.findall(r"[\w.]+", names["SATXL.p618.a001_db"].text)
    )


def test_a_long_definition_is_split_and_gives_the_same():
    with LIBRARY.compiling():
        total = start = Symbol(variable("start"))
        for number in range(1, 601):
            total = total * 0.5 + start / number
            total.node.name = f"after_step_{number}"
        name = define("SATXL.long", [start.node], total.node, "")
    names = {each.name: each.formula for each in LIBRARY.definitions([name])}
    content = workbook({"A1": f"={name}(3)"}, names)
    assert len(names) > 4
    assert [fault for item in definitions(content) for fault in faults(item, set(names))] == []
    assert IronCalcWorkbook(content).value("S!A1") == pytest.approx(
        sum(3 / n * 0.5 ** (600 - n) for n in range(1, 601))
    )


@pytest.mark.full
def test_the_library_has_a_working_example_of_each_function():
    index, book = reread(library_workbook())["Index"], LiveWorkbook(library_workbook())
    listed = {
        row[0].partition("(")[0]: row[4] for row in index.iter_rows(min_row=5, values_only=True) if row[2]
    }
    portable_names = {name for name, function in functions().items() if LIBRARY.has(function)}
    assert portable_names - {"SURFACE_WEATHER"} <= set(listed) <= portable_names
    assert listed["TO_DB"] == pytest.approx(10 * math.log10(*functions()["TO_DB"].example))
    assert book.report().ok
    assert 48.85 in book.value("SATXL.climate.lat_deg")[0]


def test_the_climate_may_be_given_as_arguments():
    """ITU's validation example for London, and then the same calls at a site that is not listed."""
    calls = {
        "RAIN_ATTEN": "51.5,A1,14.25,31.07699124,0.01,0,0.031382984,26.48052,2.45273333",
        "RAIN_OUTAGE": "51.5,A1,14.25,31,5,0,0.03,26,2.45",
        "RAIN_ATTEN_PROBABILITY": "51.5,A1,31,0.03,2.45,5",
        "CLOUD_ATTEN_LOGNORMAL": "51.5,A1,14.25,31,1,,-0.7,0.8,40",
    }
    assert set(calls) == {name for name, words in OWN_CLIMATE.items() if words.startswith("give")}
    cells = {f"B{row}": f"={name}({given})" for row, (name, given) in enumerate(calls.items(), 1)}
    book = IronCalcWorkbook(
        portable(workbook({"A1": -0.14, **cells, "B5": "=RAIN_ATTEN(51.5,A1,14,31,0.01)"})).content
    )
    before = book.value("S!B1:B4")
    assert before[0] == [pytest.approx(6.798072267, abs=1e-6)]
    book.set("S!A1", 20.0)
    assert book.value("S!B1:B5") == [*before, ["#N/A"]]
