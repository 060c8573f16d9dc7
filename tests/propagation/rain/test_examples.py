"""The worked examples on rain and its scaling, and the published checks of the older rain models.

The texts are Pratt, Bostian and Allnutt, chapter 8; "Satellite TV Link Analysis"; the lecture notes
"Satellite Communications and GPS"; and Ippolito's handbook. Where a text rounds or slips, the figure is
reworked from its inputs.
"""

import math

import pytest

import satxl

from support.cautions import NO_CAUTIONS, quietly

pytestmark = NO_CAUTIONS


def working(*call):
    steps = satxl.satxl_explain(*call)
    return dict(zip(steps["Step"], steps["Value"], strict=True))


def test_pratt_8_5_1_specific_attenuation():
    assert satxl.rain_specific_atten(10, 0, 40, "V", "P.838-1") == pytest.approx(0.9396, abs=5e-5)


@pytest.mark.parametrize("model", ["P.618", "DAH"])
def test_pratt_8_5_2_miami(model):
    steps = working(
        "RAIN_ATTEN", 25, -80, 17.8, 45, 0.01, None, 0.05, None, 4, model, "M", None, 0.0510, 1.0927
    )
    expected = {
        "Specific attenuation γR": 4.7175,
        "Horizontal reduction r0.01": 0.7051,
        "Vertical adjustment v0.01": 1.0332,
        "Effective length LE": 4.0695,
        "RAIN_ATTEN": 19.1976,
    }
    assert {name: steps[name] for name in expected} == pytest.approx(expected, abs=1e-4)


def test_the_p838_1_table_is_interpolated_in_log_frequency():
    assert satxl.rain_k(17.8, 0, "V", "P.838-1") == pytest.approx(0.05154, abs=5e-6)
    assert satxl.rain_alpha(17.8, 0, "V", "P.838-1") == pytest.approx(1.0905, abs=5e-5)


def test_pratt_8_5_3_cosecant():
    assert satxl.rain_scale_elevation(4, 45, 10) == pytest.approx(16.2883, abs=5e-5)


def test_pratt_8_5_4_frequency_squared():
    assert satxl.rain_scale(6, 10.7, 11.4, "f-squared") == pytest.approx(129.96 / 114.49 * 6)


@pytest.mark.parametrize(("pol", "expected_db"), [("H", 0.8910), ("V", 0.7657), ("C", 0.8282)])
def test_lecture_notes_at_12_ghz(pol, expected_db):
    path = (13, 77.6, 12, 50, 0.01, pol, 0.6)
    assert satxl.rain_atten(*path, 10, 3, "CCIR") == pytest.approx(expected_db, abs=5e-5)
    assert satxl.rain_atten(*path, None, 3, "CCIR", rain_mmh=10) == pytest.approx(expected_db, abs=5e-5)
    assert working("RAIN_ATTEN", *path, 10, 3, "CCIR")["Reduction factor rp"] == pytest.approx(
        0.9178, abs=5e-5
    )


def test_lecture_notes_table_4_3():
    slant_km, ground_km = 6, 6 * math.cos(math.radians(30))
    factors = [10 / (10 + ground_km), 90 / (90 + 4 * ground_km), 180 / (180 + ground_km), 1]
    found = satxl.rain_atten(
        13, 77.6, 12, 30, [0.001, 0.01, 0.1, 1], None, 0, None, 3, "CCIR", k=1, alpha=1, rain_mmh=1
    )
    assert found / slant_km == pytest.approx(factors)


@pytest.mark.parametrize(
    ("f_ghz", "pol", "expected"),
    [(4, "H", 6.687e-3), (4, "V", 5.525e-3), (12, "H", 0.23617), (12, "V", 0.203712)],
)
def test_lecture_notes_4_7(f_ghz, pol, expected):
    assert satxl.rain_specific_atten(f_ghz, 0, 8, pol, "P.838-1") == pytest.approx(expected, rel=2e-4)


TV_PATH = (22, -80, 12, 30)


def test_tv_3_12_step_by_step():
    steps = working("RAIN_ATTEN", *TV_PATH, 0.01, "H", 0.2, None, None, "P.618-5", "N")
    expected = {
        "Coefficient k": 0.01855,
        "Cell length L0": 8.418,
        "Reduction factor r0.01": 0.5031,
        "RAIN_ATTEN": 22.665,
    }
    assert {name: steps[name] for name in expected} == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("p_pct", "expected_db"), [(1, (2.720, 3.071, 5.791)), (0.3, (5.108, 4.027, 9.135))])
