"""Excel's functions on arguments of every size, beside numpy, SciPy and Python's own."""

import math
from datetime import date, timedelta

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from satxl.engine.expression import evaluate

SCALE = st.sampled_from([1e-21, 1.0, 1e9])
WHOLE = st.lists(st.integers(-9, 9), min_size=1, max_size=8)
DAY = st.integers(40_000, 50_000)


def value(formula):
    return evaluate(formula).rows[0][0]


def array(numbers, scale=1):
    return "{" + ";".join(repr(x * scale) for x in numbers) + "}"


@given(WHOLE, st.integers(-9, 9), st.sampled_from([-1, 0, 1]), SCALE)
def test_xlookup_finds_the_nearest_in_any_order_and_by_halving(numbers, wanted, side, scale):
    allowed = [x for x in numbers if x == wanted or (x - wanted) * side > 0]
    nearest = min(allowed, key=lambda x: abs(x - wanted), default="none")
    for listed, search in ((numbers, 1), (numbers, -1), (sorted(numbers), 2), (sorted(numbers)[::-1], -2)):
        ranges = f"{array(listed, scale)},{array(listed)}"
        assert value(f'XLOOKUP({wanted * scale},{ranges},"none",{side},{search})') == nearest


@given(WHOLE, st.integers(-9, 9))
def test_match_counts_the_cells_up_to_a_value(numbers, wanted):
    assert value(f"IFNA(MATCH({wanted},{array(sorted(numbers))}),0)") == sum(x <= wanted for x in numbers)
    falling = sorted(set(numbers), reverse=True)
    assert value(f"IFNA(MATCH({wanted},{array(falling)},-1),0)") == sum(x >= wanted for x in falling)


@given(WHOLE, WHOLE, SCALE)
def test_frequency_is_a_histogram(numbers, limits, scale):
    limits = sorted(set(limits))
    counts = np.bincount(np.digitize(numbers, limits, right=True), minlength=len(limits) + 1)
    assert (
        evaluate(f"FREQUENCY({array(numbers, scale)},{array(limits, scale)})").rows
        == counts[:, None].tolist()
    )


@given(st.lists(st.integers(-99, 99), min_size=6, max_size=6), SCALE)
def test_linest_fits_a_polynomial(ys, scale):
    xs = [10, 11, 12, 13, 14, 16]
    (fit,) = evaluate(f"LINEST({array(ys, scale)},{array(xs)}^{{1,2}},,)").rows
    assert np.allclose(np.divide(fit, scale), np.polyfit(xs, ys, 2), rtol=1e-9, atol=1e-9)


@given(st.floats(0.01, 25))
def test_the_tails_that_error_rates_need(x):
    assert math.isclose(value(f"ERFC({x})"), special.erfc(x), rel_tol=1e-9)
    assert math.isclose(value(f"NORM.S.DIST(-{x},TRUE)"), special.ndtr(-x), rel_tol=1e-9)
    assert math.isclose(value(f"NORM.S.INV({special.ndtr(-x)})"), -x, rel_tol=1e-9)
    assert math.isclose(value(f"BESSELJ({x},1)"), special.j1(x), rel_tol=1e-9)


@given(DAY, st.integers(1, 40), DAY)
def test_working_days_and_weeks(serial, days, other):
    start, holiday = (date(1899, 12, 30) + timedelta(x) for x in (serial, serial + other % 9))
    count = np.busday_count(start, start + timedelta(days + 1), holidays=[holiday])
    assert value(f"NETWORKDAYS({serial},{serial + days},{serial + other % 9})") == count
    end = np.busday_offset(start, days, "backward", holidays=[holiday]).item()
    assert value(f"WORKDAY({serial},{days},{serial + other % 9})") == serial + (end - start).days
    assert value(f"DATE({start.year},{start.month},{start.day})") == serial
    assert value(f"WEEKNUM({serial},21)") == start.isocalendar().week
    assert value(f"WEEKNUM({serial})") == int(f"{start:%U}") + (date(start.year, 1, 1).weekday() != 6)


@given(st.integers(-(10**9), 10**9).filter(lambda x: x % 10 != 5 and abs(x) > 5))
def test_text_formats_as_python_does_but_for_ties(thousandths):
    x = thousandths / 1000
    assert value(f'TEXT({x},"#,##0.00")') == value(f"FIXED({x})") == f"{x:,.2f}"
    assert value(f'TEXT({x},"+0.0%;-0.0%")') == f"{x:+.1%}"
