import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satxl

from support.cautions import NO_CAUTIONS, quietly

pytestmark = NO_CAUTIONS

CHAJNANTOR = (-22.987, -67.742)  # above the rain
LONDON = (51.5, -0.14, 14.25, 31.076991235657)
LONDON_ALT_KM = 0.031382984
SINGAPORE_LOW_KA = (1.3, 103.8, 30, 13)
paths = st.tuples(st.floats(-90, 90), st.floats(-180, 360), st.floats(1, 55), st.floats(0, 90))


def test_london_is_itus_example():
    assert satxl.rain_atten(*LONDON, 0.01, "H", LONDON_ALT_KM, 26.48052) == pytest.approx(6.798072267)
    assert satxl.rain_atten(*LONDON, 1, "H", LONDON_ALT_KM, 26.48052) == pytest.approx(0.495317069)
    assert satxl.rain_specific_atten(*LONDON[2:], 26.48052, "H") == pytest.approx(1.581308394)
    assert satxl.rain_atten_probability(51.5, -0.14, LONDON[3], LONDON_ALT_KM) == pytest.approx(7.341941569)


@pytest.mark.parametrize(
    ("f_ghz", "pol", "k", "alpha"),
    [
        (1, "H", 0.0000259, 0.9691),
        (12, "V", 0.02455, 1.1216),
        (30, "H", 0.2403, 0.9485),
        (1000, "V", 1.3822, 0.6365),
    ],
)
def test_k_and_alpha_are_those_of_p838_table_5(f_ghz, pol, k, alpha):
    assert satxl.rain_k(f_ghz, 0, pol) == pytest.approx(k, rel=5e-4)
    assert satxl.rain_alpha(f_ghz, 0, pol) == pytest.approx(alpha, abs=5e-5)


def test_below_1_ghz_rain_fades_away_with_a_caution():
    with pytest.warns(satxl.ValidityWarning, match="f_ghz"):
        fades = satxl.rain_atten(1.3, 103.8, [0.03, 0.137, 0.4, 1], 30, 0.01)
    assert np.all(np.diff(fades) > 0)
    assert fades[-1] < 0.05


def test_a_column_of_elevations_against_a_row_of_percentages_is_a_table():
    table = satxl.rain_atten(51.5, -0.14, 20, [[10], [30], [60]], [0.01, 0.1])
    assert table.shape == (3, 2)
    assert table[1, 1] == pytest.approx(satxl.rain_atten(51.5, -0.14, 20, 30, 0.1))


def test_an_availability_for_p_pct_is_refused_with_the_percentage_to_pass():
    with pytest.raises(satxl.InputError, match=r"p_pct is 99.9.*pass 0.1"):
        satxl.rain_atten(*LONDON, 99.9)


@pytest.mark.parametrize("p_pct", [0.001, 0.01, 5])
@pytest.mark.parametrize("el_deg", [0, 3, 45, 90])
def test_no_rain_on_the_path_is_no_fade_quietly(el_deg, p_pct):
    path = (10, 20, 20, el_deg, p_pct)
    assert satxl.rain_atten(*path, r001_mmh=0) == 0
    assert satxl.rain_atten(*CHAJNANTOR, *path[2:], alt_km=5.6) == 0
    assert satxl.rain_atten(*path, alt_km=1, rain_height_km=1) == 0


@pytest.mark.parametrize("lat_deg", [-90, -88, 88, 90])
def test_the_poles_are_quiet(lat_deg):
    assert 0 <= satxl.rain_atten(lat_deg, 0, 20, 10, 0.01) < 10


def test_the_zenith_continues_its_neighbourhood_and_knows_no_polarisation():
    overhead = satxl.rain_atten(51.5, -0.14, 20, 90, 0.01, ["H", "V"])
    assert overhead == pytest.approx([satxl.rain_atten(51.5, -0.14, 20, 89.999999, 0.01)] * 2, rel=1e-4)


def test_the_fade_grows_down_to_the_horizon():
    fades = satxl.rain_atten(51.5, -0.14, 14.25, [0, 1, 2, 4, 5, 10], 0.1)
    assert np.all(np.diff(fades) < 0)


def test_the_fade_falls_with_availability_and_beyond_5_pct_with_a_caution():
    assert np.all(np.diff(satxl.rain_atten(25.8, -80.2, 20, 20, [1, 2, 5])) < 0)
    with pytest.warns(satxl.ValidityWarning, match="p_pct is 10"):
        assert np.all(np.diff(satxl.rain_atten(25.8, -80.2, 20, 20, [5, 10, 50])) < 0)


@quietly()
@given(paths)
def test_outside_its_stated_range_the_fade_never_rises_with_the_percentage(path):
    for p_pct in (np.geomspace(1e-6, 0.001, 40), np.geomspace(1, 50, 20)):
        fades = satxl.rain_atten(*path, p_pct)
        assert np.all(np.diff(fades) <= 1e-6 * fades[1:])