def test_tv_3_12_and_3_13_rain_margin(p_pct, expected_db):
    fade_db = satxl.rain_atten(*TV_PATH, p_pct, "H", 0.2, model="P.618-5", zone="N")
    rise_db = satxl.to_db(1 + satxl.rain_noise(fade_db, 290, 50) / (50 + satxl.nf_to_temp(0.8)))
    assert (fade_db, rise_db, fade_db + rise_db) == pytest.approx(expected_db, abs=6e-4)


@pytest.mark.parametrize(
    ("three_db", "mean_db", "spread_db", "agree"),
    [((4, 4.5, 5.2), 4.567, 1.2, True), ((3, 6, 6.5), 5.167, 3.5, False)],
)
def test_handbook_3_5_1(three_db, mean_db, spread_db, agree):
    found = satxl.rain_agreement(*three_db)
    assert found[:2] == pytest.approx((mean_db, 100 * spread_db / mean_db), rel=1e-4)
    assert found.agree is agree


def test_handbook_3_1_3_ten_decibels():
    assert satxl.rain_uncertainty(10) == pytest.approx((6, 14))
    assert satxl.rain_uncertainty(10, 35) == pytest.approx((6.5, 13.5))


@pytest.mark.parametrize(("rain_mmh", "p_pct", "expected_db"), [(10, 0.66, 2.4), (20, 0.34, 4.7)])
def test_crane_1979_figure_19_klang(rain_mmh, p_pct, expected_db):
    found_db = satxl.rain_atten(3, 101.4, 11.8, 45, p_pct, alt_km=0, model="Crane", rain_mmh=rain_mmh)
    assert found_db == pytest.approx(expected_db, abs=0.05)


def test_crane_1979_figure_16_greenbelt():
    found_db = satxl.rain_atten(39, -77, 11.7, 29, [0.1, 0.01, 0.001], alt_km=0, model="Crane", zone="D2")
    assert found_db == pytest.approx([3.6, 12, 25], abs=0.1)  # read from a plot


@pytest.mark.parametrize(("rain_mmh", "expected_db"), [(10, 12.5988), (100, 73.1912)])
def test_matlabs_cranerainpl_on_a_level_path_of_10_km(rain_mmh, expected_db):
    top_km = 8500 * (1 / math.cos(10 / 8500) - 1)  # where a level ray leaves the rain after 10 km
    found_db = satxl.rain_atten(
        39, -77, 20, 0, 0.01, "H", 0, None, top_km, "Crane", None, "P.838-3", rain_mmh=rain_mmh
    )
    assert found_db == pytest.approx(expected_db, abs=1e-4)


# No answers are published for the rest. These come from a separate working of the same formulas.


def test_sam_at_blacksburg():
    found_db = satxl.rain_atten(37.229, -80.4, [11.7, 20], 45, 0.01, alt_km=0.64, model="SAM", rain_mmh=43)
    assert found_db == pytest.approx([6.377, 19.632], abs=5e-4)


@pytest.mark.parametrize(
    ("model", "height_km", "expected_db"),
    [
        ("Crane-2C", None, [3.8, 11.9, 24.9]),
        ("DAH", None, [2.7, 8.2, 17.5]),
        ("ExCell", 3.8, [2.9, 7.3, 12.4]),
        ("Garcia-Lopez", None, [2.8, 7.9, 12.7]),
    ],
)
def test_the_unconfirmed_models_at_greenbelt(model, height_km, expected_db):
    with quietly():
        found_db = satxl.rain_atten(
            39, -77, 11.7, 29, [0.1, 0.01, 0.001], None, 0, None, height_km, model, "D2", "Crane-1979"
        )
    assert found_db == pytest.approx(expected_db, abs=0.05)


def test_excell_fits_region_d2():
    steps = working("RAIN_ATTEN", 39, -77, 11.7, 29, 0.01, None, 0, None, 3.8, "ExCell", "D2")
    assert [steps["Fit P0"] / 100, steps["Fit n"], steps["Fit R*"]] == pytest.approx(
        [7.40e-7, 5.766, 499.5], rel=1e-3
    )
