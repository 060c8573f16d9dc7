import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr

import satxl

from support.cautions import NO_CAUTIONS, quietly

pytestmark = NO_CAUTIONS

ONE_SIGMA_RISK_PCT = 100 * ndtr(-1)


def test_worst_month_is_the_published_power_law_and_at_most_twelve_times_the_year():
    month_pct = np.array([0.001, 0.1, 1, 7])
    assert satxl.annual_pct(month_pct) == pytest.approx(0.30 * month_pct**1.15, rel=5e-3)
    assert satxl.worst_month_pct(1e-6) == pytest.approx(12e-6)
    assert satxl.worst_month_pct([3, 30]) == pytest.approx(2.85 * 3**-0.13 * np.array([3, 30]))


@given(st.floats(1.8, 12), st.floats(0.01, 0.5))
def test_worst_month_rises_with_the_year_and_annual_pct_undoes_it(q1, beta):
    p_pct = np.geomspace(1e-6, 50, 120)
    month_pct = satxl.worst_month_pct(p_pct, q1, beta)
    assert np.all(np.diff(month_pct) >= 0)
    assert np.all((month_pct >= p_pct) & (month_pct <= 100))
    allowed = month_pct <= 90
    assert satxl.annual_pct(month_pct[allowed], q1, beta) == pytest.approx(p_pct[allowed])


def test_a_worst_month_availability_is_refused_with_a_hint():
    with pytest.raises(satxl.InputError, match=r"pass 0.1"):
        satxl.annual_pct(99.9)


def _variance(p_pct, climatic_ratio=0):
    return ((satxl.yearly_pct_at_risk(p_pct, ONE_SIGMA_RISK_PCT, climatic_ratio) - p_pct) / 100) ** 2


def test_the_variance_of_estimation_is_itu_rpys():
    expected = [2.3124e-9, 6.9223e-8, 3.3187e-6, 1.2155e-5]
    assert _variance(np.array([0.01, 0.1, 1, 2])) == pytest.approx(expected, rel=5e-5)
    assert _variance(1, 0.2) - _variance(1) == pytest.approx(0.002**2)


@quietly()
@pytest.mark.parametrize("p_pct", [1e-6, 0.01, 2, 50])
def test_the_variance_is_that_of_the_sum_over_every_minute(p_pct):
    p, minutes = p_pct / 100, 525_960
    lags = np.exp(-0.0265 * (60.0 * np.arange(1, minutes)) ** (0.286 - 0.0396 * np.log(p)))
    assert _variance(p_pct) == pytest.approx(p * (1 - p) * (1 + 2 * lags.sum()) / minutes, rel=1e-7, abs=0)


@given(st.floats(0.01, 2), st.floats(0.01, 80), st.floats(0, 0.5))
def test_yearly_risk_undoes_the_percentage_at_that_risk(p_pct, risk_pct, ratio):
    year_pct = satxl.yearly_pct_at_risk(p_pct, risk_pct, ratio)
    assert satxl.yearly_risk(p_pct, year_pct, ratio) == pytest.approx(risk_pct)


def test_fade_duration_is_itus_example():
    expected = (810.190987, 291467.216, 18.3841589, 92.3603873)
    assert satxl.fade_duration(12.51, 30, 20.33, 1, 30) == pytest.approx(expected)


@given(st.floats(0.5, 40), st.floats(10, 50), st.floats(5, 60))
def test_longer_fades_are_fewer(atten_db, f_ghz, el_deg):
    for column in satxl.fade_duration(atten_db, f_ghz, el_deg, 0.5, np.geomspace(1, 1e5, 60)):
        assert np.all(np.diff(column) <= 0)
        assert column[-1] >= 0


def test_fade_slope_is_itus_example_and_the_other_constant_is_marked():
    with pytest.warns(satxl.ValidityWarning, match="interval_s"):
        slope = satxl.fade_slope(10, 0.1010101, 0.02, 1)
    assert (slope.sigma_dbs, slope.exceeded_pct) == pytest.approx((0.0888459, 7.17799))
    with pytest.warns(satxl.ValidityWarning, match="unconfirmed"):
        other = satxl.fade_slope(10, 0.1, 0.02, 2, model="2pi2")
    assert other.sigma_dbs == pytest.approx(satxl.fade_slope(10, 0.1, 0.02, 2).sigma_dbs / np.sqrt(2))


def test_the_slopes_density_has_unit_area_and_the_stated_deviation():
    slopes = np.sinh(np.linspace(-12, 12, 8001)) / 100
    found = satxl.fade_slope(10, slopes, 0.02, 2)
    assert np.trapezoid(found.density, slopes) == pytest.approx(1, rel=1e-5)
    assert np.trapezoid(slopes**2 * found.density, slopes) == pytest.approx(found.sigma_dbs[0] ** 2, rel=1e-3)