def test_where_equation_8_turns_over_it_says_so():
    with pytest.warns(satxl.ValidityWarning, match="stops rising"):
        rarer, commoner = satxl.rain_atten(*SINGAPORE_LOW_KA, [0.001, 0.003])
    assert rarer < commoner


@quietly()
@given(paths, st.floats(0.01, 5))
def test_rain_outage_undoes_rain_atten(path, p_pct):
    fade_db = satxl.rain_atten(*path, p_pct)
    if 1e-9 < fade_db < 300:
        assert satxl.rain_outage(*path, fade_db) == pytest.approx(p_pct, rel=1e-7)


@quietly()
def test_a_fade_that_is_met_twice_gives_the_larger_outage():
    fade_db = satxl.rain_atten(*SINGAPORE_LOW_KA, 0.009)
    assert satxl.rain_atten(*SINGAPORE_LOW_KA, 0.001) < fade_db
    assert satxl.rain_outage(*SINGAPORE_LOW_KA, fade_db) == pytest.approx(0.009)


@pytest.mark.parametrize(
    ("outage", "atten_db", "end_pct", "words"),
    [
        (lambda fade: satxl.rain_outage(*LONDON, fade), 40, 0.001, "less than the 0.001 %"),
        (lambda fade: satxl.rain_outage(*LONDON, fade), 0, 5, "more than the 5 %"),
        (lambda fade: satxl.total_outage(*LONDON, fade, 1.2), 40, 0.001, "less than the 0.001 %"),
        (lambda fade: satxl.total_outage(*LONDON, fade, 1.2), 0.05, 50, "more than the 50 %"),
    ],
)
def test_an_outage_beyond_the_models_range_is_its_end_and_says_so(outage, atten_db, end_pct, words):
    with pytest.warns(satxl.ValidityWarning, match=words):
        assert outage(atten_db) == end_pct


def test_an_outage_exactly_at_the_end_of_the_range_is_quiet():
    ends = [0.001, 5]
    assert satxl.rain_outage(*LONDON, satxl.rain_atten(*LONDON, ends)) == pytest.approx(ends)


def test_a_path_with_no_rain_has_no_outage():
    assert list(satxl.rain_outage(*LONDON, [0, 3], r001_mmh=0)) == [0, 0]
    assert satxl.rain_atten_probability(*CHAJNANTOR, 30, alt_km=5.6) == 0
    assert satxl.rain_atten_probability(51.5, -0.14, 30, rain_pct=0) == 0


def test_total_outage_undoes_total_atten():
    p_pct = np.array([0.001, 0.004, 0.01, 0.3, 1, 2, 5, 7, 33, 50])
    lat_deg = np.array([[51.5], [-33.9], [64]])
    path = (lat_deg, 18.4, 20, 30)
    found_pct = satxl.total_outage(*path, satxl.total_atten(*path, p_pct, 1.2), 1.2)
    assert found_pct == pytest.approx(np.tile(p_pct, (3, 1)), rel=1e-7)


@pytest.mark.usefixtures("p618_14")
def test_in_p618_14_a_fade_within_the_step_at_5_pct_gives_5():
    above_db, below_db = satxl.total_atten(*LONDON, [5, 5.001], 1.2, edition="P.618-14")
    assert above_db - below_db > 0.05
    assert satxl.total_outage(*LONDON, (above_db + below_db) / 2, 1.2, edition="P.618-14") == pytest.approx(5)


def test_rain_is_likelier_on_a_longer_path_and_at_the_zenith_as_likely_as_at_the_site():
    wet_pct = satxl.rain_atten_probability(51.5, -0.14, [0, 5, 30, 90])
    assert np.all(np.diff(wet_pct) < 0)
    assert wet_pct[-1] == pytest.approx(satxl.rain_probability(51.5, -0.14))


def test_frequency_scaling_is_pratts_example():
    assert satxl.rain_scale(6, 10.7, 11.4) == pytest.approx(6.764, abs=5e-4)
    assert satxl.rain_scale(6, 12, 12) == 6


def test_scaling_refuses_a_fade_that_would_shrink_with_frequency():
    with pytest.raises(satxl.InputError, match="too deep"):
        satxl.rain_scale(200, 20, 50)


def test_conditional_scaling_is_itus_example_both_ways():
    given_fade = (39, -77, 20, 10, 2.5, 30)
    assert satxl.rain_scale_risk(*given_fade, 5, alt_km=0.07701953) == pytest.approx(69.0086047)
    assert satxl.rain_scale_at_risk(*given_fade, 69.0086047, alt_km=0.07701953) == pytest.approx(5)
    assert satxl.rain_scale_at_risk(39, -77, 20, 10, 0, 30, 1) == 0
    with pytest.raises(satxl.InputError, match="swapped"):
        satxl.rain_scale_risk(39, -77, 30, 10, 2.5, 20, 5)
