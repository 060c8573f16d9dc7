import re
import subprocess
import sys
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

import satxl
from satxl.engine import Cell, CellError, LiveWorkbook, recalculate
from satxl.engine.evaluation import Evaluation

from support.package_lint import package_faults
from support.small_workbooks import reread, with_rows, workbook

LINK = workbook(
    {"In!A1": 38000, "In!A2": 12, "A1": "=FSPL(range_km,f_ghz)", "A2": "=50-A1", "A3": '=A2&" dB"'},
    {"range_km": "In!$A$1", "f_ghz": "In!$A$2", "level": "S!$A$2", "sites": "In!$C$1:$D$3"},
)


def places(cells):
    return list(map(str, cells))


def test_an_input_flows_through_and_is_saved():
    live = LiveWorkbook(LINK)
    assert live.value("level") == 50 - satxl.fspl(38000, 12)
    live.set("F_GHZ", 20)
    assert live.value("level") == 50 - satxl.fspl(38000, 20)
    content = live.content()
    assert reread(content)["S"]["A2"].value == live.value("S!A2")
    assert reread(content)["In"]["A2"].value == 20
    assert reread(content, values=False)["S"]["A1"].value == "=FSPL(range_km,f_ghz)"
    assert package_faults(content, ".xlsx") == []


def test_calculating_again_gives_the_same_bytes():
    once = recalculate(LINK)
    twice = recalculate(once.content)
    assert once.content == recalculate(LINK).content == twice.content
    assert (len(once.report.uncached), twice.report.uncached, twice.report.stale) == (3, [], [])


@pytest.mark.parametrize("text", ["=1+1", "12", "#N/A", "TRUE", " a<b>&c "])
def test_text_stays_text(text):
    live = LiveWorkbook(LINK)
    live.set("In!B7", text)
    cell = reread(live.content(), values=False)["In"]["B7"]
    assert (cell.value, cell.data_type) == (text, "s")


def test_a_range_takes_rows_and_blanks_the_rest():
    live = LiveWorkbook(LINK)
    live.set("sites", [[1, "a"], [2, "b"], [3, "c"]])
    live.set("sites", [[date(2000, 1, 1), True]])
    assert LiveWorkbook(live.content()).value("sites") == [[36526, True], [None, None], [None, None]]


