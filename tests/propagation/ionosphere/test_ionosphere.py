import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import satxl

from support.cautions import NO_CAUTIONS, quietly
from support.reference import reference_rows

pytestmark = NO_CAUTIONS


def _columns(name):
    rows = reference_rows("models", name)
    return {key: np.array([row[key] for row in rows]) for key in rows[0]}


def test_p618_table_1_at_1_ghz():
    """The table is approximate, and is for 100 TECU straight up, seen at about 30°."""
    tecu = satxl.slant_tec(100, 30)
    found = satxl.faraday_rotation(1, tecu), satxl.iono_delay(1, tecu), satxl.iono_dispersion(1, tecu)
    assert found == pytest.approx((108, 250, 0.4), rel=0.25)
    assert satxl.polar_cap_absorption(1, 30) == pytest.approx(0.05)


def test_the_whole_of_p618_table_1():
    table, tecu = _columns("p618_iono_effects.csv"), satxl.slant_tec(100, 30)
    f_ghz = table["f_GHz"]
    assert satxl.faraday_rotation(f_ghz, tecu) == pytest.approx(table["faraday_deg"], rel=0.25)
    assert satxl.iono_delay(f_ghz, tecu) == pytest.approx(1000 * table["delay_us"], rel=0.25)
    assert satxl.iono_dispersion(f_ghz, tecu) == pytest.approx(1000 * table["dispersion_ps_per_Hz"], rel=0.25)
    polar_db = table["auroral_or_polar_absorption_dB"]
    assert satxl.polar_cap_absorption(f_ghz, 30) == pytest.approx(polar_db, rel=0.08)
    assert np.all(satxl.iono_absorption(f_ghz, 30) < table["midlat_absorption_max_dB"])


def test_one_tecu_is_16_cm_at_gps_l1():
    assert satxl.iono_range_error(1.57542, 1) == pytest.approx(0.162, abs=5e-4)


def test_rotation_follows_from_the_constants_of_physics():
    from scipy.constants import c, e, epsilon_0, m_e, pi

    expected = e**3 / (8 * pi**2 * epsilon_0 * m_e**2 * c) * 30e-6 * 1e17 / 0.4e9**2
    assert satxl.faraday_rotation(0.4, 10, 30) == pytest.approx(np.degrees(expected), rel=3e-3)


@given(st.floats(0.11, 10), st.floats(1, 500))
def test_delay_is_the_slope_of_phase_and_dispersion_that_of_delay(f_ghz, tecu):
    edges_ghz = [f_ghz - 5e-5, f_ghz + 5e-5]
    turns = -np.diff(satxl.iono_phase_advance(edges_ghz, tecu))[0] / 360
    assert satxl.iono_delay(f_ghz, tecu) == pytest.approx(turns / 1e-4, rel=1e-5)
    spread_ns = -np.diff(satxl.iono_delay(edges_ghz, tecu))[0]
    assert satxl.iono_dispersion(f_ghz, tecu, 0.1) == pytest.approx(spread_ns, rel=1e-5)


def test_slant_content_is_the_growth_of_the_range_with_the_shells_height():
    thickness_km = satxl.orbit_range(20, 400.5) - satxl.orbit_range(20, 399.5)
    assert satxl.slant_tec(1, [20, 90]) == pytest.approx([thickness_km, 1], rel=1e-3)


def test_other_units_are_refused_with_a_hint():
    with pytest.raises(satxl.InputError, match="pass 100"):
        satxl.slant_tec(1e18, 30)
    with pytest.raises(satxl.InputError, match="tesla: pass 50"):
        satxl.faraday_rotation(1, 100, 50e-6)


def test_faraday_loss_and_xpd():
    assert satxl.faraday_loss([0, 45, -60, 90]) == pytest.approx([0, 3.0103, 6.0206, 100], abs=1e-4)
    assert satxl.faraday_xpd([0, 30, 45, 60]) == pytest.approx([100, 4.7712, 0, -4.7712], abs=1e-4)


def test_half_a_turn_loses_nothing_only_with_a_caution_and_at_worst_is_a_null():
    with pytest.warns(satxl.ValidityWarning, match="null"):
        assert satxl.faraday_loss(180) == 0
    assert satxl.faraday_loss([60, 180], "Worst") == pytest.approx([6.0206, 100], abs=1e-4)
    assert satxl.faraday_xpd(180, "Worst") == -100


