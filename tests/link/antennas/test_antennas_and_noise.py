import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satxl

DISHES, BANDS = st.floats(0.45, 30), st.floats(4, 30)


def test_combine_db_in_python():
    assert satxl.combine_db([20, 20]) == satxl.combine_db(20, 20) == pytest.approx(20 - 10 * math.log10(2))
    assert satxl.combine_db([20, 1000], 20) == pytest.approx([20 - 10 * math.log10(2), 20])
    assert satxl.combine_db(-90_000, 1000) == pytest.approx(-90_000)
    assert satxl.sum_db(10, 10, 10, 10) == pytest.approx(10 * math.log10(40))


@given(st.floats(-30, 30), st.floats(-30, 30))
def test_remove_db_undoes_combine_db(one_db, other_db):
    assert satxl.remove_db(satxl.combine_db(one_db, other_db), other_db) == pytest.approx(one_db, abs=1e-6)


@given(st.floats(0, 30))
def test_noise_figure_both_ways(nf_db):
    assert satxl.temp_to_nf(satxl.nf_to_temp(nf_db)) == pytest.approx(nf_db)
    assert satxl.loss_noise_temp(nf_db) == pytest.approx(satxl.nf_to_temp(nf_db))


def test_a_cascade():
    assert satxl.cascade_temp([50, 500, 1000], [20, 10]) == pytest.approx(50 + 5 + 1)
    feed_and_lnb_k = satxl.cascade_temp([satxl.loss_noise_temp(0.4), 60], [-0.4, 55])
    assert satxl.system_temp(30, 60, 0.4) == pytest.approx(30 + feed_and_lnb_k)
    with pytest.raises(satxl.InputError, match="one gain for each stage"):
        satxl.cascade_temp([50, 500, 1000], [20])


def test_antenna_temperature_runs_from_the_cosmic_background_to_the_medium():
    assert satxl.antenna_temp([0, 300], 20) == pytest.approx([22.7, 295])


@given(st.floats(0, 3), st.floats(0, 40))
def test_rain_noise_is_the_rise_of_the_antenna_temperature(clear_db, fade_db):
    clear_k, faded_k = satxl.antenna_temp([clear_db, clear_db + fade_db], 0)
    assert satxl.rain_noise(fade_db, clear_sky_k=clear_k) == pytest.approx(faded_k - clear_k, abs=1e-9)


@given(DISHES, BANDS, st.floats(0.3, 1))
def test_dish_for_gain_undoes_gain(dish_m, f_ghz, efficiency):
    assert satxl.dish_for_gain(satxl.ant_gain(dish_m, f_ghz, efficiency), f_ghz, efficiency) == pytest.approx(
        dish_m
    )


def test_half_a_beamwidth_costs_3_db():
    assert satxl.beamwidth(1, 11.95) == pytest.approx(70 * 0.299792458 / 11.95)
    assert satxl.pointing_loss(1.2, 14, satxl.beamwidth(1.2, 14) / 2) == pytest.approx(3)
    with pytest.warns(satxl.ValidityWarning, match="more than a beamwidth"):
        satxl.pointing_loss(9, 14, 1)


@given(st.floats(-80, 80), st.floats(0, 40), st.floats(0, 40))
def test_polarisation_loss_agrees_with_jones_vectors(angle_deg, wave_db, antenna_db):
    wave, antenna = (np.array([10 ** (ratio_db / 20), 1j]) for ratio_db in (wave_db, antenna_db))
    cos, sin = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
    coupled = (
        abs(np.vdot(antenna, [[cos, -sin], [sin, cos]] @ wave))
        / np.linalg.norm(wave)
        / np.linalg.norm(antenna)
    )
    assert satxl.pol_loss(angle_deg, wave_db, antenna_db) == pytest.approx(
        -20 * math.log10(coupled), abs=1e-9
    )


def test_polarisation_loss_of_linear_feeds():
    assert satxl.pol_loss([0, 60, 90]) == pytest.approx([0, 20 * math.log10(2), 100])
    assert satxl.pol_loss(17, wave_ar_db=0) == pytest.approx(10 * math.log10(2))
    assert satxl.axial_ratio_to_xpd([0, 20 * math.log10(1.06)]) == pytest.approx(
        [100, 20 * math.log10(2.06 / 0.06)]
    )


def test_reference_patterns():
    assert satxl.off_axis_gain(9, 14, [1, 10, 48, 180]) == pytest.approx([32, 7, -10, -10])
    s580_dbi = satxl.off_axis_gain(9, 14, [1, 10, 25, 30], pattern="S.580")
    assert s580_dbi == pytest.approx([29, 4, -3.5, 32 - 25 * math.log10(30)])
    with pytest.warns(satxl.ValidityWarning, match="50 or more"):
        satxl.off_axis_gain(0.6, 12, 3, pattern="S.580")


def test_a_small_dish_sees_its_neighbour_in_the_main_lobe():
    main_lobe_dbi = satxl.ant_gain(0.45, 12) - 0.0025 * (2 * 0.45 / (0.299792458 / 12)) ** 2
    assert satxl.off_axis_gain(0.45, 12, 2) == pytest.approx(main_lobe_dbi)
    assert main_lobe_dbi > 32 - 25 * math.log10(2)


@given(DISHES, BANDS)
def test_gain_falls_from_the_axis_and_is_s465_wherever_that_is_defined(dish_m, f_ghz):
    gains_dbi = satxl.off_axis_gain(dish_m, f_ghz, np.linspace(0, 47, 500))
    assert gains_dbi[0] == pytest.approx(satxl.ant_gain(dish_m, f_ghz))
    assert (np.diff(gains_dbi) <= 0).all()
    across = dish_m * f_ghz / 0.299792458
    least_deg = max(1, 100 / across) if across >= 50 else max(2, 114 * across**-1.09)
    assert satxl.off_axis_gain(dish_m, f_ghz, least_deg) == pytest.approx(32 - 25 * math.log10(least_deg))