def test_a_value_replaces_a_formula():
    live = LiveWorkbook(LINK)
    live.set("S!A1", 200)
    live.set("f_ghz", 20)
    assert live.value("level") == -150
    assert reread(live.content(), values=False)["S"]["A1"].value == 200


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        ("f_gz", 1, "Did you mean f_ghz"),
        ("A1", 1, "needs its sheet"),
        ("Nowhere!A1", 1, "not in this workbook"),
        ("1+1", 1, "neither a defined name"),
        ("f_ghz", float("nan"), "cannot hold"),
        ("f_ghz", 10**400, "cannot hold"),
        ("f_ghz", "x" * 40_000, "cannot hold"),
        ("sites", 1, "takes a list"),
        ("sites", [[1, 2, 3]], "3 by 2"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_place_or_value_is_refused(place, value, message):
    with pytest.raises(satxl.InputError, match=message):
        LiveWorkbook(LINK).set(place, value)


def test_part_of_an_array_formula_cannot_be_set():
    with pytest.raises(satxl.InputError, match="part of the array formula in S!A1"):
        LiveWorkbook(workbook({"A1:A2": "{=1}"})).set("S!A2", 1)


def test_an_error_is_reported_at_its_cause_and_clears():
    live = LiveWorkbook(LINK)
    live.set("f_ghz", 12000)
    (cause,) = live.report().errors
    assert (cause.cell, cause.error) == (Cell("S", 1, 1), CellError("#NUM!"))
    assert "12000 looks like MHz" in cause.reason
    assert places(cause.echoes) == ["S!A2", "S!A3"]
    live.set("f_ghz", 12)
    assert live.report().ok


def test_each_echo_goes_to_its_own_cause():
    cells = {
        "A1": "=1/0",
        "A2": "=1/0",
        "A3": "#N/A",
        "A4": "=NA()",
        "B1": "=FSPL(A2,1)",
        "B2": "=MEDIAN(A3)",
    }
    report = recalculate(workbook(cells | {"B3": "=IFERROR(A1,SQRT(-1))"})).report
    found = {cause.cell.address: (places(cause.echoes), cause.deliberate) for cause in report.errors}
    assert found == {
        "A1": ([], False),
        "A2": (["S!B1"], False),
        "A3": (["S!B2"], False),
        "B3": ([], False),
        "A4": ([], True),
    }


def test_one_bad_element_spoils_only_its_own_cell():
    cells = {"A1": 4, "A2": -1, "A3": 8, "A4": -2, "B1:B4": "{=FSPL(1000,A1:A4)}", "C1": "=SUM(B1:B4)"}
    live = LiveWorkbook(workbook(cells))
    (cause,) = live.report().errors
    assert (str(cause.cell), places(cause.alike), places(cause.echoes)) == ("S!B2", ["S!B4"], ["S!C1"])
    assert live.value("S!B3") == satxl.fspl(1000, 8)


def test_a_caution_is_given_for_each_cell_even_if_the_call_is_remembered():
    call = "=RAIN_ATTEN(25.8,-80.2,A1,52,0.01)"
    live = LiveWorkbook(workbook({"A1": 70, "B1": call, "B2": call, "B3": f"=IF(TRUE,0,{call[1:]})"}))
    assert places(caution.cell for caution in live.report().cautions) == ["S!B1", "S!B2"]
    live.set("S!A1", 12)
    assert live.report().cautions == []


def test_true_is_not_remembered_as_one():
    live = LiveWorkbook(workbook({"A1": 1, "B1": "=FSPL(1000,A1)"}))
    live.calculate()
    live.set("S!A1", True)
    assert live.value("S!B1") == CellError("#VALUE!")


def test_a_long_chain_needs_no_deep_stack():
    cells = {f"A{row}": f"=A{row + 1}+1" for row in range(1, 3001)}
    assert LiveWorkbook(workbook(cells)).value("S!A1") == 3000


def test_an_array_longer_than_formualizer_spills():
    live = LiveWorkbook(workbook({"A1:A20000": "{=FSPL(ROW(),12)}"}))
    assert LiveWorkbook(live.content()).report().stale == []
    assert live.value("S!A20000") == pytest.approx(satxl.fspl(20000, 12))


def test_a_loop_counts_only_while_it_is_walked():
    live = LiveWorkbook(workbook({"A1": 1, "B1": "=IF(A1,5,B2)", "B2": "=B1+1"}))
    assert (live.value("S!B2"), live.report().ok) == (6, True)
    live.set("S!A1", 0)
    assert places(item.cell for item in live.report().unevaluated) == ["S!B1", "S!B2"]
    live.set("S!A1", 1)
    assert (live.value("S!B2"), live.report().ok) == (6, True)


PLACE = st.builds("{}{}".format, st.sampled_from("AB"), st.integers(1, 4))
SHAPES = ["{}+{}", "IF({}>1,{},C1)", "SUM(A1:{})+{}", "IFERROR(1/{},{})", "INDEX(A:A,{})&{}", "FSPL({},{})"]
FORMULA = st.builds(str.format, st.sampled_from([*SHAPES, "OFFSET(A1,{},0)-{}"]), PLACE, PLACE)
SETTING = st.tuples(st.integers(1, 6), st.sampled_from([None, 0, 1, 2, 5, "a"]))


@given(st.lists(FORMULA, min_size=4, max_size=4), st.lists(SETTING, max_size=8))
def test_calculating_after_each_change_equals_calculating_afresh(formulas, settings):
    content = workbook(
        {f"B{row}": f"={formula}" for row, formula in enumerate(formulas, 1)} | {"C1:C2": "{=A1:A2*2}"}
    )
    live = LiveWorkbook(content)
    for count, (row, value) in enumerate(settings, 1):
        live.calculate()
        live.set(f"S!A{row}", value)
        fresh = LiveWorkbook(content)
        for earlier_row, earlier_value in settings[:count]:
            fresh.set(f"S!A{earlier_row}", earlier_value)
        assert live.value("S!A1:C6") == fresh.value("S!A1:C6")
        assert live.report().errors == fresh.report().errors


@given(
    st.lists(FORMULA, min_size=4, max_size=4),
    st.lists(st.tuples(SETTING, st.sampled_from(["A1", "B1", "B2", "B3", "B4", "C2", "B2:C3"])), max_size=12),
)
def test_reading_some_cells_between_changes_equals_calculating_afresh(formulas, steps):
    """Each formula reads only those above it, since a loop may be entered at either end."""
    cells = {"C1:C2": "{=A1:A2*2}"}
    for row, formula in enumerate(formulas, 1):
        cells[f"B{row}"] = "=" + re.sub(f"B([{row}-4])", r"A\1", formula)
    content = workbook(cells)
    live = LiveWorkbook(content)
    for count, ((row, value), place) in enumerate(steps, 1):
        live.set(f"S!A{row}", value)
        fresh = LiveWorkbook(content)
        for (earlier_row, earlier_value), _ in steps[:count]:
            fresh.set(f"S!A{earlier_row}", earlier_value)
        assert live.value(f"S!{place}") == fresh.value(f"S!{place}")
        if count == len(steps):
            assert live.report() == fresh.report()
            assert live.content() == fresh.content()


@pytest.fixture
def worked_out(monkeypatch):
    """The address of each formula that is evaluated."""
    addresses, result = [], Evaluation.result

    def recorded(self, text):
        addresses.append(self.formula.area.address)
        return result(self, text)

    monkeypatch.setattr(Evaluation, "result", recorded)
    return addresses


def test_a_change_stops_at_a_formula_that_comes_out_as_it_was(worked_out):
    cells = {
        "A1": 1,
        "B1:B2": "{=MIN(A1,1)}",
        "C1": "=RAIN_ATTEN(25.8,-80.2,70*B2,52,0.01)",
        "D1": "=1/(B1-1)",
    }
    live = LiveWorkbook(workbook(cells | {"E1": "=D1+A1"}))
    before = live.report()
    worked_out.clear()
    live.set("S!A1", 2)
    assert live.report() == before
    assert (len(before.cautions), places(before.errors[0].echoes)) == (1, ["S!E1"])
    assert worked_out == ["B1:B2", "E1"]


@pytest.mark.parametrize("between", [{"B1": "=A1"}, {"B1:B2": "{=A1}"}])
def test_a_change_from_one_to_true_flows_on(between):
    live = LiveWorkbook(workbook({"A1": 1, "C1": "=ISNUMBER(B1)"} | between))
    assert live.value("S!C1") is True
    live.set("S!A1", True)
    assert live.value("S!C1") is False


def test_a_value_works_out_only_what_it_needs(worked_out):
    live = LiveWorkbook(workbook({"A1": 1, "B1": "=A1+1", "B2": "=B1*2", "C1": "=B1*3"}))
    live.calculate()
    worked_out.clear()
    live.set("S!A1", 2)
    assert (live.value("S!A1"), live.value("S!B2"), worked_out) == (2, 6, ["B1", "B2"])
    live.set("S!A1", 5)
    live.set("S!A1", 2)
    assert reread(live.content())["S"]["C1"].value == 9


def test_a_cell_that_a_spill_grows_into_has_its_value():
    rows = (
        '<row r="1"><c r="A1"><v>1</v></c><c r="B1" cm="1"><f t="array" ref="B1">SEQUENCE(A1)</f></c></row>'
    )
    live = LiveWorkbook(with_rows(rows))
    assert live.value("S!B3") is None
    live.set("S!A1", 3)
    assert live.value("S!B3") == 3


def test_calculating_imports_no_slow_library(tmp_path):
    (tmp_path / "link.xlsx").write_bytes(LINK)
    code = (
        "import sys, pathlib; from satxl.engine import recalculate;"
        "recalculate(pathlib.Path('link.xlsx').read_bytes());"
        "print({'openpyxl', 'pandas', 'scipy', 'pyopenvba'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).strip() == "set()"
