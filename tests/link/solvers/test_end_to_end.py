"""Two hops together, against a separate sum over pairs of fades and the laws of probability."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satxl

from support.cautions import quietly

LEVELS_PCT = np.geomspace(0.001, 50, 100)


@quietly()
def hops(up_ghz=14.25, down_ghz=12, up_db=18, down_db=15):
    up_fade_db = satxl.cn_degradation(25.8, -80.2, up_ghz, 45, LEVELS_PCT, 1.2)
    down_fade_db = satxl.cn_degradation(40.7, -74, down_ghz, 40, LEVELS_PCT, 1.2, 150)
    return LEVELS_PCT, up_db - up_fade_db, down_db - down_fade_db, up_fade_db


KU = hops()


@pytest.mark.parametrize(
    ("link", "required_db", "outages_pct"), [((), 6, (0.129, 0.272)), ((30, 20, 25, 22), 4, (0.467, 0.850))]
)
def test_lesser_fades_add_and_shared_weather_adds_more(link, required_db, outages_pct):
    *curves, drop_db = hops(*link)
    found_pct = satxl.link_availability(*curves, required_db, drop_db, [0, 1])
    assert 100 - found_pct == pytest.approx(outages_pct, rel=0.015)


def test_regenerative_hops_combine_as_plain_probabilities():
    levels, up_db, down_db, _ = KU
    up_pct, down_pct = (100 - np.exp(np.interp(9, each, np.log(levels))) for each in (up_db, down_db))
    found_pct = satxl.link_availability(levels, up_db, down_db, 9, None, [0, 1], "Regenerative")
    expected_pct = [up_pct * down_pct / 100, min(up_pct, down_pct)]
    assert 100 - found_pct == pytest.approx(100 - np.array(expected_pct), rel=1e-3)


@given(st.floats(98, 99.99), st.sampled_from([0, 0.3, 0.9, 1]))
def test_the_level_for_an_availability_gives_it_back(availability_pct, correlation):
    *curves, drop_db = KU
    level_db = satxl.link_cni(*curves, availability_pct, drop_db, correlation)
    found_pct = satxl.link_availability(*curves, level_db, drop_db, correlation)
    assert 100 - found_pct == pytest.approx(100 - availability_pct, rel=1e-4)


def test_sites_share_less_weather_the_further_apart_they_are():
    shared = satxl.fade_correlation(40, 14, 40 + np.array([0, 0.05, 0.5, 5, 30]), 14)
    assert (shared[0], shared[-1]) == pytest.approx((1, 0), abs=1e-3)
    assert (np.diff(shared) < 0).all()


def test_neighbours_in_the_main_lobe_give_the_ci_of_the_parabolic_law():
    across = 0.24 * 11.75e9 / 299_792_458
    expected_db = 0.0025 * (3.3 * across) ** 2 - 3
    assert satxl.c_over_i_dish(0.24, 11.75, 100, None, 3.3, 3) == pytest.approx(expected_db, abs=1e-6)
    assert satxl.c_over_i_dish([0.9, 2], 11.75, 17, 0.9, 3.3, 3) == pytest.approx(17)


def test_a_pointing_error_brings_the_beam_nearer_to_the_mask():
    """1.2 m at 14.25 GHz, 0.4° off: the mask's 1.5° is 1.1° from the beam, where the gain is 33.35 dBi."""
    eirp_dbw = -17.56 + satxl.ant_gain(1.2, 14.25) + satxl.to_db(1000 / 4)
    found_db = satxl.off_axis_margin(eirp_dbw, 1, 1.2, 14.25, "FCC", error_deg=0.4)
    assert found_db == pytest.approx(15 - 25 * np.log10(1.5) - (33.35 - 17.56), abs=0.02)


def test_the_dip_latitude_is_near_zero_at_jicamarca_and_high_at_tromso():
    assert abs(satxl.mag_latitude(-11.95, -76.87, 2020)) < 2  # the radar was built on the magnetic equator
    assert satxl.mag_latitude(69.65, 18.96, 2020) > 65


def test_the_dish_for_both_hops_gives_their_availability_back():
    levels, up_db, unit_db = (
        [0.001, 0.01, 0.1, 1, 50],
        [2, 9, 14, 17, 18],
        np.array([-31, -26, -23, -21, -20]),
    )
    dish_m = satxl.min_link_dish(11.75, levels, up_db, unit_db, 100, 6, 99.9, 100)
    down_db = unit_db + 10 * np.log10(0.65 * (np.pi * dish_m * 11.75 / 0.299792458) ** 2)
    assert satxl.link_availability(levels, up_db, down_db, 6) == pytest.approx(99.9, abs=1e-5)
    assert satxl.min_link_dish(11.75, levels, up_db, unit_db, 100, 6, 99.9, 100, up_p_pct=0.002) == 110
