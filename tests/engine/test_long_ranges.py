"""Running totals, which take their numbers by another way than short ranges do."""

import numpy as np

from satxl.engine import CellError, LiveWorkbook

from support.small_workbooks import workbook

ROWS = 130
DATA = np.random.default_rng(4).uniform(-5, 5, ROWS).round(3)


def running(formula, cells):
    totals = {f"D{row}": formula.format(row) for row in range(1, ROWS + 1)}
    return LiveWorkbook(workbook({f"A{row}": x for row, x in enumerate(DATA, 1)} | totals | cells))


def column(live):
    return [value for (value,) in live.value(f"S!D1:D{ROWS}")]


def test_a_running_sum_skips_text_waits_for_formulas_and_follows_a_change():
    live, data = running("=SUM(A$1:A{})", {"A3": "7", "A9": True, "A120": "=A125*2"}), DATA.copy()
    for typed in (DATA[124], 100.0):
        live.set("S!A125", typed)
        data[[2, 8, 119, 124]] = 0, 0, 2 * typed, typed
        assert np.allclose(column(live), np.cumsum(data), rtol=1e-12, atol=0)


def test_a_range_that_shrinks_and_has_two_columns():
    expected = np.maximum.accumulate(DATA[::-1])[::-1]
    assert column(running(f"=MAX(A{{}}:B${ROWS})", {"B2": 9})) == [9, 9, *expected[2:]]


def test_the_first_error_passes_on_but_is_only_counted_by_counta():
    cells = {"B110": "=1/0", "A115": "=NA()", "A4": "x", "A5": None}
    assert column(running("=AVERAGE(A$1:B{})", cells))[109:] == [CellError("#DIV/0!")] * 21
    assert column(running("=COUNT(A$1:B{0})&COUNTA(A$1:B{0})", cells))[-1] == "127130"


def test_a_long_range_does_not_hide_a_loop_or_a_missing_value():
    (item,) = running("=SUM(A$1:A{})", {"A120": "=MINE()"}).report().unevaluated
    assert len(item.dependants) == 11
    assert "circular" in running("=SUM(A$1:A{})", {"A120": "=D125"}).report().unevaluated[0].reason
