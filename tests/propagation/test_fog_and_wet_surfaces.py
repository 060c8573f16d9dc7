import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satxl

from support.cautions import NO_CAUTIONS, quietly

pytestmark = NO_CAUTIONS


def test_altshulers_fog_by_hand():
    assert satxl.fog_water(0.12) == pytest.approx(0.08387, abs=5e-6)
    assert satxl.fog_atten(44, 90, 0.12, 2, 25, "Altshuler") == pytest.approx(0.1674, abs=5e-5)


def test_fog_is_the_cloud_coefficient_times_the_water_on_the_path():
    assert satxl.fog_atten(30, 30, 0.024, 0.5, 10) == pytest.approx(satxl.cloud_coefficient(30, 10))


def test_altshulers_fit_is_within_a_tenth_of_the_physics_in_its_range():
    path = ([30, 44, 70, 100], 20, 0.1, 0.3, 10)
    assert satxl.fog_atten(*path, "Altshuler") == pytest.approx(satxl.fog_atten(*path), rel=0.1)


def test_below_30_ghz_the_physics_stands_in_for_altshuler():
    with pytest.warns(satxl.ValidityWarning, match="P.840 is used"):
        assert satxl.fog_atten(12, 20, 0.1, 0.3, 25, "Altshuler") == satxl.fog_atten(12, 20, 0.1, 0.3, 25)


def test_a_visibility_in_metres_is_refused_with_a_hint():
    with pytest.raises(satxl.InputError, match=r"metres: pass 0\.12"):
        satxl.fog_water(120)


def test_gas_scales_as_in_the_tv_chapter():
    assert satxl.gas_from_zenith([0.03, 0.2], 10) == pytest.approx([0.17, 1.15], abs=5e-3)


def test_the_two_melting_layer_models_agree_in_ka_band():
    with pytest.warns(satxl.ValidityWarning, match="unconfirmed"):
        by_dah_db = satxl.melting_layer_atten([20, 35], 40, 2, model="DAH")
    assert satxl.melting_layer_atten([20, 35], 40, 2) == pytest.approx(by_dah_db, rel=0.2)


def test_the_melting_layer_goes_as_the_cosecant_and_needs_light_rain():
    assert satxl.melting_layer_atten(20, 30, 2) == pytest.approx(2 * satxl.melting_layer_atten(20, 90, 2))
    assert satxl.melting_layer_atten(20, 30, 0) == 0
    with pytest.warns(satxl.ValidityWarning, match="light rain"):
        satxl.melting_layer_atten(20, 30, 50)


def test_a_film_of_0_15_mm_loses_over_5_db_at_12_ghz_as_the_hirec_literature_says():
    assert 5 < satxl.water_film_loss(12, 0.15) < 6


def test_an_unbroken_film_overstates_kurri_and_huuskonens_dirty_radome():
    assert satxl.radome_film(15.1, 6.7) == pytest.approx(0.1291, abs=5e-5)
    assert 1.5 < satxl.wet_radome_loss(5.6, 15.1, 6.7) == pytest.approx(2.19, abs=5e-3)


def test_the_film_goes_as_the_cube_root_of_rain_and_size():
    assert satxl.radome_film(40, 2) == pytest.approx(2 * satxl.radome_film(10, 1))


def test_wet_antennas_are_pycomlinks():
    """Its water has a slightly different permittivity."""
    rates_mmh = [1, 10, 50]
    assert satxl.wet_antenna_loss(12, rates_mmh) == pytest.approx([0.93926, 1.60802, 2.31813], rel=2e-4)
    assert satxl.wet_antenna_loss(38, rates_mmh) == pytest.approx([1.05284, 1.75100, 2.45848], rel=2e-4)
    by_pastorek_db = satxl.wet_antenna_loss(38, rates_mmh, model="Pastorek")
    assert by_pastorek_db == pytest.approx([1.33227615, 4.18173977, 8.07496892])


def test_a_fit_that_ignores_an_argument_says_so():
    with pytest.warns(satxl.ValidityWarning, match="15 to 40"):
        satxl.wet_antenna_loss(4, 10, model="Pastorek")
    assert "pol has no effect" in satxl.satxl_caution("MELTING_LAYER_ATTEN", 20, 30, 2, "V", "DAH")


def test_nothing_is_lost_when_dry():
    assert satxl.wet_radome_loss(20, 0, 2) == satxl.wet_antenna_loss(20, 0) == 0
    assert satxl.wet_antenna_fit(0, 3, 0.5) == 0


@given(st.floats(0.01, 50), st.floats(0, 10), st.floats(0, 2))
def test_wetting_from_the_paths_fade_is_that_from_the_fade_then_measured(path_db, limit_db, growth):
    wet_db = satxl.wet_antenna_fit(path_db, limit_db, growth)
    assert wet_db == pytest.approx(limit_db * (1 - np.exp(-growth * (path_db + wet_db))), abs=1e-9)
    assert satxl.wet_antenna_fit(path_db + wet_db, limit_db, growth, "Measured") == pytest.approx(
        wet_db, abs=1e-9
    )


def test_the_acts_coefficients_are_marked():
    with pytest.warns(satxl.ValidityWarning, match="unconfirmed"):
        assert satxl.wet_antenna_acts(100, "27 GHz") == pytest.approx(3.32)


@quietly()
@given(st.floats(4, 60), st.floats(0, 90))
def test_every_effect_grows_with_its_cause(f_ghz, el_deg):
    rates_mmh = np.geomspace(0.1, 200, 12)
    for loss_db in (
        satxl.fog_atten(f_ghz, el_deg, np.geomspace(5, 0.01, 12), 0.2),
        satxl.melting_layer_atten(f_ghz, el_deg, rates_mmh),
        satxl.wet_radome_loss(f_ghz, rates_mmh, 1.2),
        satxl.wet_antenna_loss(f_ghz, rates_mmh),
    ):
        assert np.all(np.diff(loss_db) > 0)
