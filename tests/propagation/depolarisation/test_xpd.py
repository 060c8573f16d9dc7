import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satxl

from support.cautions import NO_CAUTIONS, quietly

pytestmark = NO_CAUTIONS


def test_london_is_itus_example():
    arguments = (0.49531707, 14.25, 31.076991235657, 1, "H")
    assert satxl.xpd_terms(*arguments) == pytest.approx((58.20905817, 8.73135873, 49.47769944))
    assert satxl.xpd(*arguments) == pytest.approx(49.47769944)


@pytest.mark.parametrize("f_ghz", [4, 12, 55])
def test_no_fade_and_a_tiny_one_give_the_ceiling(f_ghz):
    assert list(satxl.xpd([0, 1e-300, 1e-9], f_ghz, 30, 0.01)) == [100] * 3


@quietly()
@given(st.floats(1, 100), st.floats(0, 90), st.floats(1e-6, 50), st.floats(-90, 90))
def test_xpd_falls_as_the_fade_deepens_and_ice_never_helps(f_ghz, el_deg, p_pct, tilt_deg):
    terms = satxl.xpd_terms([0, *np.geomspace(1e-6, 1e4, 30)], f_ghz, el_deg, p_pct, tilt_deg)
    assert np.all(np.diff(terms.xpd_db) <= 0)
    assert np.all((terms.xpd_db >= 0) & (terms.xpd_db <= 100))
    assert np.all(terms.ice_db >= -1e-12)


def test_between_the_tabulated_percentages_canting_is_interpolated_in_log_p():
    at_1_pct, between = satxl.xpd_terms(5, 14, 30, [1, 10**-1.5]).rain_db
    assert between - at_1_pct == pytest.approx(0.0053 * 7.5**2)


def test_above_60_degrees_it_goes_on_rising_to_the_ceiling_with_a_caution():
    with pytest.warns(satxl.ValidityWarning, match="el_deg is 70"):
        found_db = satxl.xpd(5, 14, [60, 70, 85, 90], 0.01)
    assert np.all(np.diff(found_db) > 0)
    assert found_db[-1] == 100


def test_a_fade_too_deep_for_the_model_gives_0_with_a_caution():
    with pytest.warns(satxl.ValidityWarning, match="too deep"):
        assert satxl.xpd(500, 30, 20, 0.01) == 0


@pytest.mark.parametrize("site", [(1.3, 103.8), (25.8, -80.2), (41.9, 12.5)])
@pytest.mark.parametrize("p_pct", [0.001, 0.01, 0.1, 1])
def test_c_band_is_near_p618s_route_through_6_ghz(site, p_pct):
    """Putting the 4 GHz fade into the 6 GHz formula would flatter it by about 16 dB."""
    at_4_db, at_6_db = satxl.rain_atten(*site, [4, 6], 35, p_pct)
    by_the_letter_db = satxl.xpd_scale(satxl.xpd(at_6_db, 6, 35, p_pct), 6, 4)
    assert satxl.xpd(at_4_db, 4, 35, p_pct) == pytest.approx(by_the_letter_db, abs=2)


def test_xpd_is_continuous_at_6_ghz():
    assert satxl.xpd(1, 6 - 1e-9, 30, 0.01) == pytest.approx(satxl.xpd(1, 6, 30, 0.01))


def test_scaling_takes_6_db_an_octave_and_the_tilt_of_the_full_method():
    assert satxl.xpd_scale(30, 10, 20, "V") == pytest.approx(30 - 6.0206, abs=1e-4)
    at_20_deg, horizontal = satxl.xpd_terms(7, 12, 30, 0.01, [20, 0]).rain_db
    assert satxl.xpd_scale(at_20_deg, 12, 12, 20, "H") == pytest.approx(horizontal)
    assert satxl.xpd_scale(21.6953, 12, 12, 20, 0) == pytest.approx(32.9982, abs=2e-4)  # Pratt §8.6


def test_pratt_8_6_2_by_his_edition_and_by_todays():
    terms = satxl.xpd_terms(7, 12, 30, 0.01, [20, 0], "Pratt")
    assert terms.rain_db == pytest.approx([21.6953, 32.9982], abs=5e-5)
    assert terms.ice_db == pytest.approx([1.0848, 1.6499], abs=5e-5)
    assert terms.xpd_db == pytest.approx([20.611, 31.348], abs=5e-4)
    assert satxl.xpd_ice_loss([21.6953, 32.9982], 0.01) == pytest.approx([1.0848, 1.6499], abs=5e-5)
    assert satxl.xpd(7, 12, 30, 0.01, [20, 0]) == pytest.approx([20.414, 31.152], abs=5e-4)


def test_pratts_amendment_serves_from_35_to_50_ghz_with_a_caution():
    with pytest.warns(satxl.ValidityWarning, match="unpublished"):
        at_10_db, at_1_db = satxl.xpd_terms([10, 1], 40, 0, 1, "C", "Pratt").rain_db
    assert at_1_db == pytest.approx(25 * np.log10(40))
    assert at_1_db - at_10_db == pytest.approx(20)


def test_below_8_ghz_pratt_joins_on_and_names_his_own_route():
    with pytest.warns(satxl.ValidityWarning, match="XPD_SCALE"):
        below_db = satxl.xpd(2, 8 - 1e-9, 35, 0.01, model="Pratt")
    assert below_db == pytest.approx(satxl.xpd(2, 8, 35, 0.01, model="Pratt"))


def test_chu_is_marked_and_near_p618_at_the_frequency_of_comstars_beacon():
    with pytest.warns(satxl.ValidityWarning, match="unconfirmed"):
        assert satxl.xpd(10, 19, 30, 0.01, model="Chu") == pytest.approx(satxl.xpd(10, 19, 30, 0.01), abs=2)


@quietly()
@pytest.mark.parametrize("model", ["Pratt", "Chu"])
@given(f_ghz=st.floats(1, 100), el_deg=st.floats(0, 90), tilt_deg=st.floats(-90, 90))
def test_the_older_models_fall_as_the_fade_deepens(model, f_ghz, el_deg, tilt_deg):
    found_db = satxl.xpd([0, *np.geomspace(1e-6, 1e4, 30)], f_ghz, el_deg, 0.01, tilt_deg, model)
    assert found_db[0] == 100
    assert np.all(np.diff(found_db) <= 0)


@given(st.floats(-10, 40), st.floats(0, 60), st.floats(0, 30))
def test_the_loss_of_cn_is_that_of_an_interferer_at_the_isolation(cn_db, xpd_db, won_db):
    left_db = satxl.combine_db(cn_db, xpd_db + won_db)
    assert satxl.xpd_cn_loss(cn_db, xpd_db, won_db) == pytest.approx(cn_db - left_db, abs=1e-9)
    assert satxl.xpd_cn_loss(cn_db, xpd_db) >= satxl.xpd_cn_loss(cn_db, xpd_db, won_db)