def test_scintillation_by_hand():
    s4 = [0.1, 0.3, 0.5, 0.7, 1]
    assert satxl.iono_scint_peak(s4) == pytest.approx([1.51, 6.03, 11.48, 17.55, 27.5], abs=5e-3)
    assert satxl.iono_scint_loss(1) == pytest.approx(27.5 / 2**0.5)
    assert satxl.iono_scint_fade(s4, 1) == pytest.approx([1.13, 3.22, 6.03, 8.72, 11.41], abs=5e-3)


@given(st.floats(0.02, 1), st.floats(0.01, 50))
def test_nakagami_fades_are_those_of_a_power_with_that_s4(s4, p_pct):
    power = stats.gamma(s4**-2, scale=s4**2)
    assert (power.mean(), power.std()) == pytest.approx((1, s4))
    assert 100 * power.cdf(10 ** (-satxl.iono_scint_fade(s4, p_pct, "Nakagami") / 10)) == pytest.approx(p_pct)


def test_s4_falls_eightfold_in_two_octaves_and_saturates():
    assert satxl.iono_scint_scale(0.4, 1, 4) == pytest.approx(0.05)
    with pytest.warns(satxl.ValidityWarning, match="strong scintillation"):
        assert satxl.iono_scint_scale(0.4, 1.5, 0.15) == 1
    with pytest.warns(satxl.ValidityWarning, match="unconfirmed"):
        assert satxl.iono_scint_slant(0.2, 30) ** 2 == pytest.approx(satxl.slant_tec(0.04, 30))


def test_mid_latitude_fades_at_200_mhz():
    assert satxl.iono_midlat_fade(0.2, [1, 0.5, 0.2]) == pytest.approx([1.5, 2.3, 4.2], abs=0.0501)


def test_the_whole_of_p618_table_2_to_its_one_decimal():
    table = _columns("p618_midlat_iono_fade.csv")
    for f_ghz in (0.1, 0.2, 0.5, 1):
        found_db = satxl.iono_midlat_fade(f_ghz, table["p_percent"])
        assert found_db == pytest.approx(table[f"dB_{f_ghz}GHz"], abs=0.0501)


def test_the_auroral_table():
    table = _columns("p531_auroral_absorption_127MHz.csv")
    for el_deg in (5, 20):
        assert satxl.auroral_absorption(0.127, el_deg, table["p_percent"]) == pytest.approx(
            table[f"dB_elev{el_deg}"]
        )


def test_absorption_goes_as_the_inverse_square_of_frequency():
    assert satxl.iono_absorption([0.03, 0.3], 90, 0.4) == pytest.approx([0.4, 0.004])
    assert satxl.auroral_absorption([0.127, 0.254], 5, 1) == pytest.approx([1.7, 0.425])


def test_a_proton_event_passes_from_night_to_day_through_twilight():
    found_db = satxl.polar_cap_event(0.03, 90, 100, 400, [-30, -10, 0, 10, 60])
    assert found_db == pytest.approx([0.4, 0.4, 0.775, 1.15, 1.15])


@quietly()
@given(st.floats(0.03, 10), st.floats(0, 90), st.floats(0, 1.5))
def test_fades_fall_as_the_percentage_rises(f_ghz, el_deg, s4):
    p_pct = np.geomspace(1e-4, 50, 30)
    for fade_db in (
        satxl.iono_midlat_fade(f_ghz, p_pct),
        satxl.iono_scint_fade(s4, p_pct),
        satxl.auroral_absorption(f_ghz, el_deg, p_pct),
    ):
        assert np.all(np.diff(fade_db) <= 0)
        assert fade_db[-1] >= 0


@pytest.mark.parametrize("s4", [2e-6, 1e-5, 1e-4])
def test_very_weak_scintillation_is_gaussian(s4):
    """The power then has a standard deviation of S4, and 1e-4 % lies 4.7534 of them below the mean."""
    assert satxl.iono_scint_fade(s4, 1e-4) == pytest.approx(10 * np.log10(np.e) * 4.7534 * s4, rel=1e-3)


def test_the_fade_has_no_step_where_its_formula_changes():
    weaker, stronger = satxl.iono_scint_fade([0.01 - 1e-10, 0.01 + 1e-10], 1e-4)
    assert weaker == pytest.approx(stronger, rel=1e-4)
