import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satxl

LONDON = (51.5, -0.14)
LONDON_PATH = (*LONDON, 14.25, 31.07699124)
quietly = pytest.mark.filterwarnings("ignore::satxl.ValidityWarning")


def test_single_values_from_itus_validation_examples():
    assert satxl.gas_atten(*LONDON_PATH, 1) == pytest.approx(0.226874038)
    assert satxl.cloud_atten(*LONDON_PATH, 1) == pytest.approx(0.455169824)
    specific = satxl.gas_specific_atten(20, 15, 7.5, 1013.25 + 9.972889)
    assert specific == pytest.approx((0.01188355048, 0.09704730482, 0.1089308553))
    fit = -3.129, 0.782, 88.491
    assert satxl.cloud_atten_lognormal(0, 0, 15, 45, 1.5, "P.618-14", *fit) == pytest.approx(0.06180612183)


def test_line_by_line_counts_the_height_of_the_station():
    assert satxl.gas_atten_line_by_line(28, 30, [0, 1.3]) == pytest.approx([0.4708117347, 0.2774411060])


@given(st.floats(1, 50), st.floats(-0.5, 10), st.floats(10, 60))
def test_the_parts_of_a_vertical_path_add_up(f_ghz, alt_km, middle_km):
    lower, upper, whole = satxl.gas_atten_line_by_line(
        f_ghz, 90, [alt_km, middle_km, alt_km], [middle_km, 100, 100]
    )
    assert lower + upper == pytest.approx(whole, rel=1e-4)


def test_line_by_line_refuses_a_path_that_does_not_climb():
    with pytest.raises(satxl.InputError, match="top_km is 1, but must be at least alt_km"):
        satxl.gas_atten_line_by_line(20, 30, 2, 1)
    with pytest.raises(satxl.InputError, match="back to the ground"):
        satxl.gas_atten_line_by_line(20, 0, vapour_gm3=60)
    assert satxl.gas_atten_line_by_line(20, 0, 2, 2) == 0


@quietly
@pytest.mark.parametrize("f_ghz", [2, 12, 20, 30, 45])
def test_below_5_degrees_the_path_stays_near_the_traced_ray(f_ghz):
    el_deg = np.array([0, 0.5, 1, 2, 3, 4, 5, 10])
    ratio = satxl.gas_atten_weather(f_ghz, el_deg, 15, 58, 1013.25) / satxl.gas_atten_line_by_line(
        f_ghz, el_deg
    )
    assert ratio == pytest.approx(1.03, abs=0.1)


@pytest.mark.parametrize("function", [satxl.gas_atten, satxl.cloud_atten])
def test_low_elevations_are_a_caution_and_join_the_cosecant(function):
    with pytest.warns(satxl.ValidityWarning, match="below the 5 deg"):
        losses_db = function(*LONDON, 20, np.r_[np.linspace(0, 5 - 1e-9, 50), 5, 90], 1)
    assert (np.diff(losses_db) < 0).all()
    assert losses_db[-3] == pytest.approx(losses_db[-2])


@pytest.mark.parametrize("function", [satxl.gas_atten, satxl.cloud_atten])
def test_a_percentage_that_may_be_an_availability_is_a_caution(function):
    with pytest.warns(satxl.ValidityWarning, match="If that is an availability, pass 2"):
        function(*LONDON_PATH, 98)


@quietly
def test_gas_is_smooth_below_1_ghz_where_itus_fit_has_a_pole():
    losses_db = satxl.gas_atten(*LONDON, np.linspace(0.1, 1.5, 300), 30, 1)
    assert losses_db[0] > 0
    assert (np.diff(losses_db) > 0).all()


@quietly
@pytest.mark.usefixtures("p618_14")
def test_beyond_its_tables_the_current_edition_follows_the_spectrum():
    f_ghz = [410, 670, 850]
    ours = satxl.gas_atten_weather(f_ghz, 30, 15, 58, 1013.25, 15, edition="P.618-14")
    assert ours == pytest.approx(satxl.gas_atten_line_by_line(f_ghz, 30), rel=0.15)
    assert (np.diff(satxl.cloud_atten(*LONDON, [100, 200, 500, 1000], 30, 5, "P.618-14")) > 0).all()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("vapour_kgm2", [None, 25])
def test_measured_weather_agrees_with_itur(vapour_kgm2):
    from itur.models import itu453, itu676

    for f_ghz in (4, 19.9, 22.235, 57, 94, 183, 340):
        e_hpa = itu453.water_vapour_pressure(25, 900, 70).value
        air = 216.7 * e_hpa / 298.15, 900 - e_hpa, 298.15
        expected = itu676.gaseous_attenuation_slant_path(f_ghz, 40, *air, vapour_kgm2, 1.0).value
        assert satxl.gas_atten_weather(f_ghz, 40, 25, 70, 900, vapour_kgm2, 1.0) == pytest.approx(expected)


def test_desert_heat_is_a_caution_where_the_fitted_height_of_the_vapour_collapses():
    with pytest.warns(satxl.ValidityWarning, match="hot and dry"):
        assert satxl.gas_atten_weather(20, 30, 48, 3, 1000) > 0


def test_weather_in_the_wrong_unit_is_refused_with_a_hint():
    with pytest.raises(satxl.InputError, match="looks like kelvin: pass 15"):
        satxl.gas_atten_weather(20, 30, 288.15, 50, 1000)
    with pytest.raises(satxl.InputError, match="looks like pascals"):
        satxl.gas_atten_weather(20, 30, 15, 50, 101325)


def test_the_cloud_coefficient_agrees_with_itur():
    from itur.models import itu840

    for f_ghz, temp_c in ((10, 0), (44, 25), (150, -8)):
        expected = itu840.specific_attenuation_coefficients(f_ghz, temp_c)
        assert satxl.cloud_coefficient(f_ghz, temp_c) == pytest.approx(expected)


def test_the_lognormal_fit_is_the_one_that_itur_reads():
    from itur.models import itu840

    for site in (LONDON, (3.1, 101.7), (-33.9, 151.2)):
        fit = itu840.lognormal_approximation_coefficient(*site)
        expected = satxl.cloud_atten_lognormal(*site, 30, 40, 3, None, *(float(each.value) for each in fit))
        assert satxl.cloud_atten_lognormal(*site, 30, 40, 3) == pytest.approx(expected)


def test_without_a_lognormal_fit_the_ordinary_maps_stand_in():
    with pytest.warns(satxl.ValidityWarning, match="no log-normal fit"):
        assert satxl.cloud_atten_lognormal(-89, 0, 30, 40, 0.1) == satxl.cloud_atten(-89, 0, 30, 40, 0.1)


def test_a_lognormal_fit_is_given_whole_or_not_at_all():
    with pytest.raises(satxl.InputError, match="all of log_mean"):
        satxl.cloud_atten_lognormal(*LONDON_PATH, 1, log_mean=-2)
    with pytest.raises(satxl.InputError, match=r"P.618-14 needs log_mean"):
        satxl.cloud_atten_lognormal(*LONDON_PATH, 1, "P.618-14")
