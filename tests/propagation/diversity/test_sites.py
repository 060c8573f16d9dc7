import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate
from scipy.special import ndtr

import satxl
from satxl.numerics.normal import both_exceed

from support.cautions import NO_CAUTIONS

pytestmark = NO_CAUTIONS

MIAMI, HOMESTEAD = (25.768, -80.205), (25.463, -80.486)


def test_gain_is_itus_example_and_the_baseline_has_no_direction():
    assert satxl.diversity_gain(6.727844246, 1, 14.25, 31.07694309) == pytest.approx(0.8826226578)
    assert np.ptp(satxl.diversity_gain(10, 8, 20, 30, [30, 150, -30, 210, 330])) < 1e-12


def test_gain_never_exceeds_the_fade():
    with pytest.warns(satxl.ValidityWarning, match="whole fade"):
        assert satxl.diversity_gain(30, 20, 6, 80, 90) == 30


def test_joint_outage_is_itus_example_from_either_site():
    forward = satxl.diversity_outage(*MIAMI, *HOMESTEAD, 14.5, 52.409986, 9, "H", 52.485264, 3)
    assert forward == pytest.approx(0.00546878, rel=2e-3)  # the heights here are from the map
    assert satxl.diversity_outage(*HOMESTEAD, *MIAMI, 14.5, 52.485264, 3, "H", 52.409986, 9) == pytest.approx(
        forward
    )


def test_joint_outage_falls_with_distance_from_one_sites_to_that_of_independent_sites():
    lon2_deg = MIAMI[1] + np.array([0, 0.01, 0.1, 1, 10, 180])
    joint_pct = satxl.diversity_outage(*MIAMI, MIAMI[0], lon2_deg, 20, 50, 10)
    assert np.all(np.diff(joint_pct[:5]) < 0)
    assert joint_pct[0] == pytest.approx(satxl.rain_outage(*MIAMI, 20, 50, 10), rel=0.25)
    far = (MIAMI[0], lon2_deg[-1])
    assert joint_pct[-1] == pytest.approx(joint_pct[0] * satxl.diversity_outage(*far, *far, 20, 50, 10) / 100)


def test_the_date_line_does_not_part_two_sites():
    across = satxl.diversity_outage(-16.8, 179.95, -16.8, [-179.95, 180.05], 20, 50, 10)
    assert across[0] == pytest.approx(across[1])
    assert across[0] > 0.2 * satxl.rain_outage(-16.8, 179.95, 20, 50, 10)


def test_a_dry_site_never_fails():
    assert satxl.diversity_outage(*MIAMI, *HOMESTEAD, 20, 50, [0, 5], r001_2_mmh=0).tolist() == [0, 0]


@given(st.floats(-4, 6), st.floats(-4, 6), st.floats(0, 0.9999))
def test_the_bivariate_tail_is_its_defining_integral(h, k, rho):
    def integrand(x):
        return np.exp(-x * x / 2) / np.sqrt(2 * np.pi) * ndtr((rho * x - k) / np.sqrt(1 - rho**2))

    edges = [k / rho] if h * rho < k < 12 * rho else None
    expected = integrate.quad(integrand, h, 12, points=edges, epsabs=0, epsrel=1e-10, limit=200)[0]
    assert both_exceed(h, k, rho) == pytest.approx(expected, rel=1e-6, abs=0)


@given(st.floats(-4, 6), st.floats(-4, 6))
def test_fully_correlated_variables_exceed_both_as_often_as_the_higher(h, k):
    assert both_exceed(h, k, 1.0) == pytest.approx(ndtr(-max(h, k)), rel=1e-4, abs=0)
