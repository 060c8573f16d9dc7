import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import satxl

from support.cautions import NO_CAUTIONS, quietly
from support.reference import reference_rows

pytestmark = NO_CAUTIONS

MIAMI, HOMESTEAD = (25.768, -80.205), (25.463, -80.486)
MIAMI_EL_DEG = 52.4099864742622
FIRST_DB, SECOND_DB = [0, 1, 6, 12, 4, 0, 0, 2, 1, 0], [0, 0, 1, 3, 9, 7, 1, 0, 0, 0]


def test_the_fades_that_itu_fits_for_miami_and_their_fit():
    rows = reference_rows("models", "check_site_diversity_fit_input.csv")
    with quietly():
        fades_db = satxl.rain_atten(*MIAMI, 14.5, MIAMI_EL_DEG, [row["p_percent"] for row in rows], "H")
    assert fades_db == pytest.approx([row["A1_dB"] for row in rows], rel=1e-3)
    working = satxl.satxl_explain("DIVERSITY_OUTAGE", *MIAMI, *HOMESTEAD, 14.5, MIAMI_EL_DEG, 9, "H")
    first = working.drop_duplicates("Step").set_index("Step").Value
    assert (first["Deviation of ln A"], first["Mean of ln A"]) == pytest.approx(
        (0.956471, 0.164888), abs=1e-3
    )


def test_improvement_is_the_ratio_of_itus_single_and_joint_outages():
    single_pct = 2.895481406 * stats.norm.sf((np.log(9) - 0.1648875029) / 0.9564713585)
    found = satxl.diversity_improvement(*MIAMI, *HOMESTEAD, 14.5, MIAMI_EL_DEG, 9, "H")
    assert found == pytest.approx(single_pct / 0.0009900838178, rel=3e-3)


def test_improvement_starts_at_1_and_grows_with_distance():
    found = satxl.diversity_improvement(*MIAMI, MIAMI[0] + np.array([0, 0.02, 0.1, 0.5]), MIAMI[1], 20, 50, 8)
    assert found[0] == pytest.approx(1)
    assert np.all(np.diff(found) > 0)


def test_measured_gain_and_improvement_follow_pratts_definitions():
    # The means are 7.5, 6.5, 3.5, 3.5, ... and the joint fades 4, 3, 1, 0, ...
    assert list(satxl.diversity_gain_measured(FIRST_DB, SECOND_DB, [10, 20, 30])) == [3.5, 3.5, 2.5]
    assert satxl.diversity_gain_measured(FIRST_DB, SECOND_DB, 10, "First") == 12 - 4
    assert satxl.diversity_gain_measured(FIRST_DB, SECOND_DB, 10, "Second") == 9 - 4
    assert list(satxl.diversity_improvement_measured(FIRST_DB, SECOND_DB, [2.5, 3])) == [4 / 2, 4 / 1]


def test_measured_series_that_cannot_answer_are_refused():
    with pytest.raises(satxl.InputError, match="10 samples resolve only 10 %"):
        satxl.diversity_gain_measured(FIRST_DB, SECOND_DB, 1)
    with pytest.raises(satxl.InputError, match="below 4, the deepest joint fade"):
        satxl.diversity_improvement_measured(FIRST_DB, SECOND_DB, 5)
    with pytest.raises(satxl.InputError, match="same moments"):
        satxl.diversity_gain_measured(FIRST_DB, SECOND_DB[1:], 20)


def test_independent_series_improve_by_the_inverse_of_their_outage():
    first_db, second_db = np.random.default_rng(1).exponential(1, (2, 40_000))
    found = satxl.diversity_improvement_measured(first_db, second_db, 2, "First")
    assert found == pytest.approx(np.exp(2), rel=0.1)


def test_two_satellites_run_from_independent_to_identical():
    assert satxl.orbit_diversity_outage(2, [3, 2], [0, 1]) == pytest.approx([0.06, 2])
    with pytest.raises(satxl.InputError, match="allow only"):
        satxl.orbit_diversity_outage(1, 20, 0.9)


def test_the_orbit_gain_is_marked_and_grows_with_the_angle():
    with pytest.warns(satxl.ValidityWarning, match="unconfirmed"):
        gains_db = satxl.orbit_diversity_gain(*MIAMI, 20, 40, 15, [0, 10, 30, 90])
    assert gains_db[0] == 0
    assert np.all(np.diff(gains_db) > 0)


def test_a_repeat_fails_as_a_simulated_gaussian_process_does():
    # P.1853-2's two filters, a second at a time: their response to one sample of the noise.
    decay, seconds = np.exp(-np.array([[9.0186e-4], [5.0990e-5]])), np.arange(400_000)
    response = [0.3746, 0.7738] @ (np.sqrt(1 - decay**2) * decay**seconds)
    assert response @ response == pytest.approx(1, abs=1e-3)  # ITU chose the weights for this
    for delay_s in (60, 10_800, 1800):
        rho = response[delay_s:] @ response[:-delay_s] / (response @ response)
        steps = satxl.satxl_explain("TIME_DIVERSITY_OUTAGE", 5, delay_s).set_index("Step")
        assert steps.Value["Correlation after the delay ρ"] == pytest.approx(rho)
    now, noise = np.random.default_rng(1).standard_normal((2, 400_000))
    both = np.minimum(now, rho * now + np.sqrt(1 - rho**2) * noise) > stats.norm.isf(0.05)
    assert satxl.time_diversity_outage(5, 1800) == pytest.approx(100 * both.mean(), rel=0.04)
    assert satxl.time_diversity_outage(5, [0, 1e7]) == pytest.approx([5, 0.25])


@given(st.floats(0.01, 0.1), st.floats(1, 7200))
def test_the_margin_less_the_time_gain_gives_the_outage_asked_for(p_pct, delay_s):
    path = (*MIAMI, 20, 52)
    margin_db = satxl.rain_atten(*path, p_pct) - satxl.time_diversity_gain(*path, p_pct, delay_s)
    assert satxl.time_diversity_outage(satxl.rain_outage(*path, margin_db), delay_s) == pytest.approx(p_pct)


def test_a_backup_band_needs_the_fade_less_the_gain():
    path = (*MIAMI, 30, 52)
    backup_db = satxl.rain_atten(*path, 0.05) - satxl.frequency_diversity_gain(*path, 0.05, 14)
    assert satxl.frequency_diversity_outage(*path, 5, 14, backup_db) == pytest.approx(0.05)
    assert satxl.frequency_diversity_outage(*path, 20, 14, 1) == satxl.rain_outage(*path, 20)
    with pytest.raises(satxl.InputError, match="swapped"):
        satxl.frequency_diversity_gain(*MIAMI, 14, 52, 0.05, 30)
